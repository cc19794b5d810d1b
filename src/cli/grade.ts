import { randomInt } from "node:crypto";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { InputError } from "../base/errors.js";
import { warn } from "../base/warnings.js";
import { NOT_GRADED, total } from "../course/grade.js";
import { WRITTEN } from "../course/gradebook.js";
import { gradeClass } from "../course/grading.js";
import { type Marks, sharingAnId } from "../course/marks.js";
import { type JsonOption, numberFlag, print } from "./shared.js";

interface Options extends JsonOption {
  source: string;
  out: string;
  timeout: string;
  memory: string;
  roster?: string;
  title?: string;
  prefer?: string[];
  seed?: string;
  workers?: string;
  force?: boolean;
}

/** Node and the package need about half of this. */
const LEAST_MEGABYTES = 300;
/** A day, which is within what a timer can count. */
const MOST_SECONDS = 86_400;

/** Names come from students, and must not steer the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");
const say = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
const complain = (text: string): void => warn(printable(text));

function conclude(all: readonly Marks[], out: string, seed: number): void {
  const names = (some: readonly Marks[]): string => some.map(({ student }) => student).join("; ");
  const missing = all.filter(({ grade }) => grade.notebook === null);
  const unread = all.filter(({ grade }) => grade.notes.some((note) => note.startsWith(NOT_GRADED)));
  const sharing = all.filter((marks) => sharingAnId(marks, all).length > 0);
  // A team's answers are marked once.
  const unmarked = total([...new Map(all.map((marks) => [marks.grade, marks.unmarked])).values()]);
  if (missing.length > 0) say(`Missing: ${names(missing)}.`);
  if (unread.length > 0) say(`Not graded, and given 0: ${names(unread)}.`);
  if (sharing.length > 0)
    complain(`These drew their scenario from an id that another used too: ${names(sharing)}.`);
  say(
    `Graded with seed ${seed}. The gradebook, the written answers and the feedback are in ${out}`,
  );
  if (unmarked > 0)
    say(
      `Written answers with no mark, which count as 0 for now: ${unmarked}. Enter points and comments in ${join(out, WRITTEN)}, and run this again.`,
    );
}

export async function run(given: string[], options: Options): Promise<void> {
  const { source, out, timeout, memory, title = basename(source, ".ipynb") } = options;
  const limits = {
    seconds: Math.min(MOST_SECONDS, numberFlag("--timeout", timeout, 1, { whole: false })),
    megabytes: numberFlag("--memory", memory, LEAST_MEGABYTES),
  };
  const seed =
    options.seed === undefined ? randomInt(1000, 1e9) : numberFlag("--seed", options.seed, 0);
  const workers =
    options.workers === undefined
      ? Math.min(4, availableParallelism())
      : numberFlag("--workers", options.workers, 1);
  const all = await gradeClass(given, {
    ...options,
    title,
    prefer: options.prefer ?? [],
    limits,
    seed,
    workers,
    complain,
    onGraded: ({ label, grade: { points, maxPoints, notes } }) =>
      say([`${label}: ${points} of ${maxPoints}.`, ...notes].join(" ")),
  }).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(printable(error.message)) : error;
  });
  conclude(all, out, seed);
  const results = all.map(({ student, team, grade, writtenPoints, unmarked, total, maxTotal }) => {
    const { notebook, points, maxPoints, notes, tests } = grade;
    return {
      notebook,
      student,
      team,
      points,
      maxPoints,
      notes,
      tests,
      writtenPoints,
      unmarked,
      total,
      maxTotal,
    };
  });
  print(results, options, () =>
    results.map(({ student, points, writtenPoints, total, maxTotal, notes }) => ({
      student: printable(student),
      tests: points,
      written: writtenPoints,
      total,
      of: maxTotal,
      notes: printable(notes.join(" ")),
    })),
  );
}
