// A case is one claim under one reading and one definition of overhead, against all its rivals or one.
import { numbersIn, type Row, requireColumns } from "../analysis/table.js";
import { type Evidence, type Judgement, judge, type Verdict } from "../analysis/verdict.js";
import { within } from "../base/errors.js";
import type { Claim } from "./claim.js";
import { type Curves, curvesOf, MARGIN } from "./evidence.js";
import type { Experiment } from "./experiment.js";
import { type Counted, OVERHEADS } from "./overheads.js";

/** Gives the runs saved under a name. */
export type Loader = (experiment: string) => Row[];

export interface Case extends Judgement {
  reading: string;
  /** What overhead includes; null for a claim on anything else. */
  counted: Counted | null;
  /** The one rival that it is judged against; null for the claim as a whole. */
  rival: string | null;
  /** What was measured, in words and with its sizes. */
  effect: string;
  /** How the verdict counts towards the claim's finding. */
  counts: "for" | "against" | "neither";
  /** Why these runs could not have shown an effect, where that is so. */
  blindSpot: string | null;
}

export const FITTED_READING = "reconstructed";
const FITTED_METRICS = ["hitRatio", "meanDelay"];

export const readingOf = (row: Row): string => String(row.reading ?? "stated");

/** `partly` counts only with most comparisons for, and `no-effect` only where one could have shown. */
export function countsAs(
  { verdict, for: won, comparisons }: Judgement,
  couldShow: boolean,
): Case["counts"] {
  if (verdict === "reproduced" || (verdict === "partly" && won > comparisons.length / 2))
    return "for";
  const against: Verdict[] = [
    "contradicted",
    "mixed",
    ...(couldShow ? ["no-effect" as const] : []),
  ];
  return against.includes(verdict) ? "against" : "neither";
}

/** Caches that evict for fewer than one request in a hundred cannot move a result by the margin. */
function neverFills({ rows }: Curves): boolean {
  const [evictions, requests] = ["evictions", "requests"].map((name) =>
    numbersIn(rows, name).reduce((sum, value) => sum + value, 0),
  );
  return evictions < MARGIN * requests;
}

function blindSpotOf(claim: Claim, experiment: Experiment, curves: Curves): string | undefined {
  const needsFullCaches =
    experiment.needsFullCaches || (claim.test.kind === "trend" && experiment.axis === "cacheSize");
  return (
    claim.blindSpot?.(curves) ??
    (needsFullCaches && neverFills(curves) ? "caches hardly ever fill" : undefined)
  );
}

function curvesUnder(
  claim: Claim,
  experiment: Experiment,
  reading: string,
  metric: string,
  load: Loader,
): Curves {
  const { name, axis, by, where = {}, fittedAt } = experiment;
  const rows = load(name);
  within(name, () => requireColumns(rows, axis, by, metric, ...Object.keys(where)));
  const curves = curvesOf(
    rows.filter((row) => readingOf(row) === reading),
    experiment,
  );
  const wasFitted = reading === FITTED_READING && FITTED_METRICS.includes(metric);
  return wasFitted && !claim.isFitted ? curves.keeping((amount) => amount !== fittedAt) : curves;
}

/** Numbers that were fitted are shown, but take no side. */
function asNoEvidence(judgement: Judgement): Judgement {
  const comparisons = judgement.comparisons.map((one) => ({ ...one, side: "open" as const }));
  return {
    ...judgement,
    verdict: "inconclusive",
    for: 0,
    against: 0,
    comparisons,
    seedsToSettle: null,
  };
}

export const rivalOf = ({ subject }: Evidence): string | undefined => subject?.[1];

/** The claim as a whole, and then against each rival if it has several. */
export function judgeCases(
  claim: Claim,
  { reading, counted }: Pick<Case, "reading" | "counted">,
  load: Loader,
): Case[] {
  const { experiments, test } = claim;
  const metric = counted ? OVERHEADS[counted] : claim.metric;
  const parts = experiments.map((experiment) => ({
    experiment,
    curves: curvesUnder(claim, experiment, reading, metric, load),
  }));
  const evidence = parts.flatMap(({ experiment: { where = {} }, curves }) => {
    const suffix = Object.entries(where).map(([key, value]) => `, ${key} ${value}`);
    return test
      .evidence(curves, metric)
      .map((one) => ({ ...one, label: one.label + suffix.join("") }));
  });
  const told = parts
    .map(({ experiment, curves }) =>
      [parts.length > 1 && experiment.words, test.describe(curves, metric)]
        .filter(Boolean)
        .join(", "),
    )
    .join("; ");
  // A trial may lack a scheme or a point that the words name.
  const isWhole = evidence.length > 0 && !/NaN|undefined|Infinity/.test(told);
  const effect = isWhole ? told : "some of the settings that the claim compares were not run";
  const [blindSpot = null] = parts.flatMap(
    ({ experiment, curves }) => blindSpotOf(claim, experiment, curves) ?? [],
  );
  const rivals = [...new Set(evidence.flatMap((one) => rivalOf(one) ?? []))];
  return [null, ...(rivals.length > 1 ? rivals : [])].map((rival) => {
    const judged = judge(evidence.filter((one) => rival === null || rivalOf(one) === rival));
    const judgement = claim.isFitted && reading === FITTED_READING ? asNoEvidence(judged) : judged;
    const counts = countsAs(judgement, blindSpot === null);
    return { reading, counted, rival, ...judgement, effect, counts, blindSpot };
  });
}

/** Every case of a claim that its saved runs allow, "as written" first. */
export function casesOf(claim: Claim, load: Loader): Case[] {
  const rows = load(claim.experiments[0].name);
  const readings = [...new Set(rows.map(readingOf))].sort(
    (a, b) => Number(b === "stated") - Number(a === "stated"),
  );
  const definitions = (Object.keys(OVERHEADS) as Counted[]).filter(
    (counted) => counted !== "no-hellos" || rows.every((row) => OVERHEADS[counted] in row),
  );
  return readings.flatMap((reading) =>
    (claim.metric === "overhead" ? definitions : [null]).flatMap((counted) =>
      judgeCases(claim, { reading, counted }, load),
    ),
  );
}
