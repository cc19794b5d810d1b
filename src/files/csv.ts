import { type Cell, columnsOf, type Row } from "../analysis/table.js";
import { papaparse } from "./on-demand.js";

/** Text that a spreadsheet would run. It is written behind an apostrophe, as is text that has one. */
export const FORMULA = /^'*[=+\-@\t\r]/;

const quotes = (value: unknown): boolean => typeof value === "string" && /^#|[;\t]/.test(value);

/** Numbers are written in full, so a table read back gives the same statistics. */
export function csvOf(fields: string[], data: Cell[][]): string {
  return `${papaparse().unparse({ fields, data }, { newline: "\n", quotes })}\n`;
}

/** A lone dash and a number with a sign run nothing. */
const wouldRun = (text: string): boolean =>
  FORMULA.test(text) && !/^(-|[+-]\d+([.,]\d+)?)$/.test(text);

/** A field of `sheetCsv`'s, without the apostrophe that it added. */
export const asTyped = (text: string): string =>
  text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;

/** Rows for people and their spreadsheets. */
export function sheetCsv(rows: readonly (readonly (Cell | undefined)[])[]): string {
  const safe = rows.map((row) =>
    row.map((cell) => (typeof cell === "string" && wouldRun(cell) ? `'${cell}` : cell)),
  );
  const text = `${papaparse().unparse(safe, { newline: "\n", quotes })}\n`;
  // Excel takes a file for UTF-8 only if it starts with this mark. Plain ASCII needs none.
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}

/** A table for people and their spreadsheets, such as a gradebook. */
export function toCsv(rows: readonly Row[]): string {
  const fields = columnsOf(rows);
  return sheetCsv([fields, ...rows.map((row) => fields.map((name) => row[name]))]);
}
