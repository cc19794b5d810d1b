import { foldName, InputError, quote, unknownName, within } from "../scenario/errors.js";
import { type FileRecord, looksNumeric, NumberReader, readRecords } from "./records.js";

export interface RequestList {
  /** Ids are numbered in order of first appearance. */
  readonly items: number[];
  readonly times: number[] | undefined;
}

const ITEM_NAMES = [
  "item",
  "itemid",
  "object",
  "objectid",
  "objid",
  "key",
  "content",
  "contentid",
  "url",
  "lbn",
  "id",
];
const TIME_NAMES = ["time", "timestamp", "times", "time(s)", "seconds", "t"];
const MAX_REQUESTS = 50_000_000;
/** Below the most that a Map can hold. */
const MAX_ITEMS = 10_000_000;

const indexOfAny = (header: readonly string[], names: readonly string[]): number =>
  names.map((name) => header.indexOf(name)).find((index) => index >= 0) ?? -1;

/** A first row is a header if it names a column, or has words where the next row has numbers. */
function isHeader([first, second]: readonly FileRecord[], column: string | undefined): boolean {
  if (column !== undefined && !/^\d+$/.test(column)) return true;
  if (first.fields.some(looksNumeric)) return false;
  const named = first.fields.some((field) =>
    [...ITEM_NAMES, ...TIME_NAMES].includes(foldName(field)),
  );
  return named || (first.fields.length > 1 && (second?.fields.some(looksNumeric) ?? false));
}

function itemColumn(
  first: FileRecord,
  header: readonly string[],
  column: string | undefined,
): number {
  const width = first.fields.findLastIndex((field) => field !== "") + 1;
  if (column === undefined) {
    const named = width === 1 ? 0 : indexOfAny(header, ITEM_NAMES);
    if (named >= 0) return named;
    throw new InputError(
      `It has ${width} columns, and none is named "item". Choose one with --column.`,
    );
  }
  const index = /^\d+$/.test(column) ? Number(column) - 1 : header.indexOf(foldName(column));
  if (index >= 0 && index < width) return index;
  if (!/^\d+$/.test(column)) throw unknownName("column", column, first.fields);
  throw new InputError(`The column must be from 1 to ${width}, not ${column}.`);
}

/** Reads the requests to one cache. `column` is a name, or a number from 1. Ids are text: 012 is not 12. */
export function readRequestList(path: string, column?: string): RequestList {
  return within(path, () => {
    const records = readRecords(path);
    try {
      const start = [records.next(), records.next()].flatMap((next) =>
        next.done ? [] : [next.value],
      );
      if (start.length === 0) return { items: [], times: undefined };
      // In one column of ids, only a heading on the second line shows that the first is a title.
      if (start[1]?.fields.length === 1 && isHeader(start.slice(1), undefined)) start.shift();
      const header = isHeader(start, column) ? start[0].fields.map(foldName) : [];
      const itemAt = itemColumn(start[0], header, column);
      const timeAt = indexOfAny(header, TIME_NAMES);
      const rest = header.length > 0 ? start.slice(1) : start;
      return collect([rest, records], itemAt, timeAt === itemAt ? -1 : timeAt);
    } finally {
      records.return(undefined);
    }
  });
}

function collect(
  parts: readonly Iterable<FileRecord>[],
  itemAt: number,
  timeAt: number,
): RequestList {
  const numbers = new NumberReader();
  const ids = new Map<string, number>();
  const items: number[] = [];
  const times: number[] = [];
  for (const part of parts) {
    for (const { line, fields } of part) {
      const id = fields[itemAt];
      if (!id)
        throw new InputError(
          `line ${line}: Column ${itemAt + 1} has no item in ${quote(fields.join(" "))}.`,
        );
      if (!ids.has(id)) ids.set(id, ids.size);
      items.push(ids.get(id) as number);
      if (timeAt >= 0) times.push(numbers.require(fields[timeAt], line, "The time"));
      if (items.length > MAX_REQUESTS || ids.size > MAX_ITEMS) {
        throw new InputError(
          `It passes the limit of ${MAX_REQUESTS} requests or ${MAX_ITEMS} items.`,
        );
      }
    }
  }
  if (timeAt < 0) return { items, times: undefined };
  if (times.every((time, index) => index === 0 || times[index - 1] <= time))
    return { items, times };
  const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  return { items: order.map((index) => items[index]), times: order.map((index) => times[index]) };
}
