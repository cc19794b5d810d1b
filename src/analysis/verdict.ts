import { ALPHA, type Estimate, estimateMean, halfWidth } from "./student.js";

export type Verdict =
  "no-effect" | "reproduced" | "mixed" | "partly" | "contradicted" | "inconclusive";

/** One comparison of an order or trend claim. */
export interface Difference {
  readonly label: string;
  /** One for each seed, signed so that a positive value favours the claim. */
  readonly values: readonly number[];
  /** An interval within ± this shows that there is no effect. */
  readonly margin: number;
  /** Something that must hold too: the lead itself, where the claim is that a lead grows. */
  readonly premise?: Difference;
}

/** One comparison of a value claim. */
export interface Measurement {
  readonly label: string;
  readonly values: readonly number[];
  readonly band: readonly [number, number];
}

export type Evidence = Difference | Measurement;

export type Finding = {
  label: string;
  n: number;
  estimate: number | null;
  low: number | null;
  high: number | null;
  /** Where the interval lies: wholly on the claim's side, wholly on the other, or neither. */
  side: "for" | "against" | "open";
};

export interface Judgement {
  verdict: Verdict;
  for: number;
  against: number;
  comparisons: Finding[];
  /** If inconclusive: the seeds that would settle it, should means and spreads stay as they are. */
  seedsToSettle: number | null;
}

type Reading = Finding & { negligible: boolean };
type Estimator = (values: readonly number[], alpha: number) => Estimate;

const MOST_SEEDS = 100_000;

function read(evidence: Evidence, alpha: number, estimator: Estimator): Reading {
  const { n, mean, low, high } = estimator(evidence.values, alpha);
  const reading: Reading = {
    label: evidence.label,
    n,
    estimate: mean,
    low,
    high,
    side: "open",
    negligible: false,
  };
  if (low === null || high === null) return reading;
  if ("band" in evidence) {
    const [least, most] = evidence.band;
    if (low >= least && high <= most) reading.side = "for";
    else if (high < least || low > most) reading.side = "against";
    return reading;
  }
  if (low > 0) reading.side = "for";
  else if (high < 0) reading.side = "against";
  reading.negligible = low >= -evidence.margin && high <= evidence.margin;
  return evidence.premise ? weaker(reading, read(evidence.premise, alpha, estimator)) : reading;
}

/** Both must hold, so the one that fails stands for the pair. A shrinking deficit is no growing lead. */
function weaker(trend: Reading, premise: Reading): Reading {
  const strength = { against: 0, open: 1, for: 2 };
  return strength[premise.side] < strength[trend.side] ? premise : trend;
}

function verdictOf(readings: readonly Reading[], isValueClaim: boolean): Verdict {
  if (readings.length === 0 || readings.some(({ n }) => n < 2)) return "inconclusive";
  const some = (side: Finding["side"]): boolean =>
    readings.some((reading) => reading.side === side);
  if (readings.every(({ negligible }) => negligible)) return "no-effect";
  if (readings.every(({ side }) => side === "for")) return "reproduced";
  if (some("for")) return some("against") && !isValueClaim ? "mixed" : "partly";
  return some("against") ? "contradicted" : "inconclusive";
}

/** The interval that `seeds` seeds would give with the sample's mean and spread. */
function projectTo(seeds: number): Estimator {
  return (values, alpha) => {
    const estimate = estimateMean(values, alpha);
    if (estimate.mean === null || estimate.deviation === null) return estimate;
    const reach = halfWidth(estimate.deviation, seeds, alpha);
    return { ...estimate, low: estimate.mean - reach, high: estimate.mean + reach };
  };
}

/** Judges one claim from its comparisons, on simultaneous 95% intervals (Bonferroni). */
export function judge(evidence: readonly Evidence[]): Judgement {
  const intervals =
    evidence.length + evidence.filter((one) => "premise" in one && one.premise).length;
  const isValueClaim = evidence.some((one) => "band" in one);
  const readAll = (estimator: Estimator): Reading[] =>
    evidence.map((one) => read(one, ALPHA / intervals, estimator));
  const readings = readAll(estimateMean);
  const verdict = verdictOf(readings, isValueClaim);

  let seedsToSettle: number | null = null;
  if (verdict === "inconclusive") {
    const present = Math.max(1, ...readings.map(({ n }) => n));
    for (let seeds = present + 1; seeds <= MOST_SEEDS; seeds = Math.ceil(seeds * 1.1)) {
      if (verdictOf(readAll(projectTo(seeds)), isValueClaim) === "inconclusive") continue;
      seedsToSettle = seeds;
      break;
    }
  }
  return {
    verdict,
    for: readings.filter(({ side }) => side === "for").length,
    against: readings.filter(({ side }) => side === "against").length,
    comparisons: readings.map(({ negligible: _, ...finding }) => finding),
    seedsToSettle,
  };
}
