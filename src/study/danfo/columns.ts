// A column's type comes from all of its values, and no frame changes the one that it was made from.
import { isMissing } from "../../analysis/table.js";
import {
  byColumn,
  type Data,
  type Grid,
  mend,
  mendGetter,
  type Options,
  type Parts,
} from "./parts.js";

/** danfo's types. A column has the first that any of its values has. */
const DTYPES = ["string", "float32", "int32", "boolean", "datetime", "undefined"];

function dtypeOfValue(value: unknown): string {
  if (isMissing(value)) return "float32";
  if (typeof value === "boolean") return "boolean";
  if (value instanceof Date) return "datetime";
  if (Number.isNaN(Number(value))) return "string";
  return Number.isInteger(Number(value)) ? "int32" : "float32";
}

function dtypeOf(values: readonly unknown[]): string {
  const rank = (least: number, value: unknown): number =>
    Math.min(least, DTYPES.indexOf(dtypeOfValue(value)));
  return DTYPES[values.reduce(rank, DTYPES.length - 1)];
}

export function mendColumns({ danfo, Frame, Series }: Parts): void {
  const [frame, series] = [Frame.prototype, Series.prototype];

  // danfo looks at the first rows only, and so takes sizes such as 10, …, "20%" for numbers.
  mend(danfo.Utils.prototype, "inferDtype", (_: object, __, values: unknown[]) => {
    if (values.length === 0) return [];
    const rows = values as unknown[][];
    if (!Array.isArray(rows[0])) return [dtypeOf(values)];
    return rows[0].map((_, column) => dtypeOf(rows.map((row) => row[column])));
  });
  // With `atIndex`, the new column's type still goes last.
  mend(frame, "addColumn", (self: Grid, original, ...args: unknown[]): unknown => {
    const result = original(self, ...args);
    if (result instanceof Frame && result.values.length > 0) result.$setDtypes(undefined);
    return result;
  });

  // danfo hands out its own arrays, which `concat` then lengthens, or a user sorts.
  mendGetter(danfo.NDframe.prototype, "getColumnData", (columns: unknown[]) =>
    columns.map((column) => (Array.isArray(column) ? [...column] : column)),
  );
  mend(frame, "$getColumnData", (self: Grid, original, name: string, asSeries?: boolean) => {
    const column: unknown = original(self, name, asSeries);
    if (!(column instanceof Series)) return [...((column as unknown[] | undefined) ?? [])];
    const { values, index, columns, dtypes, config } = column;
    return new Series([...values], { index, columns, dtypes, config }) as unknown;
  });

  // Frames share rows, and these two write into them.
  const ownRows = (self: Grid): Grid =>
    Object.assign(self, { $data: self.values.map((row) => [...row]) });
  const writable = (self: Grid, options?: Options): Grid =>
    ownRows(options?.inplace ? self : Object.create(self));
  mend(frame, "$setColumnData", (self: Grid, original, name: string, given: unknown): unknown =>
    original(ownRows(self), name, given instanceof Series ? [...given.values] : given),
  );
  mend(frame, "fillNa", (self: Grid, original, value: unknown, options?: Options): unknown =>
    original(writable(self, options), value, options),
  );

  // A missing value would become 0, false or "null".
  const convert = (value: unknown, dtype: string): unknown => {
    if (isMissing(value)) return null;
    if (dtype === "int32") return Number.parseInt(String(value), 10);
    return dtype === "string" ? String(value) : (dtype === "boolean" ? Boolean : Number)(value);
  };
  const CONVERTIBLE = ["float32", "int32", "string", "boolean"];
  mend(frame, "asType", (self: Grid, original, name: string, dtype: string, options?: Options) => {
    const at = self.columns.indexOf(name);
    if (at < 0 || !CONVERTIBLE.includes(dtype))
      return original(self, name, dtype, options) as Grid | undefined;
    const values = self.values.map((row) => row.with(at, convert(row[at], dtype)));
    const { index, columns, config } = self;
    const dtypes = self.dtypes.with(at, dtype);
    if (!options?.inplace)
      return new Frame(values, { index: [...index], columns: [...columns], dtypes, config });
    self.$setValues(values);
    self.$setDtypes(dtypes);
    return undefined;
  });
  mend(series, "asType", (self: Data, original, dtype: string, options?: Options): unknown => {
    const before = self.values;
    const result = original(self, dtype, options);
    const changed = result instanceof Series ? result : self;
    changed.$setValues(changed.values.map((value, row) => (isMissing(before[row]) ? null : value)));
    changed.$setDtypes([dtype]);
    return result;
  });

  // Among columns, danfo looks for NaN and not for null.
  mend(frame, "dropNa", (self: Grid, original, options?: Options): unknown => {
    if (options?.axis !== 0) return original(self, options);
    const cells = byColumn(self);
    const columns = self.columns.filter((_, at) => cells[at].some(isMissing));
    return (self as Grid & { drop(options: object): unknown }).drop({ ...options, columns });
  });
}
