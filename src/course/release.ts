import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError, isRecord } from "../base/errors.js";
import { warn } from "../base/warnings.js";
import { sha256 } from "../files/checksum.js";
import { type Notebook, type NotebookCell, sourceOf, toLines } from "../jupyter/cells.js";
import { readNotebook } from "../jupyter/ipynb.js";
import { type Assignment, readAssignment, studentText } from "./assignment.js";
import { withPictures } from "./local-files.js";
import { isStudents, kindOf } from "./roles.js";

const checksumOf = (cells: readonly NotebookCell[]): string =>
  sha256(JSON.stringify(cells.map(sourceOf)));

function studentCell(cell: NotebookCell): NotebookCell {
  const kind = kindOf(cell);
  const text = studentText(cell);
  const { attachments, ...rest } = cell;
  // A picture pasted into a solution is part of it.
  const shown = Object.entries(attachments ?? {}).filter(
    ([name]) => text.includes(name) || text.includes(encodeURI(name)),
  );
  return {
    ...rest,
    source: text ? toLines(text) : [],
    metadata: { ...cell.metadata, ...(kind && { deletable: false, editable: isStudents(kind) }) },
    ...(shown.length > 0 && { attachments: Object.fromEntries(shown) }),
    ...(cell.cell_type === "code" && { outputs: [], execution_count: null }),
  };
}

const stamped = (notebook: Notebook, cells: NotebookCell[]): Notebook => ({
  ...notebook,
  cells,
  metadata: { ...notebook.metadata, coopcache: { version: 1, studentCopy: checksumOf(cells) } },
});

/** The notebook without its solutions, hidden tests, mark schemes and outputs. */
export const studentCopy = ({ notebook }: Assignment): Notebook =>
  stamped(notebook, notebook.cells.map(studentCell));

/** The students' copy of a source, with its pictures in it. `isReachable` excuses a link to a file. */
export function releasedCopy(path: string, isReachable?: (address: string) => boolean): Notebook {
  const copy = studentCopy(readAssignment(path));
  const cells = copy.cells.map((cell, index) =>
    withPictures(
      cell,
      dirname(path),
      (fault) => warn(`${path}, cell ${index + 1}: ${fault}`),
      isReachable,
    ),
  );
  return stamped(copy, cells);
}

export const isUntouchedCopy = ({ metadata, cells }: Notebook): boolean =>
  isRecord(metadata?.coopcache) && metadata.coopcache.studentCopy === checksumOf(cells);

function isReplaceable(path: string): boolean {
  try {
    return isUntouchedCopy(readNotebook(path));
  } catch {
    return false;
  }
}

/** The students' copies, by their paths under the sources' names. If any would replace somebody's work, all are refused. */
export function plannedCopies(sources: readonly string[], folder: string): Map<string, Notebook> {
  const copies = new Map<string, Notebook>();
  for (const source of sources) {
    const copy = releasedCopy(source);
    const target = join(folder, basename(source));
    if (copies.has(target))
      throw new InputError(`Two sources are both called ${basename(source)}.`);
    if (existsSync(target) && !isReplaceable(target)) {
      const what =
        realpathSync(target) === realpathSync(source)
          ? "is the source itself"
          : "holds somebody's work";
      throw new InputError(`${target} ${what}, so nothing was written. Choose another --out.`);
    }
    copies.set(target, copy);
  }
  return copies;
}
