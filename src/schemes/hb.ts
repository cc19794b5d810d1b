import { eLru } from "../cache/replacement/e-lru.js";
import { hopBased } from "./placement/rules.js";
import type { Scheme } from "./scheme.js";
import { broadcastSearch } from "./search/one-hop.js";

/**
 * The hop-based scheme (thesis §4.6, §5.7): ask the neighbours, then the server, and keep only what
 * came from the server.
 */
export const hb: Scheme = {
  name: "hb",
  label: "HB",
  search: broadcastSearch,
  placement: hopBased,
  replacement: eLru,
};
