import { lru } from "../cache/replacement/lru.js";
import { groupPlacement } from "./placement/group.js";
import type { Scheme } from "./scheme.js";
import { groupSearch } from "./search/group.js";

/**
 * GroupCaching (Ting and Chang §3). A node and its neighbours form a group, tell each other what
 * they hold, and search and place as one cache.
 */
export const gc: Scheme = {
  name: "gc",
  label: "GC",
  search: groupSearch,
  placement: groupPlacement,
  replacement: lru,
};
