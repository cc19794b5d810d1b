import { InputError } from "../base/errors.js";
import { type Notebook, type NotebookCell, sourceOf } from "../jupyter/cells.js";
import { type Assignment, type Part, studentText } from "./assignment.js";
import { withoutPictures } from "./local-files.js";
import { type CellKind, isSameCell, isStudents } from "./roles.js";

/** A cell to grade: a part of the assignment, or one of the student's own. */
export interface Step {
  readonly cell: NotebookCell;
  readonly part?: Part;
  /** For a cell that is no part: the part that comes before it. */
  readonly follows?: Part;
}

export interface Restored {
  readonly steps: readonly Step[];
  /** What the teacher should know of the notebook's state. */
  readonly notes: readonly string[];
}

export const squeezed = (text: string): string => withoutPictures(text).replace(/\s+/g, "");
const textsHandedOut = ({ cells }: Notebook): Set<string> =>
  new Set(cells.map((cell) => squeezed(studentText(cell))));
const firstLineOf = ({ cells: [first] }: Notebook): string =>
  first ? sourceOf(first).split("\n")[0] : "";

/**
 * The student's answers among the teacher's tests and locked cells, in the source's order. Cells that
 * the student added stay after the part that they followed.
 */
export function restore({ parts, notebook }: Assignment, submission: Notebook): Restored {
  const found = new Map<Part, NotebookCell>();
  const added = new Map<Part | undefined, Step[]>();
  const teachersTexts = textsHandedOut(notebook);
  const isTeachersText = (cell: NotebookCell): boolean =>
    cell.cell_type !== "code" && teachersTexts.has(squeezed(sourceOf(cell)));
  let previous: Part | undefined;
  for (const cell of submission.cells) {
    const part = parts.find((one) => isSameCell(cell, one.cell));
    if (part && !found.has(part)) {
      found.set(part, cell);
      previous = part;
    } else if (part ? isStudents(part.kind) : !isTeachersText(cell)) {
      added.set(previous, [...(added.get(previous) ?? []), { cell, follows: previous }]);
    }
  }

  // Assignments share some cells, such as the set-up, so one that matches is not enough.
  const lacksMost = (kind: CellKind): boolean => {
    const own = parts.filter((part) => part.kind === kind);
    return own.filter((part) => found.has(part)).length < own.length / 2;
  };
  const isOther =
    firstLineOf(submission) !== firstLineOf(notebook) && lacksMost("answer") && lacksMost("test");
  if (isOther && found.size > 0)
    throw new InputError(
      "It has another title, and lacks most of this assignment's cells. Is it the right notebook?",
    );

  const steps = [...(added.get(undefined) ?? [])];
  for (const part of parts) {
    const cell = isStudents(part.kind) ? found.get(part) : part.cell;
    // One key in Jupyter turns code into Markdown.
    if (cell) steps.push({ cell: { ...cell, cell_type: part.cell.cell_type }, part });
    steps.push(...(added.get(part) ?? []));
  }

  const isEdited = (part: Part): boolean => {
    const text = squeezed(sourceOf(found.get(part) as NotebookCell));
    return ![studentText(part.cell), sourceOf(part.cell)].map(squeezed).includes(text);
  };
  const hasOtherType = (part: Part): boolean =>
    (found.get(part) ?? part.cell).cell_type !== part.cell.cell_type;
  const teachers = parts.filter(({ kind }) => !isStudents(kind));
  const lists: [string, Part[]][] = [
    ["Edited cells were restored", teachers.filter((part) => found.has(part) && isEdited(part))],
    ["Deleted cells were restored", teachers.filter((part) => !found.has(part))],
    ["Cells whose type was changed got it back", parts.filter(hasOtherType)],
    ["Answer cells are missing", parts.filter((part) => isStudents(part.kind) && !found.has(part))],
  ];
  const notes = lists
    .filter(([, some]) => some.length > 0)
    .map(([words, some]) => `${words}: ${some.map(({ id }) => id).join(", ")}.`);
  return {
    steps,
    notes:
      found.size > 0
        ? notes
        : ["It has none of this assignment's cells. Is it the right notebook?"],
  };
}

/** Whether the student has written anything, in an answer's cell or in one of their own below a part. */
export function hasWork({ notebook }: Assignment, steps: readonly Step[]): boolean {
  const handedOut = textsHandedOut(notebook);
  return steps
    .filter(({ part, follows }) => (part ? isStudents(part.kind) : follows !== undefined))
    .map(({ cell }) => squeezed(sourceOf(cell)))
    .some((text) => text !== "" && !handedOut.has(text));
}
