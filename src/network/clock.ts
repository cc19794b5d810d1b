import { TimeQueue } from "../cache/time-queue.js";

const MAX_EVENTS_AT_ONCE = 20_000_000;

/** Simulated time and its events. Events of the same instant run in the order they were set. */
export class Clock {
  now = 0;
  private eventsThisInstant = 0;
  private readonly events = new TimeQueue<() => void>();

  at(time: number, action: () => void): void {
    // Written so that NaN fails too.
    if (!(time >= this.now))
      throw new RangeError(`Cannot set a timer for ${time} at ${this.now} s.`);
    this.events.push(time, action);
  }

  after(delay: number, action: () => void): void {
    this.at(this.now + delay, action);
  }

  /** Runs every event before `end`, and leaves the clock there. */
  runUntil(end: number): void {
    while (this.events.nextTime < end) this.step();
    this.now = end;
  }

  runWhile(unfinished: () => boolean): void {
    while (this.events.size > 0 && unfinished()) this.step();
  }

  private step(): void {
    this.eventsThisInstant = this.events.nextTime === this.now ? this.eventsThisInstant + 1 : 0;
    if (this.eventsThisInstant > MAX_EVENTS_AT_ONCE)
      throw new RangeError("The clock has stopped: a timer keeps setting itself with no delay.");
    this.now = this.events.nextTime;
    this.events.pop()();
  }
}
