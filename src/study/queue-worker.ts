import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "bullmq";
import { loadedPluginFile } from "../files/plugin-file.js";
import { traceChecksum } from "../files/trace-reader.js";
import { LATER_KEYS } from "../scenario/later-names.js";
import { allPlugins, ownerOf } from "../scenario/plugins.js";
import { TRACE_KEYS } from "../scenario/traces.js";
import { type Job, keyOf, modelVersion } from "./job.js";
import { addressOf, connect, QUEUE_NAME, type Reply, replyKey } from "./redis.js";
import { onThreads, type ThreadOptions } from "./threads.js";

export interface WorkerOptions extends ThreadOptions {
  /** The only traces that this worker will open. Jobs name them by checksum. */
  traces: readonly string[];
  log(text: string): void;
}

/** How long a reply waits for a client that has gone away. */
const REPLY_SECONDS = 7 * 24 * 3600;
/** A job whose worker has not renewed its lock for this long goes to another. */
const LOCK_MS = 10_000;
/** Keeps a worker that refuses everything from taking the jobs of those that could do them. */
const REFUSAL_PAUSE_MS = 1000;

function reasonToRefuse(
  { model, plugins, scenario }: Job,
  traces: ReadonlyMap<string, string>,
): string | undefined {
  if (model !== modelVersion())
    return `it runs version ${modelVersion()} of the model, and the job needs ${model}`;
  const own = allPlugins().map(({ kind, file }) => ({ kind, ...loadedPluginFile(file as string) }));
  if (plugins.some((wanted) => !own.some(({ sha256 }) => sha256 === wanted))) {
    return "its plug-in files are not the job's. Start it with --plugin and the same files";
  }
  if (own.some(({ kind, sha256 }) => kind === "metric" && !plugins.includes(sha256))) {
    return "its plug-in files add a metric that the job does not have";
  }
  const contested = LATER_KEYS.find((key) => {
    const file = key in scenario ? ownerOf(key)?.file : undefined;
    return file !== undefined && !plugins.includes(loadedPluginFile(file).sha256);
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
  const files = [...new Set(allPlugins().map(({ file }) => file as string))].map(loadedPluginFile);
  const threads = onThreads(files, options);
  const redis = await connect(url);

  async function replyTo(job: Job): Promise<Reply> {
    const reason = reasonToRefuse(job, traces);
    if (reason) {
      options.log(`Refused a job: ${reason}.`);
      return { refusal: `The worker on ${hostname()} refused a job: ${reason}.` };
    }
    const paths = TRACE_KEYS.map((key) => [key, traces.get(job.scenario[key] as string) ?? null]);
    return threads.run({ scenario: { ...job.scenario, ...Object.fromEntries(paths) }, job }).then(
      (metrics) => ({ metrics }),
      (error: Error) => ({ failure: error.message }),
    );
  }

  async function serve({ data }: { data: Job }): Promise<void> {
    const reply = await replyTo(data);
    if ("refusal" in reply) await sleep(REFUSAL_PAUSE_MS);
    await redis.set(replyKey(keyOf(data)), JSON.stringify(reply), "EX", REPLY_SECONDS);
  }

  const worker = new Worker(QUEUE_NAME, serve, {
    connection: redis,
    concurrency: threads.slots,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 2,
  });
  // Lost connections and lost locks mend themselves.
  worker.on("error", () => {});
  redis.on("ready", () => options.log("Reconnected."));
  options.log(
    `Serving the queue at ${addressOf(url)} on ${threads.slots} threads, with version ${modelVersion()} of the model.`,
  );
  return async () => {
    await worker.close();
    redis.disconnect();
  };
}
