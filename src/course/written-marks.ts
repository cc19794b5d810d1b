// Ties the rows of the sheet of marks to the students' written answers.
import { InputError, quote } from "../base/errors.js";
import { looksNumeric } from "../files/numbers.js";
import type { Assignment } from "./assignment.js";
import { stemOf } from "./file-names.js";
import type { WrittenAnswer } from "./grade.js";
import type { Complain } from "./hand-ins.js";
import type { MarksSheet, RowChange, SheetRow } from "./marks-sheet.js";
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

const CHANGED = "The answer has changed since it was marked.";

/** A spreadsheet keeps only the letters of its own code page, and about 32,000 in a cell. */
const inAscii = (text: string): string => text.replace(/[^!->@-~]/g, "").slice(0, 20_000);

const hasAnswer = ({ cells }: SheetRow, { answer }: WrittenAnswer): boolean =>
  inAscii(cells.answer) === inAscii(answer);

const isMarked = ({ cells }: SheetRow): boolean => (cells.points + cells.comment).trim() !== "";

const hasEntries = (row: SheetRow): boolean =>
  isMarked(row) || row.own.length > 0 || row.cells.note.trim() !== "";

function pointsIn({ cells }: SheetRow): number | null {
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
  const same = only(written.filter((one) => inAscii(one.answer) !== "" && hasAnswer(row, one)));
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
    const parts = path.normalize().split(/[/\\]/).map(stemOf);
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

/** `labelOf` gives the label that an earlier grading wrote beside a key. */
export function placeRows(
  { path, rows }: MarksSheet,
  entries: readonly Entry[],
  labelOf: (key: string) => string | undefined,
): Placed {
  const placed = new Map<WrittenAnswer, SheetRow>();
  for (const row of rows.filter(hasEntries)) {
    const owner = ownerOf(row, entries, labelOf);
    const answer = owner && answerIn(row, owner);
    if (owner === undefined || answer === undefined) continue;
    const called = entries.find((entry) => entry !== owner && isCalled(row, entry));
    const isAsWritten = labelOf(keyIn(row)) === row.cells.student || hasSameAnswer(row, owner);
    if (called && !isCalled(row, owner) && !isAsWritten)
      throw new InputError(
        `${path}, row ${row.line} names ${quote(called.label)}, but has the key of ${quote(owner.label)}. Was only a part of the sheet sorted? If the names are right, empty the column "key".`,
      );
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

function changeFor(
  entry: Entry,
  place: number,
  row: SheetRow | undefined,
  complain: Complain,
): RowChange {
  const written = entry.grade.written[place];
  const { id: question, maxPoints, answer, run } = written;
  const otherAnswers = entry.others
    .map(({ notebook, written }) => [notebook, written[place].answer])
    .filter(([, other]) => other !== "" && other !== answer)
    .map((texts) => texts.join(":\n"))
    .join("\n\n");
  const [key] = entry.submission.keys;
  const cells = { question, student: entry.label, answer, maxPoints, run, key, otherAnswers };
  if (row === undefined) return { cells };
  const points = pointsIn(row);
  if (hasAnswer(row, written) || !row.hasAnswers) return { row, cells: { ...cells, points } };
  if (points !== null)
    complain(
      `The answer of ${entry.label} to ${question} has changed since it was marked. The mark stays.`,
    );
  const note = [row.cells.note.replace(CHANGED, "").trim(), points === null ? "" : CHANGED]
    .join(" ")
    .trim();
  return { row, cells: { ...cells, points, note, earlierAnswer: row.cells.answer } };
}

/** The sheet's rows anew, with all that the teacher entered, even for a student or a question that has gone. */
export function rowsOf(
  sheet: MarksSheet,
  entries: readonly Entry[],
  placed: Placed,
  assignment: string,
  complain: Complain,
): RowChange[] {
  const questions = entries[0].grade.written.map(({ id }) => id);
  // Question by question, since that is the fair order to mark in.
  const ours = questions.flatMap((_, place) =>
    entries.flatMap((entry) => {
      const row = placed.get(entry.grade.written[place]);
      if (entry.grade.notebook === null) return row ? { row } : [];
      const { cells } = changeFor(entry, place, row, complain);
      return { row, cells: { ...cells, assignment } };
    }),
  );
  const used = new Set(placed.values());
  const isTeachers = ({ cells }: SheetRow): boolean =>
    cells.key.trim() === "" && !(questions.includes(cells.question.trim()) && cells.student.trim());
  const left = sheet.rows.filter((row) => !used.has(row) && (hasEntries(row) || isTeachers(row)));
  for (const { cells } of left.filter(
    (row) => isMarked(row) && row.cells.student.trim() && row.cells.question.trim(),
  ))
    complain(
      `The mark of ${cells.student} for ${cells.question} matches no answer, or is there twice. It stays at the end of the sheet, and counts for nobody. If it should count, copy it to the student's row.`,
    );
  return [...ours, ...left.map((row) => ({ row }))];
}
