import { InputError, quote } from "../../base/errors.js";
import { BadRow } from "../bad-rows.js";
import type { Notes } from "../notes.js";
import { looksNumeric, type NumberReader } from "../numbers.js";
import { luxon } from "../on-demand.js";
import { readLines } from "../text.js";

/** A time past this (three years) can only be a date, such as a Unix time. */
const LATEST_PLAIN_TIME = 1e8;
const LATEST_UNIX_TIME = 1e11;

const DATE_TIME =
  /^\[?(\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|\d\d?[-/ ][a-z]{3}[-/ ]\d{2,4})?(?:(?:^|[T:_]|,? +)(\d\d?):([0-5]\d)(?::([0-6]\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:Z|UTC|GMT|([+-]\d\d(?::?\d\d)?))?)?\]?$/i;
/** A time of more than a day, as SUMO, pandas and spreadsheets write it: 1:00:00:01, 1 days 00:00:01, 25:00:01. */
const ELAPSED = /^(?:(\d{1,4})(?::| days?,? ))?(\d{1,4})(:[0-5]\d:[0-5]\d(?:[.,]\d+)?)$/;
const UNCLEAR_DATE = /(?<![\d/-])(\d\d?)[-/](\d\d?)[-/](\d{4}|\d\d)(?![\d/-])/;
/** For times of day that have no date. */
const ANY_DAY = "2000-01-01";

const NIGHT_JUMP = 18 * 3600;

const isDateTime = (field: string): boolean => /\d/.test(field) && DATE_TIME.test(field);
export const isTime = (field: string): boolean =>
  looksNumeric(field) || isDateTime(field) || ELAPSED.test(field);
export const isTimeOfDay = (field: string): boolean => /^\d\d?:/.test(field) && isDateTime(field);
export const isClockTime = (field: string): boolean =>
  (isDateTime(field) && field.includes(":")) ||
  /^(9\d{8}|[12]\d{9}(\d{3})?)([.,]\d+)?$/.test(field);

/** Reads times as seconds: numbers as they are, and date-times as Unix times. One with no zone is taken as UTC. */
export class TimeReader {
  private readonly midnights = new Map<string, number>();
  private dayOrder: string | undefined = undefined;
  private last = 0;
  private hasDates: boolean | undefined = undefined;

  /** All of the files are searched if a date such as 05/06/2019 leaves the order of day and month open. */
  constructor(
    private readonly paths: readonly string[],
    private readonly notes?: Notes,
  ) {}

  read(field: string, line: number, numbers: NumberReader): number {
    const plain = numbers.expect(field, line);
    const time = plain ?? this.elapsed(field, line) ?? this.dateTime(field, line);
    if (Number.isNaN(time))
      throw new BadRow(
        `line ${line}: The time must be a number, or a date-time such as 2019-05-06 08:00:00, not ${quote(field)}.`,
      );
    this.hasDates ??= plain === undefined;
    if (this.hasDates !== (plain === undefined))
      throw new BadRow(`line ${line}: The times mix numbers and date-times, at ${quote(field)}.`);
    if (plain === undefined && this.last - time > NIGHT_JUMP && isTimeOfDay(field))
      this.notes?.warn(
        "Its times of day go from late evening to early morning, and are all taken as one day's. If they cross midnight, add a column with the date.",
      );
    this.last = time;
    return time;
  }

  private elapsed(field: string, line: number): number | undefined {
    const [, days = 0, hours, rest] = ELAPSED.exec(field) ?? [];
    if (rest === undefined) return undefined;
    return 3600 * (24 * Number(days) + Number(hours)) + this.dateTime(`0${rest}`, line);
  }

  private dateTime(field: string, line: number): number {
    if (!isDateTime(field)) return Number.NaN;
    const [, date = ANY_DAY, hours = "0", minutes = "0", seconds = "0", half, zone = "Z"] =
      DATE_TIME.exec(field) as RegExpExecArray;
    const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
    if (hour > 24) return Number.NaN;
    // Parsing is slow, and a log has few days.
    const day = date + zone;
    if (!this.midnights.has(day)) this.midnights.set(day, this.midnight(date, zone, line));
    return (
      (this.midnights.get(day) as number) +
      3600 * hour +
      60 * Number(minutes) +
      Number(seconds.replace(",", "."))
    );
  }

  private midnight(date: string, zone: string, line: number): number {
    const { DateTime } = luxon();
    const year = /\d{4}$/.test(date) ? "yyyy" : "yy";
    let format = `d M ${year}`;
    if (/^\d{4}/.test(date)) format = "yyyy M d";
    else if (/[a-z]/i.test(date)) format = `d MMM ${year}`;
    else if (!date.includes(".")) format = `${this.orderOfDays(date, line)} ${year}`;
    const day = DateTime.fromFormat(date.replace(/[-/.]/g, " "), format, {
      zone: "utc",
      locale: "en-US",
    });
    return DateTime.fromISO(`${day.toISODate()}T00:00${zone}`).toSeconds();
  }

  private orderOfDays(date: string, line: number): string {
    if (this.dayOrder) return this.dayOrder;
    const seen = new Set<string>();
    for (const path of this.paths) {
      for (const text of readLines(path)) {
        const [whole, first, second] = UNCLEAR_DATE.exec(text) ?? [];
        if (Number(first) > 12 || Number(second) > 12) {
          this.dayOrder = Number(first) > 12 ? "d M" : "M d";
          return this.dayOrder;
        }
        if (whole) seen.add(whole);
      }
    }
    // Within one day, the order cannot change any interval.
    if (seen.size > 1)
      throw new InputError(
        `line ${line}: In ${quote(date)}, either the day or the month may come first. Save the dates in the form 2019-05-06.`,
      );
    this.dayOrder = "M d";
    return this.dayOrder;
  }
}

/** What to subtract from a file's times: the first, if they are clock times. */
export const offsetOf = (first: number, timeScale = 1): number =>
  first * Math.max(1, timeScale) > LATEST_PLAIN_TIME ? first : 0;

/** A spreadsheet may save a date-time as days since 1900, which would pass for seconds. */
export function noteDayNumbers(start: number, end: number, notes: Notes): void {
  if (
    start > 30_000 &&
    end < 60_000 &&
    end - start < 60 &&
    [start, end].some((time) => /\.\d{5}/.test(String(time)))
  )
    notes.warn(
      "Its times are read as seconds, but look like a spreadsheet's days. If they are, set timeScale to 86400.",
    );
}

/** The Unix time of a trace's offset, and the simulated seconds for each second of that clock. */
export function clockOf(
  offset: number,
  timeScale: number,
): { origin: number | undefined; pace: number } {
  if (offset > LATEST_UNIX_TIME && timeScale === 1)
    throw new InputError(
      `Times must be in seconds, but the first is ${offset}. If they are milliseconds, set timeScale to 0.001.`,
    );
  let ticks = 1;
  while (offset / ticks > LATEST_UNIX_TIME) ticks *= 1000;
  return {
    origin: offset > LATEST_PLAIN_TIME ? offset / ticks : undefined,
    pace: timeScale * ticks,
  };
}
