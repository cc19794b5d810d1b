import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import { builtFile } from "../files/package.js";
import { InputError, quote } from "../scenario/errors.js";
import type { Scenario } from "../scenario/keys.js";
import type { Metrics } from "../simulation/metrics.js";

const MAX_WORKERS = 1024;

/** Pools outlive a sweep, so the next finds its code already compiled. Idle ones let the process end. */
const pools = new Map<number, Piscina<Scenario, Metrics>>();

export function workerCount(workers: number = availableParallelism()): number {
  if (Number.isInteger(workers) && workers >= 1 && workers <= MAX_WORKERS) return workers;
  throw new InputError(
    `workers must be a whole number from 1 to ${MAX_WORKERS}, not ${quote(workers)}.`,
  );
}

export function runOnThread(scenario: Scenario, workers: number): Promise<Metrics> {
  let pool = pools.get(workers);
  if (pool === undefined) {
    const filename = builtFile("study/worker.js");
    pool = new Piscina({ filename, minThreads: workers, maxThreads: workers, execArgv: [] });
    pools.set(workers, pool);
  }
  return pool.run(scenario);
}
