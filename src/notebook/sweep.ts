import type { DataFrame } from "danfojs-node";
import { toFrame } from "../study/frame.js";
import { type Plan, planStudy, type Study } from "../study/study.js";
import { progressDisplay } from "./display.js";

export interface SweepOptions extends Study {
  /** Threads to use. By default, one for each core. The results do not depend on it. */
  workers?: number;
  /** False hides the progress bar. */
  progress?: boolean;
}

/** The study behind each sweep's frame, for the manifest that `save` writes. */
export const plans = new WeakMap<object, Plan>();

/**
 * Runs a study on all cores. The frame has a row for each run: the varied keys, `seed`, the metrics.
 *
 * @example await sweep({ vary: { scheme: ["hb", "nc"], cacheSize: [10, 30] }, seeds: 10 })
 */
export async function sweep({
  workers,
  progress = true,
  ...study
}: SweepOptions): Promise<DataFrame> {
  const plan = planStudy(study);
  const { runPlan } = await import("../study/run.js");
  const frame = toFrame(
    await runPlan(plan, { workers, onProgress: progress ? progressDisplay() : undefined }),
  );
  plans.set(frame, plan);
  return frame;
}
