// Ties the rows of the sheet of marks to the students' written answers.
import { InputError, quote } from "../base/errors.js";
import { looksNumeric } from "../files/numbers.js";
import type { Assignment } from "./assignment.js";
import { namesIn, stemOf } from "./file-names.js";
import type { WrittenAnswer } from "./grade.js";
import type { Complain } from "./hand-ins.js";
import type { MarksSheet, SheetRow } from "./marks-sheet.js";
import { wordsOf } from "./students.js";
import type { Submission } from "./submissions.js";
import type { Graded } from "./versions.js";

export interface MarkedAnswer extends WrittenAnswer {
  /** Null until the teacher has marked it. A question that was not answered needs no mark. */
  readonly points: number | null;
  readonly comment: string;
}

/** A submission as the sheet lists it. */
export interface Entry extends Graded {
  readonly label: string;
  readonly submission: Submission;
}

/** The row that counts for each answer that has one. */
export type Placed = ReadonlyMap<WrittenAnswer, SheetRow>;

/** A spreadsheet's cell holds about 32,000. */
const COMPARED_LETTERS = 20_000;

/** A spreadsheet that saves in a code page of its own turns the letters beyond it into others. */
export function hasAnswer({ cells }: SheetRow, { answer }: WrittenAnswer): boolean {
  const [saved, written] = [cells.answer, answer].map((text) =>
    text.replace(/\s/g, "").slice(0, COMPARED_LETTERS),
  );
  const isGarbled = (letter: string, was: string): boolean =>
    was > "~" && (/[?\uFFFD]/.test(letter) || (was > "\u017F" && /[\x80-\u017F]/.test(letter)));
  return (
    saved.length === written.length &&
    saved.split("").every((letter, at) => letter === written[at] || isGarbled(letter, written[at]))
  );
}

export const isMarked = ({ cells }: SheetRow): boolean =>
  (cells.points + cells.comment).trim() !== "";

export const hasEntries = (row: SheetRow): boolean =>
  isMarked(row) || row.own.length > 0 || row.cells.note.trim() !== "";

export function pointsIn({ cells }: SheetRow): number | null {
  // Keyboards for Chinese and Japanese type wide digits.
  const text = cells.points.trim().normalize("NFKC");
  if (text === "") return null;
  return looksNumeric(text) && !text.startsWith("-") ? Number(text.replace(",", ".")) : Number.NaN;
}

function requirePoints(path: string, row: SheetRow, most: number): void {
  if ((pointsIn(row) ?? 0) <= most) return;
  throw new InputError(
    `${path}, row ${row.line}: the points for ${quote(row.cells.student)} must be a number from 0 to ${most}, not ${quote(row.cells.points.trim())}.`,
  );
}

/** Refuses another assignment's sheet, and a mark that cannot be right. */
export function checkMarks({ path, rows }: MarksSheet, { parts }: Assignment, title: string): void {
  for (const row of rows.filter(hasEntries)) {
    const { assignment, question } = row.cells;
    if ((assignment.trim() || title) !== title)
      throw new InputError(
        `${path} has your marks for ${quote(assignment)}, not ${quote(title)}. Choose another --out, or if you have renamed the source, change the sheet's column "assignment".`,
      );
    // A row of the teacher's own, such as an average, is only carried along.
    const part = parts.find(({ id }) => id === question.trim());
    if (part) requirePoints(path, row, part.points);
  }
}

const only = <T>(some: readonly T[]): T | undefined => (some.length === 1 ? some[0] : undefined);

/** A spreadsheet turns the question "1.10" into 1.1, and a teacher may rename one. */
function answerIn(row: SheetRow, { grade: { written } }: Entry): WrittenAnswer | undefined {
  const named = written.find(({ id }) => id === row.cells.question.trim());
  const same = only(written.filter((one) => one.answer !== "" && hasAnswer(row, one)));
  if (named === undefined || same === undefined) return named ?? same;
  return Number(same.id) === Number(named.id) ? same : named;
}

