// The two formats that are bare lines of numbers: the ONE's, and BonnMotion's.
import { InputError } from "../../base/errors.js";
import type { Notes } from "../notes.js";
import { looksNumeric, NumberReader } from "../numbers.js";
import type { FileRecord } from "../records.js";
import { readLines } from "../text.js";
import { isClockTime } from "./times.js";
import { type Movements, NodeRows } from "./waypoints.js";

/** Enough for a table of contacts to get past its first time, or its first node. */
const SAMPLE_FIELDS = 20_000;
const TABLE_REMEDY = "If this is a table of positions, name its columns with mobilityColumns.";

/** The lines of numbers, after any title. */
function* numberLines(path: string): Generator<FileRecord> {
  let line = 0;
  let started = false;
  for (const text of readLines(path)) {
    line++;
    if (/^[\s;,]*(#|$)/.test(text)) continue;
    const fields = text.split(/[\s;]+/).filter((field) => field !== "");
    started ||= fields.length > 2 && looksNumeric(fields[0]) && looksNumeric(fields[2]);
    if (started) yield { line, fields };
  }
}

const waypointIn = (fields: readonly string[], line: number, numbers: NumberReader): number[] =>
  ["The time", "x", "y"].map((what, index) => numbers.require(fields[index], line, what));

/** The ONE's external movement: a line of bounds, then time, id, x, y. */
function readOne(path: string, notes: Notes): NodeRows {
  const [rows, numbers] = [new NodeRows(3), new NumberReader()];
  const lines = numberLines(path);
  lines.next();
  notes.readRows(lines, ({ line, fields }) =>
    rows.add(fields[1], line, ...waypointIn([fields[0], fields[2], fields[3]], line, numbers)),
  );
  return rows;
}

/** BonnMotion's own format: a line for each node, of time, x, y over and over; with z too in 3D. */
function readBonnMotion(path: string, stride: number): NodeRows {
  const [rows, numbers] = [new NodeRows(3), new NumberReader()];
  for (const { line, fields } of numberLines(path)) {
    const times = fields
      .filter((_, index) => index % stride === 0)
      .map((field) => numbers.read(field, line) ?? Number.NaN);
    if (fields.length % stride !== 0 || times.some((time, index) => time < times[index - 1])) {
      throw new InputError(
        `line ${line}: It has ${fields.length} numbers, but BonnMotion's come in ${stride}s, with rising times. ${TABLE_REMEDY}`,
      );
    }
    const id = String(rows.byId.size);
    for (let at = 0; at < fields.length; at += stride)
      rows.add(id, line, ...waypointIn(fields.slice(at, at + 3), line, numbers));
  }
  return rows;
}

/** BonnMotion's lines differ in length, or start together. A table's rows do neither. */
function looksLikeTable(sample: readonly FileRecord[]): boolean {
  const rows = sample.map(({ fields }) => fields.map((field) => Number(field.replace(",", "."))));
  const [[start]] = rows;
  const startTogether = rows.every(([first]) => first === start);
  if (rows.some((row) => row.length !== rows[0].length) || (startTogether && start === 0))
    return false;
  const isContact = ([a, b, from, to]: number[]): boolean => a !== b && from <= to;
  const areContacts =
    rows.length > 2 &&
    rows[0].length <= 6 &&
    rows.flat().every(Number.isInteger) &&
    (rows[0].length === 3 || rows.every(isContact));
  return areContacts || (!startTogether && rows.every(([first]) => first !== 0));
}

/** Undefined if the file is in neither format, and may be some table. */
export function readNumberLines(path: string, is3D: boolean, notes: Notes): Movements | undefined {
  const sample: FileRecord[] = [];
  let fields = 0;
  for (const record of numberLines(path)) {
    sample.push(record);
    fields += record.fields.length;
    if (fields > SAMPLE_FIELDS && sample.length > 2) break;
  }
  const [first, second] = sample.map((record) => record.fields);
  if (first === undefined) return undefined;
  if ([6, 8].includes(first.length) && second?.length === first.length / 2 + 1) {
    notes.format = "the ONE";
    return { tracks: readOne(path, notes).inOrder(), sampling: "waypoints" };
  }
  if (!/\.movements(\.gz|\.zst)?$/i.test(path)) {
    if (
      first.length <= 5 &&
      !(first.length === (is3D ? 4 : 3) && !first.slice(1).some(isClockTime))
    )
      return undefined;
    if (looksLikeTable(sample))
      throw new InputError(
        `line ${sample[0].line}: It is a table of numbers with no header. A table of contacts has no positions, and cannot be used. ` +
          `${TABLE_REMEDY} If it is BonnMotion's, end its name in .movements.`,
      );
  }
  notes.format = "BonnMotion";
  return { tracks: readBonnMotion(path, is3D ? 4 : 3).inOrder(), sampling: "waypoints" };
}
