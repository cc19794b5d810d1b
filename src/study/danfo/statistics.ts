// Summaries that leave out missing values. A summary of too few values is itself missing.
import { max, mean, median, min, sampleVariance, sum } from "simple-statistics";
import { isMissing } from "../../analysis/table.js";
import { InputError } from "../../base/errors.js";
import { checkedAxis } from "./arithmetic.js";
import {
  byColumn,
  type Data,
  type Grid,
  type Label,
  mend,
  type Options,
  type Parts,
} from "./parts.js";

/** The fewest values that each needs, and its function. */
const SUMMARIES: Readonly<Record<string, [number, (values: number[]) => number]>> = {
  count: [0, (values) => values.length],
  sum: [0, sum],
  mean: [1, mean],
  median: [1, median],
  min: [1, min],
  max: [1, max],
  std: [2, (values) => Math.sqrt(sampleVariance(values))],
  var: [2, sampleVariance],
};

/** The rows of danfo's `describe`. */
const DESCRIBED = ["count", "mean", "std", "min", "median", "max", "variance"];

export function summary(values: readonly unknown[], name: string): number | null {
  const numbers = values.filter((value) => !isMissing(value)).map(Number);
  const [fewest, summarise] = SUMMARIES[name === "variance" ? "var" : name];
  if (numbers.length < fewest) return null;
  // A compensated sum makes NaN of an infinite value, such as a TTL that never ends.
  if ((name === "sum" || name === "mean") && !numbers.every(Number.isFinite))
    return numbers.reduce((total, value) => total + value);
  return summarise(numbers);
}

export function mendStatistics({ Frame, Series }: Parts): void {
  const [frame, series] = [Frame.prototype, Series.prototype];

  for (const name of ["mean", "median", "min", "max", "std", "var"]) {
    mend(series, name, (self: Data) => {
      checkedAxis(self, name);
      // Null would pass for 0 in the caller's arithmetic.
      return summary(self.values, name) ?? Number.NaN;
    });
    mend(frame, name, (self: Grid, _, options?: Options) => {
      const isDown = checkedAxis(self, name, options) === 0;
      const values = (isDown ? byColumn(self) : self.values).map((line) => summary(line, name));
      return new Series(values, { index: [...(isDown ? self.columns : self.index)] });
    });
  }

  for (const [name, extreme] of Object.entries({ argMin: "min", argMax: "max" })) {
    mend(series, name, (self: Data) => {
      checkedAxis(self, name);
      const best = summary(self.values, extreme);
      return self.values.findIndex((value) => !isMissing(value) && Number(value) === best);
    });
  }

  mend(series, "describe", (self: Data) => {
    checkedAxis(self, "describe");
    const values = DESCRIBED.map((name) => summary(self.values, name));
    return new Series(values, { index: [...DESCRIBED], columns: [...self.columns] });
  });
  mend(frame, "describe", (self: Grid) => {
    const isNumeric = (_: unknown, column: number): boolean =>
      !["string", "datetime"].includes(self.dtypes[column]);
    const cells = byColumn(self).filter(isNumeric);
    if (cells.length === 0) throw new InputError("describe needs a column of numbers.");
    return new Frame(
      DESCRIBED.map((name) => cells.map((column) => summary(column, name))),
      { index: [...DESCRIBED], columns: self.columns.filter(isNumeric) },
    );
  });

  // danfo reads each value with parseInt, so that 1.5 is labelled 1, and "5%" is labelled 5.
  mend(series, "valueCounts", (self: Data) => {
    const counts = new Map<Label, number>();
    for (const value of self.values.filter((value) => !isMissing(value))) {
      const label = typeof value === "number" ? value : String(value);
      counts.set(label, (counts.get(label) ?? 0) + 1);
    }
    const index = [...counts.keys()];
    if (index.every((label) => typeof label === "number")) index.sort((a, b) => a - b);
    const values = index.map((label) => counts.get(label));
    return new Series(values, { index, columns: ["count"] });
  });
}
