import { shareOf } from "../analysis/robustness.js";
import { type Row, requireColumns } from "../analysis/table.js";
import { type Evidence, type Judgement, judge, type Verdict } from "../analysis/verdict.js";
import { unknownName, within } from "../scenario/errors.js";
import { backboneClaims } from "./backbone.js";
import type { Claim, ClaimKind } from "./claim.js";
import { Curves } from "./evidence.js";
import { limClaims } from "./lim.js";
import { thesisClaims } from "./thesis.js";
import { tingClaims } from "./ting.js";

export const claims: readonly Claim[] = [
  ...thesisClaims,
  ...backboneClaims,
  ...tingClaims,
  ...limClaims,
];

type Loader = (experiment: string) => Row[];

export interface ClaimVerdict extends Judgement {
  id: string;
  /** The reading of the cache size: `stated` or `small-caches`. */
  reading: string;
  kind: ClaimKind;
  statement: string;
  /** For a claim on overhead, the verdict when upkeep is not counted. */
  lookupVerdict?: Verdict;
  note?: string;
  /** For a claim that was tried under other assumptions: the share of worlds in which it holds, under either reading. */
  robustness?: number;
  /** That share's 95% interval, and the number of worlds. */
  robustnessInterval?: [number, number];
  worlds?: number;
}

export function withCacheHits(row: Row): Row {
  return { ...row, cacheHits: Number(row.localHits) + Number(row.remoteHits) };
}

const readingOf = (row: Row): string => String(row.reading ?? "stated");

function evidenceFor(
  { experiments, test }: Claim,
  metric: string,
  reading: string,
  load: Loader,
): Evidence[] {
  return experiments.flatMap(({ name, axis, by, where = {} }) => {
    const rows = load(name);
    within(name, () => requireColumns(rows, axis, by, metric, ...Object.keys(where)));
    const curves = new Curves(
      rows.filter((row) => readingOf(row) === reading),
      axis,
      by,
    ).where(where);
    const part = Object.entries(where)
      .map(([key, value]) => `, ${key} ${value}`)
      .join("");
    return test.evidence(curves, metric).map((one) => ({ ...one, label: one.label + part }));
  });
}

function judgeClaim(claim: Claim, load: Loader): ClaimVerdict[] {
  const { id, statement, experiments, metric, test, note } = claim;
  return [...new Set(load(experiments[0].name).map(readingOf))].map((reading) => {
    const on = (measure: string): Judgement => judge(evidenceFor(claim, measure, reading, load));
    const lookupVerdict = metric === "overhead" ? on("lookupOverhead").verdict : undefined;
    return { id, reading, kind: test.kind, statement, ...on(metric), lookupVerdict, note };
  });
}

/** Judges the claims whose ids start with `prefix`, from the runs that `load` finds by name. */
export function judgeFrom(load: Loader, prefix = ""): ClaimVerdict[] {
  const chosen = claims.filter(({ id }) => id.startsWith(prefix));
  if (chosen.length === 0)
    throw unknownName(
      "claim",
      prefix,
      claims.map(({ id }) => id),
    );
  const names = new Set(chosen.flatMap(({ experiments }) => experiments.map(({ name }) => name)));
  const runs = new Map([...names].map((name) => [name, load(name).map(withCacheHits)]));
  const sampled = load("sensitivity");
  return chosen.flatMap((claim) =>
    judgeClaim(claim, (name) => runs.get(name) as Row[]).map((verdict) => ({
      ...verdict,
      ...robustnessOf(claim, sampled),
    })),
  );
}

function robustnessOf({ id }: Claim, judgements: readonly Row[]): Partial<ClaimVerdict> {
  const own = judgements.filter(({ claim }) => claim === id);
  if (own.length === 0) return {};
  const { robustness, low, high, worlds } = shareOf(own);
  return { robustness, robustnessInterval: [low, high], worlds };
}
