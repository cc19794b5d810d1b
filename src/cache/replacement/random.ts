import type { Replacement } from "./policy.js";

/** Evicts any entry with equal chance (thesis §4.2). */
export const random: Replacement = {
  name: "random",
  label: "Random",
  reason: () => "drawn at random",
  victim: (entries, pressure) => entries[Math.floor(pressure.random() * entries.length)],
};
