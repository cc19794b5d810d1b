import { expect, test } from "vitest";
import { row, story } from "../support/layouts.js";

// A path 0, 1, server. Node 2 is in node 1's group only, and has the server in reach.
const fork = {
  scheme: "gc",
  positions: [
    [0, 0],
    [200, 0],
    [300, 200],
  ],
  servers: row(400),
};
const pair = { scheme: "gc", positions: row(0, 100), servers: row(50), cacheSize: 1 };

test("every node sends its status every second, listing its items", () => {
  const run = story({ ...pair, queries: [[5, 0, 7]] });
  expect(run.named(["STATUS"], 10, 20).filter((line) => line === "STATUS 0>all")).toHaveLength(10);
  expect(run.messages.findLast(({ from }) => from === "0").bytes).toBe(72);
});

test("a member's copy is fetched with no search, and not cached again", () => {
  const run = story({
    ...pair,
    queries: [
      [5, 1, 7],
      [10, 0, 7],
    ],
  });
  expect(run.after(10)).toEqual(["REDIRECT 0>1", "REPDAT 1>0"]);
  expect(run.caches).toEqual([[], [7]]);
});

test("a relay redirects to its own group", () => {
  const run = story({
    ...fork,
    queries: [
      [5, 2, 7],
      [10, 0, 7],
    ],
  });
  expect(run.after(10)).toEqual(["FETCH 0>1", "REDIRECT 1>2", "REPDAT 2>1", "REPDAT 1>0"]);
  expect(run.caches).toEqual([[7], [], [7]]);
});

test("a relay caches what passes, and answers from its cache before its status has told anyone", () => {
  const run = story({
    ...fork,
    statusInterval: 1e6,
    queries: [
      [5, 1, 7],
      [10, 0, 7],
      [20, 0, 8],
    ],
  });
  expect(run.after(10, 20)).toEqual(["FETCH 0>1", "REPDAT 1>0"]);
  expect(run.caches[1]).toEqual([7, 8]);
});

test("a full node pushes to a member with room", () => {
  const run = story({
    ...pair,
    queries: [
      [5, 0, 1],
      [10, 0, 2],
    ],
  });
  expect(run.after(10)).toEqual(["FETCH 0>server", "REPDAT server>0", "PUSH 0>1"]);
  expect(run.caches).toEqual([[1], [2]]);
});

test("when all are full, the member with the oldest copy takes the item", () => {
  const run = story({
    ...pair,
    positions: row(0, 100, 200),
    queries: [
      [3, 0, 1],
      [6, 2, 2],
      [9, 1, 3],
      [12, 0, 4],
    ],
  });
  expect(run.caches).toEqual([[1], [3], [4]]);
});

test("a relay forwards the answer before it pushes a copy", () => {
  const run = story({
    ...fork,
    cacheSize: 1,
    queries: [
      [2, 2, 3],
      [5, 1, 1],
      [10, 0, 2],
    ],
  });
  expect(run.after(10)).toEqual([
    "FETCH 0>1",
    "FETCH 1>server",
    "REPDAT server>1",
    "REPDAT 1>0",
    "PUSH 1>0",
  ]);
});

test("a stale table sends the query on to the server", () => {
  // Node 0's push evicts item 7 from node 1 just before node 0 asks for it.
  const run = story({
    ...pair,
    statusInterval: 20,
    queries: [
      [1, 1, 7],
      [2, 0, 1],
      [50, 0, 2],
      [50.2, 0, 7],
    ],
  });
  expect(run.after(50.2)).toEqual(["REDIRECT 0>1", "FETCH 1>server", "REPDAT server>0"]);
});

test("a member that has left is tried while it is listed, and dropped after three missed rounds", () => {
  const redirects = (time) =>
    story({
      ...pair,
      churnPeriod: 50,
      churnNodes: 1,
      queries: [
        [5, 0, 1],
        [6, 1, 2],
        [time, 0, 2],
        [time, 1, 1],
      ],
    })
      .after(time)
      .map((line) => line.split(" ")[0]);
  expect(redirects(51)).toEqual(["REDIRECT", "FETCH", "REPDAT"]);
  expect(redirects(55)).toEqual(["FETCH", "REPDAT"]);
});

test("an owner keeps no pushed copy of its own item, and its answers stay server hits", () => {
  const run = story({
    scheme: "gc",
    itemSource: "nodes",
    items: 10,
    cacheSize: 1,
    positions: row(0, 200),
    queries: [
      [10, 0, 1],
      [20, 0, 3],
      [30, 0, 3],
    ],
  });
  expect(run.named(["PUSH"], 20, 30)).toEqual(["PUSH 0>1"]);
  expect([run.outcomes, run.caches[1]]).toEqual([["server", "server", "server"], []]);
});
