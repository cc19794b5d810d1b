import { Piscina } from "piscina";
import { adoptPlugin, type PluginFile } from "../files/plugin-file.js";
import { readTracesFromFiles } from "../files/trace-reader.js";
import type { Scenario } from "../scenario/keys.js";
import type { Metrics } from "../simulation/metrics.js";
import { runWorld } from "../simulation/simulate.js";

readTracesFromFiles();

let pluginFiles: readonly PluginFile[] = Piscina.workerData ?? [];

/** What a worker thread does with each job. */
export default function run(scenario: Scenario): Metrics {
  // A plug-in imports the package, which it cannot do while this module is still loading.
  for (const file of pluginFiles) adoptPlugin(file);
  pluginFiles = [];
  return runWorld(scenario).metrics;
}
