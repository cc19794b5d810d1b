import type { Point } from "../../scenario/derived.js";

/** News that a node has cached an item, or lost a copy that it had announced. */
export interface Change {
  readonly holder: number;
  /** When the holder joined the network. News of a later stay voids all that came before. */
  readonly stay: number;
  /** For a loss, the change that announced the copy. */
  readonly cancels: Change | undefined;
  /** The item cached; NO_COPY for a loss, and for the news that a node has rejoined. */
  readonly item: number;
  readonly expires: number;
  /** Where the holder was. */
  readonly position: Point;
  /**
   * For each node, its directory's stamp if it has heard this, negated once it has heard of the
   * loss. No node reads another's. Most gossip is old, and is quickest told so from the news itself.
   */
  readonly marks: number[];
}

export const NO_COPY = -1;

const LEAST_LOG = 256;

/** Stamps are only told apart, so their values cannot change a result. */
let stamps = 0;

/**
 * A head's Global Cache State: the copies in the network, as far as it has heard. It hears a
 * hundred changes for each lookup, so news is only logged, and a lookup sifts the log.
 */
export class Directory {
  private stamp = ++stamps;
  /** Each holder's latest stay that has been heard of. */
  private readonly stays: Float64Array;
  private log: Change[] = [];
  /** The log's items, as plain numbers that are quick to scan. */
  private items: number[] = [];
  private pruneAtLength = LEAST_LOG;

  constructor(
    private readonly owner: number,
    nodes: number,
  ) {
    this.stays = new Float64Array(nodes);
  }

  /** Records a change. False if it is no news. */
  learn(change: Change, now: number): boolean {
    const { owner, stamp, stays } = this;
    if (Math.abs(change.marks[owner]) === stamp) return false;
    if (change.stay < stays[change.holder]) return false;

    stays[change.holder] = change.stay;
    change.marks[owner] = stamp;
    if (change.cancels) change.cancels.marks[owner] = -stamp;
    if (change.item !== NO_COPY) {
      this.items.push(change.item);
      if (this.log.push(change) > this.pruneAtLength) this.prune(now);
    }
    return true;
  }

  copiesOf(item: number, now: number): Change[] {
    const { items, log } = this;
    const copies = [];
    for (let at = items.indexOf(item); at >= 0; at = items.indexOf(item, at + 1)) {
      if (this.isValid(log[at], now)) copies.push(log[at]);
    }
    return copies;
  }

  allCopies(now: number): Change[] {
    return this.log.filter((change) => this.isValid(change, now));
  }

  clear(): void {
    this.stamp = ++stamps;
    this.stays.fill(0);
    this.log = [];
    this.items = [];
  }

  private isValid({ holder, stay, expires, marks }: Change, now: number): boolean {
    return expires > now && stay === this.stays[holder] && marks[this.owner] === this.stamp;
  }

  private prune(now: number): void {
    this.log = this.allCopies(now);
    this.items = this.log.map(({ item }) => item);
    this.pruneAtLength = LEAST_LOG + 2 * this.log.length;
  }
}
