// In danfo, the places that a sort or a query leaves in an index look just like numbers that label
// the rows. So we mark an index that holds labels, and pass the mark on to what is derived.
import { LABELS, type Labels, seriesName, UNNAMED } from "../../analysis/table.js";
import { type Data, type Label, mend, mendGetter, type Options, type Parts } from "./parts.js";

const STATISTICS: Labels = { name: "statistic", isKey: true };
const COLUMNS: Labels = { name: "column", isKey: true };

/** The methods whose result has rows of its own, with what labels them. */
const NEW_ROWS: Readonly<Record<string, (source: Data) => Labels | undefined>> = {
  describe: () => STATISTICS,
  transpose: () => COLUMNS,
  valueCounts: (source) => ({ name: seriesName(source), isKey: true }),
  resetIndex: () => undefined,
  unique: () => undefined,
  argSort: () => undefined,
  getDummies: () => undefined,
};

const labelsOf = (data: Data): Labels | undefined => Reflect.get(data, LABELS);
const mark = (data: Data, labels: Labels | undefined): Data =>
  Object.defineProperty(data, LABELS, { value: labels, configurable: true });
const same = (a: readonly Label[], b: readonly Label[]): boolean =>
  a.length === b.length && a.every((label, at) => label === b[at]);
const given = (index: readonly Label[]): Labels | undefined =>
  index.every((label, row) => label === row) ? undefined : UNNAMED;

export function keepLabels({ danfo, Frame, Series }: Parts): void {
  const isData = (value: unknown): value is Data => value instanceof danfo.NDframe;

  function passOn(owner: object, name: string): void {
    mend(owner, name, (self: Data, original, ...args: unknown[]): unknown => {
      const result = original(self, ...args);
      if (!isData(result) || result === self) return result;
      if (Object.hasOwn(NEW_ROWS, name)) return mark(result, NEW_ROWS[name](self));
      // Many of a Series' methods forget its name.
      if (self.$isSeries && result.$isSeries) result.$setColumnNames([...self.columns]);
      const isByColumn =
        !self.$isSeries && same(result.index, self.columns) && !same(result.index, self.index);
      return mark(result, isByColumn ? COLUMNS : labelsOf(self));
    });
  }
  for (const { prototype } of [Frame, Series]) {
    const members = Object.entries(Object.getOwnPropertyDescriptors(prototype));
    for (const [name, { value }] of members)
      if (typeof value === "function" && !/^(\$|constructor$)/.test(name)) passOn(prototype, name);
  }
  passOn(Frame.prototype, "$getColumnData");

  mendGetter(Frame.prototype, "T", (result: Data) => mark(result, COLUMNS));
  mendGetter(Frame.prototype, "ctypes", (result: Data) => mark(result, COLUMNS));
  mend(Frame.prototype, "transpose", (self: Data, original, options?: Options): unknown => {
    const result = original(self, options);
    if (options?.inplace) mark(self, COLUMNS);
    return result;
  });

  for (const { prototype } of [Frame, Series]) {
    mend(prototype, "setIndex", (self: Data, original, ...args: unknown[]): Data | undefined => {
      const { column: name } = (args[0] ?? {}) as { column?: string };
      const isKey = name !== undefined && self.columns.indexOf(name) < self.columns.indexOf("seed");
      const result = original(self, ...args);
      const changed = result ?? self;
      mark(changed, name === undefined ? given(changed.index) : { name, isKey });
      return result;
    });
  }

  const shared = danfo.NDframe.prototype;
  mend(shared, "$resetIndex", (self: Data, original): unknown => original(mark(self, undefined)));
  // Only users construct the exported classes, so an index that one of those starts with is theirs.
  mend(shared, "loadArrayIntoNdframe", (self: Data, original, input: object): unknown => {
    const result = original(self, input);
    const isUsers = [danfo.DataFrame, danfo.Series].some((Kind) => self instanceof Kind);
    if (isUsers) mark(self, given(self.index));
    return result;
  });
}
