import { basename, dirname } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { isRecord } from "../base/errors.js";
import { sha256 } from "../files/checksum.js";
import { ASIDE_KEY, type Aside, PROGRESS_KEY } from "../project/display.js";
import { ENV } from "../project/folders.js";
import type { Progress } from "../study/progress.js";
import { type Notebook, type NotebookCell, type Output, sourceOf } from "./cells.js";
import { readNotebook } from "./ipynb.js";
import { Kernel } from "./kernel.js";
import { LANGUAGE_INFO } from "./language.js";
import { CellOutputs } from "./outputs.js";

export interface NotebookRunOptions {
  env: Record<string, string>;
  /** Checks the types even of cells that have passed before. */
  fresh?: boolean;
  /** Told when a cell starts, by its place in the notebook, and of the progress of its sweeps. */
  onProgress?(cell: number, progress?: Progress): void;
  onAside?(aside: Aside): void;
}

type Marks = { [PROGRESS_KEY]?: Progress; [ASIDE_KEY]?: Aside };

/** The kernel prints these for errors that no cell awaited, and reports the cell as fine. */
const STRAY_ERROR = /^(UnhandledPromiseRejection|UncaughtException):/m;

function failure(path: string, number: number, cell: NotebookCell, cause: string): Error {
  const [firstLine] = sourceOf(cell).trim().split("\n");
  const message = stripVTControlCharacters(cause)
    .replace(/\n\s+at .*/g, "")
    .trim();
  return new Error(
    `${basename(path)}, cell ${number} (${firstLine.slice(0, 60)}) failed:\n${message}`,
  );
}

const checksumOfCode = ({ cells }: Notebook): string =>
  sha256(JSON.stringify(cells.filter(({ cell_type }) => cell_type === "code").map(sourceOf))).slice(
    0,
    16,
  );

/** Runs a notebook from top to bottom in a new kernel, and returns it with its new outputs. */
export async function runNotebook(
  path: string,
  { env, fresh, onProgress, onAside }: NotebookRunOptions,
): Promise<Notebook> {
  const notebook = readNotebook(path);
  const own = isRecord(notebook.metadata?.coopcache) ? notebook.metadata.coopcache : {};
  const checksum = checksumOfCode(notebook);
  const isChecked = !fresh && own.checked === checksum;
  // Only a notebook that has the mark keeps it up, since it misses changes to the files that cells import.
  if ("checked" in own) own.checked = checksum;
  const kernel = await Kernel.start(dirname(path), {
    ...env,
    [ENV.checked]: isChecked ? "1" : "",
  }).catch((error: Error) => {
    throw new Error(`${basename(path)}: ${error.message}`);
  });
  const displays = new Map<string, Output>();
  const gathered = new Map<NotebookCell, CellOutputs>();
  try {
    for (const [index, cell] of notebook.cells.entries()) {
      if (cell.cell_type !== "code") continue;
      onProgress?.(index);
      const outputs = new CellOutputs(displays);
      gathered.set(cell, outputs);
      kernel.onOutput = (message) => {
        const { [PROGRESS_KEY]: progress, [ASIDE_KEY]: aside } = (message.content.metadata ??
          {}) as Marks;
        if (aside) onAside?.(aside);
        else outputs.add(message);
        if (progress) onProgress?.(index, progress);
      };
      try {
        const succeeded = await kernel.execute(sourceOf(cell));
        await kernel.flush();
        if (!succeeded) throw new Error(outputs.failure);
        if (STRAY_ERROR.test(outputs.stderr)) throw new Error(outputs.stderr);
      } catch (error) {
        throw failure(path, index + 1, cell, (error as Error).message);
      }
    }
  } finally {
    kernel.stop();
  }
  [...gathered].forEach(([cell, outputs], index) => {
    cell.execution_count = index + 1;
    cell.outputs = outputs.toNotebookForm();
  });
  return { ...notebook, metadata: { ...notebook.metadata, language_info: LANGUAGE_INFO } };
}
