import { eLru } from "../cache/replacement/e-lru.js";
import { hopBased } from "./placement/rules.js";
import type { Scheme } from "./scheme.js";
import { zoneSearch } from "./search/zones.js";

/**
 * Location-aided discovery (thesis §6.5): ask the primary zone, within R/2, then the secondary
 * zone, then the server.
 */
export const copn: Scheme = {
  name: "copn",
  label: "COPN",
  search: zoneSearch([2, 1]),
  placement: hopBased,
  replacement: eLru,
};
