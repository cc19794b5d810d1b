import { ALPHA, type Estimate, estimateMean, halfWidth } from "./student.js";

export type Verdict =
  "no-effect" | "reproduced" | "mixed" | "partly" | "contradicted" | "inconclusive";

interface Comparison {
  readonly label: string;
  /** The curve that it is about, or the two that it compares. */
  readonly subject?: readonly string[];
  /** One for each seed. */
  readonly values: readonly number[];
  /** A relative change, or the relative error against a published number. */
  readonly size?: number;
}

/** One comparison of an order or trend claim, signed so that a positive value favours the claim. */
export interface Difference extends Comparison {
  /** An interval within ± this is a tie. */
  readonly margin: number;
  /** Something that must hold too: the lead itself, where the claim is that a lead grows. */
  readonly premise?: Difference;
  /** Marks a step on the way, which can count against a claim but never for it, and says what it would then show. */
  readonly objection?: string;
}

/** One comparison of a value claim. */
export interface Measurement extends Comparison {
  readonly band: readonly [number, number];
  /** The claim is about every point, so one outside the band speaks against it. */
  readonly strict?: boolean;
  /** A value above the band is better than was claimed. */
  readonly higherIsBetter?: boolean;
}

export type Evidence = Difference | Measurement;

export type Outcome = {
  label: string;
  n: number;
  estimate: number | null;
  low: number | null;
  high: number | null;
  /** Where the interval lies: wholly on the claim's side, wholly on the other, or neither. */
  side: "for" | "against" | "open";
  /** The interval lies within the margin, so it takes neither side. */
  tie: boolean;
  size: number | null;
};

export interface Judgement {
  verdict: Verdict;
  for: number;
  against: number;
  comparisons: Outcome[];
  /** The least and the greatest size of its comparisons. */
  size: [number, number] | null;
  /** How many comparisons miss their published range by doing better. */
  better: number;
  /** What happens on the way that speaks against a trend. */
  objections: string[];
  /** If inconclusive: the seeds that would settle it, should means and spreads stay as they are. */
  seedsToSettle: number | null;
}

type Result = Outcome & { evidence: Evidence };
type Estimator = (values: readonly number[], alpha: number) => Estimate;

const MOST_SEEDS = 100_000;

export const objectionOf = (evidence: Evidence): string | undefined =>
  "objection" in evidence ? evidence.objection : undefined;

