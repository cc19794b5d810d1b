import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import type { Redis } from "ioredis";
import type { Death, Processes } from "./processes.js";
import { holdersKey, KEEP_SECONDS } from "./redis.js";
import type { Answer, Order } from "./run-process.js";
import { Turns } from "./turns.js";

/** For a run whose process dies. The last is made alone, in case it only lacked the others' memory. */
const MAX_TRIES = 3;
/** A whole worker may die for any reason, so a run is blamed only once several have died with it alone. */
const ALONE_AFTER_WORKERS = 2;
const MAX_WORKERS_LOST = 5;

const ADVICE = "It may need more memory than a worker has, or a plug-in may crash.";

/**
 * Tries a run until it answers, or has shown that it kills what runs it.
 *
 * A worker signs its name in Redis for the length of a try, so the names that remain are those of the dead.
 * BullMQ's count of stalls would also blame a run for an outage, a planned stop, or a neighbour's crash.
 */
export class Tries {
  private readonly name = randomUUID();
  private readonly turns = new Turns();
  private readonly signed = new Set<string>();
  private isExcused = false;

  constructor(
    private readonly redis: Redis,
    private readonly processes: Processes,
    private readonly log: (text: string) => void,
  ) {}

  async answer(key: string, order: Order, signal: AbortSignal): Promise<Answer> {
    const lost = await this.redis.scard(holdersKey(key));
    if (lost >= MAX_WORKERS_LOST)
      return { failure: `${lost} workers died while they ran it. ${ADVICE}` };
    for (let tries = 1; ; tries++) {
      const alone = lost >= ALONE_AFTER_WORKERS || tries === MAX_TRIES;
      const outcome = await this.turns.take(() => this.tryOnce(key, order, signal), { alone });
      signal.throwIfAborted();
      if (!("death" in outcome)) return outcome;
      this.log(
        `The process of a run with seed ${order.task.scenario.seed} died (${outcome.death}).`,
      );
      if (tries === MAX_TRIES)
        return {
          failure: `Its process on ${hostname()} died in each of ${tries} tries (${outcome.death}). ${ADVICE}`,
        };
    }
  }

  /** A worker that was told to stop may be killed before its runs end, and they are not to blame. */
  excuse(): void {
    this.isExcused = true;
    for (const key of this.signed) this.unsign(key);
  }

  private async tryOnce(key: string, order: Order, signal: AbortSignal): Promise<Answer | Death> {
    try {
      if (!this.isExcused) await this.sign(key);
      return await this.processes.run(order, signal);
    } finally {
      this.unsign(key);
    }
  }

  private async sign(key: string): Promise<void> {
    this.signed.add(key);
    await Promise.all([
      this.redis.sadd(holdersKey(key), this.name),
      this.redis.expire(holdersKey(key), KEEP_SECONDS),
    ]);
  }

  private unsign(key: string): void {
    this.signed.delete(key);
    this.redis.srem(holdersKey(key), this.name).catch(() => {});
  }
}
