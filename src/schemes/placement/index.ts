import type { Placement } from "../scheme.js";
import { evictionPeriod } from "./eviction-period.js";
import { groupPlacement } from "./group.js";
import { neighbourSpill } from "./neighbour-spill.js";
import { dataOnPath, hybridOnPath, pointerOnPath } from "./on-path.js";
import { always, cellBased, hopBased, minHops, never } from "./rules.js";

export const placements: readonly Placement[] = [
  never,
  always,
  hopBased,
  cellBased,
  evictionPeriod,
  neighbourSpill,
  groupPlacement,
  minHops,
  dataOnPath,
  pointerOnPath,
  hybridOnPath,
];
