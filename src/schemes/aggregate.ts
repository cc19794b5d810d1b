import { tdsN } from "../cache/replacement/tds.js";
import { minHops } from "./placement/rules.js";
import type { Scheme } from "./scheme.js";
import { simpleSearch } from "./search/flood.js";

/**
 * The aggregate cache (Lim et al., §IV and §V): a flood finds the nearest copy, copies are kept at
 * least Γ hops apart, and replacement weighs distance and time.
 */
export const aggregate: Scheme = {
  name: "aggregate",
  label: "Aggregate",
  search: simpleSearch,
  placement: minHops,
  replacement: tdsN,
};
