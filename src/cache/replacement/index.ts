import { eLru } from "./e-lru.js";
import { fifo } from "./fifo.js";
import { lfu } from "./lfu.js";
import { lru } from "./lru.js";
import type { Replacement } from "./policy.js";
import { random } from "./random.js";

export const replacements: readonly Replacement[] = [lru, eLru, fifo, lfu, random];
