import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { type Job, keyOf } from "./job.js";
import { Watchdog } from "./queue-watchdog.js";
import {
  addressOf,
  connect,
  lastingFault,
  QUEUE_NAME,
  type Reply,
  replyKey,
  SERVING_KEY,
  TICK_MS,
  WATCHED_JOB,
  wantedChannel,
} from "./redis.js";
import { type Finished, type Runner, RunnerLost, type Task } from "./runner.js";

interface Options {
  fresh?: boolean;
  timeout?: number;
  onWarning(text: string): void;
}

interface Pending {
  readonly job: Job;
  readonly result: Deferred;
  /** A new job is due to be offered once we know that Redis has no reply to it. */
  stage: "new" | "due" | "offered";
  refusals: number;
}

interface Deferred {
  promise: Promise<Finished>;
  resolve(finished: Finished): void;
  reject(error: Error): void;
}

const POLL_MS = 50;
/** Another worker may be able to do what one refused. */
const MAX_REFUSALS = 3;

const jobId = (key: string): string => `run-${key}`;

/** Undefined for what no worker would have written. */
function replyIn(text: string): Reply | undefined {
  try {
    const reply = JSON.parse(text);
    return reply.metrics || "failure" in reply || "refusal" in reply ? reply : undefined;
  } catch {
    return undefined;
  }
}

function deferred(): Deferred {
  const parts = {} as Deferred;
  parts.promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }));
  return parts;
}

/** Asks for replies rather than listening for them, so nothing is missed while the connection is down. */
class QueueRunner implements Runner {
  /** Enough for hundreds of workers, and few enough that a huge sweep does not fill Redis. */
  readonly slots = 2000;
  private readonly queue: Queue;
  private readonly pending = new Map<string, Pending>();
  private readonly watchdog: Watchdog;
  private open = true;

  constructor(
    private readonly redis: Redis,
    /** A connection that subscribes can do nothing else. */
    private readonly subscriber: Redis,
    private readonly address: string,
    private readonly options: Options,
  ) {
    this.queue = new Queue(QUEUE_NAME, {
      connection: redis,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      skipVersionCheck: true,
    });
    this.queue.on("error", () => {});
    this.watchdog = new Watchdog(address, options.onWarning, (reason) => this.giveUp(reason));
    void this.poll();
  }

  run({ job }: Task, signal?: AbortSignal): Promise<Finished> {
    signal?.throwIfAborted();
    const key = keyOf(job as Job);
    const entry = this.pending.get(key) ?? {
      job: job as Job,
      result: deferred(),
      stage: "new",
      refusals: 0,
    };
    this.pending.set(key, entry);
    const stop = (): void => entry.result.reject(signal?.reason);
    signal?.addEventListener("abort", stop);
    return entry.result.promise.finally(() => signal?.removeEventListener("abort", stop));
  }

  async release(): Promise<void> {
    this.open = false;
    this.watchdog.stop();
    this.redis.disconnect();
    this.subscriber.disconnect();
  }

  private async poll(): Promise<void> {
    let checkAt = 0;
    while (this.open) {
      await sleep(POLL_MS);
      try {
        await this.collect();
        await this.offer();
        if (performance.now() > checkAt) {
          await this.check();
          checkAt = performance.now() + TICK_MS;
        }
        this.watchdog.noteContact();
      } catch (error) {
        // Otherwise Redis is restarting or loading its data, and the watchdog ends the wait.
        const fault = lastingFault(error, this.address);
        if (fault) this.giveUp(fault);
      }
    }
  }

  private async collect(): Promise<void> {
    const entries = [...this.pending];
    if (entries.length === 0) return;
    const replies = await this.redis.mget(entries.map(([key]) => replyKey(key)));
    for (const [index, [key, entry]] of entries.entries()) {
      const text = replies[index];
      if (text !== null) await this.settle(key, entry, replyIn(text));
      else if (entry.stage === "new") entry.stage = "due";
    }
  }

  private async offer(): Promise<void> {
    const due = [...this.pending].filter(([, { stage }]) => stage === "due");
    if (due.length === 0) return;
    const name = await this.subscriber.subscribe(...due.map(([key]) => wantedChannel(key))).then(
      () => WATCHED_JOB,
      () => "run",
    );
    const { timeout } = this.options;
    await this.queue.addBulk(
      due.map(([key, { job }]) => ({
        name,
        data: { ...job, timeout },
        opts: { jobId: jobId(key) },
      })),
    );
    for (const [, entry] of due) entry.stage = "offered";
  }

  /** Makes sure that each job has a way to a reply. */
  private async check(): Promise<void> {
    if (this.pending.size === 0) return;
    // Redis may hold all the jobs, and yet have no room for a reply.
    await this.redis.set(`${QUEUE_NAME}:probe`, "", "EX", 1);
    this.watchdog.noteWorkers((await this.redis.exists(SERVING_KEY)) === 1);
    const listed = new Set(await this.queue.getRanges(["waiting", "active"], 0, -1));
    // A job leaves the lists after its reply is written, so one that still has none is lost.
    await this.collect();
    const lost = [...this.pending].filter(
      ([key, { stage }]) => stage === "offered" && !listed.has(jobId(key)),
    );
    await Promise.all(
      lost.map(async ([key, entry]) => {
        // What is left of a job would pass for it. BullMQ does not remove one that a worker holds.
        if (await this.queue.remove(jobId(key))) entry.stage = "due";
      }),
    );
    if (lost.some(([, { stage }]) => stage === "due")) this.watchdog.noteLoss();
  }

  private async settle(key: string, entry: Pending, reply: Reply | undefined): Promise<void> {
    const isLasting = reply && "metrics" in reply && !reply.undeclared;
    // One that was there before this client offered the job is about an earlier attempt.
    const isOutdated = entry.stage !== "offered" && (!isLasting || this.options.fresh);
    if (!isLasting || isOutdated) {
      await this.redis.del(replyKey(key));
      entry.stage = "due";
    }
    if (!reply || isOutdated) return;
    this.watchdog.noteReply();
    if ("refusal" in reply && ++entry.refusals < MAX_REFUSALS) return;
    this.pending.delete(key);
    this.subscriber.unsubscribe(wantedChannel(key)).catch(() => {});
    if ("metrics" in reply) entry.result.resolve(reply);
    else
      entry.result.reject(
        "refusal" in reply ? new RunnerLost(reply.refusal) : new Error(reply.failure),
      );
  }

  private giveUp(reason: string): void {
    const error = new RunnerLost(`${reason} Run the sweep again to go on.`);
    for (const { result } of this.pending.values()) result.reject(error);
  }
}

export async function onQueue(url: string, options: Options): Promise<Runner> {
  const redis = await connect(url, options.onWarning);
  const subscriber = redis.duplicate().on("error", () => {});
  return new QueueRunner(redis, subscriber, addressOf(url), options);
}
