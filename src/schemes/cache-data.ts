import { lru } from "../cache/replacement/lru.js";
import { dataOnPath } from "./placement/on-path.js";
import type { Scheme } from "./scheme.js";
import { pathSearch } from "./search/along-path.js";

/**
 * CacheData (Yin and Cao, as in Ting and Chang §2.1): relays keep popular items that pass by, and
 * answer later requests for them.
 */
export const cacheData: Scheme = {
  name: "cache-data",
  label: "CacheData",
  search: pathSearch,
  placement: dataOnPath,
  replacement: lru,
};
