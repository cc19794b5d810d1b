import { type Condition, conditionsOn, favouring } from "./conditions.js";
import {
  distinct,
  groupRows,
  type Row,
  requireColumns,
  settingColumns,
  type Table,
  toRows,
} from "./table.js";

export interface Share {
  /** The share of the sampled worlds that the claim wins. */
  robustness: number;
  /** Its 95% Wilson interval. */
  low: number;
  high: number;
  worlds: number;
  wins: number;
  /** Worlds in which nothing differs by more than the margin. */
  ties: number;
  losses: number;
}

export type Robustness = { claim: string } & Share & {
    /** The assumptions that make a difference beyond chance, the strongest first. */
    decidedBy: string;
    /** One sentence on when the claim is true. */
    conditions: string;
  };

const Z = 1.959964;
const Z2 = Z * Z;
/** Under a condition that is said to make a claim true, it must hold at least this often. */
const USUALLY = 0.75;

export function shareOf(worlds: readonly Row[]): Share {
  const n = worlds.length;
  const wins = worlds.filter(({ holds }) => holds === true).length;
  // A table from the first release has no `outcome`, and so no ties.
  const ties = worlds.filter(({ outcome }) => outcome === "tie").length;
  const share = wins / n;
  const centre = (share + Z2 / (2 * n)) / (1 + Z2 / n);
  const reach = (Z * Math.sqrt((share * (1 - share)) / n + Z2 / (4 * n * n))) / (1 + Z2 / n);
  return {
    robustness: share,
    low: share === 0 ? 0 : centre - reach,
    high: share === 1 ? 1 : centre + reach,
    worlds: n,
    wins,
    ties,
    losses: n - wins - ties,
  };
}

/** A table of judgements, as one list of worlds for each claim. */
export function byClaim(table: Table): Row[][] {
  const rows = toRows(table);
  requireColumns(rows, "claim", "holds");
  return groupRows(rows, ["claim"]);
}

/** Those that vary. One that cannot reach a claim is null in all of its worlds. */
export const assumptionsIn = (rows: readonly Row[]): string[] =>
  settingColumns(rows).filter(
    (name) => name !== "claim" && name !== "world" && distinct(rows, name).length > 1,
  );

function sentence(holds: readonly boolean[], best: Condition | undefined): string {
  const [n, total] = [holds.length, holds.filter(Boolean).length];
  if (total === n) return `It holds in all ${n} worlds.`;
  if (total === 0) return `No condition was found: it holds in none of the ${n} worlds.`;
  if (best === undefined && total >= USUALLY * n)
    return `It holds in ${total} of the ${n} worlds, and no condition was found that sets the rest apart.`;
  if (best === undefined)
    return `No condition was found that sets the ${total} of ${n} worlds in which it holds apart from the rest.`;
  const inside = best.worlds.filter((world) => holds[world]).length;
  const counts = `${best.words} (${inside} of ${best.worlds.length} such worlds, and ${total - inside} of the other ${n - best.worlds.length})`;
  if (inside >= USUALLY * best.worlds.length)
    return `It ${inside < best.worlds.length ? "usually " : ""}holds when ${counts}.`;
  return `No condition was found under which it usually holds; it does best when ${counts}.`;
}

/** For each claim that `sensitivity` judged: its wins, ties and losses, and what sets the wins apart. */
export function robustness(judgements: Table): Robustness[] {
  return byClaim(judgements).map((worlds) => {
    const holds = worlds.map((world) => world.holds === true);
    const found = favouring(conditionsOn(worlds, assumptionsIn(worlds)), holds);
    const deciding = found
      .filter((one, rank) => rank === 0 || one.assumptions.length === 1)
      .flatMap((one) => one.assumptions);
    return {
      claim: String(worlds[0].claim),
      ...shareOf(worlds),
      decidedBy: [...new Set(deciding)].join(", "),
      conditions: sentence(holds, found[0]),
    };
  });
}
