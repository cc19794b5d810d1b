import { TICK_MS } from "./redis.js";

/** These count ticks and checks, not time, so a client that was itself asleep blames nobody. */
const PATIENCE = 10;
const LONGEST_OUTAGE = 300;
const MAX_LOSSES = 10;

/** Speaks up when a sweep on the queue gets nowhere. */
export class Watchdog {
  private readonly timer = setInterval(() => this.tick(), TICK_MS);
  private silentTicks = 0;
  private checksWithoutWorker = 0;
  private lossesSinceReply = 0;

  constructor(
    private readonly address: string,
    private readonly warn: (text: string) => void,
    private readonly giveUp: (reason: string) => void,
  ) {}

  stop(): void {
    clearInterval(this.timer);
  }

  noteContact(): void {
    if (this.silentTicks >= PATIENCE) this.warn(`Redis at ${this.address} answers again.`);
    this.silentTicks = 0;
  }

  /** There is no limit to this wait, since a cluster may take hours to start a worker. */
  noteWorkers(areServing: boolean): void {
    if (areServing) {
      if (this.checksWithoutWorker >= PATIENCE) this.warn("A worker has come. The sweep goes on.");
      this.checksWithoutWorker = 0;
    } else if (++this.checksWithoutWorker === PATIENCE) {
      this.warn(
        `No worker is serving the queue at ${this.address}, so the sweep waits. Start one with coopcache worker, or see what those that ran have printed.`,
      );
    }
  }

  noteReply(): void {
    this.lossesSinceReply = 0;
  }

  noteLoss(): void {
    if (++this.lossesSinceReply < MAX_LOSSES) return;
    this.giveUp(
      `Redis at ${this.address} keeps losing the sweep's jobs or their results. Set its maxmemory-policy to noeviction, and see what the workers have printed.`,
    );
  }

  private tick(): void {
    const longest = `${(LONGEST_OUTAGE * TICK_MS) / 60_000} minutes`;
    if (++this.silentTicks === PATIENCE)
      this.warn(`Redis at ${this.address} does not answer. The sweep waits up to ${longest}.`);
    if (this.silentTicks >= LONGEST_OUTAGE)
      this.giveUp(`Redis at ${this.address} has not answered for ${longest}.`);
  }
}
