import { stream } from "../network/random.js";
import { findByName } from "../scenario/errors.js";
import type { Scenario } from "../scenario/keys.js";
import { allPlugins, type Plugin } from "../scenario/plugins.js";
import { schemes } from "../schemes/index.js";
import { type Answer, REPDAT } from "../schemes/node.js";
import type { Placement } from "../schemes/scheme.js";
import type { Metrics } from "./metrics.js";
import { runWorld } from "./simulate.js";
import type { World } from "./world.js";

export type CheckResult = {
  plugin: string;
  check: string;
  passed: boolean;
  /** What broke, with a scenario that shows it. */
  detail: string;
};

const CHECKS = {
  runs: "runs without an exception, and comes to an end",
  counts: "request counts add up",
  capacity: "no cache exceeds its size",
  copies: "every answer is a valid copy that its supplier held",
  repeats: "one seed gives one result",
  serves: "a connected, loss-free network serves every request",
};

type Check = keyof typeof CHECKS;
type Report = (check: Check, fault: string) => void;

const WORLDS = 60;
/** Hundreds of times what any built-in scheme sends in these small worlds. */
const MAX_FRAMES = 1_000_000;

/** Small, rough worlds: sparse or dense, lossy, churning, with tight caches and short TTLs. */
const ROUGH: Record<string, readonly unknown[]> = {
  nodes: [1, 2, 6, 14, 14],
  torus: [false, true],
  range: [0, 150, 250, 250],
  maxSpeed: [2, 40],
  itemSize: ["10KB", ["1KB", "19KB"]],
  itemSource: ["servers", "nodes"],
  cacheSize: [0, "5KB", 2, 5, 5],
  ttl: [null, 0.2, 8],
  arrivals: ["closed", "open"],
  loss: [0, 0, 0.2],
  churnPeriod: [null, null, 7],
};
const SMALL = {
  width: 600,
  height: 500,
  pause: 2,
  items: 25,
  queryInterval: 2,
  churnNodes: 3,
  duration: 60,
};
const LADDER = [0, 1, 2, 3].flatMap((rung) => [
  [200 * rung, 0],
  [200 * rung, 100],
]);
const IDEAL = { positions: LADDER, servers: [[800, 50]], items: 25, cacheSize: 4, duration: 600 };

function roughWorld(seed: number): Scenario {
  const random = stream(seed, "check");
  const picks = Object.entries(ROUGH).map(([key, values]) => [
    key,
    values[Math.floor(random() * values.length)],
  ]);
  return { ...SMALL, ...Object.fromEntries(picks), seed };
}

function keysThatUse(plugin: Plugin): Scenario {
  if (plugin.kind === "metric") return {};
  if (plugin.kind !== "placement") return { [plugin.kind]: plugin.name };
  const { needs } = plugin.build(plugin.parameters) as Placement;
  const host = schemes.find(({ search }) =>
    search.traits?.some((trait) => trait === (needs ?? trait)),
  );
  return { scheme: host?.name, placement: plugin.name };
}

/** Watches one run from inside, as no plug-in can. */
function inspect(world: World, report: Report): () => number {
  const issued = new Set<string>();
  const { radio } = world.network;
  const [earlierFrame, earlierEnd] = [radio.onFrame, world.onRequestEnd];
  let frames = 0;
  let ended = 0;
  radio.onFrame = (packet, end) => {
    earlierFrame?.(packet, end);
    if (++frames > MAX_FRAMES)
      throw new Error("its messages never stop: is one passed round in a loop?");
    if (packet.kind !== REPDAT) return;
    const { query, copy, supplier, fromSource } = packet.body as Answer;
    const stamp = `${copy.item} ${copy.size} ${copy.expires}`;
    const isSource =
      supplier >= world.scenario.nodes || supplier === world.catalogue.sourceOf(copy.item);
    if (fromSource && isSource) issued.add(stamp);
    if (copy.item !== query.item || !issued.has(stamp)) {
      report(
        "copies",
        `node ${supplier} answered with a copy of item ${copy.item} that no source had issued in that form`,
      );
    }
  };
  world.onRequestEnd = (request, outcome, hops) => {
    earlierEnd?.(request, outcome, hops);
    ended++;
    const cache = world.hosts[request.requester]?.cache;
    const entries = cache?.entries() ?? [];
    if (entries.reduce((sum, { size }) => sum + size, 0) > (cache?.capacity ?? 0)) {
      report("capacity", `node ${request.requester} holds more than its cache's size`);
    }
    const forged = entries.find(
      ({ item, size, expires }) => !issued.has(`${item} ${size} ${expires}`),
    );
    if (forged)
      report(
        "copies",
        `node ${request.requester} holds item ${forged.item} with a size or expiry that no source gave it`,
      );
  };
  return () => ended;
}

function examine(scenario: Scenario, report: Report): Metrics | undefined {
  try {
    let ended = (): number => 0;
    const { metrics, world } = runWorld(scenario, (fresh) => {
      ended = inspect(fresh, report);
    });
    if (metrics.requests !== ended() || world.openRequests !== 0)
      report("counts", `${ended()} requests ended, but ${metrics.requests} were counted`);
    const again = runWorld(scenario, (fresh) => inspect(fresh, report));
    if (JSON.stringify(again.metrics) !== JSON.stringify(metrics)) {
      report(
        "repeats",
        "two runs differed. Draw from the random() that it is given, not Math.random(), and keep no state outside it",
      );
    }
    return metrics;
  } catch (error) {
    report("runs", (error as Error).message);
    return undefined;
  }
}

function checkOne(plugin: Plugin, settings: Scenario): CheckResult[] {
  const faults = new Map<Check, string>();
  const tryOut = (world: Scenario): Metrics | undefined => {
    const scenario = { ...world, ...keysThatUse(plugin), ...settings };
    return examine(scenario, (check, fault) => {
      if (!faults.has(check))
        faults.set(
          check,
          check === "runs" ? fault : `${fault}. Scenario: ${JSON.stringify(scenario)}`,
        );
    });
  };
  const ideal = tryOut(IDEAL);
  if (ideal?.failed) {
    faults.set(
      "serves",
      `${ideal.failed} of ${ideal.requests} requests failed. Does every search that finds nothing end in askServer? Scenario: ${JSON.stringify(IDEAL)}`,
    );
  }
  for (let seed = 1; seed <= WORLDS && !faults.has("runs"); seed++) tryOut(roughWorld(seed));
  // After an exception, the checks that found nothing have not really been made.
  const made = (Object.keys(CHECKS) as Check[]).filter(
    (check) => !faults.has("runs") || faults.has(check),
  );
  return made.map((check) => ({
    plugin: plugin.name,
    check: CHECKS[check],
    passed: !faults.has(check),
    detail: faults.get(check) ?? "",
  }));
}

/**
 * Runs a plug-in through the invariants that the built-in schemes keep, in some sixty small, rough
 * worlds. `settings` can set its parameters.
 *
 * @example await show(checkPlugin("my-scheme"))
 */
export function checkPlugin(name: string, settings: Scenario = {}): CheckResult[] {
  findByName("plug-in", name, allPlugins());
  return allPlugins()
    .filter((plugin) => plugin.name === name)
    .flatMap((plugin) => checkOne(plugin, settings));
}
