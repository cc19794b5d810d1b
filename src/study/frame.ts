import type { DataFrame } from "danfojs-node";
import { columnsOf, type Row } from "../analysis/table.js";
import { mendArithmetic } from "./danfo/arithmetic.js";
import { mendColumns } from "./danfo/columns.js";
import { mendGroups } from "./danfo/groups.js";
import { keepLabels } from "./danfo/labels.js";
import { type Danfo, requireDanfo } from "./danfo/load.js";
import { mendOutput } from "./danfo/output.js";
import { partsOf } from "./danfo/parts.js";
import { mendRows } from "./danfo/rows.js";
import { mendStatistics } from "./danfo/statistics.js";

/** The mark is on danfo itself, since a kernel and its cells may each hold a copy of this module. */
const MENDED = Symbol.for("coopcache.mended");

let loaded: Danfo | undefined;

/** Loads danfo and mends its classes, once. Derived frames are of those classes, so they are right too. */
export function loadDanfo(): Danfo {
  loaded ??= requireDanfo();
  if (!(MENDED in loaded)) {
    const parts = partsOf(loaded);
    mendColumns(parts);
    mendRows(parts);
    mendArithmetic(parts);
    mendStatistics(parts);
    mendGroups(parts);
    mendOutput(parts);
    // Last, since it wraps the methods that the others put in.
    keepLabels(parts);
    Object.defineProperty(loaded, MENDED, { value: true });
  }
  return loaded;
}

export function toFrame(rows: readonly Row[]): DataFrame {
  const columns = columnsOf(rows);
  const values = rows.map((row) => columns.map((name) => row[name] ?? null));
  return new (loadDanfo().DataFrame)(values, { columns });
}
