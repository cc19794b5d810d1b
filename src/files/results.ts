import { type Cell, columnsOf, type Row } from "../analysis/table.js";
import { foldName, InputError, quote, within } from "../scenario/errors.js";
import { keyNames } from "../scenario/keys.js";
import { metricNames } from "../simulation/metrics.js";
import { papaparse } from "./on-demand.js";
import { knownSpelling, NumberReader, readRecords } from "./records.js";

/** Text that a spreadsheet would run. It is written behind an apostrophe, as is text that has one. */
const FORMULA = /^'*[=+\-@\t\r]/;
const MISSING = /^(|null|na|n\/a|nan)$/i;
const MAX_ROWS = 2_000_000;

/** Numbers are written in full, so a table read back gives the same statistics. */
export function toCsv(rows: readonly Row[]): string {
  const fields = columnsOf(rows);
  const data = rows.map((row) => fields.map((name) => row[name]));
  const quotes = (value: unknown): boolean => typeof value === "string" && /^#|[;\t]/.test(value);
  return `${papaparse().unparse({ fields, data }, { newline: "\n", escapeFormulae: FORMULA, quotes })}\n`;
}

const unescaped = (field: string): string =>
  field.startsWith("'") && FORMULA.test(field) ? field.slice(1) : field;

function toCell(field: string, line: number, numbers: NumberReader): Cell {
  if (MISSING.test(field)) return null;
  if (/^(true|false)$/i.test(field)) return field.toLowerCase() === "true";
  return numbers.read(field, line) ?? unescaped(field);
}

function headerOf(fields: readonly string[], line: number): string[] {
  const header = fields.map((name) =>
    knownSpelling(unescaped(name), [...keyNames, ...metricNames]),
  );
  const repeated = header.find((name, index) => name !== "" && header.indexOf(name) !== index);
  if (repeated) throw new InputError(`line ${line}: Column ${quote(repeated)} is there twice.`);
  return header;
}

/** Reads a table of runs, which must have a `seed` column. The `numeric` columns must hold numbers. */
export function readResults(path: string, numeric: readonly string[] = []): Row[] {
  return within(path, () => {
    const numbers = new NumberReader();
    const rows: Row[] = [];
    let header: string[] | undefined;
    let checked: string[] = [];
    for (const { line, fields } of readRecords(path)) {
      if (header === undefined) {
        if (!fields.some((field) => foldName(field) === "seed")) continue;
        const names = headerOf(fields, line);
        checked = numeric
          .map((name) => knownSpelling(name, names))
          .filter((name) => names.includes(name));
        header = names;
        continue;
      }
      const width = header.findLastIndex((name) => name !== "") + 1;
      if (fields.length < width || fields.slice(width).some((field) => field !== "")) {
        throw new InputError(
          `line ${line}: There are ${fields.length} fields, but the header has ${width}.`,
        );
      }
      const row: Row = Object.fromEntries(
        header.flatMap((name, index) =>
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
    if (header === undefined)
      throw new InputError('No header line has a "seed" column, which a table of runs needs.');
    if (rows.length === 0) throw new InputError("It has a header but no runs.");
    return rows;
  });
}
