import fc from "fast-check";
import { expect, test } from "vitest";
import { defineMobility, logRun, simulate, topology } from "../src/index.js";
import { RouteTable } from "../src/network/aodv/table.js";
import { CONTROL, DATA, row, SERVER, story } from "./support/layouts.js";

const aodv = { routing: "aodv", scheme: "none" };
const chain = { ...aodv, positions: row(0, 200, 400), servers: row(600) };
const sentBy = ({ messages }, name, from) =>
  messages.filter((m) => m.message === name && m.from === from).map(({ start }) => start);

test("a neighbour's route costs one request and one reply, which are counted apart", () => {
  expect(
    simulate({ ...aodv, positions: row(0), servers: row(100), queries: [[1, 0, 0]] }),
  ).toMatchObject({
    meanDelay: expect.closeTo(3 * CONTROL + SERVER + DATA, 12),
    transmissions: 4,
    overhead: 1,
    routingOverhead: 2,
  });
});

test("the ring widens after 240 ms, and the packet is held meanwhile", () => {
  const run = story({ ...chain, queries: [[1, 0, 0]] });
  expect(run.after(0).slice(0, 8)).toEqual([
    "RREQ 0>all",
    "RREQ 0>all",
    "RREQ 1>all",
    "RREQ 2>all",
    "RREP server>2",
    "RREP 2>1",
    "RREP 1>0",
    "FETCH 0>1",
  ]);
  expect(sentBy(run, "RREQ", "0")).toEqual([1, 1.24]);
  expect(run.requests).toMatchObject([{ outcome: "server", hops: 3 }]);
});

test("with nobody there, it tries rings of 1, 3, 5 and 7 hops, floods three times, and gives up", () => {
  const run = story({ ...aodv, positions: row(0), servers: row(900), queries: [[0, 0, 0]] });
  expect(sentBy(run, "RREQ", "0")).toEqual(
    [0, 0.24, 0.64, 1.2, 1.92, 4.72, 10.32].map((time) => expect.closeTo(time, 9)),
  );
  expect(run.requests).toMatchObject([{ outcome: "failed", delay: 5 }]);
});

test("a route in use needs no search, an expired one starts from its last length, and a forgotten one from 1", () => {
  const run = story({ ...chain, queries: [1, 3, 5, 7, 15, 60].map((time) => [time, 0, 0]) });
  expect(sentBy(run, "RREQ", "0")).toEqual([1, 1.24, 15, 60, 60.24]);
});

test("a node that knows a route answers for the server, and tells it the way back", () => {
  const run = story({
    ...chain,
    queries: [
      [1, 1, 0],
      [2, 0, 0],
    ],
  });
  expect(run.named(["RREQ", "RREP"], 2).sort()).toEqual([
    "RREP 1>0",
    "RREP 1>2",
    "RREP 2>server",
    "RREQ 0>all",
  ]);
  expect(run.outcomes).toEqual(["server", "server"]);
});

test("a broken link loses a relay's packet, sends an error back, and the next request finds another way", () => {
  // Node 2 goes away at 2 s, and node 3 takes its place.
  const tracks = [
    [0, 0],
    [200, 200],
    [400, 5000],
    [5000, 400],
  ];
  const mobility = defineMobility({
    name: "swap",
    waypoints: ({ node }) => [0, 1].map((phase) => ({ time: 2, x: tracks[node][phase], y: 0 })),
  });
  const run = story({
    ...aodv,
    mobility,
    nodes: 4,
    servers: row(600),
    queries: [1, 2.5, 3].map((time) => [time, 0, 0]),
  });
  expect(run.after(2.5, 3)).toEqual(["FETCH 0>1", "FETCH 1>2", "RERR 1>0"]);
  expect(run.outcomes).toEqual(["server", "failed", "server"]);
});

test("a server does not relay a search", () => {
  const run = story({
    ...aodv,
    scheme: "gcc",
    positions: row(0, 400),
    servers: row(200),
    queries: [
      [10, 0, 1],
      [50, 1, 1],
    ],
  });
  expect(run.outcomes).toEqual(["server", "server"]);
  expect(sentBy(run, "RREQ", "server")).toEqual([]);
});

test("in a still network nearly every reachable item arrives, never by a path shorter than the shortest", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const scenario = {
        ...aodv,
        seed,
        mobility: "static",
        itemSource: "nodes",
        itemSize: 500,
        nodes: 15,
        width: 700,
        height: 700,
        duration: 200,
      };
      const { hops } = topology(scenario);
      const reachable = logRun(scenario).requests.filter(
        ({ node, item }) => hops[node][item % 15] !== null,
      );
      const served = reachable.filter(({ outcome }) => outcome === "server");
      // A route can expire under a packet that is on its way.
      expect(served.length).toBeGreaterThan(0.9 * reachable.length);
      expect(
        served.filter((request) => request.hops < hops[request.node][request.item % 15]),
      ).toEqual([]);
    }),
    { numRuns: 15 },
  );
});

test("no packet goes round in a loop, however the nodes move and leave", () => {
  const rough = {
    ...aodv,
    itemSource: "nodes",
    itemSize: 500,
    nodes: 25,
    maxSpeed: 30,
    pause: 0,
    loss: 0.05,
    churnPeriod: 9,
    churnNodes: 3,
    queryInterval: 2,
    duration: 200,
  };
  for (const seed of [1, 2, 3]) {
    const data = logRun({ ...rough, seed }).hops.map(
      (hops) => hops.filter(({ message }) => message.purpose !== "routing").length,
    );
    expect(Math.max(...data)).toBeLessThan(2 * rough.nodes);
  }
});

test("an expired route is not taken back from a neighbour that only learned it from here", () => {
  const clock = { now: 0 };
  const table = new RouteTable(clock);
  table.offer(9, 1, 2, 121, 3);
  clock.now = 4;
  expect([121, 122].map((sequence) => table.offer(9, 2, 4, sequence, 3))).toEqual([false, true]);
});

test("beside an access point, aggregate needs no flood", () => {
  const run = story({
    ...aodv,
    scheme: "aggregate",
    positions: row(0),
    servers: row(100),
    queries: [[1, 0, 0]],
  });
  expect(run.named(["REQUEST", "FETCH"])).toEqual(["FETCH 0>server"]);
});

test("ns-3's mobile scenario: at least 95% delivered, 2.0 to 2.7 hops, and a round trip within a factor of two", () => {
  // In ns-3, random waypoint begins with its pause. No node ends two legs and a pause in the time left.
  const mobility = defineMobility({
    name: "pause-first",
    waypoints({ random }) {
      const [x, y, toX, toY] = [0, 0, 0, 0].map(() => 1000 * random());
      return [
        { time: 200, x, y },
        { time: 200 + Math.hypot(toX - x, toY - y) / (1 + 4 * random()), x: toX, y: toY },
      ];
    },
  });
  const runs = Array.from({ length: 10 }, (_, index) =>
    simulate({
      ...aodv,
      mobility,
      itemSize: 1000,
      serverDelay: 0,
      arrivals: "open",
      duration: 300,
      seed: index + 1,
    }),
  );
  const mean = (metric) => runs.reduce((sum, run) => sum + run[metric], 0) / runs.length;
  expect(mean("successRatio")).toBeGreaterThanOrEqual(0.95);
  expect(Math.abs(mean("meanHops") - 2.35)).toBeLessThanOrEqual(0.35);
  expect(Math.abs(Math.log2(mean("meanDelay") / 0.052))).toBeLessThan(1);
});
