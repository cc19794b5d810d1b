import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import type { Row } from "../analysis/table.js";
import { isRecord } from "../base/errors.js";
import { GENERATOR } from "../base/random.js";
import { hasChecksum, sha256 } from "../files/checksum.js";
import { packageVersion } from "../files/package.js";
import { resultsCsv } from "../files/results.js";
import { FORMAT_VERSION } from "../files/settings.js";
import { traceChecksum } from "../files/traces/reader.js";
import { writeAtomically } from "../files/write.js";
import { claimantOf } from "../plugins/keys.js";
import { movePaths } from "./paths.js";
import type { Plan } from "./study.js";

/** A study file that makes a result again. Its paths are relative to its own folder. */
export interface Recipe {
  readonly version: number;
  readonly scenario: Record<string, unknown>;
  readonly vary: Readonly<Record<string, unknown>>;
  readonly seeds: readonly number[];
  readonly plugins?: readonly string[];
  readonly provenance?: {
    readonly coopcache: string;
    readonly generator: string;
    /** The checksum of each trace and plug-in file. */
    readonly inputs?: Record<string, string>;
    /** Plug-ins that have no file, and must be defined again before a rerun. */
    readonly definedInCells?: readonly string[];
  };
}

export function manifestPath(csvPath: string): string {
  return `${csvPath.replace(/\.csv$/i, "")}.manifest.json`;
}

const unlessEmpty = <T extends object>(value: T): T | undefined =>
  Object.keys(value).length > 0 ? value : undefined;

/** Every shared key is written out, so that a later default cannot change a rerun. */
export function recipeOf(plan: Plan, folder: string): Recipe {
  const inputs: Record<string, string> = {};
  const local = (path: string, checksum?: string): string => {
    const absolute = resolve(plan.folder, path);
    const name = relative(folder, absolute).split(sep).join("/");
    inputs[name] ??= checksum ?? traceChecksum(absolute);
    return name;
  };
  const { scenario, vary } = movePaths({ scenario: plan.shared, vary: plan.vary }, local);
  const plugins = unlessEmpty(plan.pluginFiles.map(({ path, sha256 }) => local(path, sha256)));
  const provenance = {
    coopcache: packageVersion(),
    generator: GENERATOR,
    inputs: unlessEmpty(inputs),
    definedInCells: unlessEmpty(plan.cellPlugins),
  };
  return { version: FORMAT_VERSION, scenario, vary, seeds: plan.seeds, plugins, provenance };
}

/** Writes a table of runs and, beside it, its recipe. */
export function writeResults(csvPath: string, rows: readonly Row[], plan: Plan | undefined): void {
  const csv = resultsCsv(rows);
  writeAtomically(csvPath, csv);
  if (plan !== undefined)
    writeAtomically(manifestPath(csvPath), manifestOf(csv, plan, dirname(csvPath)));
}

/** A table's recipe and checksum. `home` is the folder where both will finally lie. */
export function manifestOf(csv: string, plan: Plan, home: string): string {
  const recipe = recipeOf(plan, home);
  const manifest = { ...recipe, provenance: { ...recipe.provenance, sha256: sha256(csv) } };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

/** Whether nothing but our own unedited output would be lost by writing results here. */
export function isSafeToReplace(csvPath: string): boolean {
  const isEmpty = (path: string): boolean => !existsSync(path) || statSync(path).size === 0;
  if (isEmpty(csvPath) && isEmpty(manifestPath(csvPath))) return true;
  try {
    const recorded = JSON.parse(readFileSync(manifestPath(csvPath), "utf8")).provenance.sha256;
    return recorded !== undefined && (isEmpty(csvPath) || hasChecksum(csvPath, recorded));
  } catch {
    return false;
  }
}

/** A manifest writes out every key, so one without `queueLength` is from when queues had no limit. */
export function withEarlierDefaults(study: Record<string, unknown>): Record<string, unknown> {
  const { scenario, vary } = study;
  if (!isRecord(scenario) || claimantOf("queueLength")) return study;
  const axes = isRecord(vary) ? vary : {};
  const cases = Object.values(axes).filter(isRecord).flatMap(Object.values);
  const isSet =
    Array.isArray(axes.queueLength) ||
    [scenario, ...cases].some((keys) => isRecord(keys) && "queueLength" in keys);
  return isSet ? study : { ...study, scenario: { ...scenario, queueLength: null } };
}

/** The traces and plug-in files that are no longer as a manifest's provenance recorded them. */
export function changedInputs(provenance: unknown, plan: Plan): string[] {
  const then =
    isRecord(provenance) && isRecord(provenance.inputs) ? Object.entries(provenance.inputs) : [];
  const now = then.length > 0 ? recipeOf(plan, plan.folder).provenance?.inputs : {};
  // A plug-in's checksum covers its helpers too, and already ignores line endings.
  const isPlugin = (name: string): boolean =>
    plan.pluginFiles.some(({ path }) => path === resolve(plan.folder, name));
  const isSame = (name: string, checksum: unknown): boolean =>
    now?.[name] === checksum ||
    (now?.[name] !== undefined &&
      !isPlugin(name) &&
      hasChecksum(resolve(plan.folder, name), String(checksum)));
  return then.filter(([name, checksum]) => !isSame(name, checksum)).map(([name]) => name);
}
