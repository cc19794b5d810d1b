import type { Node } from "../node.js";
import type { Placement } from "../scheme.js";

type Comparison = (requester: number, holder: number) => boolean;

/** §5.5 gives the rule three ways. For each: when the requester keeps, when the holder counts. */
const rules: Record<string, { keeps: Comparison; counts: Comparison }> = {
  // Algorithms 1 and 2.
  "at-least": { keeps: (mine, theirs) => mine >= theirs, counts: (theirs, mine) => theirs < mine },
  // The section's first account.
  greater: { keeps: (mine, theirs) => mine > theirs, counts: (theirs, mine) => theirs <= mine },
  // Its last paragraph.
  inverse: { keeps: (mine, theirs) => mine < theirs, counts: (theirs, mine) => theirs < mine },
};

/** The CEP of §5.4: how long evicted items had gone unreferenced, on average, of late. */
function trackEvictionPeriod(node: Node): () => number {
  const times: number[] = [];
  const periods: number[] = [];
  node.cache.onRemove((entry, why) => {
    if (why !== "evicted") return;
    times.push(node.now);
    periods.push(node.now - entry.lastReference);
  });
  return () => {
    while (times.length > 0 && times[0] < node.now - node.settings.cepWindow) {
      times.shift();
      periods.shift();
    }
    if (periods.length === 0) return Number.POSITIVE_INFINITY;
    return periods.reduce((sum, period) => sum + period) / periods.length;
  };
}

/**
 * Placement by cache eviction period (thesis §5.4, §5.5). Of requester and holder, the cache in
 * which the item should last longer looks after it: the requester keeps a copy, or the holder
 * counts the reference.
 */
export const evictionPeriod: Placement = {
  name: "eviction-period",
  start(node) {
    const period = trackEvictionPeriod(node);
    const { keeps, counts } = rules[node.settings.cepRule];
    return {
      note: period,
      countsAsReference: (query) => counts(query.note, period()),
      place({ query, copy, fromSource, note: holderPeriod }, hops) {
        if (fromSource || keeps(query.note, holderPeriod)) node.cache.insert(copy, hops);
      },
    };
  },
};
