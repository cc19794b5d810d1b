import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { Piscina } from "piscina";
import { InputError, quote } from "../base/errors.js";
import { builtFile } from "../files/package.js";
import type { PluginFile } from "../files/plugin-file.js";
import { runWorld } from "../simulation/simulate.js";
import { interruptibly } from "./interruptibly.js";
import type { Finished, Runner, Task } from "./runner.js";

export interface ThreadOptions {
  /** Threads to use. By default, one for each core. The results do not depend on it. */
  workers?: number;
  /** Seconds after which a run on a thread is stopped and reported. The default is an hour. */
  timeout?: number;
  /** Takes new threads, which have loaded nothing yet. */
  fresh?: boolean;
}

const MAX_WORKERS = 1024;
/** Within what a timer can count. */
const MAX_TIMEOUT = 2e6;

/** A pool outlives its sweep, so that the next finds the code compiled. Idle, it lets the process end. */
let idle: { purpose: string; pool: Piscina<Task, Finished> } | undefined;

/** A cell's code cannot be sent to another thread. */
export const onThisThread: Runner = {
  slots: 1,
  async run({ scenario }, signal) {
    // Lets the progress bar out, and an interrupt in.
    await nextTurn();
    signal?.throwIfAborted();
    const run = (): Finished => ({ metrics: runWorld(scenario).metrics });
    return signal && process.listenerCount("SIGINT") > 0 ? interruptibly(run) : run();
  },
  async release() {},
};

export function onThreads(pluginFiles: readonly PluginFile[], options: ThreadOptions): Runner {
  const { workers = availableParallelism(), timeout = 3600 } = options;
  if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS) {
    throw new InputError(
      `workers must be a whole number from 1 to ${MAX_WORKERS}, not ${quote(workers)}.`,
    );
  }
  if (!(timeout > 0 && timeout <= MAX_TIMEOUT)) {
    throw new InputError(
      `timeout must be above 0 and at most ${MAX_TIMEOUT} seconds, not ${quote(timeout)}.`,
    );
  }
  const purpose = [workers, ...pluginFiles.map(({ path, key }) => path + key)].join();
  let pool = idle?.purpose === purpose && !options.fresh ? idle.pool : undefined;
  if (pool) idle = undefined;
  // With every core at work, the collector's helper threads only make the runs wait for each other.
  setFlagsFromString("--no-parallel-scavenge");
  const settings = {
    filename: builtFile("study/worker.js"),
    minThreads: workers,
    maxThreads: workers,
    execArgv: [],
    // A run makes short-lived messages by the million, and is a fifth faster with room for them.
    resourceLimits: { maxYoungGenerationSizeMb: 96 },
    workerData: pluginFiles,
  };
  let isReusable = true;
  return {
    slots: workers,
    async run(task, signal) {
      signal?.throwIfAborted();
      // Not before, since a sweep that is all in the store needs no thread.
      pool ??= new Piscina(settings);
      const limit = new AbortController();
      const timer = setTimeout(() => limit.abort(), 1000 * timeout);
      const stop = (): void => limit.abort();
      signal?.addEventListener("abort", stop);
      try {
        const finished = await pool.run(task, { signal: limit.signal });
        if (finished.undeclared) isReusable = false;
        return finished;
      } catch (error) {
        // A run that failed may have left anything in its plug-in's variables.
        isReusable = false;
        signal?.throwIfAborted();
        throw limit.signal.aborted
          ? new Error(`It had not ended after ${timeout} s, and was stopped.`)
          : error;
      } finally {
        clearTimeout(timer);
        signal?.removeEventListener("abort", stop);
      }
    },
    async release() {
      if (pool === undefined || !isReusable) return pool?.destroy();
      const older = idle?.pool;
      idle = { purpose, pool };
      await older?.destroy();
    },
  };
}
