import { quote, within } from "../../base/errors.js";
import { REQUEST_COLUMNS } from "../../scenario/trace-keys.js";
import type { RequestTrace } from "../../scenario/traces.js";
import { Notes } from "../notes.js";
import { missingColumns } from "./columns.js";
import { readWithDoubt } from "./doubts.js";
import { timeOrder } from "./ids.js";
import type { ReadOptions } from "./options.js";
import { type Purpose, readRequestRows } from "./request-rows.js";
import { clockOf, noteDayNumbers, offsetOf } from "./times.js";

const FOR_A_NETWORK: Purpose = {
  roles: REQUEST_COLUMNS,
  howToSay: (role, column) => `requestColumns: {${role}: ${column}}`,
  check(places, table) {
    const missing = (["time", "node", "item"] as const).filter(
      (role) => places[role] === undefined,
    );
    const orReplay = missing.includes("item")
      ? ""
      : " Or play it through one cache, with coopcache replay.";
    if (missing.length > 0)
      throw missingColumns(
        table,
        missing,
        `Say which is which with requestColumns, as in {time: 1, node: 2, item: 3}.${orReplay}`,
      );
  },
};

function read(path: string, options: ReadOptions): RequestTrace {
  const { timeScale = 1 } = options;
  const notes = new Notes(path);
  const rows = readRequestRows(path, FOR_A_NETWORK, options, notes);
  const order = timeOrder(rows.times);
  const offset = offsetOf(rows.times[order?.[0] ?? 0], timeScale);
  const times = new Float64Array(rows.times.length).map(
    (_, row) => (rows.times[order?.[row] ?? row] - offset) * timeScale,
  );
  const [nodes, items] = [rows.nodes.inOrder(order), rows.items.inOrder(order)];
  const unsized = rows.sizes.filter((size) => size === 0).length;
  if (unsized > 0)
    notes.warn(
      `No line gives a size for ${unsized} of its ${rows.sizes.length} items, such as ${quote(rows.items.ids()[rows.sizes.indexOf(0)])}. They take itemSize.`,
    );
  noteDayNumbers(times[0], times[times.length - 1], notes);
  const nodeNames = rows.nodes.ids();
  return {
    ...notes.summary(),
    ...clockOf(offset, timeScale),
    start: times[0],
    end: times[times.length - 1],
    times,
    nodes: nodes.numbers,
    items: items.numbers,
    nodeIds: nodes.formerly.map((index) => nodeNames[index]),
    itemCount: items.formerly.length,
    sizes:
      unsized < rows.sizes.length
        ? describeSizes(
            Int32Array.from(items.formerly, (index) => rows.sizes[index]),
            unsized === 0,
          )
        : undefined,
  };
}

/** Reads a network's requests. An item that the file gives no size has the size 0. */
export function readRequestTrace(path: string, options: ReadOptions = {}): RequestTrace {
  return within(path, () => readWithDoubt(path, options, (tried) => read(path, tried)));
}

export function describeSizes(each: Int32Array, isComplete: boolean): RequestTrace["sizes"] {
  const [least, most] = [Math.min, Math.max].map((pick) =>
    each.reduce((best, size) => pick(best, size)),
  );
  return {
    each,
    least,
    most,
    mean: each.reduce((sum, size) => sum + size, 0) / each.length,
    isComplete,
  };
}
