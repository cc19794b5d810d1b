import { eLru } from "./e-lru.js";
import { fifo } from "./fifo.js";
import { lfu } from "./lfu.js";
import { lru } from "./lru.js";
import { lruMin } from "./lru-min.js";
import { luv } from "./luv.js";
import type { Replacement } from "./policy.js";
import { random } from "./random.js";
import { sxo } from "./sxo.js";
import { tdsD, tdsN, tdsT } from "./tds.js";

export const replacements: readonly Replacement[] = [
  lru,
  eLru,
  fifo,
  lfu,
  random,
  tdsD,
  tdsT,
  tdsN,
  lruMin,
  sxo,
  luv,
];
