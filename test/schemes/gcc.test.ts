import { expect, test } from "vitest";
import { row, story } from "../support/layouts.js";

// Cells are 88 m wide: nodes 0 and 1 share one, and 2, 3 and 4 are each alone.
const cells = { scheme: "gcc", positions: row(10, 70, 250, 450, 650), servers: [[250, 240]] };

test("a miss goes to the cell, the head and the server, and the new copy is reported", () => {
  const run = story({ ...cells, queries: [[10, 1, 7]] });
  expect(run.after(10)).toEqual([
    "REQ 1>0",
    "LOCATE 1>0",
    "FETCH 0>2",
    "FETCH 2>server",
    "REPDAT server>2",
    "REPDAT 2>1",
  ]);
  expect(run.named(["REPORT"])).toEqual(["REPORT 1>0"]);
});

test("each head passes a change on once", () => {
  expect(story({ ...cells, queries: [[10, 1, 7]] }).named(["GOSSIP"])).toEqual(
    [0, 2, 3, 4].map((head) => `GOSSIP ${head}>all`),
  );
});

test("a copy from the node's own cell is not kept", () => {
  const run = story({
    ...cells,
    queries: [
      [10, 0, 7],
      [20, 1, 7],
    ],
  });
  expect(run.after(20)).toEqual(["REQ 1>0", "REPLY 0>1", "ACK 1>0", "REPDAT 0>1"]);
  expect(run.caches[1]).toEqual([]);
});

test("the head sends a query to a holder in a far cell, whose copy is kept", () => {
  const run = story({
    ...cells,
    queries: [
      [10, 4, 7],
      [50, 1, 7],
    ],
  });
  expect(run.after(50)).toEqual([
    "REQ 1>0",
    "LOCATE 1>0",
    "REDIRECT 0>2",
    "REDIRECT 2>3",
    "REDIRECT 3>4",
    "REPDAT 4>3",
    "REPDAT 3>2",
    "REPDAT 2>1",
  ]);
  expect(run.caches[1]).toEqual([7]);
});

test("a stale state misleads a query, which then goes to the server; later the eviction is known", () => {
  const ask = (time) =>
    story({
      ...cells,
      cacheSize: 1,
      queries: [
        [10, 4, 7],
        [50, 4, 8],
        [time, 3, 7],
      ],
    }).after(time);
  const fetch = ["FETCH 3>2", "FETCH 2>server", "REPDAT server>2", "REPDAT 2>3"];
  expect(ask(50.2)).toEqual(["REDIRECT 3>4", "FETCH 4>3", ...fetch]);
  expect(ask(70)).toEqual(fetch);
});

test("a head that rejoins gets the state, and its old copies are withdrawn", () => {
  // Whichever node leaves at 100 s is back at 200 s.
  const trio = {
    scheme: "gcc",
    positions: row(10, 110, 210),
    servers: [[100, 100]],
    churnPeriod: 100,
    churnNodes: 1,
    duration: 299,
    ttl: null,
  };
  const filled = [0, 1, 2].map((node) => [10 + node, node, node]);
  const hellos = story({ ...trio, queries: filled });
  const [asking] = hellos.named(["STATE-REQUEST"], 200);
  const back = Number(asking.match(/\d/)[0]);
  const stayed = [0, 1, 2].find((node) => node !== back && hellos.caches[node].length > 0);
  const run = story({ ...trio, queries: [...filled, [250, back, stayed], [260, stayed, back]] });
  expect(run.after(250)).toEqual([
    `REDIRECT ${back}>${stayed}`,
    `REPDAT ${stayed}>${back}`,
    `FETCH ${stayed}>server`,
    `REPDAT server>${stayed}`,
  ]);
});

test("moving nodes register with their new head, and new heads get the state", () => {
  const run = story({ scheme: "gcc", nodes: 20, width: 400, height: 400, duration: 400 });
  for (const kind of ["ENTER", "REGISTER", "STATE"])
    expect(run.named([kind], 10).length).toBeGreaterThan(5);
});

test("what a server in the node's own cell supplied is not cached (§3.3)", () => {
  const keptFrom = (x) =>
    story({ scheme: "gcc", positions: row(10), servers: row(x), queries: [[20, 0, 7]] }).caches[0];
  expect([keptFrom(80), keptFrom(90)]).toEqual([[], [7]]);
});
