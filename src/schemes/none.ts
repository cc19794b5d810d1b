import { lru } from "../cache/replacement/lru.js";
import { never } from "./placement/rules.js";
import type { Scheme } from "./scheme.js";
import { serverOnly } from "./search/server-only.js";

/** No caching at all: every request goes to the server. */
export const none: Scheme = {
  name: "none",
  label: "No cache",
  search: serverOnly,
  placement: never,
  replacement: lru,
};
