import type { Scenario } from "../scenario/keys.js";
import type { Metrics } from "../simulation/metrics.js";
import type { Job } from "./job.js";

/** One run: as this machine would simulate it, and as a job, unless it needs a cell's plug-in. */
export interface Task {
  readonly scenario: Scenario;
  readonly job?: Job;
}

/** Somewhere to run tasks. */
export interface Runner {
  /** How many to have under way at once. */
  readonly slots: number;
  run(task: Task): Promise<Metrics>;
  release(): Promise<void>;
}

/** The runner itself has failed, so no later task can succeed. */
export class RunnerLost extends Error {}
