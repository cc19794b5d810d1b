import { InputError, quote, unknownName } from "../base/errors.js";
import { splitUnit } from "../scenario/units.js";
import type { Metrics } from "../simulation/metrics.js";

export type Cell = number | string | boolean | null;
export type Row = Record<string, Cell>;

/** What an index holds, if not the mere places that its rows once had. */
export interface Labels {
  readonly name: string;
  /** Whether they tell settings apart, and so may stand before `seed`. */
  readonly isKey: boolean;
}

/** Where a frame keeps its `Labels`. */
export const LABELS = Symbol.for("coopcache.labels");
export const UNNAMED: Labels = { name: "index", isKey: false };

/** The part of a danfo DataFrame or Series that we read. Statistics are computed on plain numbers. */
export interface Frame {
  readonly columns: string[];
  readonly values: unknown[];
}

/** A data frame, or plain rows. In a table of runs, the columns before `seed` are the settings. */
export type Table = Frame | readonly Row[];

/**
 * A row with its columns in this order. A plain object would put a name such as "95" first, and so
 * make a setting of a metric.
 */
export function rowOf<Value = Cell>(
  entries: readonly (readonly [string, Value])[],
): Record<string, Value> {
  const row = Object.fromEntries(entries);
  if (!entries.some(([name]) => name[0] <= "9" && /^\d+$/.test(name))) return row;
  const order = entries.map(([name]) => name);
  return new Proxy(row, {
    ownKeys: (target) => [
      ...new Set([
        ...order.filter((name) => Object.hasOwn(target, name)),
        ...Reflect.ownKeys(target),
      ]),
    ],
  });
}

/** The name, or if that is taken, the name with a qualifier in brackets. */
export function freeName(name: string, qualifier: string, taken: readonly string[]): string {
  return taken.includes(name) ? freeName(`${name} (${qualifier})`, qualifier, taken) : name;
}

/** Headings for columns, of which no two are the same: a repeat also names its column. */
export function distinctHeadings(
  columns: readonly string[],
  heading: (column: string) => string,
): string[] {
  const headings: string[] = [];
  for (const column of columns) headings.push(freeName(heading(column), column, headings));
  return headings;
}

export const isMissing = (value: unknown): boolean =>
  value === null || value === undefined || Number.isNaN(value);

export const isSeries = (frame: Frame): boolean => Reflect.get(frame, "$isSeries") === true;

/** danfo calls a Series "0" if it has no name. */
export const seriesName = ({ columns: [name = "0"] }: Frame): string =>
  name === "0" ? "value" : name;

/**
 * A frame's or a Series' cells, with its labels as the first column. Among runs they go last,
 * unless `toRead`, since a column before `seed` would be taken for a setting.
 */
export function labelledCells(
  frame: Frame,
  toRead = false,
): { columns: string[]; values: unknown[][] } {
  const { columns, values } = isSeries(frame)
    ? { columns: [seriesName(frame)], values: frame.values.map((value) => [value]) }
    : (frame as { columns: string[]; values: unknown[][] });
  const found: unknown = Reflect.get(frame, "index");
  const index = Array.isArray(found) ? found : [];
  const labels: Labels | undefined =
    Reflect.get(frame, LABELS) ??
    (index.some((label) => typeof label !== "number") ? UNNAMED : undefined);
  if (labels === undefined) return { columns, values };
  // Without `drop`, setIndex leaves the labels in their column too.
  const own = columns.indexOf(labels.name);
  if (own >= 0 && values.every((cells, row) => cells[own] === index[row]))
    return { columns, values };
  const at = toRead || labels.isKey || !columns.includes("seed") ? 0 : columns.length;
  const insert = <Item>(list: Item[], item: Item): Item[] => [
    ...list.slice(0, at),
    item,
    ...list.slice(at),
  ];
  return {
    columns: insert(columns, freeName(labels.name, "label", columns)),
    values: values.map((cells, row) => insert(cells, index[row])),
  };
}

export function toRows(table: Table): Row[] {
  if (typeof table !== "object" || table === null)
    throw new InputError(`Expected a data frame or a list of rows, not ${quote(table)}.`);
  if (!("columns" in table)) {
    if (Symbol.iterator in table) return [...table];
    throw new InputError(
      "then" in table
        ? 'This is a promise of a table. Is an "await" missing, as in "const runs = await sweep(…)"?'
        : `Expected a data frame or a list of rows, not ${quote(table)}.`,
    );
  }
  const { columns, values } = labelledCells(table);
  const toCell = (value: unknown): Cell => (isMissing(value) ? null : (value as Cell));
  return values.map((cells) => rowOf(columns.map((name, at) => [name, toCell(cells[at])])));
}

/** The same for a reader, who wants the labels first. */
export const rowsToRead = (frame: Frame): Row[] => toRows(labelledCells(frame, true));

export function columnsOf(rows: readonly Row[]): string[] {
  return Object.keys(rows[0] ?? {});
}

export function requireColumns(rows: readonly Row[], ...names: (string | undefined)[]): void {
  if (rows.length === 0) throw new InputError("The table has no rows.");
  const columns = columnsOf(rows);
  const missing = names.find((name) => name !== undefined && !columns.includes(name));
  if (missing !== undefined) throw unknownName("column", missing, columns);
}

export function settingColumns(rows: readonly Row[]): string[] {
  const columns = columnsOf(rows);
  return columns.slice(0, Math.max(0, columns.indexOf("seed")));
}

export function pick(row: Row, columns: readonly string[]): Row {
  return rowOf(columns.map((name) => [name, row[name]]));
}

/** The columns of `first`, and then those of `second`. One of the first that the second also has is renamed. */
export function joinRows<Value>(
  first: Record<string, Value>,
  second: Record<string, Value>,
): Record<string, Value> {
  const names = [...Object.keys(first), ...Object.keys(second)];
  const own = (name: string): string =>
    Object.hasOwn(second, name) ? freeName(name, "setting", names) : name;
  return rowOf([
    ...Object.entries(first).map(([name, value]) => [own(name), value] as const),
    ...Object.entries(second),
  ]);
}

export function distinct(rows: readonly Row[], column: string): Cell[] {
  return [...new Set(rows.map((row) => row[column]))];
}

/** The rows that agree on `columns`, in order of first appearance. */
export function groupRows(rows: readonly Row[], columns: readonly string[]): Row[][] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = JSON.stringify(columns.map((name) => row[name]));
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}

export function numberIn(row: Row, column: string): number | null {
  const value = row[column];
  if (value === null || typeof value === "number") return value;
  throw new InputError(`Column ${quote(column)} must hold numbers, but has ${quote(value)}.`);
}

/** A column's numbers, without its nulls. */
export function numbersIn(rows: readonly Row[], column: string): number[] {
  return rows.map((row) => numberIn(row, column)).filter((value) => value !== null);
}

/** The number in a setting: 30 for both 30 and "30%". NaN for a name. */
export function amountOf(cell: Cell): number {
  return typeof cell === "number" ? cell : (splitUnit(String(cell))?.amount ?? Number.NaN);
}

/** The rows whose columns have the given values. */
export function select(table: Table, values: Row): (Row & Partial<Metrics>)[] {
  const rows = toRows(table);
  requireColumns(rows, ...Object.keys(values));
  return rows.filter((row) => Object.entries(values).every(([name, value]) => row[name] === value));
}
