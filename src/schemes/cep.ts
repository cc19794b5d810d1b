import { eLru } from "../cache/replacement/e-lru.js";
import { evictionPeriod } from "./placement/eviction-period.js";
import type { Scheme } from "./scheme.js";
import { broadcastSearch } from "./search/one-hop.js";

/** Coordinated placement (thesis chapter 5): HB's search, with copies placed by eviction period. */
export const cep: Scheme = {
  name: "cep",
  label: "CEP",
  search: broadcastSearch,
  placement: evictionPeriod,
  replacement: eLru,
};
