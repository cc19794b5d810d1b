import { describe, expect, test } from "vitest";
import { row, story } from "../support/layouts.js";

// Nodes 0 and 1 cannot hear each other. Both reach the server by way of 2, 3 and 4.
const fork = {
  positions: [
    [0, 150],
    [0, -150],
    [150, 0],
    [350, 0],
    [550, 0],
  ],
  servers: row(750),
};
const toServer = (node) => [`FETCH ${node}>2`, "FETCH 2>3", "FETCH 3>4", "FETCH 4>server"];
const fromServer = (node) => ["REPDAT server>4", "REPDAT 4>3", "REPDAT 3>2", `REPDAT 2>${node}`];
const twice = [
  [1, 0, 7],
  [10, 1, 7],
];
const VIA_DATA = ["FETCH 1>2", "REPDAT 2>1"];
const VIA_PATH = ["FETCH 1>2", "REDIRECT 2>0", "REPDAT 0>2", "REPDAT 2>1"];

describe("cache-data", () => {
  const cacheData = { ...fork, scheme: "cache-data" };

  test("a relay with room keeps what passes, and answers the next request", () => {
    expect(story({ ...cacheData, queries: twice }).after(0)).toEqual([
      ...toServer(0),
      ...fromServer(0),
      ...VIA_DATA,
    ]);
  });

  test("a full relay keeps an item only once two different neighbours have asked for it", () => {
    const caches = (queries) =>
      story({ ...cacheData, cacheSize: 1, queries: [[0, 0, 1], ...queries] }).caches;
    expect(
      caches([
        [1, 0, 7],
        [2, 0, 8],
        [3, 0, 7],
      ]),
    ).toEqual([[7], [], [1], [1], [1]]);
    expect(caches(twice)).toEqual([[7], [7], [7], [1], [1]]);
  });
});

describe("cache-path", () => {
  const cachePath = { ...fork, scheme: "cache-path" };

  test("a relay keeps no data, and sends the next request to the nearer copy", () => {
    const run = story({ ...cachePath, queries: twice });
    expect(run.after(10)).toEqual(VIA_PATH);
    expect(run.caches).toEqual([[7], [7], [], [], []]);
  });

  test("a relay that is no farther from the server than from the copy keeps no path", () => {
    expect(
      story({
        ...cachePath,
        queries: [
          [1, 0, 7],
          [10, 3, 7],
        ],
      }).after(10),
    ).toEqual(["FETCH 3>4", "FETCH 4>server", "REPDAT server>4", "REPDAT 4>3"]);
  });

  test("a path that has proved stale is forgotten, and a redirected query takes the first copy that it meets", () => {
    const long = {
      scheme: "cache-path",
      positions: row(0, 200, 400, 600, 800, 1000, 1200),
      servers: row(1400),
      cacheSize: 1,
    };
    const stale = story({
      ...long,
      queries: [
        [1, 0, 7],
        [2, 0, 8],
        [10, 1, 7],
        [20, 1, 9],
        [30, 1, 7],
      ],
    });
    expect(stale.named(["REDIRECT", "STALE"])).toEqual(["REDIRECT 1>0", "STALE 0>1"]);
    const met = story({
      ...long,
      queries: [
        [1, 0, 7],
        [10, 1, 7],
        [20, 2, 7],
      ],
    });
    expect(met.after(20)).toEqual(["REDIRECT 2>1", "REPDAT 1>2"]);
  });

  test("a path to an evicted copy leads on to the server, and an expired one is not taken", () => {
    const evicted = story({ ...cachePath, cacheSize: 1, queries: [...twice, [5, 0, 8]] });
    expect(evicted.after(10)).toEqual([
      "FETCH 1>2",
      "REDIRECT 2>0",
      ...toServer(0),
      ...fromServer(1),
    ]);
    expect(story({ ...cachePath, ttl: 5, queries: twice }).after(10)).toEqual([
      ...toServer(1),
      ...fromServer(1),
    ]);
  });
});

test.each([
  ["a large, long-lived item by its path", {}, VIA_PATH],
  ["a small item by its data", { itemSize: "2KB" }, VIA_DATA],
  ["a short-lived item by its data", { ttl: 100 }, VIA_DATA],
])("hybrid-cache finds %s", (_, keys, messages) => {
  expect(story({ ...fork, ...keys, scheme: "hybrid-cache", queries: twice }).after(10)).toEqual(
    messages,
  );
});

describe("zc", () => {
  const zc = { ...fork, scheme: "zc" };

  test("each node of the path asks its zone before it passes the request on", () => {
    expect(story({ ...zc, queries: [[1, 0, 7]] }).after(0)).toEqual([
      "REQ 0>all",
      "FETCH 0>2",
      "REQ 2>all",
      "FETCH 2>3",
      "REQ 3>all",
      "FETCH 3>4",
      "REQ 4>all",
      "FETCH 4>server",
      ...fromServer(0),
    ]);
  });

  test("a holder in a relay's zone answers the requester, and nothing more is sent", () => {
    const run = story({ ...zc, queries: twice });
    expect(run.after(10)).toEqual([
      "REQ 1>all",
      "FETCH 1>2",
      "REQ 2>all",
      "REPLY 0>2",
      "ACK 2>0",
      "REPDAT 0>2",
      "REPDAT 2>1",
    ]);
    expect(run.caches).toEqual([[7], [7], [], [], []]);
  });

  test("an owner in the zone answers as a server, and its item is not kept", () => {
    const run = story({ ...zc, itemSource: "nodes", queries: [[1, 0, 2]] });
    expect(run.after(0)).toEqual(["REQ 0>all", "REPLY 2>0", "ACK 0>2", "REPDAT 2>0"]);
    expect([run.outcomes, run.caches[0]]).toEqual([["server"], []]);
  });
});
