import { setMaxListeners } from "node:events";
import { type Row, rowOf } from "../analysis/table.js";
import { InputError } from "../base/errors.js";
import { editedSource, requireUnchanged } from "../files/plugin-file.js";
import type { Metrics } from "../simulation/metrics.js";
import { jobFor, keyOf, withSeed } from "./job.js";
import type { ProgressListener } from "./progress.js";
import { findRecorded } from "./recorded-runs.js";
import { type Finished, type Runner, RunnerLost } from "./runner.js";
import { SpotCheck } from "./spot-check.js";
import { RunStore } from "./store.js";
import type { Plan } from "./study.js";
import { onThisThread, onThreads, type ThreadOptions } from "./threads.js";

export interface RunOptions extends ThreadOptions {
  /** The folder of the run store; false for none. */
  store: string | false;
  /** Computes every run again, and stores it anew. */
  fresh?: boolean;
  /** The paths of the record's tables, which may stand in for most of the runs. */
  record?: readonly string[];
  /** A redis:// URL: hands the runs to `coopcache worker` processes. */
  queue?: string;
  /** Stops the runs under way. Those that have finished stay in the store. */
  signal?: AbortSignal;
  onProgress?: ProgressListener;
  onWarning(text: string): void;
  /** Told that the record was used, or why it was not. */
  onRecord?(text: string, isUsed: boolean): void;
  onEnd?(tally: Tally): void;
}

/** Where a plan's runs came from. */
export interface Tally {
  computed: number;
  /** From the record. */
  read: number;
  stored: number;
}

export interface Outcome extends Tally {
  /** In the plan's order, whatever order the runs finished in. */
  rows: Row[];
}

/** So many failures are a fault in the study, and each further one might cost a whole timeout. */
const MAX_FAILURES = 20;
const FAILURES_SHOWN = 3;

async function runnerFor(plan: Plan, options: RunOptions): Promise<Runner> {
  const [inCell] = plan.cellPlugins;
  if (options.queue === undefined)
    return inCell === undefined ? onThreads(plan.pluginFiles, options) : onThisThread;
  if (inCell !== undefined)
    throw new InputError(
      `The queue carries no code, so "${inCell}" must be in a file that each worker loads.`,
    );
  const { onQueue } = await import("./queue-client.js");
  return onQueue(options.queue, options);
}

