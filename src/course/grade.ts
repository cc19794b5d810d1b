import { sourceOf } from "../jupyter/cells.js";
import { type Assignment, type Part, studentText } from "./assignment.js";
import { namesDeclaredIn } from "./cell-runner.js";
import type { HandIn } from "./hand-ins.js";
import { type CellResult, type Limits, runLimited } from "./limited-run.js";
import { hasWork, restore, type Step, squeezed } from "./restore.js";
import { isStudents, isTeachers } from "./roles.js";

export interface TestResult {
  readonly id: string;
  readonly points: number;
  readonly maxPoints: number;
  /** Why it failed; empty if it passed. */
  readonly message: string;
}

export interface WrittenAnswer {
  readonly id: string;
  readonly maxPoints: number;
  readonly answer: string;
  /** What the student's own run showed, in the cells before it that are tagged for the marker. */
  readonly run: string;
}

export interface Grade {
  /** Null for a student who handed in nothing. */
  readonly notebook: string | null;
  readonly points: number;
  readonly maxPoints: number;
  readonly notes: readonly string[];
  readonly tests: readonly TestResult[];
  /** Errors in the student's own cells. */
  readonly errors: readonly { cell: string; message: string }[];
  /** For the teacher to mark. */
  readonly written: readonly WrittenAnswer[];
  /** The ids from which the student's scenarios were drawn. */
  readonly ids: readonly string[];
  /** False for a file that cannot be read, another notebook, and the handout as it was. */
  readonly hasWork: boolean;
}

type Results = ReadonlyMap<Step, CellResult>;

export const NOT_GRADED = "Not graded.";
const MARKER_TAG = "for-the-marker";

export const total = (values: readonly number[]): number =>
  Number(values.reduce((sum, value) => sum + value, 0).toFixed(6));

const nameOf = ({ part, cell }: Step): string =>
  `"${part?.id ?? sourceOf(cell).trim().split("\n")[0].slice(0, 40)}"`;

function complaint({ breach, fault }: CellResult, results: Results): string {
  const origin = fault?.at && [...results.keys()][Number(fault.at.cell)];
  // The lines of a test are not those of the student's copy.
  const isOwn = origin && !isTeachers(origin.part?.kind);
  const place = isOwn ? ` (line ${fault.at?.line} of the cell ${nameOf(origin)})` : "";
  return [fault && fault.message + place, breach && `The cell ${breach}.`]
    .filter(Boolean)
    .join("\n");
}

function writtenAnswer(part: Part, steps: readonly Step[], results: Results): WrittenAnswer {
  const isStub = (text: string): boolean => squeezed(text) === squeezed(studentText(part.cell));
  // An answer may go on, or start, in cells that the student added under it.
  const own = steps.filter(
    (step) => step.part === part || (step.follows === part && step.cell.cell_type !== "code"),
  );
  const texts = own.map(({ cell }) => sourceOf(cell).trim()).filter((text) => !isStub(text));
  const answer = texts.join("\n\n") || (part.kind === "task" ? "(see the notebook)" : "");
  const run = steps
    .slice(0, Math.max(0, steps.indexOf(own[0])))
    .filter((step) => [step.part?.cell.metadata.tags].flat().includes(MARKER_TAG))
    .map((step) => results.get(step)?.shown?.trim());
  return { id: part.id, maxPoints: part.points, answer, run: run.filter(Boolean).join("\n") };
}

/** A name that a cell missed, and that only a later cell declares. */
function disorder(results: Results): string[] {
  const ran = [...results];
  for (const [index, [step, { fault }]] of ran.entries()) {
    const [, name] = /(\S+) is not defined/.exec(fault?.message ?? "") ?? [];
    const later = ran
      .slice(index + 1)
      .find(([{ cell }]) => name && namesDeclaredIn(sourceOf(cell)).includes(name));
    if (later)
      return [
        `The notebook runs only out of order: the cell ${nameOf(step)} needs ${name}, which is defined later, in the cell ${nameOf(later[0])}. It is graded from top to bottom, so move that cell up.`,
      ];
  }
  return [];
}

function summarise(
  notebook: string | null,
  assignment: Assignment,
  steps: readonly Step[],
  results: Results,
  notes: readonly string[],
): Grade {
  const { parts } = assignment;
  const ran = [...results];
  const tests = parts
    .filter(({ kind }) => kind === "test")
    .map((part) => {
      const result = ran.find(([step]) => step.part === part)?.[1];
      const failure = result ? complaint(result, results) : "It was not run.";
      return {
        id: part.id,
        points: result?.passed ? part.points : 0,
        maxPoints: part.points,
        message: result?.passed ? "" : failure || "It failed.",
      };
    });
  return {
    notebook,
    points: total(tests.map(({ points }) => points)),
    maxPoints: total(tests.map(({ maxPoints }) => maxPoints)),
    notes: [
      ...notes,
      ...ran.flatMap(([step, { breach }]) =>
        breach ? [`The cell ${nameOf(step)} ${breach}.`] : [],
      ),
      ...disorder(results),
    ],
    tests,
    errors: ran
      .filter(([{ part }, { passed }]) => !passed && part?.kind !== "test")
      .map(([step, result]) => ({ cell: nameOf(step), message: complaint(result, results) })),
    written: parts
      .filter(({ kind }) => kind === "written" || kind === "task")
      .map((part) => writtenAnswer(part, steps, results)),
    ids: [...new Set(ran.flatMap(([, { ids = [] }]) => ids))],
    hasWork: hasWork(assignment, steps),
  };
}

/** No points, and the reason. */
export const ungraded = (path: string | null, assignment: Assignment, note: string): Grade =>
  summarise(path, assignment, [], new Map(), [note]);

/** Grades one file. Whatever is wrong with it becomes a note, never an exception. */
export async function gradeNotebook(
  { path, read }: Pick<HandIn, "path" | "read">,
  assignment: Assignment,
  limits: Limits,
  seed: number,
): Promise<Grade> {
  try {
    const { steps, notes } = restore(assignment, read());
    const code = steps.filter(({ cell }) => cell.cell_type === "code");
    const answers = assignment.parts
      .filter(({ kind, cell }) => isStudents(kind) && cell.cell_type === "code")
      .flatMap(({ cell }) => namesDeclaredIn(sourceOf(cell)));
    const cells = code.map(({ cell, part }) => ({
      source: sourceOf(cell),
      isTeachers: isTeachers(part?.kind),
    }));
    const results = await runLimited(cells, answers, limits, seed);
    const byStep = new Map(code.map((step, index) => [step, results[index]]));
    return summarise(path, assignment, steps, byStep, notes);
  } catch (error) {
    const cause = (error as Error).message.replace(`${path}: `, "");
    return ungraded(path, assignment, `${NOT_GRADED} ${cause}`);
  }
}
