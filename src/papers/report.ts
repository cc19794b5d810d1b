import { groupRows, type Row } from "../analysis/table.js";
import type { ClaimVerdict } from "./verdicts.js";

function describe(result: ClaimVerdict): string {
  const { verdict, comparisons, against, seedsToSettle, lookupVerdict } = result;
  const parts = [`${verdict} (${result.for} for, ${against} against, of ${comparisons.length})`];
  if (verdict === "inconclusive") {
    parts.push(
      seedsToSettle
        ? `about ${seedsToSettle} seeds would settle it`
        : "no telling how many seeds would settle it",
    );
  }
  if (lookupVerdict) parts.push(`without upkeep: ${lookupVerdict}`);
  return parts.join("; ");
}

const percent = (share: number): number => Math.round(100 * share);

/** How often a claim holds under other assumptions; empty if it was not tried. */
export function describeRobustness({ robustness, robustnessInterval }: ClaimVerdict): string {
  return robustness === undefined
    ? ""
    : `${percent(robustness)}% (${robustnessInterval?.map(percent).join("–")})`;
}

/** One row for each claim, with its verdicts under the readings side by side. */
export function verdictTable(results: readonly ClaimVerdict[], { notes = true } = {}): Row[] {
  const cells = results.map((result) => ({
    id: result.id,
    statement: result.statement,
    reading: result.reading,
    text: describe(result),
    robustness: describeRobustness(result),
    note: result.note ?? "",
  }));
  const isSampled = cells.some(({ robustness }) => robustness);
  const withNotes = notes && results.some(({ note }) => note);
  return groupRows(cells, ["id"]).map((group) => ({
    claim: group[0].id,
    statement: group[0].statement,
    ...Object.fromEntries(group.map(({ reading, text }) => [reading, text])),
    ...(isSampled && { "worlds where it holds": group[0].robustness }),
    ...(withNotes && { note: group[0].note }),
  }));
}

/** How many claims have each verdict, for each source and reading. */
export function verdictCounts(results: readonly ClaimVerdict[]): Row[] {
  const order = ["reproduced", "partly", "mixed", "no-effect", "contradicted", "inconclusive"];
  const rows = results.map(({ id, reading, verdict }) => ({
    source: id.split("-")[0],
    reading,
    verdict,
  }));
  return groupRows(rows, ["source", "reading"]).map((group) => {
    const counts = order.map((verdict) => [
      verdict,
      group.filter((row) => row.verdict === verdict).length,
    ]);
    return {
      source: group[0].source,
      reading: group[0].reading,
      claims: group.length,
      ...Object.fromEntries(counts),
    };
  });
}
