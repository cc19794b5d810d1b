import type { Row } from "../analysis/table.js";
import type { ProgressListener } from "./progress.js";
import { type Plan, scenarioOf } from "./study.js";
import { runnerFor } from "./threads.js";

export interface RunOptions {
  /** Threads to use. By default, one for each core. */
  workers?: number;
  onProgress?: ProgressListener;
}

/** Runs a plan. Rows come in the plan's order, whatever order the runs finish in. */
export async function runPlan(plan: Plan, options: RunOptions = {}): Promise<Row[]> {
  const { settings, seeds } = plan;
  const runner = runnerFor(plan, options.workers);
  const total = settings.length * seeds.length;
  const rows: Row[] = new Array(total);
  const startedAt = performance.now();
  let next = 0;
  let done = 0;

  async function fillOneSlot(): Promise<void> {
    while (next < total) {
      // Seed by seed, so that the early runs are a fair sample of the cost and the time left is right.
      const settingIndex = next % settings.length;
      const seedIndex = Math.floor(next++ / settings.length);
      const { cells } = settings[settingIndex];
      const seed = seeds[seedIndex];
      const metrics = await runner
        .run(scenarioOf(plan, settings[settingIndex], seed))
        .catch((error: Error) => {
          next = total;
          throw new Error(
            `The run ${JSON.stringify({ ...cells, seed })} failed: ${error.message}`,
            { cause: error },
          );
        });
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
  const outcomes = await Promise.allSettled(Array.from({ length: runner.slots }, fillOneSlot));
  runner.release();
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  return rows;
}
