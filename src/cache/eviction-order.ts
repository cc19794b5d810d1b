import type { StoredEntry } from "./entry.js";

const goesBefore = (a: StoredEntry, b: StoredEntry): boolean =>
  a.rank < b.rank || (a.rank === b.rank && a.recency < b.recency);

/**
 * Entries by rank, ties to the least recent. Those of rank −Infinity all tie, so they wait in a
 * list at constant cost; the rest are in a binary heap. No victim needs a scan.
 */
export class EvictionOrder {
  private oldest: StoredEntry | undefined = undefined;
  private newest: StoredEntry | undefined = undefined;
  private readonly heap: StoredEntry[] = [];
  private additions = 0;

  first(): StoredEntry {
    return this.oldest ?? this.heap[0];
  }

  /** Adds the entry as the most recent of its rank. */
  add(entry: StoredEntry, rank: number): void {
    entry.recency = this.additions++;
    if (rank === Number.NEGATIVE_INFINITY) {
      entry.older = this.newest;
      if (this.newest) this.newest.newer = entry;
      else this.oldest = entry;
      this.newest = entry;
    } else {
      entry.rank = rank;
      this.heap.push(entry);
      this.settle(entry, this.heap.length - 1);
    }
  }

  remove(entry: StoredEntry): void {
    if (entry.heapIndex < 0) {
      const { older, newer } = entry;
      if (older) older.newer = newer;
      else this.oldest = newer;
      if (newer) newer.older = older;
      else this.newest = older;
      entry.older = entry.newer = undefined;
    } else {
      const last = this.heap.pop() as StoredEntry;
      if (last !== entry) this.settle(last, entry.heapIndex);
      entry.heapIndex = -1;
    }
  }

  /** The entries from the least recently referenced to the most. */
  byRecency(): StoredEntry[] {
    const entries = [...this.heap];
    for (let entry = this.oldest; entry; entry = entry.newer) entries.push(entry);
    return this.heap.length > 0 ? entries.sort((a, b) => a.recency - b.recency) : entries;
  }

  /** Moves an entry up or down the heap from the hole at `start` to its place. */
  private settle(entry: StoredEntry, start: number): void {
    const { heap } = this;
    let hole = start;
    while (hole > 0 && goesBefore(entry, heap[(hole - 1) >> 1])) {
      hole = this.fill(hole, (hole - 1) >> 1);
    }
    for (let child = 2 * hole + 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && goesBefore(heap[child + 1], heap[child])) child++;
      if (!goesBefore(heap[child], entry)) break;
      hole = this.fill(hole, child);
    }
    heap[hole] = entry;
    entry.heapIndex = hole;
  }

  private fill(hole: number, from: number): number {
    const moved = this.heap[from];
    this.heap[hole] = moved;
    moved.heapIndex = hole;
    return from;
  }
}
