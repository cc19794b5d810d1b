import { isRecord } from "../base/errors.js";
import { log10, pow } from "../base/math.js";
import { mayNameScheme, OMNISCIENT_MARK, seesAll } from "../plugins/marks.js";
import type { Estimate } from "./student.js";
import { freeName, rowOf } from "./table.js";

/** A number as a reader wants it: whole from 1000 up, else to `digits` significant digits. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "∞");
  if (Number.isInteger(value) || Math.abs(value) >= pow(10, digits))
    return String(Math.round(value));
  return Math.abs(value) < 1e-4
    ? value.toExponential(1)
    : String(Number(value.toPrecision(digits)));
}

/** Stands for a value that there is not, such as the mean of no runs. */
const MISSING = "–";

/** A share as a percentage, with a decimal only where it is small. */
export function percent(share: number): string {
  if (Number.isNaN(share)) return MISSING;
  const points = 100 * share;
  return `${Number(points.toFixed(Math.abs(points) < 3 ? 1 : 0))}%`.replace("-", "−");
}

/** Seconds as "4.5 ms" or "131 ms". */
export function milliseconds(seconds: number): string {
  if (Number.isNaN(seconds)) return MISSING;
  const count = 1000 * seconds;
  return `${Math.abs(count) < 10 ? formatNumber(count, 2) : Math.round(count)} ms`.replace(
    /^-/,
    "−",
  );
}

export function formatCell(value: unknown, digits?: number): string {
  if (value === null || value === undefined) return MISSING;
  if (typeof value === "number") return formatNumber(value, digits);
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** A table as text, ready to be laid out. */
export interface Grid {
  readonly header: readonly string[];
  readonly body: readonly (readonly string[])[];
  /** Which columns hold numbers, to be set flush right. */
  readonly numeric: readonly boolean[];
}

/** A mean ± its interval's half-width, both to the half-width's second digit. */
export function formatEstimate({ mean, high }: Estimate): string {
  if (mean === null || high === null || high === mean) return formatCell(mean);
  const decimals = Math.min(12, Math.max(0, 1 - Math.floor(log10(high - mean))));
  return `${mean.toFixed(decimals)} ± ${(high - mean).toFixed(decimals)}`;
}

/** A nested object, such as a comparison's `setting`, spreads into columns of its own. */
export function flatten(row: object): Record<string, unknown> {
  const entries = Object.entries(row);
  const taken = entries.filter(([, value]) => !isRecord(value)).map(([name]) => name);
  return rowOf(
    entries.flatMap(([name, value]): [string, unknown][] => {
      if (!isRecord(value)) return [[name, value]];
      return Object.entries(value).map(([column, inner]) => {
        taken.push(freeName(column, name, taken));
        return [taken[taken.length - 1], inner];
      });
    }),
  );
}

const isNumeric = (value: unknown): boolean =>
  value == null || typeof value === "number" || /^[-−+]?[\d.]+( ± [\d.]+|%)$/.test(String(value));

export function toGrid(rows: readonly object[], digits?: number): Grid {
  const flat = rows.map(flatten);
  const header = [...new Set(flat.flatMap((row) => Object.keys(row)))];
  const mark = (name: string, row: Record<string, unknown>): string =>
    typeof row[name] === "string" && seesAll(row[name]) && mayNameScheme(name, row)
      ? OMNISCIENT_MARK
      : "";
  return {
    header,
    body: flat.map((row) => header.map((name) => formatCell(row[name], digits) + mark(name, row))),
    numeric: header.map((name) => flat.every((row) => isNumeric(row[name]))),
  };
}
