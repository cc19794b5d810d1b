// People add totals and means to a table of runs in a spreadsheet.
import type { Row } from "../analysis/table.js";

/** A label stands in one of the first columns. */
const LABEL_COLUMNS = 3;
const SUMMARY =
  /(^|\s)(totals?|subtotal|sum|mean|average|avg|median|std|stdev|all|overall|summe|gesamt|mittelwert|ergebnis|moyenne|totale|合计|総計):?$/i;

export const hasSummaryLabel = (fields: readonly string[]): boolean =>
  fields.some((field, at) => at < LABEL_COLUMNS && SUMMARY.test(field));

/** Of the `labelled` rows, those that are no run. A setting of such a name has a run for each seed. */
export function summariesAmong(rows: readonly Row[], labelled: readonly Row[]): Set<Row> {
  const doubted = new Set(labelled);
  const seeds = new Set(rows.filter((row) => !doubted.has(row)).map(({ seed }) => seed));
  const labelOf = (row: Row): unknown =>
    Object.values(row).find((cell) => SUMMARY.test(String(cell)));
  const counts = new Map<unknown, number>();
  for (const label of labelled.map(labelOf)) counts.set(label, (counts.get(label) ?? 0) + 1);
  const isAlone = (row: Row): boolean =>
    counts.get(labelOf(row)) === 1 &&
    (seeds.size > 1 || (seeds.size === 1 && !seeds.has(row.seed)));
  return new Set(labelled.filter(isAlone));
}
