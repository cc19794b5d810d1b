import { lru } from "../cache/replacement/lru.js";
import { always } from "./placement/rules.js";
import type { Scheme } from "./scheme.js";
import { serverOnly } from "./search/server-only.js";

/** Caching without cooperation (thesis §6.6; Ting and Chang's SimpleCache): own cache, then server. */
export const simple: Scheme = {
  name: "simple",
  label: "Simple",
  search: serverOnly,
  placement: always,
  replacement: lru,
};