/** Computes the runs of a plan that the store lacks, and the record too. If some fail, the rest still run and are stored. */
export async function runPlan(plan: Plan, options: RunOptions): Promise<Outcome> {
  const { settings, seeds } = plan;
  const { signal } = options;
  signal?.throwIfAborted();
  // Each run under way listens to it.
  if (signal) setMaxListeners(0, signal);
  for (const file of plan.pluginFiles) {
    requireUnchanged(file);
    const edited = editedSource(file);
    if (edited)
      options.onWarning(
        `${edited} has changed since it was loaded, and these runs use the old code. Call loadPlugin again.`,
      );
  }
  const total = settings.length * seeds.length;
  const jobs = plan.resolved.map(jobFor);
  const at = (index: number): { place: number; seed: number } => ({
    place: Math.floor(index / seeds.length),
    seed: seeds[index % seeds.length],
  });
  const keys = Array.from({ length: total }, (_, index) => {
    const { place, seed } = at(index);
    return jobs[place] && keyOf(withSeed(jobs[place], seed));
  });
  const store = options.store === false ? undefined : new RunStore(options.store);
  const results =
    options.fresh || !store ? new Array<Metrics | undefined>(total) : storedResults(store, keys);
  // Seed by seed, so that the early runs are a fair sample of the cost and the time left is right.
  const missing = [...keys.keys()]
    .filter((index) => !results[index])
    .sort((a, b) => (a % seeds.length) - (b % seeds.length));

  const stored = total - missing.length;
  const tables = options.fresh || missing.length === 0 ? [] : (options.record ?? []);
  const { runs, fault } = findRecorded(tables, plan, keys);
  const recorded = keys.map((key) => runs.get(key as string));
  const check = new SpotCheck(plan, recorded, results);
  const refuse = (reason: string): void =>
    options.onRecord?.(`The record is not used, and the runs are computed. ${reason}`, false);
  if (fault) refuse(fault);
  const queue = missing.filter((index) => !check.spared.has(index));

  const runner = await runnerFor(plan, options);
  const keep = storer(store, options.onWarning);
  const failures: string[] = [];
  const startedAt = performance.now();
  let [started, computed] = [0, 0];

  async function compute(index: number): Promise<void> {
    const { place, seed } = at(index);
    try {
      const task = {
        scenario: { ...plan.resolved[place], seed },
        job: jobs[place] && withSeed(jobs[place], seed),
      };
      const finished = await runner.run(task, signal);
      results[index] = finished.metrics;
      keep(keys[index], finished);
      const secondsEach = (performance.now() - startedAt) / 1000 / ++computed;
      const secondsLeft = secondsEach * (queue.length - computed);
      options.onProgress?.({ done: stored + computed, total, secondsLeft });
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof RunnerLost) throw error;
      failures.push(
        `The run ${JSON.stringify({ ...settings[place].cells, seed })} failed: ${(error as Error).message}`,
      );
    }
  }

  async function fillOneSlot(): Promise<void> {
    while (started < queue.length && failures.length < MAX_FAILURES)
      await compute(queue[started++]);
  }

  const emptyQueue = (): Promise<unknown> =>
    Promise.all(Array.from({ length: runner.slots }, fillOneSlot));
  options.onProgress?.({ done: stored, total, secondsLeft: null });
  try {
    await emptyQueue();
    const difference = check.spared.size > 0 && check.fault();
    if (difference) {
      refuse(difference);
      queue.push(...missing.filter((index) => check.spared.has(index)));
      await emptyQueue();
    }
  } finally {
    await runner.release();
  }
  if (failures.length > 0) {
    const kept = store ? ` The ${stored + computed} that finished are in the store.` : "";
    throw new Error(
      [
        `${failures.length} of ${total} runs failed.${kept}`,
        ...failures.slice(0, FAILURES_SHOWN),
      ].join("\n"),
    );
  }
  const read = total - stored - computed;
  if (read > 0) {
    check.accept();
    options.onProgress?.({ done: total, total, secondsLeft: 0 });
    options.onRecord?.(
      `Read ${read} of the ${total} runs from the record (${check.tables.join(", ")}), and computed ${computed}. One seed of each setting agrees with it to the last bit. That is only a spot check: after a change to the model, ask for fresh runs.`,
      true,
    );
  }
  options.onEnd?.({ computed, read, stored });
  return { rows: rowsOf(plan, results as Metrics[]), computed, read, stored };
}

function rowsOf({ settings, seeds }: Plan, results: readonly Metrics[]): Row[] {
  // Only some of the settings may have a scheme's counters.
  const columns = new Set<string>();
  for (let index = 0; index < results.length; index += seeds.length)
    for (const name of Object.keys(results[index])) columns.add(name);
  const blank = [...columns].map((name) => [name, null] as const);
  return results.map((metrics, index) => {
    const cells = Object.entries(settings[Math.floor(index / seeds.length)].cells);
    // An axis keeps its column even if a later metric has taken its name.
    return rowOf([
      ...cells,
      ["seed", seeds[index % seeds.length]],
      ...blank,
      ...Object.entries(metrics),
      ...cells,
    ]);
  });
}

function storedResults(
  store: RunStore,
  keys: readonly (string | undefined)[],
): (Metrics | undefined)[] {
  const found = new Map<string | undefined, Metrics | undefined>(
    keys.map((key) => [key, undefined]),
  );
  store.find(
    (key) => found.has(key),
    (key, metrics) => found.set(key, metrics),
  );
  return keys.map((key) => found.get(key));
}

/** A store that cannot be written must not cost the sweep its results, which are still in memory. */
function storer(
  store: RunStore | undefined,
  warn: (text: string) => void,
): (key: string | undefined, finished: Finished) => void {
  const warned = new Set<string>();
  const warnOnce = (topic: string, text: string): void => {
    if (!warned.has(topic)) warn(text);
    warned.add(topic);
  };
  return (key, { metrics, undeclared }) => {
    if (key === undefined || store === undefined) return;
    if (undeclared) {
      warnOnce(
        "undeclared",
        `A plug-in reads ${undeclared} without declaring it, so its runs are not stored. Call dependsOn with that path at the top of the plug-in's file.`,
      );
      return;
    }
    try {
      store.add(key, metrics);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      warnOnce("store", `Runs cannot be stored in ${store.folder} (${code}). The sweep goes on.`);
    }
  };
}
