import { type Grade, total } from "./grade.js";
import { type Identity, labelsOf } from "./students.js";
import { type Entry, type MarkedAnswer, markedAnswers, type Placed } from "./written-marks.js";

/** One student's points from the tests, and from the teacher. A team's members share one `grade`. */
export interface Marks {
  readonly student: string;
  readonly team?: string;
  readonly identity: Identity;
  readonly grade: Grade;
  readonly written: readonly MarkedAnswer[];
  readonly writtenPoints: number;
  /** Written answers that still wait for a mark. They count as 0 meanwhile. */
  readonly unmarked: number;
  readonly total: number;
  readonly maxTotal: number;
}

export function marksOf(entries: readonly Entry[], placed: Placed): Marks[] {
  const all = entries.flatMap((entry) => {
    const { grade, submission, label } = entry;
    const written = markedAnswers(entry, placed);
    const writtenPoints = total(written.map(({ points }) => points ?? 0));
    return (submission.members ?? [submission]).map((identity) => ({
      team: submission.members && label,
      identity,
      grade,
      written,
      writtenPoints,
      unmarked: written.filter(({ points }) => grade.notebook !== null && points === null).length,
      total: total([grade.points, writtenPoints]),
      maxTotal: total([grade.maxPoints, ...written.map(({ maxPoints }) => maxPoints)]),
    }));
  });
  const labels = labelsOf(all.map(({ identity }) => identity));
  return all.map((marks, at) => ({ student: labels[at], ...marks }));
}

/** The others, teammates aside, whose scenario was drawn from the same id. */
export const sharingAnId = ({ grade }: Marks, all: readonly Marks[]): string[] =>
  all
    .filter(
      (other) => other.grade !== grade && other.grade.ids.some((id) => grade.ids.includes(id)),
    )
    .map(({ student }) => student);
