import type { Row } from "../analysis/table.js";
import type { ProgressListener } from "./progress.js";
import type { Plan } from "./study.js";
import { runOnThread, workerCount } from "./threads.js";

export interface RunOptions {
  /** Threads to use. By default, one for each core. */
  workers?: number;
  onProgress?: ProgressListener;
}

/** Runs a plan. Rows come in the plan's order, whatever order the runs finish in. */
export async function runPlan(plan: Plan, options: RunOptions = {}): Promise<Row[]> {
  const { scenario, settings, seeds } = plan;
  const workers = workerCount(options.workers);
  const total = settings.length * seeds.length;
  const rows: Row[] = new Array(total);
  const startedAt = performance.now();
  let next = 0;
  let done = 0;

  async function feedOneThread(): Promise<void> {
    while (next < total) {
      // Seed by seed, so that the early runs are a fair sample of the cost and the time left is right.
      const settingIndex = next % settings.length;
      const seedIndex = Math.floor(next++ / settings.length);
      const { cells, keys } = settings[settingIndex];
      const seed = seeds[seedIndex];
      const metrics = await runOnThread({ ...scenario, ...keys, seed }, workers).catch(
        (error: Error) => {
          next = total;
          throw new Error(
            `The run ${JSON.stringify({ ...cells, seed })} failed: ${error.message}`,
            { cause: error },
          );
        },
      );
      rows[settingIndex * seeds.length + seedIndex] = {
        ...cells,
        seed,
        ...metrics,
      };
      const secondsEach = (performance.now() - startedAt) / 1000 / ++done;
      options.onProgress?.({ done, total, secondsLeft: secondsEach * (total - done) });
    }
  }

  options.onProgress?.({ done, total, secondsLeft: null });
  // Twice the threads, so that each has its next job waiting.
  await Promise.all(Array.from({ length: 2 * workers }, feedOneThread));
  return rows;
}
