// Reads a table of requests, for one cache or for a network.
import { foldName, InputError, quote } from "../../base/errors.js";
import { toBytes } from "../../scenario/units.js";
import { BadRow } from "../bad-rows.js";
import type { Notes } from "../notes.js";
import { NO_VALUE, NumberReader } from "../numbers.js";
import type { FileRecord } from "../records.js";
import type { Table } from "../table.js";
import { withLines } from "../text.js";
import {
  describePlaces,
  type Places,
  placesIn,
  type Role,
  requireWidth,
  timeField,
  widthOf,
} from "./columns.js";
import { TooManyIds } from "./doubts.js";
import { IdTable } from "./ids.js";
import type { ReadOptions } from "./options.js";
import { openRequests } from "./request-formats.js";
import { checkIds, doubtOfId } from "./request-sense.js";
import { TimeReader } from "./times.js";
import { noteTimeUnit } from "./units.js";

const MAX_REQUESTS = 50_000_000;
const MAX_ITEM_BYTES = 1e9;

/** In the file's order. What has no column stays empty. */
export interface RequestRows {
  readonly times: number[];
  readonly nodes: IdTable;
  readonly items: IdTable;
  /** For each item; 0 if no line gives it one. */
  readonly sizes: number[];
}

/** What the reading is for. */
export interface Purpose {
  readonly roles: readonly Role[];
  /** How this user names a column. */
  howToSay(role: Role, column: string | number): string;
  /** Refuses a table that lacks a column which it needs. */
  check(places: Places, table: Table): void;
}

function bytesIn(field: string, line: number, numbers: NumberReader): number {
  if (field === "0" || field === "-" || NO_VALUE.test(field)) return 0;
  const bytes = numbers.expect(field, line) ?? toBytes(field);
  // "1,000" and "1.000" parse as 1, but whoever typed them meant a thousand.
  if (
    Number.isInteger(bytes) &&
    bytes >= 1 &&
    bytes <= MAX_ITEM_BYTES &&
    !/^\d+[.,]000$/.test(field)
  )
    return bytes;
  throw new BadRow(
    `line ${line}: The size must be a whole number of bytes from 1 to 1 GB, with no separators, not ${quote(field)}. To ignore sizes, set requestColumns to {size: null}.`,
  );
}

function wholeIn(field: string | undefined, line: number, what: string): number {
  if (/^\d{1,15}$/.test(field ?? "")) return Number(field);
  throw new BadRow(`line ${line}: ${what} must be a whole number, not ${quote(field ?? "")}.`);
}

function idIn(field: string | undefined, line: number, what: string): string {
  if (field) return field;
  throw new BadRow(`line ${line}: The ${what} is missing.`);
}

function collect(table: Table, places: Places, clock: TimeReader, notes: Notes): RequestRows {
  const { time, node, item, size, count, blocks } = places;
  const numbers = new NumberReader(table);
  const rows: RequestRows = {
    times: [],
    nodes: new IdTable("node"),
    items: new IdTable("item"),
    sizes: [],
  };
  let total = 0;
  notes.readRows(table.rows, (record) => {
    const { line, fields } = record;
    if (node !== undefined) requireWidth(record, table);
    const when =
      time === undefined ? undefined : clock.read(timeField(fields, places), line, numbers);
    if (node !== undefined && (when as number) < 0)
      throw new BadRow(`line ${line}: The time must be 0 or more, not ${when}.`);
    const id = idIn(fields[item as number], line, "item");
    const asker = node === undefined ? undefined : idIn(fields[node], line, "node");
    const repeats = count === undefined ? 1 : wholeIn(fields[count], line, "The count");
    const length = blocks === undefined ? 1 : wholeIn(fields[blocks], line, "The number of blocks");
    const first = blocks === undefined ? undefined : wholeIn(id, line, "The first block");
    const bytes = size === undefined ? undefined : bytesIn(fields[size] ?? "", line, numbers);
    total += repeats * length;
    if (total > MAX_REQUESTS)
      throw new InputError(`line ${line}: The file passes the limit of ${MAX_REQUESTS} requests.`);
    for (let step = 0; step < repeats * length; step++) {
      const index = rows.items.add(
        first === undefined ? id : String(first + (step % length)),
        line,
      );
      if (when !== undefined) rows.times.push(when);
      if (asker !== undefined) rows.nodes.add(asker, line);
      // Logs give a partial download a smaller size, so an item's size is its largest.
      if (bytes !== undefined) rows.sizes[index] = Math.max(rows.sizes[index] ?? 0, bytes);
    }
  });
  notes.requireFewBad();
  if (total === 0) throw notes.nothingLeft("request");
  return rows;
}

export function readRequestRows(
  path: string,
  purpose: Purpose,
  options: ReadOptions,
  notes: Notes,
): RequestRows {
  const { roles, howToSay } = purpose;
  return withLines(path, (lines) => {
    const { table, usual } = openRequests(
      lines,
      { ...options, roles, remedy: howToSay("item", 2) },
      notes,
    );
    if (table.sample.length === 0) {
      notes.requireFewBad();
      throw table.header
        ? new InputError("It has a header but no request.")
        : notes.nothingLeft("request");
    }
    const places = placesIn(table, roles, options, widthOf(table) === 1 ? { item: 0 } : usual);
    purpose.check(places, table);
    notes.columns = describePlaces(places, table);
    const isRow = ({ fields }: FileRecord): boolean =>
      /\d[^\w./%-]+\d+[^\w./%-]+\d/.test(fields[0]) && !fields[0].includes("://");
    if (widthOf(table) === 1 && !options.delimiter && table.sample.every(isRow))
      notes.warn(
        `Each whole line is taken for an id, though it looks like a row. If it is one, set the delimiter, and name the items' column with ${howToSay("item", 2)}.`,
      );
    const counter = table.header?.fields.find((name) => foldName(name) === "count");
    if (counter && options.columns?.count === undefined && places.count === undefined)
      notes.warn(
        `Its column ${quote(counter)} is not used. If a row stands for that many requests, say so with ${howToSay("count", counter)}.`,
      );
    if (
      /\.lis(\.gz|\.zst)?$/i.test(path) &&
      options.columns?.blocks === undefined &&
      places.count === undefined
    )
      notes.warn(
        `In ARC's traces a row is a range of blocks. If this is one, say so with ${howToSay("blocks", 2)}.`,
      );
    noteTimeUnit(options, notes);
    const choice = { table, places, options, howToSay };
    try {
      const rows = collect(table, places, new TimeReader([path], notes), notes);
      checkIds(rows, choice, notes);
      return rows;
    } catch (error) {
      if (!(error instanceof TooManyIds)) throw error;
      throw doubtOfId("item", "it passes the limit on items", choice) ?? error;
    }
  });
}
