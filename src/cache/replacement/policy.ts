import type { Copy, Entry } from "../entry.js";

/** What a policy may know when it picks a victim. */
export interface Pressure {
  readonly now: number;
  /** The copy that needs the room. */
  readonly incoming: Copy;
  /** Uniform on [0, 1), from the run's seed. */
  random(): number;
}

/**
 * A replacement policy. Give `rank` when an entry's worth changes only as it is referenced, and
 * `victim` when it depends on the time or on the other entries.
 */
export interface Replacement {
  readonly name: string;
  /** The name in figures. */
  readonly label: string;
  /** Called at each reference. The lowest rank is evicted first; ties go to the least recent. */
  rank?(entry: Entry): number;
  /** Picks from the entries, which come from the least recently referenced to the most. */
  victim?(entries: readonly Entry[], pressure: Pressure): Entry;
  /** Says in a few words why this entry was the victim. Only a log asks. */
  reason?(victim: Entry, now: number): string;
}

/** Below every other rank. Entries that share it leave in least-recently-used order. */
export const LOWEST_RANK = Number.NEGATIVE_INFINITY;

/** The entry of least worth; of several, the first, which is the least recent. */
export function leastBy(entries: readonly Entry[], worth: (entry: Entry) => number): Entry {
  let victim = entries[0];
  let least = Number.POSITIVE_INFINITY;
  for (const entry of entries) {
    const value = worth(entry);
    if (value >= least) continue;
    victim = entry;
    least = value;
  }
  return victim;
}

/** A number for a `reason`. */
export const rounded = (value: number): number => Number(value.toPrecision(4));
