// Says of each table how it may be folded for a narrow screen. styles/tables.css does the folding.
import { escapeHtml } from "../files/layout.js";
import { wordsOf } from "./sections.js";

const ROW = /<tr\b[\s\S]*?<\/tr>/g;
const CELL = /<t[hd]\b[^>]*>([\s\S]*?)<\/t[hd]>/g;
/** In letters. */
const SHORT_NUMBER = 3;
const LONG_TEXT = 45;
const LONG_NAMES = 22;
/** A phone has room for this many columns of words. */
const FEW_COLUMNS = 4;

const cellsIn = (row: string): string[] => [...row.matchAll(CELL)].map(([, html]) => wordsOf(html));

/** Ranks and counts fit under headings that stand upright. Words are better read a row at a time. */
function shapeOf([header = [], ...body]: readonly string[][]): "counts" | "words" | "grid" {
  if (body.length === 0 || body.some((row) => row.length !== header.length)) return "grid";
  const values = body.flatMap((row) => row.slice(1));
  const isWide = header.length > FEW_COLUMNS;
  if (isWide && values.every(({ length }) => length <= SHORT_NUMBER)) return "counts";
  const worded = values.filter((text) => /\p{L}{2}/u.test(text) && !/^\P{L}?\d/u.test(text));
  const hasProse = body.flat().some(({ length }) => length > LONG_TEXT);
  return hasProse || (isWide && worded.length > values.length / 2) ? "words" : "grid";
}

function withLabels(row: string, header: readonly string[]): string {
  let column = 0;
  return row.replace(/<t[hd]\b/g, (tag) => `${tag} data-label="${escapeHtml(header[column++])}"`);
}

/** Where the first column repeats, a row's name goes on in the second, which must know where to stop. */
function secondName(rows: readonly string[][]): string {
  const longest = (column: number): number =>
    Math.max(...rows.flatMap((row) => row[column].split(" ")).map(({ length }) => length));
  const repeats = new Set(rows.map(([name]) => name)).size < rows.length;
  const fits = rows.every(({ length }) => length > 2) && longest(0) + longest(1) <= LONG_NAMES;
  return repeats && fits ? ` style="--first:${(longest(0) + 2) / 2}rem"` : "";
}

function framed(table: string): string {
  const isPlain = table.includes("<thead") && !/ (col|row)span=/.test(table);
  const rows = (table.match(ROW) ?? []).map(cellsIn);
  const shape = isPlain ? shapeOf(rows) : "grid";
  const html = shape === "words" ? table.replace(ROW, (row) => withLabels(row, rows[0])) : table;
  const names = isPlain && shape === "grid" ? secondName(rows) : "";
  return `<div class="scroll ${shape}"${names} tabindex="0">${html}</div>`;
}

/** Puts each table in a frame that scrolls by itself, and that a keyboard can reach. */
export const withFramedTables = (html: string): string =>
  html.replace(/<table\b(?:(?!<table\b)[\s\S])*?<\/table>/g, framed);
