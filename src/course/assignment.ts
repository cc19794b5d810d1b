import { InputError, isRecord, quote, within } from "../base/errors.js";
import { warn } from "../base/warnings.js";
import { type Notebook, type NotebookCell, sourceOf } from "../jupyter/cells.js";
import { readNotebook } from "../jupyter/ipynb.js";
import { type CellKind, gradingOf, isStudents, kindOf } from "./roles.js";

export interface Part {
  readonly cell: NotebookCell;
  readonly id: string;
  readonly kind: CellKind;
  readonly points: number;
}

export interface Assignment {
  readonly notebook: Notebook;
  readonly parts: readonly Part[];
}

/** The regions that students do not see, and the cells in which each may stand. */
const REGIONS: readonly {
  name: string;
  allows(kind: CellKind | undefined): boolean;
  belongs: string;
}[] = [
  { name: "SOLUTION", allows: isStudents, belongs: 'a cell with "solution": true' },
  { name: "HIDDEN TESTS", allows: (kind) => kind === "test", belongs: 'a cell with "grade": true' },
  { name: "MARK SCHEME", allows: () => true, belongs: "" },
];

const MARKER = /^\W*(BEGIN|END)[ \t]+(SOLUTION|HIDDEN[ \t]+TESTS?|MARK[ \t]+SCHEME)\W*$/i;

function markerIn(line: string): { opens: boolean; region: (typeof REGIONS)[number] } | undefined {
  // As in nbgrader, a marker in capitals counts anywhere in a line.
  const found =
    MARKER.exec(line) ?? /\b(BEGIN|END) (SOLUTION|HIDDEN TESTS|MARK SCHEME)\b/.exec(line);
  const region = found && REGIONS.find(({ name }) => name[0] === found[2][0].toUpperCase());
  return found && region ? { opens: found[1].toUpperCase() === "BEGIN", region } : undefined;
}

export const hasMarker = (cell: NotebookCell): boolean => sourceOf(cell).split("\n").some(markerIn);

const STUBS: Record<string, string[]> = {
  code: ["// YOUR CODE HERE", 'throw new Error("Not answered yet.");'],
};
const stubFor = ({ cell_type }: NotebookCell): string[] => STUBS[cell_type] ?? ["YOUR ANSWER HERE"];

/** A cell's text as students get it. A marker out of place is refused, as it could leak an answer. */
export function studentText(cell: NotebookCell): string {
  const kind = kindOf(cell);
  const kept: string[] = [];
  let open: string | undefined;
  let hasSolution = false;
  for (const line of sourceOf(cell).split(/\r?\n/)) {
    const marker = markerIn(line);
    if (marker === undefined) {
      if (open === undefined) kept.push(line);
      continue;
    }
    const { name, allows, belongs } = marker.region;
    if (!allows(kind))
      throw new InputError(`A ${name} region belongs in ${belongs} in its nbgrader metadata.`);
    if (marker.opens ? open !== undefined : open !== name)
      throw new InputError(
        `${quote(line.trim())} is out of place: ${open ? `${open} is open` : "no region is open"}.`,
      );
    open = marker.opens ? name : undefined;
    if (marker.opens && name === "SOLUTION") {
      hasSolution = true;
      kept.push(...stubFor(cell).map((stub) => /^\s*/.exec(line)?.[0] + stub));
    }
  }
  if (open) throw new InputError(`BEGIN ${open} has no END ${open}.`);
  return (isStudents(kind) && !hasSolution ? stubFor(cell) : kept).join("\n").trimEnd();
}

function partOf(cell: NotebookCell, kind: CellKind, earlier: readonly Part[]): Part {
  const { grade_id: id, points = 0 } = gradingOf(cell);
  if (typeof id !== "string" || id === "")
    throw new InputError("Its nbgrader metadata needs a grade_id.");
  if (earlier.some((part) => part.id === id))
    throw new InputError(`The grade_id ${quote(id)} is used twice.`);
  if (typeof points !== "number" || !(points >= 0))
    throw new InputError(`points must be a number from 0 up, not ${quote(points)}.`);
  if (kind === "test" && cell.cell_type !== "code")
    throw new InputError("A test must be a code cell.");
  return { cell, id, kind, points };
}

/** Reads and checks a teacher's source notebook. */
export function readAssignment(path: string): Assignment {
  const notebook = readNotebook(path);
  const parts: Part[] = [];
  for (const [index, cell] of notebook.cells.entries()) {
    within(`${path}, cell ${index + 1}`, () => {
      studentText(cell);
      const kind = kindOf(cell);
      if (kind) parts.push(partOf(cell, kind, parts));
    });
  }
  if (parts.length === 0)
    throw new InputError(`${path}: No cell has nbgrader's metadata, so it is not an assignment.`);
  if (isRecord(notebook.metadata?.coopcache) && notebook.metadata.coopcache.studentCopy)
    throw new InputError(
      `${path} is a student's copy, not a source. To make it one, remove "coopcache" from its metadata.`,
    );
  for (const { cell, id, kind } of parts) {
    if (kind !== "answer" && kind !== "locked" && gradingOf(cell).points === undefined)
      warn(
        `${path}: the cell ${quote(id)} has no "points" in its nbgrader metadata, so it is worth 0.`,
      );
  }
  return { notebook, parts };
}
