import "../catalogue/index.js";
import { type Cell, columnsOf, type Row, rowOf } from "../analysis/table.js";
import { foldName, InputError, quote, within } from "../base/errors.js";
import { keyNames } from "../plugins/keys.js";
import { metricNames } from "../simulation/metrics.js";
import { csvOf, FORMULA } from "./csv.js";
import { withLines } from "./lines.js";
import { looksNumeric, NumberReader } from "./numbers.js";
import { type FileRecord, knownSpelling } from "./records.js";
import { inOurOrder } from "./result-columns.js";
import { openTable, type Table } from "./table.js";
import { SURE } from "./table-layout.js";

const MISSING = /^(|null|na|#?n\/a|nan|<na>)$/i;
const FLAG = /^(true|false)$/i;
const MAX_ROWS = 2_000_000;
const KNOWN_COLUMNS = [...keyNames(), ...metricNames];

/** What the reading of lines and fields would alter: nothing at all, outer spaces, control characters. */
const FRAGILE = /^$|^\s|\s$|[\p{Cc}\p{Cs}]|^'+"|^sep=/iu;

const readsAsValue = (text: string): boolean =>
  MISSING.test(text) || FLAG.test(text) || looksNumeric(text.replace("−", "-"));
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

function rowsOf(table: Table, numeric: readonly string[]): Row[] {
  if (table.header === undefined)
    throw new InputError('No header line has a "seed" column, which a table of runs needs.');
  const { fields: headings } = table.header;
  const header = headerOf(headings, table.header.line);
  const width = header.findLastIndex((name) => name !== "") + 1;
  const checked = numeric
    .map((name) => knownSpelling(name, header))
    .filter((name) => header.includes(name));
  const markedNames = header.filter((_, index) => headings[index].startsWith("'"));
  const numbers = new NumberReader(table.delimiter);
  const rows: Row[] = [];
  for (const { line, fields } of table.rows) {
    const lastFilled = fields.findLastIndex((field) => field !== "");
    if (fields.length < width || lastFilled >= width)
      throw new InputError(
        `line ${line}: There are ${fields.length} fields, but the header has ${width}.`,
      );
    const row = rowOf(
      header.flatMap((name, index): [string, Cell][] =>
        name ? [[name, toCell(fields[index], line, numbers)]] : [],
      ),
    );
    if (row.seed === null) throw new InputError(`line ${line}: The seed is missing.`);
    for (const name of checked) {
      if (row[name] !== null) numbers.require(String(fields[header.indexOf(name)]), line, name);
    }
    if (rows.push(row) > MAX_ROWS)
      throw new InputError(`It has more than the limit of ${MAX_ROWS} rows.`);
  }
  if (rows.length === 0) throw new InputError("It has a header but no runs.");
  // Only we mark headings so, and we write the columns in order.
  const isOurs = markedNames.some((name) => metricNames.some((known) => known === name));
  return isOurs ? rows : inOurOrder(rows, checked);
}

/** Reads a table of runs, which must have a `seed` column. The `numeric` columns must hold numbers. */
export function readResults(path: string, numeric: readonly string[] = []): Row[] {
  return within(path, () =>
    withLines(path, (lines) => rowsOf(openTable(lines, { headerScore }), numeric)),
  );
}
