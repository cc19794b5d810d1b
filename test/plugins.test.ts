import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toRows } from "../src/analysis/table.js";
import {
  checkPlugin,
  defineMetric,
  defineMobility,
  definePlacement,
  defineReplacement,
  defineScheme,
  lookupMessage,
  simulate,
  sweep,
  topology,
} from "../src/index.js";
import { coopcache, root, SLOW, scratch } from "./support/command.js";
import { row } from "./support/layouts.js";
import { schemes } from "./support/parts.js";

const small = { nodes: 12, width: 500, height: 500, items: 50, cacheSize: 4, duration: 200 };
const metricsOf = (scenario) => ({ ...simulate({ ...small, ...scenario }), scenario: null });
const broken = (name) =>
  checkPlugin(name)
    .filter(({ passed }) => !passed)
    .map(({ check, detail }) => `${check}: ${detail}`);

describe("written in a cell", () => {
  test("a policy, a rule and a scheme can each equal a built-in one", () => {
    defineReplacement({ name: "my-lfu", rank: (entry) => entry.references });
    defineReplacement({ name: "my-lru", victim: (entries) => entries[0] });
    definePlacement({
      name: "my-always",
      start: (node) => ({ place: ({ copy }) => node.cache.insert(copy) }),
    });
    defineScheme({ name: "my-simple", search: (node) => (query) => node.askServer(query) });
    defineScheme({ name: "my-vc", search: "vc", placement: "my-always", replacement: "my-lfu" });
    expect(metricsOf({ replacement: "my-lru" })).toEqual(metricsOf({ replacement: "lru" }));
    expect(metricsOf({ scheme: "my-simple" })).toEqual(metricsOf({ scheme: "simple" }));
    expect(metricsOf({ scheme: "my-vc" })).toEqual(
      metricsOf({ scheme: "vc", placement: "always", replacement: "lfu" }),
    );
  });

  test("its parameters are checked and swept like any key", async () => {
    defineReplacement({
      name: "blend",
      parameters: { weight: 0 },
      rank: (entry, { weight }) => weight * entry.references,
    });
    const runs = await sweep({
      scenario: { ...small, replacement: "blend" },
      vary: { weight: [0, 1] },
      seeds: 1,
      progress: false,
    });
    expect(toRows(runs).map(({ hitRatio }) => hitRatio)).toEqual(
      ["lru", "lfu"].map((replacement) => metricsOf({ replacement }).hitRatio),
    );
    expect(simulate({ ...small, replacement: "blend" }).scenario.weight).toBe(0);
    expect(() => simulate({ weight: "heavy" })).toThrow(/weight must be a finite number/);
    expect(() => simulate({ wieght: 1 })).toThrow(/Did you mean "weight"/);
  });

  test("a mobility model moves the nodes, past the end of the run too", () => {
    defineMobility({
      name: "east",
      parameters: { pace: 2 },
      *waypoints({ node }, { pace }) {
        for (let time = 0; ; time += 10) yield { time, x: pace * time, y: node };
      },
    });
    expect(topology({ mobility: "east", nodes: 2, pace: 3, duration: 20 }, 45).positions).toEqual([
      [135, 0],
      [135, 1],
    ]);
  });

  test.each([
    [() => defineScheme({ name: "hb", search: "nc" }), /is built in/],
    [
      () => defineReplacement({ name: "x", params: {}, rank: () => 0 }),
      /Did you mean "parameters"/,
    ],
    [() => defineReplacement({ name: "x" }), /needs one of rank and victim/],
    [
      () => defineReplacement({ name: "x", parameters: { ttl: 1 }, rank: () => 0 }),
      /already a scenario key/,
    ],
  ])("a bad definition is refused: %#", (define, message) => {
    expect(define).toThrow(message);
  });
});

describe("an exception names the plug-in, the scenario, the seed and the time", () => {
  const scenario = { positions: row(0), servers: row(9), seed: 4, queries: [[7.5, 0, 0]] };
  const fail = () => {
    throw new Error("oops");
  };

  test.each([
    [
      "in a search",
      () => ({ scheme: defineScheme({ name: "a", search: () => fail }) }),
      'scheme "a" failed at 7.5 s',
    ],
    [
      "in a timer",
      () => ({ scheme: defineScheme({ name: "b", search: (node) => () => node.after(1, fail) }) }),
      'scheme "b" failed at 8.5 s',
    ],
    [
      "in a policy",
      () => ({ scheme: "my-simple", replacement: defineReplacement({ name: "c", rank: fail }) }),
      'replacement "c" failed at 7.55',
    ],
    [
      "while starting",
      () => ({ placement: definePlacement({ name: "d", start: fail }) }),
      'placement "d" failed at 0 s',
    ],
  ])("%s", (_, define, words) => {
    defineScheme({ name: "my-simple", search: "simple" });
    const keys = define();
    expect(() => simulate({ ...scenario, ...keys })).toThrow(words);
    expect(() => simulate({ ...scenario, ...keys })).toThrow(
      /with seed 4, in the scenario \{.*"positions":\[\[0,0\]\].*\}: oops$/,
    );
  });
});

