import type { Row } from "../analysis/table.js";

/** The sources do not say what overhead includes, so it is judged under each of these. */
export const OVERHEADS = {
  everything: "overhead",
  "no-hellos": "overheadWithoutHellos",
  lookups: "lookupOverhead",
} as const;

export type Counted = keyof typeof OVERHEADS;

/** Adds the measures that claims use and that runs do not have. */
export function withDerived(row: Row): Row {
  const { localHits, remoteHits, overhead, helloOverhead } = row;
  return {
    ...row,
    cacheHits: Number(localHits) + Number(remoteHits),
    // A table from the first release does not tell hellos apart.
    ...(typeof helloOverhead === "number" && {
      overheadWithoutHellos: Number(overhead) - helloOverhead,
    }),
  };
}
