import type { Placement } from "../scheme.js";
import { evictionPeriod } from "./eviction-period.js";
import { groupPlacement } from "./group.js";
import { neighbourSpill } from "./neighbour-spill.js";
import { always, cellBased, hopBased, never } from "./rules.js";

export const placements: readonly Placement[] = [
  never,
  always,
  hopBased,
  cellBased,
  evictionPeriod,
  neighbourSpill,
  groupPlacement,
];
