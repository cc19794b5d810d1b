import { derive } from "../../analysis/pairing.js";
import { measuredTerms, speedUpModel } from "../../analysis/speed-up.js";
import type { Row, Table } from "../../analysis/table.js";
import type { Test } from "../claim.js";
import { average, Curves, difference, paired } from "../evidence.js";
import { against, listOf, pointWords } from "../words.js";
import { nearPublished, spanOf } from "./value.js";

type Run = Record<string, number>;

function model(run: Run, simple: Run): { approximateSpeedUp: number; upperBound: number } {
  const terms = measuredTerms(run, simple);
  const isMeasured = Object.values(terms).every(Number.isFinite);
  return isMeasured
    ? speedUpModel(terms)
    : { approximateSpeedUp: Number.NaN, upperBound: Number.NaN };
}

/**
 * For each run of a cooperative scheme: its speed-up over `simple` on the same seed (`measured`),
 * what equation 6.5 makes of its measured terms (`predicted`), and equation 6.6 (`bound`).
 */
export function speedUps(runs: Table): Row[] {
  return derive(runs, {
    by: "scheme",
    baseline: "simple",
    metrics: {
      measured: (run, simple) => simple.meanDelay / run.meanDelay,
      predicted: (run, simple) => model(run, simple).approximateSpeedUp,
      bound: (run, simple) => model(run, simple).upperBound,
    },
  });
}

/** The speed-ups of the scheme that cooperates, whichever it is. */
function speedUpCurves({ rows, axis }: Curves): { curves: Curves; scheme: string } {
  const scheme = rows.find((row) => row.scheme !== "simple")?.scheme;
  const isPaired = scheme !== undefined && rows.some((row) => row.scheme === "simple");
  return {
    curves: new Curves(isPaired ? speedUps(rows) : [], axis, "scheme"),
    scheme: String(scheme),
  };
}

export const modelFits: Test = {
  kind: "value",
  evidence(runs) {
    const { curves, scheme } = speedUpCurves(runs);
    return curves.points.map((point) => {
      const samples = ["measured", "predicted"].map((metric) =>
        curves.sample(scheme, metric, point),
      );
      const ratio = paired(samples, (measured, predicted) => measured / predicted);
      const label = `measured / predicted speed-up at ${curves.name(point)}`;
      return { ...nearPublished(label, [scheme], ratio, 1), strict: true };
    });
  },
  describe: (runs, metric) =>
    `the measured speed-up is ${spanOf(modelFits.evidence(runs, metric))} the equation's`,
};

export const boundHolds: Test = {
  kind: "order",
  evidence(runs) {
    const { curves, scheme } = speedUpCurves(runs);
    return curves.points.map((point) => {
      const [bound, measured] = ["bound", "measured"].map((metric) =>
        curves.sample(scheme, metric, point),
      );
      const room = paired([bound, measured], (most, actual) => most - actual);
      const label = `bound less measured speed-up at ${curves.name(point)}`;
      return difference(label, [scheme], room, bound);
    });
  },
  describe(runs) {
    const { curves, scheme } = speedUpCurves(runs);
    const gaps = [curves.first, curves.last].map((point) => {
      const [bound, measured] = ["bound", "measured"].map((metric) =>
        average(curves.sample(scheme, metric, point)),
      );
      return `${against([measured / bound - 1])} the bound at a server delay of ${pointWords(curves.axis, point)}`;
    });
    return `the measured speed-up is ${listOf(gaps)}`;
  },
};
