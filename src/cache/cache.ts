import { type Copy, type Entry, StoredEntry } from "./entry.js";
import { EvictionOrder } from "./eviction-order.js";
import { ItemTable } from "./item-table.js";
import { LOWEST_RANK, type Replacement } from "./replacement/policy.js";
import { TimeQueue } from "./time-queue.js";

/** `replaced`: a fresher copy of the same item took its place. */
export type Removal = "evicted" | "expired" | "replaced";

/** One node's store. It counts bytes, and never shows an expired copy. */
export class Cache {
  /** Told of each reference after the first, when a log is kept. */
  onReference: ((entry: Entry) => void) | undefined = undefined;
  /** Items that are never stored here: a node needs no copy of what it owns. */
  refuses: ((item: number) => boolean) | undefined = undefined;
  private used = 0;
  private insertions = 0;
  private readonly byItem = new ItemTable();
  private readonly order = new EvictionOrder();
  /** Items by expiry. Those that were evicted are skipped when their time comes. */
  private readonly expiries = new TimeQueue<number>();
  private readonly addListeners: ((entry: Entry) => void)[] = [];
  private readonly removeListeners: ((entry: Entry, why: Removal) => void)[] = [];

  constructor(
    readonly capacity: number,
    private readonly policy: Replacement,
    private readonly clock: { readonly now: number },
    private readonly random: () => number,
  ) {}

  get freeSpace(): number {
    this.dropExpired();
    return this.capacity - this.used;
  }

  /** Looks without counting a reference. */
  peek(item: number): Entry | undefined {
    this.dropExpired();
    return this.byItem.get(item);
  }

  has(item: number): boolean {
    return this.peek(item) !== undefined;
  }

  /** Looks, and counts a reference if the item is there. */
  reference(item: number): Entry | undefined {
    this.dropExpired();
    const entry = this.byItem.get(item);
    if (entry === undefined) return undefined;
    entry.references++;
    entry.previousReference = entry.lastReference;
    entry.lastReference = this.clock.now;
    this.order.remove(entry);
    this.enqueue(entry);
    this.onReference?.(entry);
    return entry;
  }

  /** The entries, from the first cached to the last. */
  entries(): Entry[] {
    this.dropExpired();
    return this.byItem.values();
  }

  /** Records that the item has just been sent to a node `hops` away. */
  updateDistance(item: number, hops: number): void {
    const entry = this.byItem.get(item);
    if (entry === undefined) return;
    entry.hops = Math.min(entry.hops, hops);
    entry.hopsUpdatedAt = this.clock.now;
  }

  /**
   * Stores a copy that came over `hops` hops, evicting as needed. False if it has expired, cannot
   * fit, is refused, or is no fresher than the one held.
   */
  insert(copy: Copy, hops = 1): boolean {
    const { now } = this.clock;
    if (!(copy.size > 0)) throw new TypeError("insert needs a copy, such as an answer's `copy`.");
    if (copy.size > this.capacity || copy.expires <= now || this.refuses?.(copy.item)) return false;
    this.dropExpired();
    const held = this.byItem.get(copy.item);
    if (held !== undefined) {
      const isFresher =
        copy.modifiedAt === held.modifiedAt
          ? copy.expires > held.expires
          : copy.modifiedAt > held.modifiedAt;
      if (!isFresher) return false;
      this.remove(held, "replaced");
    }
    while (this.used + copy.size > this.capacity) this.remove(this.victim(copy), "evicted");

    const entry = new StoredEntry(copy, now, this.insertions++, hops);
    this.byItem.add(entry);
    this.used += entry.size;
    this.enqueue(entry);
    if (entry.expires < Number.POSITIVE_INFINITY) this.watchExpiry(entry);
    for (const listener of this.addListeners) listener(entry);
    return true;
  }

  /** Every look at the cache does this first; call it to have listeners told on time. */
  dropExpired(): void {
    while (this.expiries.nextTime <= this.clock.now) {
      const due = this.expiries.nextTime;
      const entry = this.byItem.get(this.expiries.pop());
      if (entry?.expires === due) this.remove(entry, "expired");
    }
  }

  onAdd(listener: (entry: Entry) => void): void {
    this.addListeners.push(listener);
  }

  onRemove(listener: (entry: Entry, why: Removal) => void): void {
    this.removeListeners.push(listener);
  }

  private enqueue(entry: StoredEntry): void {
    this.order.add(entry, this.policy.rank ? this.policy.rank(entry) : LOWEST_RANK);
  }

  private victim(incoming: Copy): StoredEntry {
    if (!this.policy.victim) return this.order.first();
    const pressure = { now: this.clock.now, incoming, random: this.random };
    return this.policy.victim(this.order.byRecency(), pressure) as StoredEntry;
  }

  private remove(entry: StoredEntry, why: Removal): void {
    this.byItem.delete(entry);
    this.order.remove(entry);
    this.used -= entry.size;
    for (const listener of this.removeListeners) listener(entry, why);
  }

  private watchExpiry(entry: StoredEntry): void {
    this.expiries.push(entry.expires, entry.item);
    // Under a long TTL the evicted items would pile up for the whole run.
    if (this.expiries.size < 4 * this.byItem.size + 64) return;
    this.expiries.clear();
    for (const live of this.byItem.values()) this.expiries.push(live.expires, live.item);
  }
}
