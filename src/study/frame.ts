import { createRequire } from "node:module";
import type { DataFrame } from "danfojs-node";
import { columnsOf, type Row } from "../analysis/table.js";

/** danfo takes over a second to load, and TensorFlow prints a banner on its first use. */
function quietly<T>(action: () => T): T {
  const { warn } = console;
  console.warn = () => {};
  try {
    return action();
  } finally {
    console.warn = warn;
  }
}

export function toFrame(rows: readonly Row[]): DataFrame {
  const columns = columnsOf(rows);
  const values = rows.map((row) => columns.map((name) => row[name]));
  return quietly(() => {
    const danfo: typeof import("danfojs-node") = createRequire(import.meta.url)("danfojs-node");
    return new danfo.DataFrame(values, { columns });
  });
}
