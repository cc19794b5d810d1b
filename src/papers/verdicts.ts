import { type Cell, columnsOf, distinct, type Row, requireColumns } from "../analysis/table.js";
import { type Judgement, judge, type Verdict } from "../analysis/verdict.js";
import { unknownName, within } from "../scenario/errors.js";
import type { Claim, ClaimKind } from "./claim.js";
import { Curves } from "./evidence.js";
import { thesisClaims } from "./thesis.js";

export const claims: readonly Claim[] = [...thesisClaims];

export interface ClaimVerdict extends Judgement {
  id: string;
  /** The reading of the cache size: `stated` or `small-caches`. */
  reading: string;
  kind: ClaimKind;
  statement: string;
  /** For a claim on overhead, the verdict when upkeep is not counted. */
  lookupVerdict?: Verdict;
  note?: string;
}

function withCacheHits(row: Row): Row {
  return { ...row, cacheHits: Number(row.localHits) + Number(row.remoteHits) };
}

function judgeClaim(
  { id, statement, experiment, metric, test, note }: Claim,
  runs: readonly Row[],
): ClaimVerdict[] {
  const rows = runs.map(withCacheHits);
  requireColumns(rows, experiment.axis, experiment.by, metric);
  const readingOf = (row: Row): Cell => row.reading ?? "stated";
  const readings = columnsOf(rows).includes("reading") ? distinct(rows, "reading") : ["stated"];
  return readings.map((reading) => {
    const curves = new Curves(
      rows.filter((row) => readingOf(row) === reading),
      experiment.axis,
      experiment.by,
    );
    const judgement = judge(test.evidence(curves, metric));
    const lookupVerdict =
      metric === "overhead" ? judge(test.evidence(curves, "lookupOverhead")).verdict : undefined;
    return {
      id,
      reading: String(reading),
      kind: test.kind,
      statement,
      ...judgement,
      lookupVerdict,
      note,
    };
  });
}

/** Judges the claims whose ids start with `prefix`, from the runs that `load` finds by name. */
export function judgeFrom(load: (experiment: string) => Row[], prefix = ""): ClaimVerdict[] {
  const chosen = claims.filter(({ id }) => id.startsWith(prefix));
  if (chosen.length === 0)
    throw unknownName(
      "claim",
      prefix,
      claims.map(({ id }) => id),
    );
  const names = new Set(chosen.map(({ experiment }) => experiment.name));
  const runs = new Map([...names].map((name) => [name, load(name)]));
  return chosen.flatMap((one) => {
    const { name } = one.experiment;
    return within(name, () => judgeClaim(one, runs.get(name) as Row[]));
  });
}
