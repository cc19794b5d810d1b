import { describe, expect, test } from "vitest";
import { simulate } from "../../src/index.js";
import { CONTROL, DATA, row, SEARCH_TIMEOUT, SERVER, story } from "../support/layouts.js";

const pair = {
  positions: row(0, 200),
  servers: row(400),
  queries: [
    [10, 1, 7],
    [20, 0, 7],
    [30, 0, 7],
  ],
};
const FROM_SERVER = ["FETCH 0>1", "FETCH 1>server", "REPDAT server>1", "REPDAT 1>0"];
const FROM_NEIGHBOUR = ["REQ 0>all", "REPLY 1>0", "ACK 0>1", "REPDAT 1>0"];

test("none fetches every time", () => {
  expect(story({ ...pair, scheme: "none" }).after(20)).toEqual([...FROM_SERVER, ...FROM_SERVER]);
});

test("simple passes a holder by, and then uses its own copy", () => {
  const run = story({ ...pair, scheme: "simple" });
  expect(run.after(20)).toEqual(FROM_SERVER);
  expect(run.outcomes).toEqual(["server", "server", "local"]);
});

describe("hb", () => {
  test("asks the neighbours, then the server, and keeps only the server's copy", () => {
    const run = story(pair);
    expect(run.after(0)).toEqual([
      "REQ 1>all",
      "FETCH 1>server",
      "REPDAT server>1",
      ...FROM_NEIGHBOUR,
      ...FROM_NEIGHBOUR,
    ]);
    expect(run.caches).toEqual([[], [7]]);
    expect(run.requests[0].delay).toBeCloseTo(2 * CONTROL + SEARCH_TIMEOUT + SERVER + DATA, 9);
    expect(run.requests[1].delay).toBeCloseTo(3 * CONTROL + DATA, 9);
  });

  test("takes the nearest of the holders that answer together", () => {
    const run = story({
      positions: row(-200, 0, 100),
      servers: row(-50),
      queries: [
        [1, 0, 7],
        [2, 2, 7],
        [9, 1, 7],
      ],
    });
    expect(run.after(9)).toEqual(["REQ 1>all", "REPLY 2>1", "REPLY 0>1", "ACK 1>2", "REPDAT 2>1"]);
  });

  test("with missReplies, a neighbour without the item says so", () => {
    expect(story({ ...pair, missReplies: true }).after(10, 20)).toEqual([
      "REQ 1>all",
      "MISS 0>1",
      "FETCH 1>server",
      "REPDAT server>1",
    ]);
  });

  test("goes to the server when the copy expires between REPLY and ACK", () => {
    const leftServer = 10 + 2 * CONTROL + SEARCH_TIMEOUT + SERVER;
    const run = story({ ...pair, ttl: 20 + 2 * CONTROL - leftServer });
    expect(run.after(20, 30)).toEqual([
      "REQ 0>all",
      "REPLY 1>0",
      "ACK 0>1",
      "GONE 1>0",
      ...FROM_SERVER,
    ]);
  });

  test("does not use a copy that expires in the air", () => {
    const run = story({ ...pair, ttl: 9.96 });
    expect(run.after(20, 30)).toEqual([...FROM_NEIGHBOUR, ...FROM_SERVER]);
  });

  test("waits for an item that takes longer to send than the lookup timeout", () => {
    expect(story({ ...pair, itemSize: "300KB" }).after(20, 30)).toEqual(FROM_NEIGHBOUR);
  });

  test("a copy of a copy keeps its expiry", () => {
    const run = story({ ...pair, placement: "always", ttl: 15 });
    expect(run.outcomes).toEqual(["server", "remote", "server"]);
  });

  test("serving an item is a reference to it", () => {
    const run = story({
      ...pair,
      cacheSize: 2,
      replacement: "lru",
      queries: [
        [1, 1, 1],
        [2, 1, 2],
        [3, 0, 1],
        [4, 1, 3],
      ],
    });
    expect(run.caches[1]).toEqual([1, 3]);
  });
});

describe("cep", () => {
  const cep = { ...pair, scheme: "cep", cacheSize: 1 };
  // A node that evicts after `period` seconds has that eviction period.
  const asks = (requester, holder) => [
    [1, 0, 1],
    [1 + requester, 0, 2],
    [2, 1, 3],
    [2 + holder, 1, 7],
    [50, 0, 7],
  ];

  test("uses HB's messages and no more", () => {
    expect(story(cep).after(20)).toEqual(FROM_NEIGHBOUR);
  });

  test.each([
    ["at-least", [true, false, true]],
    ["greater", [true, false, false]],
    ["inverse", [false, true, false]],
  ])("%s: keeps a copy when its period is longer, shorter, equal: %j", (cepRule, expected) => {
    const keeps = (queries) => story({ ...cep, cepRule, queries }).caches[0].includes(7);
    expect([asks(20, 5), asks(5, 20), pair.queries].map(keeps)).toEqual(expected);
  });

  test("evictions older than the window no longer count", () => {
    expect(story({ ...cep, cepWindow: 30, queries: asks(5, 20) }).caches[0]).toEqual([7]);
  });

  test("the holder counts the reference only if the requester keeps no copy", () => {
    const holderKeeps = (before) =>
      story({
        ...cep,
        cacheSize: 2,
        queries: [...before, [10, 1, 1], [11, 1, 2], [20, 0, 1], [30, 1, 3]],
      }).caches[1];
    expect(holderKeeps([])).toEqual([2, 3]);
    expect(
      holderKeeps([
        [1, 0, 4],
        [2, 0, 5],
        [3, 0, 6],
      ]),
    ).toEqual([1, 3]);
  });
});

describe("nc", () => {
  const nc = { ...pair, scheme: "nc", cacheSize: 2 };
  const overflow = [
    [10, 1, 1],
    [11, 1, 2],
    [12, 1, 3],
  ];

  test("keeps a neighbour's item", () => {
    const run = story(nc);
    expect(run.after(20)).toEqual(FROM_NEIGHBOUR);
    expect(simulate({ ...nc, duration: 1000, warmup: 100 }).duplicateRatio).toBe(1);
  });

  test("pushes an evicted item to a neighbour heard to have room, and gets it back from there", () => {
    const run = story({ ...nc, queries: [[1, 0, 9], ...overflow, [20, 1, 1]] });
    expect(run.after(12)).toEqual([
      "REQ 1>all",
      "FETCH 1>server",
      "REPDAT server>1",
      "PUSH 1>0",
      "REQ 1>all",
      "REPLY 0>1",
      "ACK 1>0",
      "REPDAT 0>1",
    ]);
    expect(run.caches[0]).toEqual([9, 1]);
  });

  test.each([
    ["it has never heard from", []],
    [
      "whose own answer took the last room",
      [
        [1, 0, 8],
        [2, 0, 9],
      ],
    ],
  ])("pushes nothing to a neighbour %s", (_, before) => {
    expect(story({ ...nc, queries: [...before, ...overflow] }).named(["PUSH"])).toEqual([]);
  });
});
