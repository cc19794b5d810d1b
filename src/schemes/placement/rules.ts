import type { Answer, Node } from "../node.js";
import type { Placement } from "../scheme.js";
import { cellOf } from "../tables/cells.js";

/** A rule by which the requester alone decides whether to keep its answer. */
export function keepWhen(
  name: string,
  keeps: (answer: Answer, hops: number, node: Node) => boolean,
): Placement {
  return {
    name,
    start: (node) => ({
      place(answer, hops) {
        if (keeps(answer, hops, node)) node.cache.insert(answer.copy, hops);
      },
    }),
  };
}

export const never: Placement = keepWhen("never", () => false);

export const always: Placement = keepWhen("always", () => true);

/** The hop-based rule (thesis §4.6, §5.7): what a neighbouring node supplied is not kept. */
export const hopBased: Placement = keepWhen(
  "hop-based",
  ({ supplier }, hops, { settings }) => hops > 1 || supplier >= settings.nodes,
);

/** GCC's admission control (thesis §3.3): what the node's own cell supplied is not cached again. */
export const cellBased: Placement = {
  name: "cell-based",
  noteOfSource: cellOf,
  start(node) {
    const ownCell = (): number => cellOf(node.position, node.settings);
    return {
      note: ownCell,
      place({ copy, note: supplierCell }, hops) {
        if (supplierCell !== ownCell()) node.cache.insert(copy, hops);
      },
    };
  },
};

/** Lim et al.'s admission control (§V-B): copies are kept at least Γ hops apart. */
export const minHops: Placement = keepWhen(
  "min-hops",
  (_, hops, { settings }) => hops >= settings.minHops,
);
