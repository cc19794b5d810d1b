import { describe, expect, test } from "vitest";
import { sampleWorlds } from "../src/analysis/hypercube.js";
import { toRows } from "../src/analysis/table.js";
import { stream } from "../src/base/random.js";
import {
  assumptions,
  hitRatioOverTime,
  robustness,
  robustnessFigure,
  sensitivity,
  simulate,
  unstatedAssumptions,
} from "../src/index.js";
import { inWorld, reachesInThesis } from "../src/papers/assumptions.js";
import { claim, over } from "../src/papers/claim.js";
import { judgeInWorld } from "../src/papers/sensitivity.js";
import { leads } from "../src/papers/tests/order.js";
import { toSvg } from "../src/plot/svg.js";
import { coopcache, SLOW } from "./support/command.js";

const worlds = sampleWorlds(assumptions, 64);
const judged = (holds) =>
  worlds.map((world, index) => ({
    claim: "<c>",
    world: index,
    ...world,
    seed: index,
    holds: holds(world, index),
  }));

test("the hypercube puts one world in each part of a range, and shares out the alternatives", () => {
  const sample = sampleWorlds(
    { flat: { from: 0, to: 8 }, ratio: { from: 1, to: 256, log: true }, side: ["a", "b"] },
    8,
  );
  const parts = [0, 1, 2, 3, 4, 5, 6, 7];
  expect(sample.map(({ flat }) => Math.floor(flat)).sort()).toEqual(parts);
  expect(sample.map(({ ratio }) => Math.floor(Math.log2(ratio))).sort()).toEqual(parts);
  expect(sample.filter(({ side }) => side === "a")).toHaveLength(4);
});

test("a world scales the experiment's own area, and the timeout of its own item size and bandwidth", () => {
  const world = {
    sideScale: 1.5,
    searchTimeoutScale: 2,
    itemSize: 1499.6,
    bandwidth: 1e6,
    serverPlace: "corner",
    countUpkeep: true,
  };
  expect(inWorld({ width: 400, height: 400 }, world)).toMatchObject({
    width: 600,
    height: 600,
    itemSize: 1500,
    servers: [[0, 0]],
    searchTimeout: expect.closeTo(2 * (0.00075 + 0.012 + 0.005), 5),
  });
});

describe("a claim in one world", () => {
  const cheaper = claim(
    "c",
    "",
    { name: "e", axis: "size", by: "scheme" },
    "overhead",
    leads("lower", over("a", "b")),
  );
  const outcome = (ours, world = {}) => {
    const run = (scheme, size, overhead, lookupOverhead) => ({
      world: 1,
      experiment: "e",
      scheme,
      size,
      seed: 1,
      overhead,
      lookupOverhead,
      successRatio: 1,
    });
    return judgeInWorld(
      cheaper,
      world,
      ours.flatMap((value, size) => [run("a", size, value, 1), run("b", size, 100, 100)]),
    ).outcome;
  };
  test.each([
    [[90, 99.9], "win"],
    [[90, 100.5], "win"],
    [[90, 102], "loss"],
    [[99.5, 99.5], "tie"],
    [[90, null], "tie"],
  ])("%j against 100: %s", (ours, expected) => expect(outcome(ours)).toBe(expected));
  test.each([{ countUpkeep: false }, { overheadCounts: "lookups" }])(
    "under %j it is judged on lookups",
    (world) => expect(outcome([200, 200], world)).toBe("win"),
  );
  test("it must beat both rivals, unless it names neither", () => {
    const both = { ...cheaper, test: leads("lower", over("a", "b", "c")) };
    const runs = Object.entries({ a: 100, b: 90, c: 110 }).map(([scheme, overhead]) => ({
      world: 1,
      experiment: cheaper.experiments[0].name,
      scheme,
      [cheaper.experiments[0].axis]: 0,
      seed: 1,
      overhead,
      successRatio: 1,
    }));
    expect(judgeInWorld(both, {}, runs).outcome).toBe("loss");
    expect(judgeInWorld({ ...both, eitherRival: true }, {}, runs).outcome).toBe("win");
  });
});

test("the thesis's worlds leave what it states alone", () => {
  expect(unstatedAssumptions).not.toHaveProperty("statusInterval");
  const reached = (assumption) =>
    [4, 5, 6, 7, 8].filter((chapter) => reachesInThesis(assumption, `thesis-${chapter}-nodes`));
  expect(["cepRule", "serverLatency", "sideScale"].map(reached)).toEqual([[5], [4, 6, 8], [4]]);
});

