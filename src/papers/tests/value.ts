// Claims that a number lies in a band.
import { amountOf, type Cell } from "../../analysis/table.js";
import type { Difference, Measurement } from "../../analysis/verdict.js";
import type { Pair, Test } from "../claim.js";
import {
  around,
  average,
  type Curves,
  difference,
  paired,
  type Sample,
  TOLERANCE,
} from "../evidence.js";
import { against, curveWords, listOf, metricWords, pointWords, signed, thatOf } from "../words.js";
import { describePairs } from "./order.js";
import { fromTo } from "./trend.js";

/** A measurement against one published number. */
export function nearPublished(
  label: string,
  subject: readonly string[],
  sample: Sample,
  published: number,
): Measurement {
  const size = average(sample) / published - 1;
  return { label, subject, values: [...sample.values()], band: around(published), size };
}

/** The published numbers, by curve, at one point. */
export function valuesAt(amount: number, published: Record<string, number>): Test {
  const evidence = (curves: Curves, metric: string): Measurement[] =>
    Object.entries(published).map(([name, value]) => {
      const point = curves.pointAt(amount);
      const label = `${name} at ${curves.name(point)} (published: ${value})`;
      return nearPublished(label, [name], curves.sample(name, metric, point), value);
    });
  return {
    kind: "value",
    evidence,
    describe(curves, metric) {
      const errors = evidence(curves, metric).map(
        ({ subject = [], size }) => `${signed(Number(size))} for ${curveWords(subject[0])}`,
      );
      return `the ${metricWords(metric)} differs from the published one by ${listOf(errors)}`;
    },
  };
}

interface Band extends Pick<Measurement, "band" | "strict" | "higherIsBetter"> {
  /** What labels call the formula's result. */
  readonly name: string;
  formula(mine: number, theirs: number): number;
  /** By default, the relative gaps between the curves. */
  describe?(values: number[], pair: Pair): string;
}

/** What a formula makes of each pair lies in the band at every point. */
export function pairwiseWithin(
  pairs: readonly Pair[],
  { name, formula, describe, ...limits }: Band,
): Test {
  const sampleAt = (curves: Curves, metric: string, pair: Pair, point: Cell): Sample =>
    paired(
      pair.map((curve) => curves.sample(curve, metric, point)),
      formula,
    );
  const [least, most] = limits.band;
  return {
    kind: "value",
    evidence: (curves, metric) =>
      pairs.flatMap((pair) =>
        curves.points.map((point) => {
          const sample = sampleAt(curves, metric, pair, point);
          const value = average(sample);
          // A bound on a ratio has the change as its size, and a published range the error outside it.
          const reference = limits.strict ? 1 : Math.min(most, Math.max(least, value));
          return {
            label: `${name} of ${pair[0]} over ${pair[1]} at ${curves.name(point)}`,
            subject: pair,
            values: [...sample.values()],
            size: value / reference - 1,
            ...limits,
          };
        }),
      ),
    describe(curves, metric) {
      if (!describe) return describePairs(curves, metric, pairs);
      const means = (pair: Pair): number[] =>
        curves.points.map((point) => average(sampleAt(curves, metric, pair, point)));
      return listOf(pairs.map((pair) => describe(means(pair), pair)));
    },
  };
}

/** One curve over another stays in a band at every point. */
export const ratioWithin = (pair: Pair, band: readonly [number, number]): Test =>
  pairwiseWithin([pair], { name: "ratio", formula: (a, b) => a / b, band, strict: true });

/** Two curves are within the tolerance of each other at the last point. */
export function closeAtLast(pair: Pair): Test {
  const test = ratioWithin(pair, around(1));
  const atLast = (curves: Curves): Curves => curves.where({ [curves.axis]: curves.last });
  return {
    kind: "value",
    evidence: (curves, metric) => test.evidence(atLast(curves), metric),
    describe: (curves, metric) =>
      `at ${pointWords(curves.axis, curves.last)}, ${test.describe(atLast(curves), metric)}`,
  };
}

/** A curve, or the ratio of two. */
type Subject = readonly [string] | Pair;

function levelAt(curves: Curves, metric: string, subject: Subject, point: Cell): Sample {
  const samples = subject.map((curve) => curves.sample(curve, metric, point));
  return paired(samples, (top, bottom = 1) => top / bottom);
}

/** How much less a curve moves from `start` to `end` than it would at its slope before `start`. */
function slackening(
  curves: Curves,
  metric: string,
  subject: Subject,
  start: Cell,
  end: Cell,
): Difference {
  const points = [curves.first, start, end];
  const levels = points.map((point) => levelAt(curves, metric, subject, point));
  const [x0, x1, x2] = points.map(amountOf);
  const [y0, y1, y2] = levels.map(average);
  // The signs come from the means: each seed's own would turn noise into slope.
  const sample = paired(
    levels,
    (a, b, c) =>
      (Math.sign(y1 - y0) * (b - a) * (x2 - x1)) / (x1 - x0) - Math.sign(y2 - y1) * (c - b),
  );
  const label = `slope of ${subject.join(" / ")} before ${curves.name(start)}, less that up to ${curves.name(end)}`;
  const owner = subject.length > 1 ? "the ratio" : thatOf(subject[0]);
  const objection = `${owner} ${y2 < y1 ? "falls" : "rises"} faster ${fromTo(curves, start, end)} than before`;
  return { ...difference(label, subject, sample, levels[1]), objection };
}

/** Each curve, or each pair's ratio, stays near its value at one point, and is no steeper after it than before. */
export function flatFrom(amount: number, ...given: (string | Pair)[]): Test {
  const subjects = given.map((one): Subject => (typeof one === "string" ? [one] : one));
  const tail = ({ points }: Curves): Cell[] => points.filter((point) => amountOf(point) >= amount);
  function change(curves: Curves, metric: string, subject: Subject, end: Cell): Measurement {
    const [start] = tail(curves);
    const levels = [start, end].map((point) => levelAt(curves, metric, subject, point));
    const sample = paired(levels, (from, to) => to / from - 1);
    return {
      label: `relative change of ${subject.join(" / ")} from ${curves.name(start)} to ${curves.name(end)}`,
      subject,
      values: [...sample.values()],
      band: [-TOLERANCE, TOLERANCE],
      strict: true,
      size: average(sample),
    };
  }
  return {
    kind: "value",
    evidence(curves, metric) {
      const [start, ...later] = tail(curves);
      return subjects.flatMap((subject) =>
        later.flatMap((end) => [
          change(curves, metric, subject, end),
          slackening(curves, metric, subject, start, end),
        ]),
      );
    },
    describe(curves, metric) {
      const sizes = subjects.map((subject) => {
        const size = signed(Number(change(curves, metric, subject, curves.last).size));
        return `${size} for ${subject.map(curveWords).join(" over ")}`;
      });
      return `${fromTo(curves, tail(curves)[0], curves.last)}, the ${metricWords(metric)} changes by ${listOf(sizes)}`;
    },
  };
}

/** The sizes of some evidence, as they go before a noun. */
export const spanOf = (evidence: readonly { size?: number }[]): string =>
  against(evidence.map(({ size }) => Number(size)));
