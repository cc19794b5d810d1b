import { lru } from "../cache/replacement/lru.js";
import { hybridOnPath } from "./placement/on-path.js";
import type { Scheme } from "./scheme.js";
import { cachedPathSearch } from "./search/along-path.js";

/**
 * HybridCache (Yin and Cao, as in thesis §3.3): CacheData for small or short-lived items, and
 * CachePath for the rest.
 */
export const hybridCache: Scheme = {
  name: "hybrid-cache",
  label: "HybridCache",
  search: cachedPathSearch,
  placement: hybridOnPath,
  replacement: lru,
};
