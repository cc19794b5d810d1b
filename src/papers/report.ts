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

/** One row for each claim, with its verdicts under the readings side by side. */
export function verdictTable(results: readonly ClaimVerdict[], { notes = true } = {}): Row[] {
  const cells = results.map((result) => ({
    id: result.id,
    statement: result.statement,
    reading: result.reading,
    text: describe(result),
    note: result.note ?? "",
  }));
  const withNotes = notes && results.some(({ note }) => note);
  return groupRows(cells, ["id"]).map((group) => ({
    claim: group[0].id,
    statement: group[0].statement,
    ...Object.fromEntries(group.map(({ reading, text }) => [reading, text])),
    ...(withNotes && { note: group[0].note }),
  }));
}

/** How many claims have each verdict, under each reading. */
export function verdictCounts(results: readonly ClaimVerdict[]): Row[] {
  const order = ["reproduced", "partly", "mixed", "no-effect", "contradicted", "inconclusive"];
  return [...new Set(results.map(({ reading }) => reading))].map((reading) => {
    const own = results.filter((result) => result.reading === reading);
    const counts = order.map((verdict) => [
      verdict,
      own.filter((result) => result.verdict === verdict).length,
    ]);
    return { reading, claims: own.length, ...Object.fromEntries(counts) };
  });
}
