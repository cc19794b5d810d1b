import { eLru } from "../cache/replacement/e-lru.js";
import { hopBased } from "./placement/rules.js";
import type { Scheme } from "./scheme.js";
import { zoneSearch } from "./search/zones.js";

/**
 * Energy-efficient discovery (thesis §7.5): ask the rings that end at R/6, R/4, R/2 and R, each at
 * just the power that reaches it, then the server.
 */
export const ccn: Scheme = {
  name: "ccn",
  label: "CCN",
  search: zoneSearch([6, 4, 2, 1], { powerControl: true }),
  placement: hopBased,
  replacement: eLru,
};
