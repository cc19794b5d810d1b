// A table of runs has its settings before `seed` and its metrics after. Other programs do not keep to that.
import { columnsOf, distinct, groupRows, pick, type Row } from "../analysis/table.js";
import { keyNames } from "../plugins/keys.js";
import { metricNames } from "../simulation/metrics.js";
import { noteLookAlikes } from "./look-alikes.js";
import type { Notes } from "./notes.js";

/** What pandas, R and readr call a column of row numbers that they have saved and read again. */
const UNNAMED = /^(Unnamed: \d+(\.\d+)?|\.\.\.\d+)$/;
/** These may be that too, or a user's own axis. */
const PERHAPS_UNNAMED = /^(index|level_0|X(\.\d+)?|V1)$/;

function isRowNumber(rows: readonly Row[], column: string): boolean {
  const isCount = (): boolean =>
    rows.every((row) => Number.isInteger(row[column])) &&
    distinct(rows, column).length === rows.length;
  if (UNNAMED.test(column)) return isCount() || rows.every((row) => row[column] === null);
  // An axis repeats its values for each seed.
  return PERHAPS_UNNAMED.test(column) && isCount() && distinct(rows, "seed").length > 1;
}

/** Two settings that are meant have runs of the same seeds. */
export function noteSplitSettings(
  rows: readonly Row[],
  columns: readonly string[],
  notes: Notes,
): void {
  for (const column of columns) {
    const seedsOf = (name: string): unknown[] =>
      distinct(
        rows.filter((row) => row[column] === name),
        "seed",
      );
    const names = distinct(rows, column).filter((cell) => typeof cell === "string");
    noteLookAlikes(
      notes,
      `values of ${column}`,
      names,
      (one, other) => seedsOf(one).join() !== seedsOf(other).join(),
    );
  }
}

/** Drops the columns of row numbers, and puts the rest on their side of `seed`. The `metrics` are known to be such. */
export function inOurOrder(rows: Row[], metrics: readonly string[]): Row[] {
  const all = columnsOf(rows);
  const before = all.slice(0, all.indexOf("seed")).filter((name) => !isRowNumber(rows, name));
  const after = all
    .slice(all.indexOf("seed") + 1)
    .filter((name) => !(UNNAMED.test(name) && isRowNumber(rows, name)));
  const hasWords = (name: string): boolean =>
    rows.some((row) => row[name] !== null && typeof row[name] !== "number");
  const hasSeeds = distinct(rows, "seed").length > 1;
  const repeats = (name: string): boolean =>
    groupRows(rows, [name]).every((group) => distinct(group, "seed").length > 1);
  const isMetric = (name: string): boolean =>
    metrics.includes(name) || metricNames.some((known) => known === name);
  // A table in our order is left as it is, whatever its names: its settings tell its runs apart, and repeat for each seed.
  const isShuffled =
    before.some(
      (name) =>
        metrics.includes(name) || (hasSeeds && isMetric(name) && !hasWords(name) && !repeats(name)),
    ) || groupRows(rows, [...before, "seed"]).length < rows.length;
  const isSetting = (name: string): boolean =>
    !isMetric(name) &&
    (keyNames().includes(name) ||
      hasWords(name) ||
      (hasSeeds ? repeats(name) : before.includes(name)));
  const columns = [...before, ...after];
  const settings = isShuffled ? columns.filter(isSetting) : before;
  const order = [...settings, "seed", ...columns.filter((name) => !settings.includes(name))];
  return order.join() === all.join() ? rows : rows.map((row) => pick(row, order));
}
