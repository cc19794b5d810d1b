import { InputError } from "../scenario/errors.js";
import { findPart } from "../scenario/plugins.js";
import { Cache } from "./cache.js";
import { replacements } from "./replacement/index.js";
import type { Replacement } from "./replacement/policy.js";
import { type CacheEvent, watchCache } from "./steps.js";

/** Requests to one cache. Without `times`, a request's time is its place in the list. */
export interface Trace {
  readonly items: ArrayLike<number>;
  readonly times?: ArrayLike<number>;
}

export interface ReplayResult {
  requests: number;
  hits: number;
  misses: number;
  hitRatio: number | null;
}

/**
 * Belady's bound: evict the item whose next request is farthest away. It needs the future, so it
 * exists only here. Like the other policies it must admit every item that it misses.
 */
function belady(items: ArrayLike<number>, cursor: { readonly index: number }): Replacement {
  const nextUse = new Float64Array(items.length);
  const seenAt = new Map<number, number>();
  for (let index = items.length - 1; index >= 0; index--) {
    nextUse[index] = seenAt.get(items[index]) ?? Number.POSITIVE_INFINITY;
    seenAt.set(items[index], index);
  }
  return {
    name: "belady",
    label: "Belady",
    rank: () => -nextUse[cursor.index],
    reason: () => "the one needed farthest in the future",
  };
}

/** Plays a trace through one cold cache of `capacity` items, with no expiry. */
export function replayTrace(
  { items, times }: Trace,
  replacement: string,
  capacity: number,
  random: () => number,
  report?: (event: CacheEvent) => void,
): ReplayResult {
  if (!Number.isInteger(capacity) || capacity < 0) {
    throw new InputError(`capacity must be a whole number of items from 0 up, not ${capacity}.`);
  }
  const cursor = { index: 0, now: 0 };
  const policy =
    replacement === "belady"
      ? belady(items, cursor)
      : findPart("replacement", replacement, [...replacements, belady([], cursor)], {});
  const cache = new Cache(capacity, policy, cursor, random);
  if (report) watchCache(cache, policy, cursor, report);
  const requests = items.length;
  let hits = 0;
  for (let index = 0; index < requests; index++) {
    cursor.index = index;
    cursor.now = times ? times[index] : index + 1;
    const item = items[index];
    if (cache.reference(item)) hits++;
    else cache.insert({ item, size: 1, expires: Number.POSITIVE_INFINITY, modifiedAt: 0 });
  }
  return { requests, hits, misses: requests - hits, hitRatio: requests ? hits / requests : null };
}
