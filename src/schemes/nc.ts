import { lru } from "../cache/replacement/lru.js";
import { neighbourSpill } from "./placement/neighbour-spill.js";
import type { Scheme } from "./scheme.js";
import { broadcastSearch } from "./search/one-hop.js";

/**
 * Neighbour Caching (Cho et al., as thesis §3.3 and §6.9 describe it): a broadcast search, LRU, and
 * evicted items stored with a neighbour.
 */
export const nc: Scheme = {
  name: "nc",
  label: "NC",
  search: broadcastSearch,
  placement: neighbourSpill,
  replacement: lru,
};
