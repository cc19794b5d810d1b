import type { Worker } from "bullmq";
import type { Redis } from "ioredis";
import { lastingFault, SERVING_KEY, TICK_MS } from "./redis.js";

/** How long a worker's sign of life lasts. It gives one at each tick. */
const SERVING_MS = 3 * TICK_MS;
/** A fault that has not come again for this long is over. */
const RECOVERY_MS = 7 * TICK_MS;

/** Tells clients that a worker is serving, unless Redis refuses it the means. Then it tells its own user. */
export function showLife(
  worker: Worker,
  redis: Redis,
  address: string,
  log: (text: string) => void,
): NodeJS.Timeout {
  let lastFault: string | undefined;
  let healthyAt = 0;
  const report = (error: Error): void => {
    const fault = lastingFault(error, address);
    // BullMQ would ask again at once, and for ever.
    if (fault || /\bLOADING\b/.test(error.message)) void worker.pause(true);
    // Lost connections and lost locks mend themselves.
    if (!fault) return;
    if (fault !== lastFault || performance.now() > healthyAt) log(fault);
    lastFault = fault;
    healthyAt = performance.now() + RECOVERY_MS;
  };
  worker.on("error", report).on("failed", (_, error) => report(error));
  return setInterval(() => {
    if (worker.isPaused()) void worker.resume();
    if (redis.status === "ready" && performance.now() > healthyAt)
      redis.set(SERVING_KEY, "", "PX", SERVING_MS).catch(report);
  }, TICK_MS);
}