describe("the checker", () => {
  test.each(schemes)("passes a copy of $name", ({ name, definition }) => {
    expect(
      broken(
        defineScheme({
          name: `copy-of-${name}`,
          search: name,
          placement: definition.placement,
          replacement: definition.replacement,
        }),
      ),
    ).toEqual([]);
  });

  test("finds a search that never asks the server", () => {
    expect(broken(defineScheme({ name: "mute", search: () => () => {} }))).toEqual([
      expect.stringMatching(/serves every request: .*askServer/),
    ]);
  });

  test.each([
    ["a copied query", (node) => (query) => node.askServer({ ...query }), /not copied or rebuilt/],
    ["a kind given as text", (node) => (query) => node.broadcast("ASK", query), /needs a kind/],
    ["an async search", () => async () => {}, /cannot be async/],
  ])("names %s", (_, search, message) => {
    expect(broken(defineScheme({ name: "slip", search }))).toEqual([
      expect.stringMatching(message),
    ]);
  });

  test("finds unseeded chance", () => {
    expect(broken(defineReplacement({ name: "dice", rank: () => Math.random() }))).toEqual([
      expect.stringMatching(/one seed gives one result/),
    ]);
  });

  test("finds a copy whose life was extended", () => {
    const start = (node) => ({
      place: ({ copy }) => node.cache.insert({ ...copy, expires: copy.expires + 100 }),
    });
    expect(broken(definePlacement({ name: "cheat", start }))).toEqual([
      expect.stringMatching(/valid copy.*expiry that no source gave it/),
    ]);
  });

  test("stops a flood that never ends", () => {
    const ECHO = lookupMessage("ECHO");
    const search = (node) => {
      node.on(ECHO, () => node.broadcast(ECHO, null));
      return () => node.broadcast(ECHO, null);
    };
    expect(broken(defineScheme({ name: "echo", search }))).toEqual([
      expect.stringMatching(/comes to an end: The plug-in scheme "echo"/),
    ]);
  });
});

describe("written in a file", () => {
  const files = {
    "mine.ts": `import { defineReplacement, defineMetric } from "coopcache";
      import { weigh } from "./weigh.js";
      defineReplacement({ name: "blend", parameters: { weight: 0 }, rank: (entry, { weight }): number => weigh(entry.references, weight) });
      defineMetric({ name: "onMainThread", start: () => ({ request() {}, value: () => Number(require("node:worker_threads").isMainThread) }) });`,
    "weigh.ts":
      "export function weigh(count: number, weight: number): number {\n  if (weight < 0) throw new Error('negative');\n  return count * weight;\n}",
    "study.json": JSON.stringify({
      scenario: { ...small, replacement: "blend" },
      vary: { weight: [0, 1] },
      seeds: 1,
    }),
  };

  test("it runs on the workers, and its manifest loads it again", SLOW, () => {
    const cwd = scratch(files);
    const read = (name) => readFileSync(join(cwd, name), "utf8");
    expect(
      coopcache(["sweep", "study.json", "--plugin", "mine.ts", "--out", "out/a.csv"], { cwd })
        .status,
    ).toBe(0);
    const [header, ...rows] = read("out/a.csv")
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const column = (name) => rows.map((cells) => Number(cells[header.indexOf(name)]));
    expect(column("hitRatio")).toEqual(
      ["lru", "lfu"].map((replacement) => metricsOf({ replacement }).hitRatio),
    );
    expect(column("onMainThread")).toEqual([0, 0]);
    coopcache(["sweep", "out/a.manifest.json", "--out", "b.csv", "--fresh"], { cwd });
    expect(read("b.csv")).toBe(read("out/a.csv"));
  });

  test("its exception exits 1 with its line; a file that cannot load exits 2", SLOW, () => {
    const cwd = scratch({ ...files, "bad.js": "let x = ;", "empty.js": "" });
    const run = (...args) => coopcache(["simulate", "--plugin", ...args], { cwd });
    expect(run("mine.ts", "--set", "replacement=blend", "--set", "weight=-1")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/replacement "blend" .* negative \(mine.ts:3\)/),
    });
    expect(run("bad.js")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/bad.js: Unexpected token \(1:9\)/),
    });
    expect(run("empty.js")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/defines no plug-in/),
    });
  });

  test("every plug-in in the guide passes the checker, and one is the starter's", SLOW, () => {
    const blocks = ["your-own-scheme", "plug-ins"]
      .flatMap((page) => [
        ...readFileSync(join(root, `docs/${page}.md`), "utf8").matchAll(/```ts\n(.*?)```/gs),
      ])
      .map(([, code]) => code);
    expect(blocks).toContain(readFileSync(join(root, "starter/my-scheme.ts"), "utf8"));
    const plugins = blocks.filter((code) => /\bdefine[A-Z]/.test(code));
    const results = plugins.flatMap(
      (code) =>
        coopcache(["check", "guide.ts", "--json"], { cwd: scratch({ "guide.ts": code }) }).json,
    );
    expect(new Set(results.filter(({ passed }) => passed).map(({ plugin }) => plugin)).size).toBe(
      9,
    );
  });
});

// Last, since a metric joins every later run.
test("a metric sees the requests and messages after the warm-up", () => {
  defineMetric({
    name: "events",
    start() {
      let count = 0;
      return { request: () => count++, message: () => count++, value: () => count };
    },
  });
  const run = simulate({ ...small, warmup: 50 });
  expect(run.events).toBe(run.requests + run.transmissions);
});
