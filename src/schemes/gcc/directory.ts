import type { Point } from "../../scenario/derived.js";

/** News that a node has cached an item, or evicted it. */
export interface Change {
  readonly holder: number;
  readonly item: number;
  readonly held: boolean;
  /** After this time the copy is gone either way, and so is the news of it. */
  readonly expires: number;
  readonly time: number;
  /** Where the holder was. */
  readonly position: Point;
  /** Counts up through the holder's changes; no two changes of one holder's stay share it. */
  readonly serial: number;
}

/** As the item of a change: the holder has rejoined the network, and holds nothing from before. */
export const EVERYTHING = -1;

const RECENT_SLOTS = 2048;
/** Spreads the holders' serials over those slots. */
const HOLDER_STRIDE = 41;

/** A head's Global Cache State: the latest news that it has heard of each copy in the network. */
export class Directory {
  /** By item × nodes + holder. */
  private readonly latest = new Map<number, Change>();
  /** Each change comes from every neighbouring head. This turns the repeats away cheaply. */
  private readonly recent: (Change | undefined)[] = new Array(RECENT_SLOTS).fill(undefined);
  private pruneAtSize = RECENT_SLOTS;

  constructor(private readonly nodes: number) {}

  /** Records a change. False if it is no news. */
  learn(change: Change, now: number): boolean {
    const slot = (change.holder * HOLDER_STRIDE + change.serial) & (RECENT_SLOTS - 1);
    if (this.recent[slot] === change || change.expires <= now) return false;
    this.recent[slot] = change;

    const key = change.item * this.nodes + change.holder;
    const known = this.latest.get(key);
    if (known !== undefined && !isLater(change, known)) return false;
    this.latest.set(key, change);
    if (this.latest.size > this.pruneAtSize) this.prune(now);
    return true;
  }

  copiesOf(item: number, now: number): Change[] {
    const copies = [];
    for (let holder = 0; holder < this.nodes; holder++) {
      const change = this.latest.get(item * this.nodes + holder);
      if (change !== undefined && this.isValid(change, now)) copies.push(change);
    }
    return copies;
  }

  allCopies(now: number): Change[] {
    return Array.from(this.latest.values()).filter((change) => this.isValid(change, now));
  }

  clear(): void {
    this.latest.clear();
    this.recent.fill(undefined);
  }

  private isValid(change: Change, now: number): boolean {
    if (!change.held || change.expires <= now) return false;
    const emptied = this.latest.get(EVERYTHING * this.nodes + change.holder);
    return emptied === undefined || isLater(change, emptied);
  }

  private prune(now: number): void {
    for (const [key, { expires }] of this.latest) if (expires <= now) this.latest.delete(key);
    this.pruneAtSize = Math.max(RECENT_SLOTS, 2 * this.latest.size);
  }
}

const isLater = (a: Change, b: Change): boolean =>
  a.time > b.time || (a.time === b.time && a.serial > b.serial);
