import * as z from "zod/mini";
import { ends, type Size, splitUnit, toBytes } from "./units.js";

/** What a key accepts, as a check and in words. No zod type shows, so cells type-check quickly. */
export interface Rule<T> {
  readonly expects: string;
  readonly choices?: readonly string[];
  accepts(value: unknown): value is T;
}

/** A list of `[x, y]` pairs. Loosely typed, because a cell infers `number[][]` for one. */
export type Points = readonly (readonly number[])[];

const MAX_COORDINATE = 1e7;
const MAX_ITEM_BYTES = 1e9;

function rule<T>(expects: string, schema: z.ZodMiniType): Rule<T> {
  return { expects, accepts: (value): value is T => schema.safeParse(value).success };
}

const show = (limit: number): string => limit.toLocaleString("en-US", { maximumFractionDigits: 6 });
const bounded = (low: number, high: number): z.ZodMiniType<number> =>
  z.number().check(z.gte(low), z.lte(high));

export function between(low: number, high: number): Rule<number> {
  return rule(`a number from ${show(low)} to ${show(high)}`, bounded(low, high));
}

export function whole(low: number, high: number): Rule<number> {
  const schema = z.int().check(z.gte(low), z.lte(high));
  return rule(`a whole number from ${show(low)} to ${show(high)}`, schema);
}

export function oneOf(...choices: string[]): Rule<string> {
  return { ...rule<string>(`one of ${choices.join(", ")}`, z.enum(choices)), choices };
}

export function either<A, B>(first: Rule<A>, second: Rule<B>): Rule<A | B> {
  return {
    expects: `${first.expects}, or ${second.expects}`,
    accepts: (value): value is A | B => first.accepts(value) || second.accepts(value),
  };
}

export function orNull<T>(inner: Rule<T>): Rule<T | null> {
  return either(inner, rule<null>("null", z.null()));
}

/** A fixed value, or `[low, high]` for a uniform draw. */
export function orRange<T extends Size>(inner: Rule<T>): Rule<T | readonly T[]> {
  const end = z.custom<T>(inner.accepts);
  const ordered = (pair: readonly Size[]): boolean => {
    const shares = ends(pair)
      .map((size) => splitUnit(String(size)))
      .filter((parts) => parts?.unit === "%");
    // A share of the database can be ordered only against another.
    const [low, high] =
      shares.length === 2 ? shares.map((parts) => parts?.amount ?? 0) : ends(pair).map(toBytes);
    return low <= high;
  };
  const range = z.tuple([end, end]).check(z.refine(ordered));
  return either(inner, rule<readonly T[]>("[low, high] with low at most high", range));
}

export const flag: Rule<boolean> = rule("true or false", z.boolean());

export const name: Rule<string> = rule("a name", z.string());

export const path: Rule<string> = rule("a file's path", z.string().check(z.minLength(1)));

const coordinate = bounded(-MAX_COORDINATE, MAX_COORDINATE);

export const points: Rule<Points> = rule(
  "a list of [x, y] points in metres",
  z.array(z.tuple([coordinate, coordinate])),
);

const id = z.int().check(z.gte(0));

export const script: Rule<Points> = rule(
  "a list of [time, node, item], none negative",
  z.array(z.tuple([bounded(0, Number.MAX_VALUE), id, id])),
);

export const byteSize: Rule<Size> = rule(
  'a size from 1 B to 1 GB, in bytes or as in "10KB"',
  z
    .union([z.int(), z.string()])
    .check(z.refine((size) => toBytes(size) >= 1 && toBytes(size) <= MAX_ITEM_BYTES)),
);

export const capacity: Rule<Size> = rule(
  'a number of items from 0 up, a share of the database from "0%" to "100%", or bytes as in "400KB"',
  z.union([
    bounded(0, Number.MAX_SAFE_INTEGER),
    z.string().check(
      z.refine((text) => {
        const parts = splitUnit(text);
        return parts !== undefined && (parts.unit !== "%" || parts.amount <= 100);
      }),
    ),
  ]),
);
