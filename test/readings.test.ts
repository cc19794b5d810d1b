import { describe, expect, test } from "vitest";
import { logRun, simulate } from "../src/index.js";
import { FITTED } from "../src/scenario/readings.js";
import { row, story } from "./support/layouts.js";

describe("the reconstructed reading", () => {
  const lone = { scheme: "simple", reading: "reconstructed", positions: row(0), servers: row(100) };
  const queries = Array.from({ length: 30 }, (_, item) => [1 + item, 0, item]);
  const held = (keys) => logRun({ ...lone, queries, duration: 40, ...keys }).caches[0].length;

  test("40% is 400 KB, which holds the fitted number of items", () => {
    expect([held({ cacheSize: "40%" }), held({ cacheSize: "400KB" })]).toEqual([
      FITTED.itemsIn400KB,
      FITTED.itemsIn400KB,
    ]);
    expect(held({ cacheSize: "20%", itemSize: "10KB" })).toBe(20);
  });

  test("a key that is set wins, even at its ordinary default", () => {
    const used = (keys) => simulate({ ...lone, duration: 1, ...keys }).scenario;
    expect(used({})).toMatchObject({ radio: "graph", serverLatency: FITTED.serverLatency });
    const plain = { radio: "shared", serverLatency: 0, itemSize: "10KB" };
    expect(used(plain)).toMatchObject(plain);
  });
});

test("hellos are counted apart from a scheme's other upkeep", () => {
  const idle = { positions: row(0, 100), servers: row(50), queries: [], duration: 100 };
  const [copn, gc] = ["copn", "gc"].map((scheme) => simulate({ ...idle, scheme }));
  expect(copn.helloOverhead).toBeGreaterThan(0);
  expect(copn.helloOverhead).toBe(copn.overhead);
  expect(gc.overhead - gc.helloOverhead).toBeCloseTo(100, -0.5);
});

describe("a copy at the far end of the backbone", () => {
  const line = {
    scheme: "vc",
    positions: row(0, 200, 400, 600, 800),
    servers: row(1000),
    queries: [
      [10, 4, 7],
      [20, 0, 7],
      [30, 0, 7],
    ],
  };

  test("is a hit, but not one within a hop", () =>
    expect(simulate({ ...line, duration: 40 })).toMatchObject({
      hitRatio: 2 / 3,
      oneHopHitRatio: 1 / 3,
    }));

  test("is missed when only one dominant node is asked", () =>
    expect(story({ ...line, walkLimit: 1 }).outcomes).toEqual(["server", "server", "local"]));
});
