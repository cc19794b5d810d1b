import { lru } from "../cache/replacement/lru.js";
import { hopBased } from "./placement/rules.js";
import type { Scheme } from "./scheme.js";
import { zonePathSearch } from "./search/along-path.js";

/**
 * Zone Cooperative caching (Chand et al., as in Ting and Chang §2.2 and thesis §3.3): a one-hop
 * search at each node on the way to the source.
 */
export const zc: Scheme = {
  name: "zc",
  label: "ZC",
  search: zonePathSearch,
  placement: hopBased,
  replacement: lru,
};
