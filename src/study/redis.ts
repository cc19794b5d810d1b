import { Redis } from "ioredis";
import { InputError } from "../scenario/errors.js";
import type { Metrics } from "../simulation/metrics.js";

export const QUEUE_NAME = "coopcache-v1";

/** Where a worker leaves its answer to a job, for whichever client asks. */
export const replyKey = (key: string): string => `${QUEUE_NAME}:reply:${key}`;

export type Reply = { metrics: Metrics } | { failure: string } | { refusal: string };

const CONNECT_MS = 4000;
const RECONNECT_MS = 500;

/** The server's address without the password. Only this is ever shown. */
export function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed && /^rediss?:$/.test(parsed.protocol) && parsed.hostname)
    return `${parsed.hostname}:${parsed.port || 6379}`;
  throw new InputError(
    "The queue must be a URL such as redis://HOST:6379 or redis://:PASSWORD@HOST:6379.",
  );
}

/** Fails within seconds if the server cannot be reached. Once connected, it reconnects for ever. */
export async function connect(url: string): Promise<Redis> {
  const address = addressOf(url);
  const redis = new Redis(url, { maxRetriesPerRequest: null, retryStrategy: () => RECONNECT_MS });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error("no answer")), CONNECT_MS);
      // This listener stays, so later errors are left to the reconnection.
      redis.once("ready", resolve).on("error", reject);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = /AUTH|WRONGPASS/.test(message)
      ? "the password is wrong or missing"
      : (code ?? "no answer");
    throw new Error(`Cannot use Redis at ${address}: ${cause}.`);
  } finally {
    clearTimeout(timer);
  }
}
