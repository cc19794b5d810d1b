// People add totals and means to a table of runs in a spreadsheet.
import { columnsOf, distinct, groupRows, type Row } from "../analysis/table.js";

/** A label stands in one of the first columns. */
const LABEL_COLUMNS = 3;
const SUMMARY =
  /(^|\s)(totals?|subtotal|sum|mean|average|avg|median|std|stdev|all|overall|summe|gesamt|mittelwert|ergebnis|moyenne|totale|合计|総計):?$/i;

export const hasSummaryLabel = (fields: readonly string[]): boolean =>
  fields.some((field, at) => at < LABEL_COLUMNS && SUMMARY.test(field));

/** Of the `labelled` rows, those that are no run. A setting of such a name has a run for each seed, as the others do. */
export function summariesAmong(rows: readonly Row[], labelled: readonly Row[]): Set<Row> {
  if (labelled.length === 0) return new Set();
  const doubted = new Set(labelled);
  const runs = rows.filter((row) => !doubted.has(row));
  const seeds = distinct(runs, "seed");
  const summaries = columnsOf(labelled).flatMap((column) => {
    const groups = groupRows(labelled, [column]);
    const alone = groups.flatMap((group) =>
      group.length === 1 && SUMMARY.test(String(group[0][column])) ? group : [],
    );
    if (alone.length === 0 || seeds.length === 1)
      return alone.filter(({ seed }) => seed !== seeds[0]);
    return distinct(runs, column).length < runs.length ? alone : [];
  });
  return new Set(summaries);
}
