import type { FullScenario, Scenario } from "../scenario/keys.js";
import { resolveScenario } from "../scenario/resolve.js";
import { assembleScheme } from "../schemes/index.js";
import type { Metrics } from "./metrics.js";
import { World } from "./world.js";

export type RunResult = Metrics & { scenario: FullScenario };

export function createWorld(scenario: Scenario): World {
  const full = resolveScenario(scenario);
  return new World(full, assembleScheme(full));
}

/**
 * Runs one scenario. The same scenario and seed give the same numbers, bit for bit.
 *
 * @example simulate({ scheme: "copn", cacheSize: 30 }).hitRatio
 */
export function simulate(scenario: Scenario = {}): RunResult {
  const world = createWorld(scenario);
  return { ...world.run(), scenario: world.scenario };
}
