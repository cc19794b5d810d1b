import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import type { Row } from "../analysis/table.js";
import { packageVersion } from "../files/package.js";
import { toCsv } from "../files/results.js";
import { FORMAT_VERSION } from "../files/settings.js";
import { writeAtomically } from "../files/write.js";
import { GENERATOR } from "../network/random.js";
import { resolveScenario } from "../scenario/resolve.js";
import type { Plan } from "./study.js";

const sha256 = (content: string | Uint8Array): string =>
  createHash("sha256").update(content).digest("hex");

export function manifestPath(csvPath: string): string {
  return `${csvPath.replace(/\.csv$/i, "")}.manifest.json`;
}

/** Every key that the runs share, defaults included, so that a later default cannot change a rerun. */
function sharedKeys({ scenario, vary, settings }: Plan): Record<string, unknown> {
  const full = { ...resolveScenario({}), ...scenario };
  const hasLayout = scenario.positions || settings.some(({ keys }) => keys.positions);
  const setElsewhere = [
    "seed",
    ...Object.keys(vary),
    ...(hasLayout && !scenario.nodes ? ["nodes"] : []),
  ];
  return Object.fromEntries(Object.entries(full).filter(([name]) => !setElsewhere.includes(name)));
}

/** Writes a table of runs and, beside it, the study file that makes it again. */
export function writeResults(csvPath: string, rows: readonly Row[], plan: Plan | undefined): void {
  const csv = toCsv(rows);
  writeAtomically(csvPath, csv);
  if (plan === undefined) return;
  const manifest = {
    version: FORMAT_VERSION,
    scenario: sharedKeys(plan),
    vary: plan.vary,
    seeds: plan.seeds,
    provenance: { coopcache: packageVersion(), generator: GENERATOR, sha256: sha256(csv) },
  };
  writeAtomically(manifestPath(csvPath), `${JSON.stringify(manifest, null, 2)}\n`);
}

/** Whether nothing but our own unedited output would be lost by writing results here. */
export function isSafeToReplace(csvPath: string): boolean {
  const isEmpty = (path: string): boolean => !existsSync(path) || statSync(path).size === 0;
  if (isEmpty(csvPath) && isEmpty(manifestPath(csvPath))) return true;
  try {
    const { provenance } = JSON.parse(readFileSync(manifestPath(csvPath), "utf8"));
    return (
      provenance.sha256 !== undefined &&
      (isEmpty(csvPath) || provenance.sha256 === sha256(readFileSync(csvPath)))
    );
  } catch {
    return false;
  }
}
