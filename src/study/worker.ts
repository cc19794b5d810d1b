import { Piscina } from "piscina";
import { adoptPlugin, type PluginFile } from "../files/plugin-file.js";
import { readTracesFromFiles, traceChecksum } from "../files/trace-reader.js";
import { TRACE_KEYS } from "../scenario/traces.js";
import type { Metrics } from "../simulation/metrics.js";
import { runWorld } from "../simulation/simulate.js";
import { modelVersion } from "./job.js";
import type { Task } from "./runner.js";

readTracesFromFiles();

const loadedModel = modelVersion();
let pluginFiles: readonly PluginFile[] = Piscina.workerData ?? [];

/** What a worker thread does with each task. */
export default function run({ scenario, job }: Required<Task>): Metrics {
  // A plug-in imports the package, which it cannot do while this module is still loading.
  for (const file of pluginFiles) adoptPlugin(file);
  pluginFiles = [];
  // The result is stored under the job's checksums, so they must be those of what really ran.
  if (job.model !== loadedModel)
    throw new Error(
      "coopcache was rebuilt while it was running. Restart the kernel or the command.",
    );
  const { metrics } = runWorld(scenario);
  for (const key of TRACE_KEYS) {
    const path = scenario[key];
    if (path && traceChecksum(path) !== job.scenario[key])
      throw new Error(`${path} changed during the sweep.`);
  }
  return metrics;
}
