// One finding for each claim, from its verdicts under every reading and definition.
import { type Case, casesOf, FITTED_READING, judgeCases, type Loader } from "./cases.js";
import type { Claim, Finding } from "./claim.js";
import { conditionOf, openingOf, sequelOf } from "./sentence.js";
import { choose } from "./verdicts.js";

export interface ClaimFinding {
  id: string;
  finding: Finding;
  /** In plain words, opening with the outcome as written. */
  sentence: string;
  /** The source's own words, with … for a gap; null for a check of our own. */
  quotation: string | null;
  section: string;
  /** The claim as we test it. */
  statement: string;
  /** Whose claim it is. */
  source: string;
  /** How many of its verdicts count for it, and how many against. */
  for: number;
  against: number;
  /** Where it holds, if that is not everywhere. */
  condition: string | null;
  /** Some verdicts count for it, and all of those are the fitted world's. */
  onlyFitted: boolean;
  note: string | null;
}

const SOURCES: Readonly<Record<string, string>> = {
  thesis: "The thesis",
  backbone: "Joy and Jacob",
  ting: "Ting and Chang",
  lim: "Lim et al.",
};

function sourceOf({ id, quotation, source }: Claim): string {
  return quotation === null ? "Our own check" : (source ?? SOURCES[id.split("-")[0]]);
}

function findingOf(won: number, lost: number): Finding {
  if (won > 0) return lost > 0 ? "holds-if" : "holds";
  return lost > 0 ? "fails" : "unclear";
}

function besideOf(claim: Claim, load: Loader): string[] {
  if (!claim.beside) return [];
  const elsewhere = { ...claim, experiments: [claim.beside] };
  const [{ effect }] = judgeCases(elsewhere, { reading: "stated", counted: null }, load);
  return [`The claim does not cover what happens ${claim.beside.words}, where ${effect}.`];
}

export function findClaim(claim: Claim, load: Loader): ClaimFinding {
  const { id, quotation, section, statement, note = null, eitherRival = false } = claim;
  const all = casesOf(claim, load);
  // A claim against two rivals must beat both. Only one that names none may pick.
  const picks = eitherRival && all.some(({ rival }) => rival !== null);
  const cases = all.filter(({ rival }) => (rival !== null) === picks);
  const counting = (side: Case["counts"]): Case[] => cases.filter(({ counts }) => counts === side);
  const [won, lost] = [counting("for"), counting("against")];
  const isFitted = claim.isFitted && cases.some(({ reading }) => reading === FITTED_READING);
  const finding = isFitted ? "fitted" : findingOf(won.length, lost.length);
  return {
    id,
    finding,
    sentence: [openingOf(all), ...sequelOf(finding, cases, all), ...besideOf(claim, load)].join(
      " ",
    ),
    quotation,
    section,
    statement,
    source: sourceOf(claim),
    for: won.length,
    against: lost.length,
    condition: finding === "holds-if" ? conditionOf(cases, "for") : null,
    onlyFitted: won.length > 0 && won.every(({ reading }) => reading === FITTED_READING),
    note,
  };
}

/** The findings on the claims whose ids start with `prefix`, from the runs that `read` finds by name. */
export function findFrom(read: Loader, prefix = ""): ClaimFinding[] {
  const { chosen, load } = choose(read, prefix);
  return chosen.map((claim) => findClaim(claim, load));
}
