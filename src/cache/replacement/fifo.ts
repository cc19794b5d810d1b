import type { Replacement } from "./policy.js";

/** First in, first out: references change nothing. */
export const fifo: Replacement = {
  name: "fifo",
  label: "FIFO",
  rank: (entry) => entry.serial,
  reason: () => "the first to have been stored",
};
