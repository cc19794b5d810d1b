import type { Clock } from "../network/clock.js";
import { exponential, stream } from "../network/random.js";
import type { FullScenario } from "../scenario/keys.js";
import { mobilityTraceOf, requesters, requestTraceOf } from "../scenario/traces.js";
import { itemPicker } from "./catalogue.js";

/**
 * Starts every node's queries. `issue` returns false when the node is away and asks nothing.
 * The result is to be called with a node's id whenever one of its requests ends.
 */
export function startWorkload(
  scenario: FullScenario,
  clock: Clock,
  issue: (node: number, item: number) => boolean,
): (node: number) => void {
  const { queries, nodes, seed, queryInterval, duration, arrivals } = scenario;
  if (queries) {
    for (const [time, node, item] of queries) clock.at(time, () => issue(node, item));
    return () => {};
  }

  const trace = requestTraceOf(scenario);
  if (trace) {
    const nodeOf = requesters(trace, mobilityTraceOf(scenario));
    const schedule = (index: number): void => {
      if (!(trace.times[index] < duration)) return;
      clock.at(trace.times[index], () => {
        schedule(index + 1);
        issue(nodeOf[trace.nodes[index]], trace.items[index]);
      });
    };
    schedule(0);
    return () => {};
  }

  const pickItem = itemPicker(scenario);
  const waits = Array.from({ length: nodes }, (_, node) => {
    // Draws alternate between wait and item, so the k-th query is the same under every scheme.
    const random = stream(seed, "requests", node);
    function wait(): void {
      const time = clock.now + exponential(random, queryInterval);
      if (time < duration) clock.at(time, ask);
    }
    function ask(): void {
      if (!issue(node, pickItem(random)) || arrivals === "open") wait();
    }
    wait();
    return wait;
  });
  return arrivals === "closed" ? (node) => waits[node]() : () => {};
}
