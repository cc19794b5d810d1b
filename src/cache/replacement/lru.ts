import { LOWEST_RANK, type Replacement, rounded } from "./policy.js";

/** Least recently used (thesis §3.7): all entries tie, so recency alone decides. */
export const lru: Replacement = {
  name: "lru",
  label: "LRU",
  rank: () => LOWEST_RANK,
  reason: ({ lastReference }) => `the least recent: last referenced at ${rounded(lastReference)}`,
};
