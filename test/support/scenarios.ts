import fc from "fast-check";
import { replacements } from "../../src/cache/replacement/index.js";

/** Small, rough worlds: sparse or dense, lossy, churning, with tight caches and short TTLs. */
export const roughScenario = fc.record({
  seed: fc.integer({ min: 0, max: 1e6 }),
  replacement: fc.constantFrom(null, ...replacements.map(({ name }) => name)),
  nodes: fc.integer({ min: 1, max: 14 }),
  width: fc.constantFrom(200, 600),
  height: fc.constantFrom(200, 600),
  torus: fc.boolean(),
  range: fc.constantFrom(0, 120, 250, 250),
  maxSpeed: fc.constantFrom(2, 40),
  pause: fc.constantFrom(0, [0, 20]),
  servers: fc.constantFrom(1, 1, 4),
  items: fc.constantFrom(1, 12, 40),
  itemSize: fc.constantFrom("10KB", ["1KB", "19KB"]),
  itemSource: fc.constantFrom("servers", "nodes"),
  cacheSize: fc.constantFrom(0, "5KB", 2, 5, "100%"),
  ttl: fc.constantFrom(null, 0.2, 8),
  queryInterval: fc.constantFrom(0.7, 4),
  arrivals: fc.constantFrom("closed", "open"),
  loss: fc.constantFrom(0, 0, 0.2),
  churnPeriod: fc.constantFrom(null, null, 0.5, 7),
  churnNodes: fc.constantFrom(1, 4),
  missReplies: fc.boolean(),
  routing: fc.constantFrom("ideal", "aodv"),
  helloInterval: fc.constantFrom(5, 60),
  rebuildInterval: fc.constant(15),
  duration: fc.constant(40),
  warmup: fc.constantFrom(0, 10),
});
