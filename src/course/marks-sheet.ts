// written-answers.csv as a table: we own a few of its columns, and all else in it is the teacher's.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import type { Cell } from "../analysis/table.js";
import { foldName, InputError, quote } from "../base/errors.js";
import { asTyped, sheetCsv } from "../files/csv.js";
import { readSheet } from "../files/sheet.js";
import { writeAtomically } from "../files/write.js";

const ALWAYS = [
  "question",
  "student",
  "answer",
  "maxPoints",
  "points",
  "comment",
  "run",
  "note",
  "key",
  "assignment",
] as const;
/** These appear once a row needs them. */
const OURS = [...ALWAYS, "earlierAnswer", "otherAnswers"] as const;
const NEEDED = ["question", "student", "points"];
/** Of two such columns, we could not tell which one counts. */
const SINGLE = [...NEEDED, "comment", "key"];

export type Column = (typeof OURS)[number];

export interface SheetRow {
  /** Its number in a spreadsheet. */
  readonly line: number;
  /** By their places, since the teacher's columns may have any headings, or none. */
  readonly fields: readonly string[];
  readonly cells: Readonly<Record<Column, string>>;
  /** The texts in the teacher's own columns. */
  readonly own: readonly string[];
  /** False if the teacher has deleted the column of answers. */
  readonly hasAnswers: boolean;
}

export interface MarksSheet {
  readonly path: string;
  readonly above: readonly (readonly string[])[];
  readonly header: readonly string[];
  readonly rows: readonly SheetRow[];
}

/** A row to write: the one that was read, if any, and what changes in it. */
export interface RowChange {
  readonly row?: SheetRow;
  readonly cells?: Partial<Record<Column, Cell>>;
}

/** Our own spelling comes first, so that a teacher's "Note" can stand beside our "note". */
function placesOf(header: readonly string[], name: string): number[] {
  const where = (same: (heading: string) => boolean): number[] =>
    header.flatMap((heading, at) => (same(heading) ? at : []));
  const exact = where((heading) => heading === name);
  return exact.length > 0 ? exact : where((heading) => foldName(heading) === foldName(name));
}

export function readMarksSheet(path: string): MarksSheet {
  if (!existsSync(path)) return { path, above: [], header: [], rows: [] };
  const sheet = readSheet(path, (names) =>
    NEEDED.every((name) => placesOf(names, name).length > 0),
  );
  if (sheet.header.length === 0)
    throw new InputError(
      `${path} no longer has the columns ${NEEDED.join(", ")}, so its marks cannot be read. Mend it, or move it.`,
    );
  const width = sheet.rows.reduce((most, { fields }) => Math.max(most, fields.length), 0);
  const header = Array.from({ length: Math.max(width, sheet.header.length) }, (_, at) =>
    asTyped(sheet.header[at] ?? ""),
  );
  const double = SINGLE.find((name) => placesOf(header, name).length > 1);
  if (double)
    throw new InputError(
      `${path} has two columns ${quote(double)}. Give another heading to the one that should not count.`,
    );
  const places = OURS.map((name) => placesOf(header, name)[0]);
  const hasAnswers = placesOf(header, "answer").length > 0;
  const rows = sheet.rows.map(({ line, fields: written }) => {
    const fields = written.map(asTyped);
    const cells = Object.fromEntries(OURS.map((name, at) => [name, fields[places[at]] ?? ""]));
    const own = fields.filter((text, at) => text.trim() !== "" && !places.includes(at));
    return { line, fields, cells: cells as SheetRow["cells"], own, hasAnswers };
  });
  return { path, above: sheet.above.map((fields) => fields.map(asTyped)), header, rows };
}

/** Headings that differ from `points` only in case. Their numbers do not count. */
export const lookalikesOf = ({ header }: MarksSheet): string[] =>
  header.filter((name, at) => foldName(name) === "points" && at !== placesOf(header, "points")[0]);

/** Keeps the file as it is in `earlier/`, beside the copies before it. */
export function keepCopy(path: string): void {
  const { name, ext } = parse(path);
  const copy = (count: number): string => join(dirname(path), "earlier", `${name}-${count}${ext}`);
  let count = 1;
  while (existsSync(copy(count))) count++;
  writeAtomically(copy(count), readFileSync(path));
}

/** The teacher's columns, their order and their headings stay. */
export function sheetText({ above, header }: MarksSheet, changes: readonly RowChange[]): string {
  const isNeeded = (name: Column): boolean =>
    ALWAYS.some((one) => one === name) || changes.some(({ cells }) => cells?.[name]);
  const headings = [
    ...header,
    ...OURS.filter((name) => isNeeded(name) && placesOf(header, name).length === 0),
  ];
  const ours = new Map(OURS.map((name) => [placesOf(headings, name)[0], name]));
  const rows = changes.map(({ row, cells = {} }) =>
    headings.map((_, at) => cells[ours.get(at) as Column] ?? row?.fields[at] ?? null),
  );
  return sheetCsv([...above, headings, ...rows]);
}
