import type { Metrics } from "../simulation/metrics.js";
import { estimateMean } from "./student.js";
import {
  groupRows,
  numbersIn,
  pick,
  type Row,
  requireColumns,
  rowOf,
  select,
  settingColumns,
  type Table,
  toRows,
} from "./table.js";

/**
 * The mean of each metric over the seeds, one row for each setting. Nulls are left out.
 *
 * @example means(runs, ["hitRatio", "evictions"])
 */
export function means<Metric extends string>(
  table: Table,
  metrics: readonly Metric[],
): (Row & Partial<string extends Metric ? Metrics : Record<Metric, number | null>>)[];
export function means(table: Table, metrics: readonly string[]): Row[] {
  const rows = toRows(table);
  requireColumns(rows, ...metrics);
  const settings = settingColumns(rows);
  return groupRows(rows, settings).map((group) =>
    rowOf([
      ...Object.entries(pick(group[0], settings)),
      ...metrics.map((name) => [name, estimateMean(numbersIn(group, name)).mean] as const),
    ]),
  );
}

/**
 * The mean of one metric over a table's rows, or over those with the values in `where`. NaN if it has no value.
 *
 * @example meanOf(runs, "hitRatio", { scheme: "nc" })
 */
export function meanOf(table: Table, metric: string, where: Row = {}): number {
  const rows = select(table, where);
  requireColumns(rows, metric);
  return estimateMean(numbersIn(rows, metric)).mean ?? Number.NaN;
}
