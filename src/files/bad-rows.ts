import { InputError } from "../base/errors.js";

/** A fault of one row, which leaves the others readable. */
export class BadRow extends InputError {}

/** The one rule for unreadable rows: a few are one in twenty, or in a short file up to three and a quarter of it. */
export const areFew = (bad: number, all: number): boolean =>
  bad <= Math.max(all / 20, Math.min(3, all / 4));

/** Whether there is no point in reading on to count the rest. */
export const areHopeless = (bad: number, all: number): boolean => bad > 20_000 && bad > all / 2;

/** Judges a sample of rows, of which a few may be unreadable. */
export const nearlyAll = <T>(sample: readonly T[], test: (one: T) => boolean): boolean =>
  areFew(sample.filter((one) => !test(one)).length, sample.length);
