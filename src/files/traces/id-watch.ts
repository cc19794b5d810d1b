// In a folder, a file is taken for one node. A column of ids that was passed over may show that it holds several.
import { hypot } from "../../base/math.js";
import { areSimultaneous, type Span } from "./track-sense.js";

const MAX_IDS = 1000;

interface Seen extends Span {
  readonly x: number;
  readonly y: number;
}

export class IdWatch {
  private readonly byId = new Map<string, Seen>();
  private last: Seen | undefined = undefined;
  /** The steps from one row of an id to its next, and those between rows of two ids. */
  private readonly own = { length: 0, count: 0 };
  private readonly between = { length: 0, count: 0 };

  add(id: string, time: number, x: number, y: number): void {
    const { byId, last } = this;
    const earlier = byId.get(id);
    if (earlier === undefined && byId.size === MAX_IDS) return;
    const note = (steps: typeof this.own, start: Seen): void => {
      steps.length += hypot(x - start.x, y - start.y);
      steps.count++;
    };
    if (earlier) note(this.own, earlier);
    if (last && last !== earlier) note(this.between, last);
    const { from = time, to = time } = earlier ?? {};
    this.last = { from: Math.min(from, time), to: Math.max(to, time), x, y };
    byId.set(id, this.last);
  }

  /** Trips do not overlap. A counter that starts afresh each day does, but its rows lie nearer to the next than to their own. */
  get showsSeveralNodes(): boolean {
    const { own, between } = this;
    return (
      own.length / own.count < between.length / between.count &&
      areSimultaneous([...this.byId.values()])
    );
  }
}