function hasSameAnswer(row: SheetRow, entry: Entry): boolean {
  const answer = answerIn(row, entry);
  return answer !== undefined && answer.answer !== "" && hasAnswer(row, answer);
}

const isCalled = ({ cells }: SheetRow, { label, submission }: Entry): boolean =>
  [label, ...submission.files.map(({ owner }) => owner.name)].includes(
    cells.student.trim().normalize(),
  );

/** Earlier releases made a name, and so a key, of all the parts in which a path differed from the others. */
function wasCalled(row: SheetRow, entry: Entry): boolean {
  const name = row.cells.student.trim().normalize();
  return entry.submission.files.some(({ path }) => {
    const parts = namesIn(path.normalize()).map(stemOf);
    if (parts.some((part, at) => name === `${part}-${parts[at + 1]}`)) return true;
    const isInPath = wordsOf(name).every((word) => wordsOf(path).includes(word));
    return (isInPath || isCalled(row, entry)) && hasSameAnswer(row, entry);
  });
}

const keyIn = ({ cells }: SheetRow): string => cells.key.trim().toLowerCase();

function ownerOf(
  row: SheetRow,
  entries: readonly Entry[],
  labelOf: (key: string) => string | undefined,
): Entry | undefined {
  const key = keyIn(row);
  const keyed = entries.find(({ submission }) => submission.keys.includes(key));
  if (keyed || labelOf(key) !== undefined) return keyed;
  const called = key === "" ? only(entries.filter((entry) => isCalled(row, entry))) : undefined;
  return called ?? only(entries.filter((entry) => wasCalled(row, entry)));
}

/** The row has `owner`'s key, and another name. */
function checkName(
  path: string,
  row: SheetRow,
  owner: Entry,
  entries: readonly Entry[],
  complain: Complain,
): void {
  const name = row.cells.student.trim();
  const problem = `${path}, row ${row.line} names ${quote(name)}, but has the key of ${quote(owner.label)}`;
  const isMember = ({ submission }: Entry): boolean =>
    submission.members?.some((one) => one.name === name) ?? false;
  if (entries.some((entry) => entry !== owner && (isCalled(row, entry) || isMember(entry))))
    throw new InputError(
      `${problem}. Was it copied, or only a part of the sheet sorted? Where the names are right, empty the column "key".`,
    );
  // Spreadsheets change names that are numbers, or have letters beyond their code page.
  const isTyped =
    /^[a-z ,.'-]+$/i.test(name) &&
    !wordsOf(name).some((word) => wordsOf(owner.label).includes(word));
  if (isTyped) complain(`${problem}, for whom it counts.`);
}

/** `labelOf` gives the label that an earlier grading wrote beside a key. */
export function placeRows(
  { path, rows }: MarksSheet,
  entries: readonly Entry[],
  labelOf: (key: string) => string | undefined,
  complain: Complain,
): Placed {
  const placed = new Map<WrittenAnswer, SheetRow>();
  for (const row of rows.filter(hasEntries)) {
    const owner = ownerOf(row, entries, labelOf);
    const answer = owner && answerIn(row, owner);
    if (owner === undefined || answer === undefined) continue;
    const written = labelOf(keyIn(row));
    const isAsWritten =
      written === undefined ? hasSameAnswer(row, owner) : written === row.cells.student;
    if (!isAsWritten && !isCalled(row, owner)) checkName(path, row, owner, entries, complain);
    requirePoints(path, row, answer.maxPoints);
    const rank = (one: SheetRow): number =>
      2 * Number(pointsIn(one) !== null) + Number(hasAnswer(one, answer));
    const rival = placed.get(answer);
    if (rival === undefined || rank(row) > rank(rival)) placed.set(answer, row);
  }
  return placed;
}

export function markedAnswers({ grade }: Entry, placed: Placed): MarkedAnswer[] {
  return grade.written.map((one) => {
    const row = placed.get(one);
    const points = (row ? pointsIn(row) : null) ?? (one.answer === "" ? 0 : null);
    return { ...one, points, comment: row?.cells.comment.trim() ?? "" };
  });
}
