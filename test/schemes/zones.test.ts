import { describe, expect, test } from "vitest";
import { simulate } from "../../src/index.js";
import { DATA, row, SEARCH_TIMEOUT, story } from "../support/layouts.js";

// From node 0, the others lie in the rings that end at R/6, R/2 and R. The ring to R/4 is empty.
const rings = { positions: row(0, 30, 100, 200), servers: [[100, 100]] };
const heldBy = (node) => ({
  ...rings,
  queries: [
    [10, node, 7],
    [20, 0, 7],
  ],
});

describe("copn", () => {
  const copn = (more) => story({ scheme: "copn", ...more });

  test("each hello gets a reply from each neighbour", () => {
    const run = copn({ positions: row(0, 100), queries: [], helloInterval: 1e6 });
    expect(run.named(["HELLO", "HELLO-REPLY"]).sort()).toEqual([
      "HELLO 0>all",
      "HELLO 1>all",
      "HELLO-REPLY 0>1",
      "HELLO-REPLY 1>0",
    ]);
  });

  test("a hit in the primary zone leaves the secondary alone", () => {
    expect(copn(heldBy(2)).after(20)).toEqual(["REQ 0>1, 2", "REPLY 2>0", "ACK 0>2", "REPDAT 2>0"]);
  });

  test("then it asks the secondary zone, at full power", () => {
    const run = copn(heldBy(3));
    expect(run.after(20)).toEqual(["REQ 0>1, 2", "REQ 0>3", "REPLY 3>0", "ACK 0>3", "REPDAT 3>0"]);
    const [first, second] = run.messages.filter(
      ({ start, message }) => start >= 20 && message === "REQ",
    );
    expect([first.bytes, first.reach, second.bytes]).toEqual([80, 250, 72]);
    expect(second.start - first.end).toBeCloseTo(SEARCH_TIMEOUT, 9);
  });

  test("then the server, and only the listed nodes process a search", () => {
    const scenario = { ...rings, scheme: "copn", queries: [[20, 0, 7]] };
    expect(story(scenario).after(20)).toEqual([
      "REQ 0>1, 2",
      "REQ 0>3",
      "FETCH 0>server",
      "REPDAT server>0",
    ]);
    expect(simulate(scenario).lookupOverhead).toBe((2 + 1 + 1) / 4);
  });

  test("with no neighbour it goes straight to the server", () => {
    expect(copn({ positions: row(0), servers: row(9), queries: [[20, 0, 7]] }).after(0)).toEqual([
      "FETCH 0>server",
      "REPDAT server>0",
    ]);
  });

  test("a late REPLY from the primary zone still counts", () => {
    const run = copn({ ...heldBy(2), searchTimeout: 0.0005 });
    expect(run.after(20)).toEqual(["REQ 0>1, 2", "REPLY 2>0", "REQ 0>3", "ACK 0>2", "REPDAT 2>0"]);
  });

  test("with missReplies, a zone ends when all its members have said no", () => {
    const run = copn({ ...heldBy(3), missReplies: true });
    expect(run.after(20)).toEqual([
      "REQ 0>1, 2",
      "MISS 1>0",
      "MISS 2>0",
      "REQ 0>3",
      "REPLY 3>0",
      "ACK 0>3",
      "REPDAT 3>0",
    ]);
    expect(run.requests[1].delay).toBeLessThan(DATA + 0.01);
  });

  test("a neighbour that has left is asked until it misses a round", () => {
    // One of the two leaves at 50 s; the other's queries show what it believes.
    const queries = [51, 90].flatMap((time) => [
      [time, 0, time],
      [time, 1, time],
    ]);
    const run = copn({
      positions: row(0, 100),
      servers: row(50),
      churnPeriod: 50,
      churnNodes: 1,
      helloInterval: 30,
      queries,
    });
    expect(run.named(["REQ"], 51, 52)).toHaveLength(1);
    expect(run.named(["REQ"], 90)).toHaveLength(0);
  });
});

describe("ccn", () => {
  const lookups = (scenario) =>
    story({ scheme: "ccn", ...scenario }).messages.filter(
      ({ start, purpose }) => start >= 20 && purpose !== "upkeep",
    );

  test("asks ring by ring, and all the exchange goes at the ring's power", () => {
    expect(
      lookups(heldBy(2)).map(
        ({ message, from, to, reach }) => `${message} ${from}>${to} ${reach.toFixed(0)}`,
      ),
    ).toEqual(["REQ 0>1 42", "REQ 0>2 125", "REPLY 2>0 125", "ACK 0>2 125", "REPDAT 2>0 125"]);
  });

  test("a ring's timeout is one item's airtime plus its share of the rest", () => {
    const frames = lookups({ ...rings, queries: [[20, 0, 7]] });
    expect(frames.map(({ message }) => message)).toEqual(["REQ", "REQ", "REQ", "FETCH", "REPDAT"]);
    [6, 2, 1].forEach((divisor, i) => {
      expect(frames[i + 1].start - frames[i].end).toBeCloseTo(DATA + 0.005 / divisor, 9);
    });
  });

  test("a quiet exchange leaves the channel free farther out", () => {
    const frames = lookups({
      ...rings,
      queries: [
        [10, 1, 7],
        [20, 0, 7],
        [20.01, 3, 8],
      ],
    });
    const data = frames.find(({ message }) => message === "REPDAT");
    expect(data.end).toBeGreaterThan(20.04);
    expect(frames.find(({ from }) => from === "3").start).toBe(20.01);
  });
});
