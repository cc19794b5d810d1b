import { flatten } from "../analysis/format.js";
import {
  amountOf,
  type Cell,
  distinctHeadings,
  type Frame,
  type Row,
  rowOf,
  rowsToRead,
  toRows,
} from "../analysis/table.js";
import { columnLabel, isDelay, isSize, sizeUnit, valueLabel } from "../plot/labels.js";
import { BYTES_PER_POINT } from "../scenario/readings.js";

/** The columns that are neither scenario keys nor metrics. */
const HEADINGS: Readonly<Record<string, string>> = {
  reading: "Reading",
  value: "Compared",
  baseline: "Baseline",
  n: "Seeds",
  difference: "Difference",
  low: "95% interval: from",
  high: "to",
  pHolm: "p, by Holm's method",
  effectSize: "Effect size",
  baselineMean: "Baseline's mean",
};

/** "40%" means something else under each reading. */
function sizeWords(column: string, row: Row): Cell {
  const [amount, unit] = [amountOf(row[column]), sizeUnit(column, [row])];
  if (Number.isNaN(amount)) return row[column];
  if (row.reading === "reconstructed" && String(row[column]).endsWith("%"))
    return `${(amount * BYTES_PER_POINT) / 1000} KB`;
  return unit?.startsWith("%") ? row[column] : `${amount} ${unit}`;
}

function cellWords(column: string, row: Row): Cell {
  const value = row[column];
  if (isSize(column)) return sizeWords(column, row);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return valueLabel(column, value);
  if (typeof value !== "number") return value;
  if (column.endsWith("Ratio")) return `${(100 * value).toFixed(1)}%`;
  return isDelay(column) ? 1000 * value : value;
}

/**
 * A table for readers: words in place of keys and names, ratios as percentages, and delays in
 * milliseconds. `headings` gives words for columns of your own.
 *
 * @example await show(inWords(means(runs, ["hitRatio", "meanDelay"])))
 */
export function inWords(
  table: Frame | readonly object[],
  headings: Readonly<Record<string, string>> = {},
): Row[] {
  const known = { ...HEADINGS, ...headings };
  const heading = (column: string): string => {
    if (Object.hasOwn(known, column)) return known[column];
    return isDelay(column) ? columnLabel(column).replace(/\(s\)$/, "(ms)") : columnLabel(column);
  };
  const rows =
    "columns" in table ? rowsToRead(table) : (toRows(table as Row[]).map(flatten) as Row[]);
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const words = distinctHeadings(columns, heading);
  return rows.map((row) =>
    rowOf(
      Object.keys(row).map((column) => [words[columns.indexOf(column)], cellWords(column, row)]),
    ),
  );
}
