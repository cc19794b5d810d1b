// The rows of the sheet of marks, as a grading writes them anew.
import type { Complain } from "./hand-ins.js";
import type { MarksSheet, RowChange, SheetRow } from "./marks-sheet.js";
import {
  type Entry,
  hasAnswer,
  hasEntries,
  isMarked,
  type Placed,
  pointsIn,
} from "./written-marks.js";

const CHANGED = "The answer has changed since it was marked.";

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
  const earlierAnswer =
    (row.cells.note.includes(CHANGED) && row.cells.earlierAnswer) || row.cells.answer;
  return { row, cells: { ...cells, points, note, earlierAnswer } };
}

/** With all that the teacher entered, even for a student or a question that has gone. */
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
