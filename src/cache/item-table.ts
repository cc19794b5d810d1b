import type { StoredEntry } from "./entry.js";

/**
 * Entries by item, and in the order they were added. Every request looks in about ten caches, and
 * chaining the entries themselves is a few times quicker at that than a Map.
 */
export class ItemTable {
  size = 0;
  private buckets: (StoredEntry | undefined)[] = new Array(64).fill(undefined);
  private first: StoredEntry | undefined = undefined;
  private last: StoredEntry | undefined = undefined;

  get(item: number): StoredEntry | undefined {
    let entry = this.buckets[this.bucketOf(item)];
    while (entry !== undefined && entry.item !== item) entry = entry.nextInBucket;
    return entry;
  }

  add(entry: StoredEntry): void {
    if (4 * ++this.size > this.buckets.length) {
      this.buckets = new Array(2 * this.buckets.length).fill(undefined);
      for (const earlier of this.values()) this.chain(earlier);
    }
    this.chain(entry);
    entry.previousAdded = this.last;
    if (this.last) this.last.nextAdded = entry;
    else this.first = entry;
    this.last = entry;
  }

  delete(entry: StoredEntry): void {
    this.size--;
    const bucket = this.bucketOf(entry.item);
    let ahead = this.buckets[bucket] as StoredEntry;
    if (ahead === entry) this.buckets[bucket] = entry.nextInBucket;
    else {
      while (ahead.nextInBucket !== entry) ahead = ahead.nextInBucket as StoredEntry;
      ahead.nextInBucket = entry.nextInBucket;
    }
    const { previousAdded, nextAdded } = entry;
    if (previousAdded) previousAdded.nextAdded = nextAdded;
    else this.first = nextAdded;
    if (nextAdded) nextAdded.previousAdded = previousAdded;
    else this.last = previousAdded;
    entry.nextInBucket = entry.previousAdded = entry.nextAdded = undefined;
  }

  values(): StoredEntry[] {
    const entries = [];
    for (let entry = this.first; entry; entry = entry.nextAdded) entries.push(entry);
    return entries;
  }

  private chain(entry: StoredEntry): void {
    const bucket = this.bucketOf(entry.item);
    entry.nextInBucket = this.buckets[bucket];
    this.buckets[bucket] = entry;
  }

  /** Multiplying spreads ids that share their low bits, such as disk block numbers. */
  private bucketOf(item: number): number {
    return Math.imul(item, 0x9e3779b1) >>> (Math.clz32(this.buckets.length) + 1);
  }
}
