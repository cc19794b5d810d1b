// Claims about how a curve, or the gap between two, moves along a sweep.
import type { Cell } from "../../analysis/table.js";
import type { Difference } from "../../analysis/verdict.js";
import type { Better, Pair, Test } from "../claim.js";
import { average, type Curves, difference, paired, type Sample } from "../evidence.js";
import {
  amount,
  curveWords,
  listOf,
  magnitude,
  metricWords,
  pointWords,
  signed,
  thatOf,
} from "../words.js";
import { type Contest, lead, leadAt } from "./order.js";

/** Every pair of points in ascending order, but for the two ends together. */
function stretches({ points, first, last }: Curves): [Cell, Cell][] {
  return points
    .flatMap((from, index) => points.slice(index + 1).map((to): [Cell, Cell] => [from, to]))
    .filter(([from, to]) => from !== first || to !== last);
}

export const fromTo = ({ axis }: Curves, from: Cell, to: Cell): string =>
  `from ${pointWords(axis, from)} to ${pointWords(axis, to)}`;

function changes(direction: "rise" | "fall", names: readonly string[]): Test {
  function change(curves: Curves, metric: string, name: string, from: Cell, to: Cell): Difference {
    const [start, end] = [from, to].map((point) => curves.sample(name, metric, point));
    const sample = paired([start, end], (a, b) => (direction === "rise" ? b - a : a - b));
    const label = `${direction} of ${name} from ${curves.name(from)} to ${curves.name(to)}`;
    return difference(label, [name], sample, start);
  }
  return {
    kind: "trend",
    evidence: (curves, metric) =>
      names.flatMap((name) => [
        change(curves, metric, name, curves.first, curves.last),
        ...stretches(curves).map(([from, to]) => {
          const step = change(curves, metric, name, from, to);
          const moves = `${direction === "rise" ? "falls" : "rises"} by ${magnitude(Number(step.size))}`;
          return { ...step, objection: `${thatOf(name)} ${moves} ${fromTo(curves, from, to)}` };
        }),
      ]),
    describe(curves, metric) {
      const { first, last } = curves;
      const sizes = names.map((name) => {
        const size = Number(change(curves, metric, name, first, last).size);
        return `${signed(direction === "rise" ? size : -size)} for ${curveWords(name)}`;
      });
      return `${fromTo(curves, first, last)}, the ${metricWords(metric)} changes by ${listOf(sizes)}`;
    },
  };
}

export const rises = (...names: string[]): Test => changes("rise", names);
export const falls = (...names: string[]): Test => changes("fall", names);

interface LeadOptions {
  /** The lead must also exist at the favoured end. The default is true. */
  mustLead?: boolean;
  /** The source speaks of the whole way and not of its ends alone, so a reversal counts. */
  steadily?: boolean;
}

/** Each lead is larger at the `end` point than at the other end. */
export function leadIsLarger(
  end: "first" | "last",
  better: Better,
  pairs: readonly Pair[],
  { mustLead = true, steadily = false }: LeadOptions = {},
): Test {
  function growth(contest: Contest, from: Cell, to: Cell): Difference {
    const { curves, metric, pair } = contest;
    const [favoured, other] = end === "first" ? [from, to] : [to, from];
    const gaps: Sample[] = [favoured, other].map((point) => leadAt(contest, point));
    return difference(
      `lead of ${pair[0]} over ${pair[1]} at ${curves.name(favoured)}, less that at ${curves.name(other)}`,
      pair,
      paired(gaps, (a, b) => a - b),
      curves.sample(pair[1], metric, from),
    );
  }
  return {
    kind: "trend",
    evidence: (curves, metric) =>
      pairs.flatMap((pair) => {
        const contest = { curves, metric, better, pair };
        const premise = mustLead ? lead(contest, curves[end]) : undefined;
        const turn = `${thatOf(pair[0])} lead over ${curveWords(pair[1])} ${end === "last" ? "shrinks" : "grows"}`;
        return [
          { ...growth(contest, curves.first, curves.last), premise },
          ...(steadily ? stretches(curves) : []).map(([from, to]) => ({
            ...growth(contest, from, to),
            objection: `${turn} ${fromTo(curves, from, to)}`,
          })),
        ];
      }),
    describe(curves, metric) {
      const { first, last } = curves;
      const clauses = pairs.map((pair) => {
        const [start, finish] = [first, last].map((point) =>
          amount(metric, average(leadAt({ curves, metric, better, pair }, point))),
        );
        const moves = start === finish ? `stays at ${start}` : `goes from ${start} to ${finish}`;
        return `${thatOf(pair[0])} lead over ${curveWords(pair[1])} ${moves}`;
      });
      return `${fromTo(curves, first, last)}, ${listOf(clauses)}`;
    },
  };
}
