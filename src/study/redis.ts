import { Redis } from "ioredis";
import { InputError } from "../base/errors.js";
import type { Job } from "./job.js";
import type { Answer } from "./run-process.js";

export const QUEUE_NAME = "coopcache-v1";

/** The queue's waits are multiples of this, so that tests can shorten them all. */
export const TICK_MS = Number(process.env.COOPCACHE_QUEUE_TICK_MS) || 1000;

/** How long Redis keeps what we know of a run, for a client that has gone away. */
export const KEEP_SECONDS = 7 * 24 * 3600;

/** Exists while any worker renews it. Only an administrator may list Redis's clients, and a frozen one is listed too. */
export const SERVING_KEY = `${QUEUE_NAME}:serving`;

/** The set of workers that have begun a run and not ended it. */
export const holdersKey = (key: string): string => `${QUEUE_NAME}:holders:${key}`;

/** Where a worker leaves its answer to a job, for whichever client asks. */
export const replyKey = (key: string): string => `${QUEUE_NAME}:reply:${key}`;

/**
 * A client subscribes to this channel while it waits for a job. Nothing is sent on it, but Redis ends
 * the subscription when the client dies, and so a worker can tell that nobody wants the job.
 */
export const wantedChannel = (key: string): string => `${QUEUE_NAME}:wanted:${key}`;

/** The name of the jobs whose clients do so. Some may not use channels, and the first release's did not. */
export const WATCHED_JOB = "watched-run";

/** A job, with the sweep's limit in seconds if it has one. */
export type Offer = Job & { readonly timeout?: number };

export type Reply = Answer | { refusal: string };

const CONNECT_MS = 4000;
const RECONNECT_MS = TICK_MS / 2;

/** What is wrong with a URL, in words that repeat none of it: any part may be a password. */
function faultIn(url: string): string | undefined {
  const [, scheme, rest] = /^(?:([a-z][a-z\d+.-]*):\/\/)?(.*)$/is.exec(
    url.trim(),
  ) as RegExpExecArray;
  if (url.trim() === "") return "is empty";
  if (!/^rediss?$/i.test(scheme ?? "")) return "must start with redis:// or rediss://";
  const afterPassword = rest.lastIndexOf("@") + 1;
  if (/[/?#]|%(?![\da-f]{2})/i.test(rest.slice(0, afterPassword)) && !/[?&]password=/.test(rest))
    return "has one of / ? # % in its password. Write them as %2F %3F %23 %25";
  if (/^([:/?]|$)/.test(rest.slice(afterPassword))) return "names no host";
  if (!URL.canParse(url))
    return URL.canParse(`redis://${rest.slice(afterPassword).replace(/:[^\]]*$/, "")}`)
      ? "must have a port from 1 to 65535"
      : "has a host name that is not valid";
  if (!/^\/?\d*$/.test(new URL(url).pathname))
    return "may have only a database's number after the port";
  return undefined;
}

/** The server's address without the password. Only this is ever shown. */
export function addressOf(url: string): string {
  const fault = faultIn(String(url));
  if (fault)
    throw new InputError(`The queue's URL ${fault}. An example is redis://:PASSWORD@HOST:6379.`);
  const { hostname, port } = new URL(url);
  return `${hostname}:${port || 6379}`;
}

const CAUSES: Record<string, string> = {
  ECONNREFUSED: "nothing is listening there (ECONNREFUSED). Start redis-server, or check the port",
  ENOTFOUND: "there is no such host",
  EAI_AGAIN: "the host's name cannot be looked up",
};

/** Fails within seconds if the server cannot be reached. Once connected, it reconnects for ever. */
export async function connect(url: string, warn: (text: string) => void): Promise<Redis> {
  const address = addressOf(url);
  const redis = new Redis(url, {
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
    // It needs INFO, which not every user may run.
    enableReadyCheck: false,
  });
  let timer: NodeJS.Timeout | undefined;
  let info: string;
  try {
    info = await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error("no answer")), CONNECT_MS);
      // This listener stays, so later errors are left to the reconnection.
      redis.on("error", reject);
      redis.once("ready", () => redis.info().then(resolve, () => resolve("")));
    });
  } catch (error) {
    redis.disconnect();
    const { code = "", message } = error as NodeJS.ErrnoException;
    const cause = /AUTH|WRONGPASS/.test(message)
      ? "the password is wrong or missing"
      : (CAUSES[code] ??
        (code || (/DB index/.test(message) ? "it has no such database" : "no answer")));
    throw new Error(`Cannot use Redis at ${address}: ${cause}.`);
  } finally {
    clearTimeout(timer);
  }
  // BullMQ's own checks fail without INFO, and print their warning once for each connection.
  if (/^redis_version:[1-4]\./m.test(info)) {
    redis.disconnect();
    throw new Error(`Cannot use Redis at ${address}: the queue needs version 5 or later.`);
  }
  const policy = /^maxmemory_policy:(\S+)/m.exec(info)?.[1];
  if (policy && policy !== "noeviction")
    warn(
      `Redis at ${address} has the eviction policy ${policy}, so it may drop jobs when it is full. Start it with --maxmemory-policy noeviction.`,
    );
  return redis;
}

const LASTING_FAULTS: [RegExp, string][] = [
  [/\bOOM\b/, "is out of memory. Raise its maxmemory, or empty it"],
  [
    /\bMISCONF\b/,
    "cannot save to its disk, and refuses to write. Free some space, or start it with --save ''",
  ],
  [/\bREADONLY\b/, "is a read-only replica. Use its primary"],
  [/\bNOREPLICAS\b/, "has too few replicas, and refuses to write. Lower its min-replicas-to-write"],
  [/\b(NOAUTH|WRONGPASS)\b/, "does not take the password. Correct the queue's URL"],
  [/\bWRONGTYPE\b/, "holds other data under the queue's keys. Use another database, or empty it"],
  [
    /\bNOPERM\b|user executing the script|ACL failure/,
    "does not let this user run the queue's commands. Give it ~* &* +@all -@dangerous",
  ],
];

/** Words for an error from Redis that waiting will not mend; undefined for any other. */
export function lastingFault(error: unknown, address: string): string | undefined {
  const words = LASTING_FAULTS.find(([sign]) => sign.test(String(error)))?.[1];
  return words && `Redis at ${address} ${words}.`;
}
