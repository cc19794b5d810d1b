import { expect, test } from "vitest";
import { defineScheme, simulate } from "../src/index.js";
import { checkScenario } from "../src/simulation/simulate.js";
import { coopcache, SLOW, scratch } from "./support/command.js";

/** A run that was let through would meet one of these caps, and not take the machine down. */
const capped = (args, megabytes = 300, more = {}) =>
  coopcache(args, {
    env: { ...process.env, NODE_OPTIONS: `--max-old-space-size=${megabytes}` },
    timeout: 60_000,
    ...more,
  });
const set = (keys) => [
  "simulate",
  "--json",
  ...Object.entries(keys).flatMap(([key, value]) => ["--set", `${key}=${value}`]),
];
const roomy = { width: 1e5, height: 1e5, duration: 1 };

test.each([
  [{ nodes: 60_000 }, /neighbours. Lower nodes or range, or raise width and height/],
  [{ nodes: 100_000, scheme: "gcc" }, /Lower nodes/],
  [
    { ...roomy, nodes: 20_000, scheme: "gcc", duration: 1000 },
    /scheme "gcc".*Lower nodes, or choose another scheme/,
  ],
  [
    { nodes: 1000, items: 1e6, cacheSize: 1e5, ttl: null, duration: 1e6 },
    /Lower nodes, cacheSize or ttl/,
  ],
])("%j is refused, with its keys and the way to raise the limit", SLOW, (keys, cause) => {
  const { status, stderr } = capped(set(keys));
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
  expect(stderr).toMatch(/needs at least .* GB of memory.*NODE_OPTIONS=--max-old-space-size=\d+/);
});

test(
  "a run that is refused under a low limit runs under the one that the message gives",
  SLOW,
  () => {
    const keys = { nodes: 4500, duration: 0.001 };
    const megabytes = /size=(\d+)/.exec(capped(set(keys), 40).stderr)[1];
    expect(capped(set(keys), megabytes).json.scenario.nodes).toBe(4500);
  },
);

test("a sweep is refused before its first run", SLOW, () => {
  const cwd = scratch({
    "study.json": JSON.stringify({ vary: { nodes: [10, 60_000] }, seeds: 1 }),
  });
  expect(capped(["sweep", "study.json", "--out", "a.csv"], 300, { cwd }).status).toBe(2);
  expect(coopcache(["store", "--json"]).json).toEqual([]);
});

test("many nodes pass where they are spread out, by the area or by their positions", () => {
  const positions = Array.from({ length: 60_000 }, (_, index) => [100 * index, 0]);
  for (const keys of [
    { ...roomy, nodes: 60_000 },
    { positions, duration: 1 },
  ])
    expect(checkScenario(keys).nodes).toBe(60_000);
});

const long = { nodes: 100, duration: 1e8, queries: [] };

// 100 nodes for 1e8 s: any period under 5 s is over the limit of 2e9 events.
test.each([
  [{ scheme: "gc" }, "statusInterval"],
  [{ scheme: "hb", placement: "group" }, "statusInterval"],
  [{ scheme: "gcc", gossipInterval: 4.99 }, "gossipInterval"],
  [{ scheme: "vc", rebuildInterval: 4 }, "rebuildInterval"],
  ...["copn", "ccn", "gcc", "vc"].map((scheme) => [{ scheme, helloInterval: 4 }, "helloInterval"]),
  [{ churnPeriod: 4 }, "churnPeriod"],
  [{ queries: null, queryInterval: 4 }, "queryInterval"],
])("%j has too many timers", (keys, key) => {
  expect(() => checkScenario({ ...long, ...keys })).toThrow(`nodes × duration / ${key} is`);
});

test("a timer at the limit passes, and so does any that the scheme does not use", () => {
  const idle = { statusInterval: 0.01, rebuildInterval: 0.01, queryInterval: 0.01 };
  expect(checkScenario({ ...long, ...idle, scheme: "gcc", gossipInterval: 5 }).scheme).toBe("gcc");
});

test("a plug-in's own timers are held to the limit too", () => {
  const scheme = defineScheme({
    name: "restless",
    search(node) {
      node.every(4, () => {
        throw new Error("It was let through.");
      });
      return () => {};
    },
  });
  expect(() => simulate({ ...long, scheme })).toThrow(
    expect.objectContaining({
      name: "InputError",
      message: expect.stringMatching(/timers that run every 4 s/),
    }),
  );
});
