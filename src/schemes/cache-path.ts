import { lru } from "../cache/replacement/lru.js";
import { pointerOnPath } from "./placement/on-path.js";
import type { Scheme } from "./scheme.js";
import { cachedPathSearch } from "./search/along-path.js";

/**
 * CachePath (Yin and Cao, as in thesis §3.3): relays remember where an item went, and send later
 * requests there when that is nearer than the source.
 */
export const cachePath: Scheme = {
  name: "cache-path",
  label: "CachePath",
  search: cachedPathSearch,
  placement: pointerOnPath,
  replacement: lru,
};
