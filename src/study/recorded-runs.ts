// Finds a plan's runs in the tables of the record, and tells whether a computed run agrees with them.
import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Row, rowOf } from "../analysis/table.js";
import { hasChecksum } from "../files/checksum.js";
import { readResults } from "../files/results.js";
import type { Metrics } from "../simulation/metrics.js";
import { gridOf } from "./grid.js";
import { jobFor, keyOf, withSeed } from "./job.js";
import { manifestPath } from "./manifest.js";
import { movePaths } from "./paths.js";
import { type Plan, planStudy } from "./study.js";

export interface RecordedRun {
  /** The table that holds it, such as "data/thesis-4-cache-size.csv". */
  readonly table: string;
  readonly row: Row;
}

export interface Lookup {
  /** By the runs' keys. */
  readonly runs: ReadonlyMap<string, RecordedRun>;
  /** Why the record cannot be trusted for this plan. It then gives no runs. */
  readonly fault?: string;
}

const withoutPaths = (scenario: object): Record<string, unknown> =>
  movePaths({ ...scenario }, () => "");

/** A quick test, before a table's settings are resolved and its traces read. */
function mayOverlap(study: object, wanted: readonly Record<string, unknown>[]): boolean {
  const { scenario, settings } = gridOf(study);
  const agreeing = (candidates: typeof wanted, keys: object): typeof wanted => {
    const entries = Object.entries(withoutPaths(keys));
    return candidates.filter((one) =>
      entries.every(([key, value]) => isDeepStrictEqual(one[key], value)),
    );
  };
  const varied = new Set(settings.flatMap(({ keys }) => Object.keys(keys)));
  const fixed = Object.entries(scenario).filter(([key]) => !varied.has(key));
  const near = agreeing(wanted, Object.fromEntries(fixed));
  return settings.some(({ keys }) => agreeing(near, keys).length > 0);
}

/** `tables` are the paths of the record's sweeps, and `keys` those of the plan's runs. */
export function findRecorded(
  tables: readonly string[],
  plan: Plan,
  keys: readonly (string | undefined)[],
): Lookup {
  const lacking = new Set(keys.filter((key) => key !== undefined));
  const wanted = plan.resolved.map(withoutPaths);
  const runs = new Map<string, RecordedRun>();
  const refused = (fault: string): Lookup => ({ runs: new Map(), fault });
  let unreadable: string | undefined;
  for (const path of tables) {
    if (lacking.size === 0) break;
    const table = `data/${basename(path)}`;
    let theirs: Plan;
    let checksum: string;
    try {
      const { scenario, vary, seeds, plugins, provenance } = JSON.parse(
        readFileSync(manifestPath(path), "utf8"),
      );
      const study = { scenario, vary, seeds };
      if (plugins || provenance.definedInCells || !mayOverlap(study, wanted)) continue;
      [theirs, checksum] = [planStudy(study, dirname(path)), provenance.sha256];
    } catch (error) {
      unreadable = `The manifest of ${table} cannot be used: ${(error as Error).message}`;
      continue;
    }
    const held = theirs.resolved
      .map(jobFor)
      .flatMap((job) => theirs.seeds.map((seed) => job && keyOf(withSeed(job, seed))));
    if (!held.some((key) => lacking.has(key as string))) continue;
    if (!hasChecksum(path, checksum))
      return refused(`${table} has been edited: it lacks the checksum that its manifest gives.`);
    const rows = readResults(path);
    const { seeds } = theirs;
    if (
      rows.length !== held.length ||
      rows.some((row, at) => row.seed !== seeds[at % seeds.length])
    )
      return refused(`The manifest of ${table} has been edited: it lists other runs.`);
    held.forEach((key, at) => {
      if (key !== undefined && lacking.delete(key)) runs.set(key, { table, row: rows[at] });
    });
  }
  return runs.size === 0 && unreadable ? refused(unreadable) : { runs };
}

/** How a computed run differs from the recorded one, if it does in any bit. */
export function differenceFrom({ table, row }: RecordedRun, metrics: Metrics): string | undefined {
  const differing = Object.entries(metrics).find(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(row[name]),
  );
  if (differing === undefined) return undefined;
  const [name, value] = differing;
  return `gives ${name} ${value}, where ${table} has ${name in row ? row[name] : "none"}`;
}

/** The recorded run's metrics: those that another run of its setting has. */
export const metricsOf = ({ row }: RecordedRun, like: Metrics): Metrics =>
  rowOf(Object.keys(like).map((name) => [name, row[name]])) as unknown as Metrics;
