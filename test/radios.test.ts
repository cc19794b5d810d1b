import { describe, expect, test } from "vitest";
import { simulate } from "../src/index.js";
import { CONTROL, DATA, row, SERVER, story } from "./support/layouts.js";

const delays = (scenario) => story(scenario).requests.map(({ delay }) => delay);
const near = (...values) => values.map((value) => expect.closeTo(value, 9));

describe("the graph radio", () => {
  const HOP = 0.0005;
  const chain = { radio: "graph", scheme: "none", positions: row(0, 200, 400), servers: row(600) };

  test.each(["1KB", "5MB"])(
    "three hops out and three back take 3 ms, with items of %s",
    (itemSize) =>
      expect(delays({ ...chain, itemSize, queries: [[1, 0, 7]] })).toEqual(near(6 * HOP + SERVER)),
  );

  test("messages that share every link do not wait for each other", () => {
    const queries = [1, 2, 3].map((item) => [1, 0, item]);
    const run = { ...chain, hopDelay: 0.1, serverDelay: 0, queueLength: 1, queries };
    expect(delays(run)).toEqual(near(0.6, 0.6, 0.6));
    expect(simulate(run)).toMatchObject({ queueDrops: 0, transmissions: 18 });
  });

  test("links still end at the range", () =>
    expect(story({ ...chain, range: 199, queries: [[1, 0, 7]] }).outcomes).toEqual(["failed"]));

  test("a silent search waits one hop and 5 ms, and a neighbour's copy takes four hops", () => {
    const queries = [
      [1, 0, 7],
      [2, 1, 7],
    ];
    const run = { radio: "graph", scheme: "hb", positions: row(0, 100), servers: row(-200) };
    // The search, the wait, the way to the server and back. Then search, reply, fetch and data.
    expect(delays({ ...run, queries })).toEqual(
      near(HOP + (HOP + 0.005) + 2 * HOP + SERVER, 4 * HOP),
    );
  });
});

describe("a radio's queue", () => {
  const burst = {
    scheme: "none",
    positions: row(0),
    servers: row(100),
    serverDelay: 0.1,
    queries: [0, 1, 2, 3, 4].map((item) => [1, 0, item]),
  };

  test("of five messages at once, one goes on the air, two wait, and the last two are dropped", () => {
    const { requests } = story({ ...burst, queueLength: 2 });
    const served = requests.filter(({ outcome }) => outcome === "server");
    expect(served.map(({ item }) => item)).toEqual([0, 1, 2]);
    expect(simulate({ ...burst, queueLength: 2 })).toMatchObject({ queueDrops: 2, failed: 2 });
  });

  test("with null nothing is dropped", () =>
    expect(simulate({ ...burst, queueLength: null })).toMatchObject({ queueDrops: 0, failed: 0 }));

  test("an overloaded network goes on serving, where one without a limit collapses", () => {
    const overload = { scheme: "hb", arrivals: "open", queryInterval: 1.5, duration: 300 };
    expect(simulate(overload).successRatio).toBeGreaterThan(0.8);
    expect(simulate({ ...overload, queueLength: null }).successRatio).toBeLessThan(0.2);
  });
});

describe("a source", () => {
  const pair = { scheme: "none", positions: row(0), servers: row(100), queries: [[1, 0, 7]] };

  test("adds its latency after its queue, so that answers overlap", () => {
    const queries = [1, 2].map((item) => [1, 0, item]);
    const run = {
      ...pair,
      radio: "graph",
      hopDelay: 0,
      serverDelay: 0.1,
      serverLatency: 2,
      queries,
    };
    expect(delays(run)).toEqual(near(2.1, 2.2));
  });

  test("is waited for when its latency is longer than the request's timeout", () =>
    expect(delays({ ...pair, serverLatency: 8 })).toEqual(near(CONTROL + SERVER + 8 + DATA)));

  describe.each(["vc", "gcc"])("asked by %s", (scheme) => {
    test("answers once, though the requester asks again while it works", () => {
      const slow = { scheme, serverDelay: 2, duration: 300, nodes: 12, width: 500, height: 500 };
      const queries = Array.from({ length: 12 }, (_, node) => [100 + 10 * node, node, node]);
      const { messages, outcomes } = story({ ...slow, queries });
      const fromServer = messages.filter(
        ({ from, purpose }) => from === "server" && purpose === "data",
      );
      const toServer = messages.filter(
        ({ to, purpose }) => to === "server" && purpose === "lookup",
      );
      expect(outcomes).toEqual(Array(12).fill("server"));
      expect(toServer.length).toBeGreaterThan(12);
      expect(fromServer).toHaveLength(12);
    });

    test("does not drown in repeats when it is slow", () => {
      const slow = { scheme, serverDelay: 0.2, cacheSize: 10, duration: 1800, seed: 2 };
      expect(simulate(slow).successRatio).toBeGreaterThan(0.95);
    });
  });

  test("serves a repeat that comes after its answer", () => {
    const lossy = { scheme: "vc", loss: 0.15, cacheSize: 0, nodes: 12, width: 500, height: 500 };
    const queries = Array.from({ length: 200 }, (_, item) => [70 + 6 * item, item % 12, item]);
    const { messages } = story({ ...lossy, queries, duration: 1300 });
    const answersIn = ([time]) =>
      messages.filter(
        ({ from, purpose, start }) =>
          from === "server" && purpose === "data" && start >= time && start < time + 6,
      ).length;
    expect(Math.max(...queries.map(answersIn))).toBe(2);
  });
});
