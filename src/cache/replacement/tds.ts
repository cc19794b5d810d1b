import type { Entry } from "../entry.js";
import { leastBy, type Replacement, rounded } from "./policy.js";

/**
 * Time and Distance Sensitive replacement (Lim et al., §V-C). δ is the distance in hops to another
 * copy, and τ tells how recently δ was updated: 1 for just now, falling towards 0.
 */
function tds(
  name: string,
  label: string,
  worth: (delta: number, tau: number) => number,
): Replacement {
  const tau = (entry: Entry, now: number): number => Math.min(1, 1 / (now - entry.hopsUpdatedAt));
  return {
    name,
    label,
    reason: (entry, now) =>
      `the least worth: δ is ${entry.hops} and τ is ${rounded(tau(entry, now))}`,
    victim: (entries, { now }) => leastBy(entries, (entry) => worth(entry.hops, tau(entry, now))),
  };
}

export const tdsD: Replacement = tds("tds-d", "TDS_D", (delta, tau) => delta + tau);
export const tdsT: Replacement = tds("tds-t", "TDS_T", (_, tau) => tau);
export const tdsN: Replacement = tds("tds-n", "TDS_N", (delta, tau) => delta * tau);
