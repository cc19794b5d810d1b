import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "bullmq";
import { loadedPluginFile } from "../files/plugin-file.js";
import { traceChecksum } from "../files/traces/reader.js";
import { claimantOf } from "../plugins/keys.js";
import { allPlugins } from "../plugins/register.js";
import type { FullScenario } from "../scenario/keys.js";
import { TRACE_KEYS } from "../scenario/traces.js";
import { checkScenario } from "../simulation/simulate.js";
import { type Job, keyOf, modelVersion } from "./job.js";
import { Processes } from "./processes.js";
import { showLife } from "./queue-pulse.js";
import { Tries } from "./queue-tries.js";
import {
  addressOf,
  connect,
  holdersKey,
  KEEP_SECONDS,
  type Offer,
  QUEUE_NAME,
  type Reply,
  replyKey,
  TICK_MS,
  WATCHED_JOB,
  wantedChannel,
} from "./redis.js";
import { onThreads, type ThreadOptions } from "./threads.js";

export interface WorkerOptions extends ThreadOptions {
  /** The only traces that this worker will open. Jobs name them by checksum. */
  traces: readonly string[];
  log(text: string): void;
}

/** A job whose worker has not renewed its lock for this long goes to another. */
const LOCK_MS = 10 * TICK_MS;
/** How long a stopping worker waits for Redis to take its last replies. */
const FAREWELL_MS = 2 * TICK_MS;

function reasonToRefuse(
  { model, plugins, scenario }: Job,
  traces: ReadonlyMap<string, string>,
): string | undefined {
  if (model !== modelVersion())
    return `it runs version ${modelVersion()} of the model, and the job needs ${model}`;
  const own = allPlugins().map(({ kind, definition, file }) => ({
    isInEveryRun: kind === "metric" && !("optIn" in definition && definition.optIn),
    ...loadedPluginFile(file as string),
  }));
  if (plugins.some((wanted) => !own.some(({ key }) => key === wanted))) {
    return "its plug-in files are not the job's. Start it with --plugin and the same files and packages";
  }
  if (own.some(({ isInEveryRun, key }) => isInEveryRun && !plugins.includes(key))) {
    return "its plug-in files add a metric that the job does not have";
  }
  const contested = Object.keys(scenario).find((key) => {
    const file = claimantOf(key)?.file;
    return file !== undefined && !plugins.includes(loadedPluginFile(file).key);
  });
  if (contested) return `its plug-in files have a parameter ${contested}, and the job means ours`;
  const missing = TRACE_KEYS.find(
    (key) => scenario[key] !== null && !traces.has(scenario[key] as string),
  );
  return missing && `it lacks the job's ${missing}. Start it with --trace and the same file`;
}

/** Serves runs from the queue, with the plug-ins already loaded. The result stops it, once its runs are done. */
export async function serveQueue(
  url: string,
  options: WorkerOptions,
): Promise<() => Promise<void>> {
  const traces = new Map(options.traces.map((path) => [traceChecksum(path), path]));
  const pluginFiles = [...new Set(allPlugins().map(({ file }) => file as string))].map(
    loadedPluginFile,
  );
  // This checks the options, and starts no thread.
  const { slots } = onThreads(pluginFiles, options);
  const redis = await connect(url, options.log);
  const processes = new Processes();
  const tries = new Tries(redis, processes, options.log);

  async function replyTo({ timeout: wish, ...job }: Offer, signal: AbortSignal): Promise<Reply> {
    const reason = reasonToRefuse(job, traces);
    if (reason) {
      options.log(`Refused a job: ${reason}.`);
      // Keeps a worker that refuses everything from taking the jobs of those that could do them.
      await sleep(TICK_MS);
      return { refusal: `The worker on ${hostname()} refused a job: ${reason}.` };
    }
    const paths = TRACE_KEYS.map((key) => [key, traces.get(job.scenario[key] as string) ?? null]);
    let scenario: FullScenario;
    try {
      // What comes from the queue is input like any other, and this machine has limits of its own.
      scenario = checkScenario({ ...job.scenario, ...Object.fromEntries(paths) });
    } catch (error) {
      return { failure: (error as Error).message };
    }
    const timeout = wish ? Math.min(wish, options.timeout ?? wish) : options.timeout;
    return tries.answer(keyOf(job), { task: { scenario, job }, pluginFiles, timeout }, signal);
  }

  async function serve(key: string, name: string, offer: Offer): Promise<void> {
    const isWanted = async (): Promise<boolean> =>
      name !== WATCHED_JOB ||
      (await redis.pubsub("NUMSUB", wantedChannel(key)).catch(() => []))[1] !== 0;
    // A client that was only reconnecting offers the job again.
    if (!(await isWanted())) return;
    const unwanted = new AbortController();
    let misses = 0;
    const watch = setInterval(async () => {
      misses = redis.status !== "ready" || (await isWanted()) ? 0 : misses + 1;
      // After a restart of Redis, the client may be back a moment later than we are.
      if (misses > 1) unwanted.abort();
    }, TICK_MS);
    const reply = await replyTo(offer, unwanted.signal).finally(() => clearInterval(watch));
    await Promise.all([
      redis.del(holdersKey(key)),
      redis.set(replyKey(key), JSON.stringify(reply), "EX", KEEP_SECONDS),
    ]);
  }

  const inHand = new Map<string, Promise<void>>();
  async function take({ name, data }: { name: string; data: Offer }): Promise<void> {
    // Redis has lost all of the job but its place in the list. Its client will offer it again.
    if (!data?.scenario) return;
    const key = keyOf(data);
    // A job also comes again if Redis loses it while it is in hand.
    if (!inHand.has(key))
      inHand.set(
        key,
        serve(key, name, data).finally(() => inHand.delete(key)),
      );
    await inHand.get(key);
  }

  const worker = new Worker(QUEUE_NAME, take, {
    connection: redis,
    concurrency: slots,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 2,
    drainDelay: LOCK_MS / 2 / 1000,
    runRetryDelay: TICK_MS,
    // `Tries` decides when to give up.
    maxStalledCount: Number.MAX_SAFE_INTEGER,
    removeOnComplete: { count: 0 },
    removeOnFail: { count: 0 },
    skipVersionCheck: true,
  });
  const address = addressOf(url);
  const pulse = showLife(worker, redis, address, options.log);
  redis.on("ready", () => options.log("Reconnected."));
  options.log(
    `Serving the queue at ${address} on ${slots} threads, with version ${modelVersion()} of the model.`,
  );
  return async () => {
    tries.excuse();
    // Closing waits for Redis, which may never come back.
    const closed = worker.close().catch(() => {});
    do await Promise.race([closed, Promise.all(processes.underWay).then(() => sleep(FAREWELL_MS))]);
    while (processes.underWay.size > 0);
    clearInterval(pulse);
    redis.disconnect();
  };
}
