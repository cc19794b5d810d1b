import type { DataFrame } from "danfojs-node";
import { warningsAbout } from "../analysis/advice.js";
import { refuseStrayKeys } from "../base/errors.js";
import { toFrame } from "../study/frame.js";
import { type Recipe, recipeOf } from "../study/manifest.js";
import { warningsOfPlan } from "../study/plan-advice.js";
import type { RunOptions } from "../study/run.js";
import { type Plan, planStudy, type Study } from "../study/study.js";
import { aside, progressDisplay, reportTally, warn } from "./display.js";
import { defaultStore, ENV, projectRoot } from "./folders.js";
import { cellSignal } from "./interrupt.js";
import { recordedSweeps } from "./record.js";

export interface SweepOptions extends Study {
  /** Threads to use. By default, one for each core. The results do not depend on it. */
  workers?: number;
  /** Seconds after which a run on a thread is stopped and reported. The default is an hour. */
  timeout?: number;
  /** The folder that keeps finished runs, by default `.coopcache` in the project; false for none. */
  store?: string | false;
  /** Computes every run again, even if it is in the store or the record. */
  fresh?: boolean;
  /** A redis:// URL: hands the runs to `coopcache worker` processes. */
  queue?: string;
  /** Stops the sweep, and keeps its finished runs. In a notebook, interrupting the cell does so too. */
  signal?: AbortSignal;
  /** False hides the progress bar. */
  progress?: boolean;
  /** False hides the warnings about its traces, and that the study cannot show what it varies. */
  warnings?: boolean;
}

/** The study behind each sweep's frame, for the manifest that `save` writes. */
export const plans = new WeakMap<object, Plan>();
/** The same for the methods paragraph, which a loaded table has too. */
export const recipes = new WeakMap<object, () => Recipe | undefined>();

export const RUN_OPTIONS = ["workers", "timeout", "store", "fresh", "queue", "progress", "signal"];
export const SWEEP_OPTIONS = ["scenario", "vary", "seeds", ...RUN_OPTIONS];

/** Parts a call's options into what to run and how to run it. */
export function runOptionsOf(options: Omit<SweepOptions, "warnings">): {
  study: Study;
  runOptions: RunOptions;
} {
  const {
    workers,
    timeout,
    queue,
    store = defaultStore(),
    fresh = Boolean(process.env[ENV.fresh]),
    progress = true,
    signal: own,
    ...study
  } = options;
  const onProgress = progress ? progressDisplay() : undefined;
  const signals = [own, cellSignal()].filter((signal) => signal !== undefined);
  const signal = signals.length > 1 ? AbortSignal.any(signals) : signals[0];
  return {
    study,
    runOptions: {
      workers,
      timeout,
      queue,
      store,
      fresh,
      signal,
      onWarning: warn,
      onProgress,
      onEnd: reportTally,
    },
  };
}

/**
 * Runs a study on all cores. The frame has a row for each run: the varied keys, `seed`, the metrics.
 *
 * - `scenario`: the keys that all runs share. The others take their defaults.
 * - `vary`: for each key to vary, a list of its values. Every combination is run.
 * - `seeds`: a count N for the seeds 1 to N, or a list. The default is 10.
 * - `fresh`: true computes every run, and reads none from the store or the record.
 *
 * @example await sweep({ vary: { scheme: ["hb", "nc"], cacheSize: [10, 30] }, seeds: 10 })
 */
export async function sweep({ warnings = true, ...options }: SweepOptions): Promise<DataFrame> {
  refuseStrayKeys(options, [...SWEEP_OPTIONS, "warnings"], "study key");
  const { study, runOptions } = runOptionsOf(options);
  const plan = planStudy(study);
  if (warnings) warningsOfPlan(plan).forEach(warn);
  const { runPlan } = await import("../study/run.js");
  const { rows } = await runPlan(plan, {
    ...runOptions,
    record: recordedSweeps(),
    onRecord(text, isUsed) {
      // `reproduce` sums up what was read at its end.
      if (!isUsed || process.env[ENV.notebook] === undefined) aside(text);
    },
  });
  if (warnings) for (const warning of warningsAbout(rows)) warn(warning);
  const frame = toFrame(rows);
  plans.set(frame, plan);
  recipes.set(frame, () => recipeOf(plan, projectRoot()));
  return frame;
}
