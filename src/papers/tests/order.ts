// Claims that one curve beats another.
import type { Cell } from "../../analysis/table.js";
import type { Difference } from "../../analysis/verdict.js";
import type { Better, Pair, Test } from "../claim.js";
import { average, type Curves, difference, paired, type Sample } from "../evidence.js";
import { against, curveWords, listOf, metricWords, thatOf } from "../words.js";

/** What is compared, apart from where. */
export interface Contest {
  readonly curves: Curves;
  readonly metric: string;
  readonly better: Better;
  readonly pair: Pair;
  /** The winner must beat this many times its rival. */
  readonly factor?: number;
}

export function leadAt({ curves, metric, better, pair, factor = 1 }: Contest, point: Cell): Sample {
  return paired(
    pair.map((curve) => curves.sample(curve, metric, point)),
    (mine, theirs) => (better === "higher" ? mine - factor * theirs : factor * theirs - mine),
  );
}

/** The winner's mean over its rival's, less 1. */
export function relativeAt(curves: Curves, metric: string, pair: Pair, point: Cell): number {
  const [mine, theirs] = pair.map((curve) => average(curves.sample(curve, metric, point)));
  return mine / theirs - 1;
}

export function lead(contest: Contest, point: Cell): Difference {
  const { curves, metric, better, pair, factor = 1 } = contest;
  const rival = factor === 1 ? pair[1] : `${factor} × ${pair[1]}`;
  const label = `lead of ${pair[0]} over ${rival} at ${curves.name(point)}`;
  return {
    ...difference(label, pair, leadAt(contest, point), curves.sample(pair[1], metric, point)),
    size: (better === "higher" ? 1 : -1) * relativeAt(curves, metric, pair, point),
  };
}

/** "COPN's delay is 5% to 9% above NC's". Winners that share one rival are told together. */
export function describePairs(curves: Curves, metric: string, pairs: readonly Pair[]): string {
  const span = (own: readonly Pair[]): string =>
    against(
      own.flatMap((pair) => curves.points.map((point) => relativeAt(curves, metric, pair, point))),
    );
  const winners = [...new Set(pairs.map(([winner]) => winner))];
  if (winners.length > 1 && pairs.every(([, rival]) => rival === pairs[0][1]))
    return `the ${metricWords(metric)} of ${listOf(winners.map(curveWords))} is ${span(pairs)} ${thatOf(pairs[0][1])}`;
  const clauses = winners.map((winner) => {
    const own = pairs.filter((pair) => pair[0] === winner);
    const gaps = own.map((pair) => `${span([pair])} ${thatOf(pair[1])}`);
    return `${thatOf(winner)} ${metricWords(metric)} is ${listOf(gaps)}`;
  });
  return clauses.join(", and ");
}

/** Each winner beats its rival, or `factor` times its rival, at every point. */
export function leads(better: Better, pairs: readonly Pair[], factor = 1): Test {
  return {
    kind: "order",
    evidence: (curves, metric) =>
      pairs.flatMap((pair) =>
        curves.points.map((point) => lead({ curves, metric, better, pair, factor }, point)),
      ),
    describe: (curves, metric) => describePairs(curves, metric, pairs),
  };
}

/** One order claim about several metrics. */
export function allOf(tests: Record<string, Test>): Test {
  const parts = Object.entries(tests);
  return {
    kind: "order",
    evidence: (curves) =>
      parts.flatMap(([metric, test]) =>
        test.evidence(curves, metric).map((one) => ({ ...one, label: `${metric}: ${one.label}` })),
      ),
    describe: (curves) =>
      parts.map(([metric, test]) => test.describe(curves, metric)).join(", and "),
  };
}