describe("conditions", () => {
  test("a planted one is found, with Wilson's interval", () => {
    const [result] = robustness(judged(({ routing }) => routing === "aodv"));
    // 32 of 64, by hand: 0.5 ± 1.96 × √(0.25 / 64 + 3.84 / 16384) / 1.06.
    expect(result).toMatchObject({
      robustness: 0.5,
      low: expect.closeTo(0.381, 3),
      high: expect.closeTo(0.619, 3),
      decidedBy: "routing",
    });
    expect(result.conditions).toBe(
      "It holds when routing is aodv (32 of 32 such worlds, and 0 of the other 32).",
    );
  });

  test("so is one of two clauses", () => {
    const [{ conditions }] = robustness(
      judged(({ reading, maxSpeed }) => reading === "stated" && maxSpeed < 10.5),
    );
    expect(conditions).toMatch(/holds when reading is stated and maxSpeed is below 1[01] /);
  });

  test("chance seldom passes for one", () => {
    const random = stream(1, "noise");
    const found = Array.from(
      { length: 20 },
      () => robustness(judged(() => random() < 0.4))[0],
    ).filter(({ decidedBy }) => decidedBy);
    expect(found.length).toBeLessThanOrEqual(3);
  });

  test("a tie is no loss", () => {
    const rows = judged(({ reading }) => reading !== "stated").map((row) => ({
      ...row,
      outcome: row.holds ? "win" : "tie",
    }));
    expect(robustness(rows)[0]).toMatchObject({ wins: 32, ties: 32, losses: 0 });
  });

  test("never and always are said plainly", () => {
    expect([false, true].map((holds) => robustness(judged(() => holds))[0].conditions)).toEqual([
      "No condition was found: it holds in none of the 64 worlds.",
      "It holds in all 64 worlds.",
    ]);
  });

  test("the figure gives the deciding assumption its largest mark", async () => {
    const figure = robustnessFigure(judged(({ routing }) => routing === "ideal"));
    const { marker, x } = figure.data[1];
    expect(figure.layout.xaxis2.ticktext[x[marker.size.indexOf(Math.max(...marker.size))]]).toBe(
      "routing: ideal",
    );
    expect(await toSvg(figure)).toContain(">&#60;c&#62;<");
  });
});

describe("a user's own claims", () => {
  const caching = { metric: "hitRatio", better: "higher", winner: "simple", over: ["none"] };
  const study = {
    scenario: { nodes: 4, items: 5, range: 1500, duration: 100 },
    vary: { scheme: ["simple", "none"] },
    claims: { caching },
    assumptions: { cacheSize: [0, 5] },
    worlds: 16,
    store: false,
    progress: false,
  };

  test("caching gives hits exactly where there is a cache", async () => {
    const frame = await sensitivity(study);
    expect(toRows(frame).map(({ seed }) => seed)).toEqual(
      Array.from({ length: 16 }, (_, world) => 2 * world + 1),
    );
    expect(robustness(frame)[0].conditions).toBe(
      "It holds when cacheSize is 5 (8 of 8 such worlds, and 0 of the other 8).",
    );
  });

  test.each([
    [{ claims: { caching: { ...caching, metric: "hitratio" } } }, /Did you mean "hitRatio"/],
    [{ claims: { caching: { ...caching, over: ["nc"] } } }, /Unknown scheme "nc"/],
    [{ assumptions: { rnage: [100] } }, /Did you mean "range"/],
    [{ assumptions: { loss: { from: 1, to: 0 } } }, /rising range/],
    [{ assumptions: undefined }, /World \d+ of the assumptions: warmup must be/],
    [{ worlds: 0 }, /worlds must be/],
  ])("%j is refused", (change, message) =>
    expect(sensitivity({ ...study, ...change })).rejects.toThrow(message),
  );

  test("the command names its studies", SLOW, () => {
    expect(coopcache(["sensitivity", "thesiss"])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Did you mean "thesis"/),
    });
  });
});

test("the windows of a run add up to the run", () => {
  const scenario = { nodes: 10, width: 400, height: 400, duration: 600 };
  const windows = hitRatioOverTime(scenario, { seeds: 1, windows: 3 });
  const { localHits, remoteHits } = simulate(scenario);
  expect(windows.map(({ time }) => time)).toEqual([100, 300, 500]);
  expect(windows.reduce((sum, { hitRatio, requests }) => sum + hitRatio * requests, 0)).toBeCloseTo(
    localHits + remoteHits,
    9,
  );
});
