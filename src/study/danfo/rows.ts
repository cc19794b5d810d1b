// Choosing and ordering rows.
import { isMissing } from "../../analysis/table.js";
import { InputError, unknownName } from "../../base/errors.js";
import { stream } from "../../base/random.js";
import { type Data, mend, type Options, type Parts } from "./parts.js";

interface Choice {
  ndFrame: Data;
  rows?: unknown;
  columns?: unknown;
}

interface Ranked {
  index: number;
  value: unknown;
}

export function mendRows({ danfo, Frame, Series, indexing }: Parts): void {
  const rowsAt = (data: Data, rows: number[]): Data =>
    Reflect.get(data, "iloc").call(data, data.$isSeries ? rows : { rows });

  // danfo takes a chosen row's label for its place, so a query after a sort or a query gets other rows.
  mend(indexing, "_iloc", (self: object, original, choice: Choice): unknown => {
    const mask = choice.rows instanceof Series ? choice.rows.values : choice.rows;
    if (!Array.isArray(mask) || !mask.some((keep) => typeof keep === "boolean"))
      return original(self, choice);
    const count = choice.ndFrame.values.length;
    if (mask.length > count)
      throw new InputError(`The condition has ${mask.length} values, but there are ${count} rows.`);
    return original(self, { ...choice, rows: mask.flatMap((keep, row) => (keep ? [row] : [])) });
  });

  // A lone label, as in `rows: ["mean"]`, is read as a number, and a lone column is not checked.
  mend(indexing, "_loc", (self: object, original, choice: Choice): unknown => {
    const lone = (list: unknown): string | undefined =>
      Array.isArray(list) && list.length === 1 && typeof list[0] === "string" ? list[0] : undefined;
    const { index, columns } = choice.ndFrame;
    const [label, column] = [lone(choice.rows), lone(choice.columns)];
    if (column !== undefined && !column.includes(":") && !columns.includes(column))
      throw unknownName("column", column, columns);
    const isLabel = label !== undefined && index.includes(label);
    return original(self, isLabel ? { ...choice, rows: index.map((at) => at === label) } : choice);
  });

  // A missing value goes last in either direction, and not among the zeros.
  const utils = danfo.Utils.prototype;
  mend(utils, "sortObj", (self: object, original, list: Ranked[], up: boolean): Ranked[] => [
    ...original(
      self,
      list.filter(({ value }) => !isMissing(value)),
      up,
    ),
    ...list.filter(({ value }) => isMissing(value)),
  ]);
  // A Series has a sort of its own, which also puts text in the wrong direction.
  mend(
    Series.prototype,
    "sortValues",
    (self: Data, _, options?: Options & { ascending?: boolean }): Data | undefined => {
      const list = self.values.map((value, index) => ({ index, value: value as number }));
      const order = utils.sortObj(list, options?.ascending ?? true).map(({ index }) => index);
      const sorted = rowsAt(self, order as number[]);
      if (!options?.inplace) return sorted;
      self.$setValues(sorted.values);
      self.$setIndex(sorted.index);
      return undefined;
    },
  );

  // danfo draws n rows from the first 2n only, and takes their labels for places too.
  for (const { prototype } of [Frame, Series]) {
    mend(prototype, "sample", async (self: Data, _, size?: number, options?: { seed?: number }) => {
      const places = self.values.map((_, row) => row);
      const count = size === -1 && self.$isSeries ? places.length : (size ?? 5);
      if (!(count >= 1 && count <= places.length))
        throw new InputError(`A sample must have from 1 to ${places.length} rows, not ${count}.`);
      const random = stream(options?.seed ?? 1, "sample");
      const draws = places.map(() => random());
      return rowsAt(self, places.sort((a, b) => draws[a] - draws[b]).slice(0, count));
    });
  }
}
