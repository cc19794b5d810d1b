import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Piscina } from "piscina";
import { builtFile } from "../files/package.js";
import { InputError, quote } from "../scenario/errors.js";
import type { Scenario } from "../scenario/keys.js";
import type { Metrics } from "../simulation/metrics.js";
import { runWorld } from "../simulation/simulate.js";
import type { Plan } from "./study.js";

/** Somewhere to run a plan's scenarios. */
export interface Runner {
  /** How many runs to have under way at once. */
  readonly slots: number;
  run(scenario: Scenario): Promise<Metrics>;
  release(): void;
}

const MAX_WORKERS = 1024;

/** A pool outlives its sweep, so that the next finds the code compiled. Idle, it lets the process end. */
let idle: { purpose: string; pool: Piscina<Scenario, Metrics> } | undefined;

/** A cell's code cannot be sent to another thread. */
const onThisThread: Runner = {
  slots: 1,
  async run(scenario) {
    // Lets the progress bar out, and an interrupt in.
    await nextTurn();
    return runWorld(scenario).metrics;
  },
  release() {},
};

export function runnerFor(
  { pluginFiles, cellPlugins }: Plan,
  workers = availableParallelism(),
): Runner {
  if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS) {
    throw new InputError(
      `workers must be a whole number from 1 to ${MAX_WORKERS}, not ${quote(workers)}.`,
    );
  }
  if (cellPlugins.length > 0) return onThisThread;

  const purpose = [workers, ...pluginFiles.map(({ sha256 }) => sha256)].join();
  const options = {
    filename: builtFile("study/worker.js"),
    minThreads: workers,
    maxThreads: workers,
    execArgv: [],
    workerData: pluginFiles,
  };
  const pool = idle?.purpose === purpose ? idle.pool : new Piscina<Scenario, Metrics>(options);
  if (idle?.pool === pool) idle = undefined;
  return {
    // Twice the threads, so that each has its next job waiting.
    slots: 2 * workers,
    run: (scenario) => pool.run(scenario),
    release() {
      void idle?.pool.destroy();
      idle = { purpose, pool };
    },
  };
}
