import type { Point } from "../../scenario/derived.js";

/** News that a node has cached an item, or lost a copy that it had announced. */
export interface Change {
  readonly holder: number;
  /** When the holder joined the network. News of a later stay voids all that came before. */
  readonly stay: number;
  /** Numbers the changes of one stay, from 0. */
  readonly serial: number;
  /** For a loss, the serial of the change that announced the copy; otherwise NO_COPY. */
  readonly cancels: number;
  /** The item cached; NO_COPY for a loss, and for the news that a node has rejoined. */
  readonly item: number;
  readonly expires: number;
  /** Where the holder was. */
  readonly position: Point;
}

export const NO_COPY = -1;

const UNHEARD = 0;
const HEARD = 1;
const CANCELLED = 2;
const LEAST_LOG = 256;

/** What has been heard of one holder: a mark for each of its serials. */
interface Hearsay {
  readonly stay: number;
  marks: Uint8Array;
}

/**
 * A head's Global Cache State: the copies in the network, as far as it has heard. It hears a
 * hundred changes for each lookup, so news is only logged, and a lookup sifts the log.
 */
export class Directory {
  private byHolder: (Hearsay | undefined)[] = [];
  private log: Change[] = [];
  /** The log's items, as plain numbers that are quick to scan. */
  private items: number[] = [];
  private pruneAtLength = LEAST_LOG;

  /** Records a change. False if it is no news. */
  learn(change: Change, now: number): boolean {
    const { holder, stay, serial } = change;
    let hearsay = this.byHolder[holder];
    if (hearsay === undefined || hearsay.stay < stay) {
      hearsay = { stay, marks: new Uint8Array(2 * serial + 16) };
      this.byHolder[holder] = hearsay;
    }
    if (hearsay.stay > stay) return false;
    if (serial >= hearsay.marks.length) hearsay.marks = grown(hearsay.marks, 2 * serial);
    if (hearsay.marks[serial] !== UNHEARD) return false;

    hearsay.marks[serial] = HEARD;
    if (change.cancels !== NO_COPY) hearsay.marks[change.cancels] = CANCELLED;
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
    this.byHolder = [];
    this.log = [];
    this.items = [];
  }

  private isValid({ holder, stay, serial, expires }: Change, now: number): boolean {
    const hearsay = this.byHolder[holder] as Hearsay;
    return expires > now && hearsay.stay === stay && hearsay.marks[serial] === HEARD;
  }

  private prune(now: number): void {
    this.log = this.allCopies(now);
    this.items = this.log.map(({ item }) => item);
    this.pruneAtLength = LEAST_LOG + 2 * this.log.length;
  }
}

function grown(marks: Uint8Array, length: number): Uint8Array {
  const longer = new Uint8Array(length);
  longer.set(marks);
  return longer;
}
