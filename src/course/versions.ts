// Which of a student's several files counts.
import { basename } from "node:path";
import type { Assignment } from "./assignment.js";
import { copyNumberOf, namesIn, stageOf } from "./file-names.js";
import { type Grade, gradeNotebook, ungraded } from "./grade.js";
import type { HandIn } from "./hand-ins.js";
import type { Limits } from "./limited-run.js";
import { canvasFileId } from "./lms-names.js";

/** Files that were downloaded, copied or zipped together have times this close, which say little. */
const SAME_TIME = 60_000;

export interface Graded {
  readonly grade: Grade;
  /** The files that do not count, and whose points or written answers differ. */
  readonly others: readonly Grade[];
}

/** The last by its time. Of those from one time, the last by its name. */
export function latestOf<File extends HandIn>(files: readonly File[]): File {
  const newest = Math.max(...files.map(({ modified }) => modified));
  const isOwn = (part: string): boolean => files.some((file) => !namesIn(file.path).includes(part));
  const signs: ((file: HandIn) => number)[] = [
    ({ path }) => stageOf(namesIn(path).filter(isOwn).join(" ")),
    ({ path }) => Math.max(...namesIn(path).map(canvasFileId)),
    ({ path }) => copyNumberOf(basename(path)),
    ({ modified }) => modified,
  ];
  return files
    .filter(({ modified }) => newest - modified <= SAME_TIME)
    .reduce((a, b) => ((signs.map((sign) => sign(a) - sign(b)).find(Boolean) ?? 0) > 0 ? a : b));
}

const answersOf = ({ written }: Grade): string => JSON.stringify(written.map((one) => one.answer));

function described(other: Grade, counted: Grade): string {
  const differences = [
    ...(other.points === counted.points ? [] : [`${other.points} points from the tests`]),
    ...(answersOf(other) === answersOf(counted) ? [] : ["other written answers"]),
  ];
  const what = other.hasWork ? differences.join(" and ") : "no answers";
  return what ? `${other.notebook} (with ${what})` : `${other.notebook}`;
}

/** The teacher's choice counts, or else the latest that holds any work on this assignment. */
export async function gradeFiles(
  files: readonly HandIn[],
  chosen: HandIn | undefined,
  assignment: Assignment,
  limits: Limits,
  seed: number,
): Promise<Graded> {
  if (files.length === 0)
    return { grade: ungraded(null, assignment, "Nothing was handed in."), others: [] };
  const grades = new Map<HandIn, Grade>();
  for (const file of files) grades.set(file, await gradeNotebook(file, assignment, limits, seed));
  const worked = files.filter((file) => grades.get(file)?.hasWork);
  const grade = grades.get(chosen ?? latestOf(worked.length > 0 ? worked : files)) as Grade;
  const rest = [...grades.values()].filter((other) => other !== grade);
  if (rest.length === 0) return { grade, others: [] };

  const why = chosen ? "the teacher's choice" : "the latest";
  const note = `There are ${files.length} files for this student. ${grade.notebook} counts, as ${why}, and not ${rest.map((other) => described(other, grade)).join(" or ")}.`;
  return {
    grade: { ...grade, notes: [note, ...grade.notes] },
    others: rest.filter(
      (other) =>
        other.hasWork && (other.points !== grade.points || answersOf(other) !== answersOf(grade)),
    ),
  };
}
