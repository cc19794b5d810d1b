// A notebook as it is handed out, and how its cells are known again in a later release.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { gradingOf, isStudents, kindOf } from "../../../course/roles.js";
import { type Notebook, type NotebookCell, sourceOf } from "../../../jupyter/cells.js";
import { titleOf } from "../../markdown.js";

/** Names a cell of some release. */
export interface Place {
  readonly id?: string;
  readonly gradeId?: string;
  /** The fingerprint of its text as it was handed out, if that is known. */
  readonly print?: string;
}

/** Enough of an assignment to tell another release of it from another assignment. */
export interface Outline {
  readonly title: string;
  readonly answers: readonly string[];
  readonly prints: readonly string[];
}

// The browser's own SHA-256 is asynchronous, and missing on a host without HTTPS.
export const checksum = (text: string): string => bytesToHex(sha256(utf8ToBytes(text)));

/** Editors change line endings and the white space at a cell's end unasked, so those do not count. */
export const fingerprint = (text: string): string =>
  checksum(text.replaceAll("\r", "").trimEnd()).slice(0, 12);

export const isEditable = (cell: NotebookCell): boolean =>
  kindOf(cell) ? isStudents(kindOf(cell)) : cell.cell_type === "code";

export function placeOf(cell: NotebookCell): Place {
  const { grade_id: gradeId } = gradingOf(cell);
  return {
    id: typeof cell.id === "string" ? cell.id : undefined,
    gradeId: kindOf(cell) && typeof gradeId === "string" ? gradeId : undefined,
    print: fingerprint(sourceOf(cell)),
  };
}

export const outlineOf = (notebook: Notebook): Outline => ({
  title: titleOf(notebook) ?? "",
  answers: notebook.cells.flatMap((cell) =>
    isStudents(kindOf(cell)) ? (placeOf(cell).gradeId ?? []) : [],
  ),
  prints: notebook.cells.map((cell) => fingerprint(sourceOf(cell))),
});

export const hasSameGradeId = (a: Place, b: Place): boolean =>
  a.gradeId !== undefined && a.gradeId === b.gradeId;

export const hasSameId = (a: Place, b: Place): boolean => a.id !== undefined && a.id === b.id;

/** Where the source has no ids the page numbers the cells, and a new release may shift those numbers. */
export const hasSameLastingId = (a: Place, b: Place): boolean =>
  hasSameId(a, b) && !a.id?.startsWith("page-cell-");

/** Not for answers, since many have one stub. */
export const hasSamePlainText = (a: Place, b: Place): boolean =>
  !a.gradeId && !b.gradeId && a.print === b.print;

/** The signs that two cells are one, the surest first. */
const SIGNS = [
  hasSameGradeId,
  (a: Place, b: Place) => hasSameId(a, b) && hasSamePlainText(a, b),
  hasSameLastingId,
  hasSamePlainText,
];

function shareMost(a: readonly string[], b: readonly string[]): boolean {
  const [ours, theirs] = [new Set(a), new Set(b)];
  const shared = [...ours].filter((one) => theirs.has(one));
  return shared.length > Math.min(ours.size, theirs.size) / 2;
}

export class Handout {
  readonly places: readonly Place[];
  readonly outline: Outline;

  constructor(readonly notebook: Notebook) {
    this.places = notebook.cells.map(placeOf);
    this.outline = outlineOf(notebook);
  }

  /** The index of that cell in this release. */
  find(place: Place): number | undefined {
    return SIGNS.map((isSame) => this.places.findIndex((own) => isSame(place, own))).find(
      (index) => index >= 0,
    );
  }

  /** Assignments can share a title, their answers' ids or much of their text, so it takes two of the three. */
  isReleaseOf({ title, answers, prints }: Outline): boolean {
    const own = this.outline;
    const signs = [
      title === own.title,
      shareMost(answers, own.answers),
      shareMost(prints, own.prints),
    ];
    return signs.filter(Boolean).length >= 2;
  }
}