/** Where caches never fill, several sizes give the very same runs. They are one piece of evidence. */
export function withoutRepeats<T extends Evidence>(evidence: readonly T[]): T[] {
  const groups = new Map<string, T[]>();
  for (const one of evidence) {
    const { label: _label, size: _size, ...rest } = one;
    const key = JSON.stringify({ ...rest, objection: objectionOf(one) !== undefined });
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  return [...groups.values()].map(([first, ...same]) =>
    same.length === 0
      ? first
      : { ...first, label: `${first.label}, and ${same.length} more with the same runs` },
  );
}

function read(evidence: Evidence, alpha: number, estimator: Estimator): Result {
  const { n, mean, low, high } = estimator(evidence.values, alpha);
  const { label, size } = evidence;
  const result: Result = {
    label,
    n,
    estimate: mean,
    low,
    high,
    side: "open",
    tie: false,
    size: Number.isFinite(size) ? (size as number) : null,
    evidence,
  };
  if (low === null || high === null) return result;
  if ("band" in evidence) {
    const [least, most] = evidence.band;
    if (low >= least && high <= most) result.side = "for";
    else if (high < least || low > most) result.side = "against";
    return result;
  }
  if (low >= -evidence.margin && high <= evidence.margin) result.tie = true;
  else if (low > 0) result.side = "for";
  else if (high < 0) result.side = "against";
  return evidence.premise ? weaker(result, read(evidence.premise, alpha, estimator)) : result;
}

/** Both must hold, so the one that fails stands for the pair. A shrinking deficit is no growing lead. */
function weaker(trend: Result, premise: Result): Result {
  const strength = { against: 0, open: 1, for: 2 };
  return strength[premise.side] < strength[trend.side] ? premise : trend;
}

function isOutside({ evidence, estimate }: Result): boolean {
  if (!("band" in evidence) || estimate === null) return false;
  return estimate < evidence.band[0] || estimate > evidence.band[1];
}

function verdictOf(results: readonly Result[]): Verdict {
  if (results.length === 0 || results.some(({ n }) => n < 2)) return "inconclusive";
  const some = (side: Outcome["side"]): boolean => results.some((one) => one.side === side);
  if (results.every(({ tie }) => tie)) return "no-effect";
  if (results.every(({ side }) => side === "for")) return "reproduced";
  if (!some("for")) return some("against") ? "contradicted" : "inconclusive";
  if (results.filter(isOutside).length > results.length / 2)
    return some("against") ? "mixed" : "inconclusive";
  // Some of a table's numbers may miss. A statement about every point has no such leeway.
  const isTable = results.every(({ evidence }) => "band" in evidence && !evidence.strict);
  return some("against") && !isTable ? "mixed" : "partly";
}

/** Of the objections that stand, the largest for each subject. */
function strongest(objections: readonly Result[]): Result[] {
  const bySubject = new Map<string, Result>();
  const standing = objections.filter(({ side }) => side === "against");
  for (const one of standing.sort((a, b) => Number(b.estimate) - Number(a.estimate)))
    bySubject.set(String(one.evidence.subject), one);
  return [...bySubject.values()];
}

/**
 * To confirm "at every point", each point need only pass its own test (an intersection-union test).
 * Any other verdict picks some points out of many, and so takes simultaneous intervals (Bonferroni).
 */
function readAll(evidence: readonly Evidence[], estimator: Estimator): Result[] {
  const intervals =
    evidence.length + evidence.filter((one) => "premise" in one && one.premise).length;
  const at = (alpha: number, isObjection: boolean): Result[] =>
    evidence
      .filter((one) => (objectionOf(one) !== undefined) === isObjection)
      .map((one) => read(one, alpha, estimator));
  const objections = strongest(at(ALPHA / intervals, true));
  const singly = [...at(ALPHA, false), ...objections];
  return ["reproduced", "no-effect"].includes(verdictOf(singly))
    ? singly
    : [...at(ALPHA / intervals, false), ...objections];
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

function seedsToSettle(evidence: readonly Evidence[]): number | null {
  const present = Math.max(1, ...evidence.map(({ values }) => values.length));
  for (let seeds = present + 1; seeds <= MOST_SEEDS; seeds = Math.ceil(seeds * 1.1))
    if (verdictOf(readAll(evidence, projectTo(seeds))) !== "inconclusive") return seeds;
  return null;
}

const isBetter = ({ evidence, low }: Result): boolean =>
  "band" in evidence && evidence.higherIsBetter === true && Number(low) > evidence.band[1];

/** Judges one claim from its comparisons, at the 95% level. */
export function judge(given: readonly Evidence[]): Judgement {
  const evidence = withoutRepeats(given);
  const results = readAll(evidence, estimateMean);
  const verdict = verdictOf(results);
  const sizes = results.flatMap(({ size }) => size ?? []);
  return {
    verdict,
    for: results.filter(({ side }) => side === "for").length,
    against: results.filter(({ side }) => side === "against").length,
    comparisons: results.map(({ evidence: _, ...outcome }) => outcome),
    size: sizes.length > 0 ? [Math.min(...sizes), Math.max(...sizes)] : null,
    better: results.filter(isBetter).length,
    objections: results.flatMap((result) => objectionOf(result.evidence) ?? []),
    seedsToSettle: verdict === "inconclusive" ? seedsToSettle(evidence) : null,
  };
}
