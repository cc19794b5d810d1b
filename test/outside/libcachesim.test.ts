// Runs where REFERENCE_DATA names a folder of other programs' files, which we may not redistribute.
// @module-tag slow
import { join } from "node:path";
import { expect, test } from "vitest";
import { coopcache } from "../support/command.js";

const folder = process.env.REFERENCE_DATA;

// libCacheSim's misses on its cloudPhysicsIO trace, from a cold cache, sizes ignored.
test.runIf(folder).each([
  ["lru", 100, 100215],
  ["fifo", 100, 101495],
  ["lfu", 100, 100973],
  ["belady", 100, 94010],
  ["lru", 1000, 94823],
  ["fifo", 1000, 95520],
  ["lfu", 1000, 95562],
  ["belady", 1000, 87025],
  ["arc", 100, 97330],
  ["arc", 1000, 94027],
  ["sieve", 100, 98130],
  ["sieve", 1000, 93975],
  ["gdsf", 100, 98977],
  ["gdsf", 1000, 94176],
  ["s3-fifo", 100, 96893],
  ["s3-fifo", 1000, 94017],
])("%s with %i items misses %i times", (replacement, capacity, misses) => {
  const trace = join(folder, "requests", "cloudPhysicsIO.txt");
  const result = coopcache([
    "replay",
    trace,
    "--replacement",
    replacement,
    "--capacity",
    String(capacity),
    "--json",
  ]);
  expect(result.json.requests).toBe(113_872);
  // S3-FIFO has variants.
  const tolerance = replacement === "s3-fifo" ? 0.01 : 0;
  expect(Math.abs(result.json.misses / misses - 1)).toBeLessThanOrEqual(tolerance);
});
