import "../catalogue/index.js";
import { type Cell, columnsOf, type Row, rowOf } from "../analysis/table.js";
import { foldName, InputError, quote, within } from "../base/errors.js";
import { warn } from "../base/warnings.js";
import { keyNames } from "../plugins/keys.js";
import type { Understanding } from "../scenario/traces.js";
import { metricNames } from "../simulation/metrics.js";
import { BadRow } from "./bad-rows.js";
import { csvOf, FORMULA } from "./csv.js";
import { Notes } from "./notes.js";
import { looksNumeric, NumberReader } from "./numbers.js";
import { type FileRecord, knownSpelling } from "./records.js";
import { inOurOrder, noteSplitSettings } from "./result-columns.js";
import { hasSummaryLabel, summariesAmong } from "./summary-rows.js";
import { openTable, type Table } from "./table.js";
import { SURE } from "./table-layout.js";
import { withLines } from "./text.js";

const MISSING = /^(|null|na|#?n\/a|nan|<na>)$/i;
const FLAG = /^(true|false)$/i;
const SUMMARIES = "rows of totals or means";
const MAX_ROWS = 2_000_000;
const KNOWN_COLUMNS = [...keyNames(), ...metricNames];

/** What the reading of lines and fields would alter: nothing at all, outer spaces, control characters. */
const FRAGILE = /^$|^\s|\s$|[\p{Cc}\p{Cs}]|^'+"|^sep=/iu;

const readsAsValue = (text: string): boolean =>
  MISSING.test(text) || FLAG.test(text) || looksNumeric(text);
const isUnclearHeading = (text: string): boolean =>
  knownSpelling(text, KNOWN_COLUMNS) !== text || (text.includes(",") && looksNumeric(text));
/** A setting with a metric's name would be taken for that metric, out of its place. */
const isUnclearSetting = (text: string): boolean =>
  isUnclearHeading(text) || metricNames.some((name) => name === text);

/**
 * Text that would be taken for something else stands behind an apostrophe, as in a spreadsheet.
 * Unlike quotation marks, that outlives a trip through pandas or Excel.
 */
function marked(text: string, isMistaken: (text: string) => boolean): string {
  if (FRAGILE.test(text)) return `'${JSON.stringify(text)}`;
  const bare = text.replace(/^'+/, "");
  return FORMULA.test(text) || (bare !== "" && isMistaken(bare)) ? `'${text}` : text;
}

function unmarked(field: string, isMistaken: (text: string) => boolean): string {
  if (!field.startsWith("'")) return field;
  let text = field.slice(1);
  if (FORMULA.test(field)) return text;
  try {
    if (text.startsWith('"')) text = JSON.parse(text);
  } catch {
    return field;
  }
  return marked(text, isMistaken) === field ? text : field;
}

/** A table of runs, which `readResults` gives back cell for cell. */
export function resultsCsv(rows: readonly Row[]): string {
  const fields = columnsOf(rows);
  // In a lone column, such as a Series', a missing value would be a blank line, which readers skip.
  const missing = fields.length === 1 ? "NA" : null;
  const write = (cell: Cell): Cell =>
    typeof cell === "string" ? marked(cell, readsAsValue) : (cell ?? missing);
  return csvOf(
    fields.map((name, index) =>
      marked(name, index < fields.indexOf("seed") ? isUnclearSetting : isUnclearHeading),
    ),
    rows.map((row) => fields.map((name) => write(row[name]))),
  );
}

function toCell(field: string, line: number, numbers: NumberReader): Cell {
  if (MISSING.test(field)) return null;
  if (FLAG.test(field)) return field.toLowerCase() === "true";
  return numbers.read(field, line) ?? unmarked(field, readsAsValue);
}

function headerOf(fields: readonly string[], line: number): string[] {
  // Beside hitRatio, a column "hit ratio" is another column and not a spelling of it.
  const unused = KNOWN_COLUMNS.filter((name) => !fields.includes(name));
  const header = fields.map((field) =>
    field.startsWith("'") ? unmarked(field, isUnclearSetting) : knownSpelling(field, unused),
  );
  const repeated = header.find((name, index) => name !== "" && header.indexOf(name) !== index);
  if (repeated) throw new InputError(`line ${line}: Column ${quote(repeated)} is there twice.`);
  return header;
}

const headerScore = (rows: readonly FileRecord[], at: number): number =>
  rows[at].fields.some((field) => foldName(field) === "seed") ? SURE : 0;

function rowsOf(table: Table, numeric: readonly string[], notes: Notes): Row[] {
  if (table.header === undefined)
    throw new InputError('No header line has a "seed" column, which a table of runs needs.');
  const { fields: headings } = table.header;
  const header = headerOf(headings, table.header.line);
  const width = header.findLastIndex((name) => name !== "") + 1;
  const checked = numeric
    .map((name) => knownSpelling(name, header))
    .filter((name) => header.includes(name));
  const markedNames = header.filter((_, index) => headings[index].startsWith("'"));
  const numbers = new NumberReader(table);
  const seedAt = header.findIndex((name) => foldName(name) === "seed");
  // Then a row whose seed is text is a remark, or a row of units.
  const numbered = table.sample.filter(({ fields }) => looksNumeric(fields[seedAt] ?? ""));
  const areSeedsNumbers = numbered.length > table.sample.length / 2;
  const all: Row[] = [];
  /** The rows that may be totals, with their lines. */
  const labelled = new Map<Row, number>();
  notes.readRows(table.rows, ({ line, fields }) => {
    const isLabelled = hasSummaryLabel(fields);
    if (isLabelled && !looksNumeric(fields[seedAt] ?? "")) return notes.skip(SUMMARIES, line);
    if (fields.length < width || fields.findLastIndex((field) => field !== "") >= width)
      throw new BadRow(
        `line ${line}: There are ${fields.length} fields, but the header has ${width}.`,
      );
    const cellAt = (name: string, at: number): Cell =>
      checked.includes(name) && !MISSING.test(fields[at])
        ? numbers.require(fields[at], line, name)
        : toCell(fields[at], line, numbers);
    const row = rowOf(
      header.flatMap((name, at): [string, Cell][] => (name ? [[name, cellAt(name, at)]] : [])),
    );
    if (row.seed === null) throw new BadRow(`line ${line}: The seed is missing.`);
    if (areSeedsNumbers) numbers.require(fields[seedAt], line, "The seed");
    if (isLabelled) labelled.set(row, line);
    if (all.push(row) > MAX_ROWS)
      throw new InputError(`It has more than the limit of ${MAX_ROWS} rows.`);
  });
  notes.requireFewBad();
  const summaries = summariesAmong(all, [...labelled.keys()]);
  for (const row of summaries) notes.skip(SUMMARIES, labelled.get(row));
  const rows = all.filter((row) => !summaries.has(row));
  if (rows.length === 0) throw new InputError("It has a header but no runs.");
  noteSplitSettings(rows, header.slice(0, seedAt), notes);
  // Only we mark headings so, and we write the columns in order.
  const isOurs = markedNames.some((name) => metricNames.some((known) => known === name));
  return isOurs ? rows : inOurOrder(rows, checked);
}

/** Whether a file is a table of runs. A row that says "seed" under another header does not make it one. */
export function hasSeeds(path: string): boolean {
  const { header, above } = withLines(path, (lines) =>
    openTable(lines, { headerScore, onBroken() {} }),
  );
  const filled = ({ fields }: FileRecord): number => fields.filter(Boolean).length;
  return header !== undefined && above.every((row) => filled(row) < filled(header));
}

/** A table of runs, and how it was understood. */
export function readResultTable(
  path: string,
  numeric: readonly string[] = [],
): Understanding & { rows: Row[] } {
  const notes = new Notes(path);
  const options = { headerScore, onBroken: (fault: BadRow) => notes.skipBad(fault) };
  const rows = within(path, () =>
    withLines(path, (lines) => rowsOf(openTable(lines, options), numeric, notes)),
  );
  return { ...notes.summary(), rows };
}

/** Reads a table of runs, which must have a `seed` column. The `numeric` columns must hold numbers. */
export function readResults(path: string, numeric: readonly string[] = []): Row[] {
  const { rows, warnings } = readResultTable(path, numeric);
  warnings.forEach(warn);
  return rows;
}
