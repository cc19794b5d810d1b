import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import { isMainThread } from "node:worker_threads";
import {
  type ProgressListener,
  progressBar,
  terminalProgress,
  throttled,
} from "../study/progress.js";
import type { Tally } from "../study/run.js";
import { ENV } from "./folders.js";
import { type Bundle, noteBundle, warningBundle } from "./screen.js";

export interface CellWriter {
  (content: object, isUpdate: boolean): void;
  /** Our kernel ends the cell only once these have settled. A stock tslab kernel has none. */
  readonly pending?: Set<Promise<unknown>>;
}

/** The key in an output's metadata under which `reproduce` finds a sweep's progress. */
export const PROGRESS_KEY = "coopcacheProgress";
/** The same for an output that `reproduce` takes note of, and leaves out of the notebook. */
export const ASIDE_KEY = "coopcacheAside";

export interface Aside {
  /** For `reproduce` to print. */
  readonly text?: string;
  readonly tally?: Tally;
}

/** tslab's public display sends one MIME type at a time, so we use the writer beneath it. */
function kernelWriter(): CellWriter | undefined {
  const { cache } = createRequire(import.meta.url);
  const path = Object.keys(cache).find((name) => /[\\/]tslab[\\/]dist[\\/]jupyter\.js$/.test(name));
  return (path && cache[path]?.exports.lastWriteDisplayData) || undefined;
}

export const inNotebook = (): boolean => kernelWriter() !== undefined;

/** Stands for the cell that is running, or ran last: tslab makes a new writer for each. */
export const currentCell: () => object | undefined = kernelWriter;

export function display(data: Bundle): void {
  const write = kernelWriter();
  if (write) write({ data, metadata: {}, transient: {} }, false);
  else process.stdout.write(`${data["text/plain"]}\n`);
}

/** Says how a result came about. A notebook that `reproduce` writes must not depend on that, so it prints this instead. */
export function aside(text: string): void {
  const write = kernelWriter();
  if (write) write({ data: noteBundle(text), metadata: { [ASIDE_KEY]: { text } } }, false);
  else process.stderr.write(`${text}\n`);
}

/** Tells `reproduce`, if that is running, where a sweep's runs came from. */
export function reportTally(tally: Tally): void {
  if (process.env[ENV.notebook] === undefined) return;
  kernelWriter()?.({ data: {}, metadata: { [ASIDE_KEY]: { tally } } }, false);
}

/** Starts a task after the cell's earlier ones, and keeps the cell open for it. So a forgotten `await` does no harm. */
export function inTurn(task: () => Promise<void>): Promise<void> {
  const pending = kernelWriter()?.pending;
  if (pending === undefined) return task();
  const work = pending.size === 0 ? task() : Promise.all(pending).then(task);
  const end = (): boolean => pending.delete(ended);
  const ended = work.then(end, end);
  pending.add(ended);
  // A new promise, so that a failure which nobody awaits is still reported.
  return work.then();
}

/** A bar that redraws itself in the cell, or in the terminal outside a notebook. */
export function progressDisplay(): ProgressListener {
  const write = kernelWriter();
  if (write === undefined) return terminalProgress();
  const transient = { display_id: randomUUID() };
  let shown = false;
  return throttled((progress) => {
    write(
      {
        data: { "text/plain": progressBar(progress) },
        metadata: { [PROGRESS_KEY]: progress },
        transient,
      },
      shown,
    );
    shown = true;
  });
}

/** In a notebook this is a plain output, since tools take anything on stderr for a failure. */
export function warn(text: string): void {
  // A worker loads the plug-ins again, and would repeat what was said of them.
  if (!isMainThread) return;
  if (inNotebook()) display(warningBundle(text));
  else process.stderr.write(`Warning: ${text}\n`);
}
