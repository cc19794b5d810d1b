import { within } from "../../base/errors.js";
import type { Understanding } from "../../scenario/traces.js";
import { Notes } from "../notes.js";
import { missingColumns, widthOf } from "./columns.js";
import { readWithDoubt } from "./doubts.js";
import { timeOrder } from "./ids.js";
import type { ReadOptions } from "./options.js";
import { type Purpose, readRequestRows } from "./request-rows.js";

export interface RequestList extends Understanding {
  /** Ids are numbered in order of first appearance. */
  readonly items: number[];
  readonly times: number[] | undefined;
}

const FOR_ONE_CACHE: Purpose = {
  roles: ["time", "date", "item", "count", "blocks"],
  howToSay: (role, column) => `--${role === "item" ? "column" : role} ${column}`,
  check({ item }, table) {
    if (item === undefined)
      throw missingColumns(table, ["item"], `Choose one of the ${widthOf(table)} with --column.`);
  },
};

function read(path: string, options: ReadOptions): RequestList {
  const notes = new Notes(path);
  const { times, items } = readRequestRows(path, FOR_ONE_CACHE, options, notes);
  const order = timeOrder(times);
  const sorted = times.map((_, row) => times[order?.[row] ?? row] * (options.timeScale ?? 1));
  return {
    ...notes.summary(),
    items: items.inOrder(order).numbers,
    times: times.length > 0 ? sorted : undefined,
  };
}

/** Reads the requests to one cache. Ids are text: 012 is not 12. */
export function readRequestList(path: string, options: ReadOptions = {}): RequestList {
  return within(path, () => readWithDoubt(path, options, (tried) => read(path, tried)));
}
