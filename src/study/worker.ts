import type { Scenario } from "../scenario/keys.js";
import type { Metrics } from "../simulation/metrics.js";
import { createWorld } from "../simulation/simulate.js";

/** What a worker thread does with each job. */
export default function run(scenario: Scenario): Metrics {
  return createWorld(scenario).run();
}
