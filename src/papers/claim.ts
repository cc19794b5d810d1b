import type { Cell, Row } from "../analysis/table.js";
import type { Difference, Evidence } from "../analysis/verdict.js";
import {
  around,
  type Curves,
  difference,
  measurement,
  paired,
  type Sample,
  TOLERANCE,
} from "./evidence.js";

export type ClaimKind = "order" | "trend" | "value";

/** A saved sweep: its name in data/, the key along its axis, and the key that tells its curves apart. */
export interface Experiment {
  readonly name: string;
  readonly axis: string;
  readonly by: string;
  /** Where the sweep varies more: the part of it that is meant. */
  readonly where?: Row;
}

/** How a statement comes down to comparisons. */
export interface Test {
  readonly kind: ClaimKind;
  evidence(curves: Curves, metric: string): Evidence[];
}

/** One testable statement of a source. */
export interface Claim {
  readonly id: string;
  readonly statement: string;
  readonly experiments: readonly Experiment[];
  readonly metric: string;
  readonly test: Test;
  /** What a reader must know to weigh the verdict, such as that it follows from the set-up. */
  readonly note?: string;
}

export function claim(
  id: string,
  statement: string,
  experiment: Experiment | Experiment[],
  metric: string,
  test: Test,
  note?: string,
): Claim {
  return { id, statement, experiments: [experiment].flat(), metric, test, note };
}

/** A curve, and the rival that it is said to beat. */
export type Pair = readonly [string, string];
type Better = "higher" | "lower";

export const over = (winner: string, ...rivals: string[]): Pair[] =>
  rivals.map((rival) => [winner, rival]);

function leadAt(
  curves: Curves,
  metric: string,
  better: Better,
  [winner, rival]: Pair,
  point: Cell,
  factor = 1,
): Sample {
  const samples = [curves.sample(winner, metric, point), curves.sample(rival, metric, point)];
  return paired(samples, (mine, theirs) =>
    better === "higher" ? mine - factor * theirs : factor * theirs - mine,
  );
}

function lead(
  curves: Curves,
  metric: string,
  better: Better,
  pair: Pair,
  point: Cell,
  factor = 1,
): Difference {
  const rival = factor === 1 ? pair[1] : `${factor} × ${pair[1]}`;
  const label = `lead of ${pair[0]} over ${rival} at ${curves.name(point)}`;
  return difference(
    label,
    leadAt(curves, metric, better, pair, point, factor),
    curves.sample(pair[1], metric, point),
  );
}

/** Each winner beats its rival, or `factor` times its rival, at every point. */
export function leads(better: Better, pairs: readonly Pair[], factor = 1): Test {
  return {
    kind: "order",
    evidence: (curves, metric) =>
      pairs.flatMap((pair) =>
        curves.points.map((point) => lead(curves, metric, better, pair, point, factor)),
      ),
  };
}

/** One order claim about several metrics. */
export function allOf(tests: Record<string, Test>): Test {
  return {
    kind: "order",
    evidence: (curves) =>
      Object.entries(tests).flatMap(([metric, test]) =>
        test.evidence(curves, metric).map((one) => ({ ...one, label: `${metric}: ${one.label}` })),
      ),
  };
}

/** Each lead is larger at the `end` point than at the other end and, with `mustLead`, exists there. */
export function leadIsLarger(
  end: "first" | "last",
  better: Better,
  pairs: readonly Pair[],
  mustLead = true,
): Test {
  return {
    kind: "trend",
    evidence(curves, metric) {
      const [favoured, other] =
        end === "first" ? [curves.first, curves.last] : [curves.last, curves.first];
      return pairs.map((pair) => {
        const atEnds = [favoured, other].map((point) =>
          leadAt(curves, metric, better, pair, point),
        );
        const label = `lead of ${pair[0]} over ${pair[1]} at ${curves.name(favoured)}, less that at ${curves.name(other)}`;
        const growth = difference(
          label,
          paired(atEnds, (a, b) => a - b),
          curves.sample(pair[1], metric, curves.first),
        );
        return mustLead
          ? { ...growth, premise: lead(curves, metric, better, pair, favoured) }
          : growth;
      });
    },
  };
}

function changes(direction: "rise" | "fall", names: readonly string[]): Test {
  return {
    kind: "trend",
    evidence: (curves, metric) =>
      names.map((name) => {
        const [first, last] = [curves.first, curves.last].map((point) =>
          curves.sample(name, metric, point),
        );
        const change = paired([first, last], (from, to) =>
          direction === "rise" ? to - from : from - to,
        );
        return difference(
          `${direction} of ${name} from ${curves.name(curves.first)} to ${curves.name(curves.last)}`,
          change,
          first,
        );
      }),
  };
}

export const rises = (...names: string[]): Test => changes("rise", names);
export const falls = (...names: string[]): Test => changes("fall", names);

/** The published numbers, by curve, at one point. */
export function valuesAt(amount: number, published: Record<string, number>): Test {
  return {
    kind: "value",
    evidence: (curves, metric) =>
      Object.entries(published).map(([name, value]) => {
        const point = curves.pointAt(amount);
        const label = `${name} at ${curves.name(point)} (published: ${value})`;
        return measurement(label, curves.sample(name, metric, point), around(value));
      }),
  };
}

function ratioAt(curves: Curves, metric: string, [top, bottom]: Pair, point: Cell): Sample {
  return paired(
    [curves.sample(top, metric, point), curves.sample(bottom, metric, point)],
    (a, b) => a / b,
  );
}

/** What `formula` makes of each pair lies in the band at every point. */
export function pairwiseWithin(
  band: [number, number],
  name: string,
  pairs: readonly Pair[],
  formula: (mine: number, theirs: number) => number,
): Test {
  return {
    kind: "value",
    evidence: (curves, metric) =>
      pairs.flatMap((pair) =>
        curves.points.map((point) => {
          const sample = paired(
            pair.map((curve) => curves.sample(curve, metric, point)),
            formula,
          );
          return measurement(
            `${name} of ${pair[0]} over ${pair[1]} at ${curves.name(point)}`,
            sample,
            band,
          );
        }),
      ),
  };
}

/** Two curves are equal: their ratio is 1 at every point. */
export const equals = (pair: Pair): Test =>
  pairwiseWithin(around(1), "ratio", [pair], (a, b) => a / b);

/** Each curve, or each pair's ratio, stays near its value at one point for all later points. */
export function flatFrom(amount: number, ...subjects: (string | Pair)[]): Test {
  return {
    kind: "value",
    evidence(curves, metric) {
      const start = curves.pointAt(amount);
      const later = curves.points.slice(curves.points.indexOf(start) + 1);
      return subjects.flatMap((subject) => {
        const at = (point: Cell): Sample =>
          typeof subject === "string"
            ? curves.sample(subject, metric, point)
            : ratioAt(curves, metric, subject, point);
        return later.map((point) => {
          const label = `relative change of ${[subject].flat().join(" / ")} from ${curves.name(start)} to ${curves.name(point)}`;
          return measurement(
            label,
            paired([at(start), at(point)], (from, to) => to / from - 1),
            [-TOLERANCE, TOLERANCE],
          );
        });
      });
    },
  };
}
