// What a column's heading says of its unit.
import { quote } from "../../base/errors.js";
import type { Notes } from "../notes.js";
import type { ReadOptions } from "./options.js";

const FOOT = 0.3048;
// biome-ignore format: a table
const METRES: Readonly<Record<string, number>> = {
  ft: FOOT, feet: FOOT, km: 1000, kilometres: 1000, kilometers: 1000, cm: 0.01, mm: 0.001, mi: 1609.344, miles: 1609.344,
};
// biome-ignore format: a table
const SECONDS: Readonly<Record<string, number>> = {
  ms: 0.001, msec: 0.001, millis: 0.001, milliseconds: 0.001, us: 1e-6, µs: 1e-6, ns: 1e-9, min: 60, minutes: 60, h: 3600, hours: 3600, days: 86_400,
};

/** The last word of a heading such as "x (ft)", "time_ms" or "timeMs". */
const LAST_WORD = /(?:[\s_([/]+([a-zA-Zµ]+)[)\]]?|(?<=[a-z])([A-Z][a-z]+))$/;

function factorIn(units: typeof METRES, heading: unknown): number | undefined {
  const [, spaced, joined] = LAST_WORD.exec(String(heading).slice(-100)) ?? [];
  const unit = (spaced ?? joined ?? "").toLowerCase();
  return Object.hasOwn(units, unit) ? units[unit] : undefined;
}

/** A heading without a unit of length that we convert. */
export const withoutLength = (heading: string): string =>
  factorIn(METRES, heading) ? heading.replace(LAST_WORD, "") : heading;

/** The metres in one unit of a trace's coordinates. */
export function lengthScaleOf({ lengthScale }: ReadOptions, notes: Notes): number {
  if (lengthScale != null) return lengthScale;
  const { x } = notes.columns;
  const named = factorIn(METRES, x);
  if (named || notes.format !== "NGSIM" || !/^((local|global)_?x|5|7)$/i.test(String(x)))
    return named ?? 1;
  notes.warn(
    `Its lengths are read as feet, as NGSIM's are. To confirm that, set lengthScale to ${FOOT}, or for metres to 1.`,
  );
  return FOOT;
}

export function noteTimeUnit({ timeScale = 1 }: ReadOptions, notes: Notes): void {
  const { time } = notes.columns;
  const factor = factorIn(SECONDS, time);
  if (timeScale !== 1 || !(factor || /^frame/i.test(String(time)))) return;
  notes.warn(
    `Its column ${quote(time)} is read as seconds. If it is not in seconds, set timeScale to ${factor ?? "the length of a frame, such as 0.04"}.`,
  );
}
