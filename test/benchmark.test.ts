import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { standingsIn } from "../src/analysis/standings.js";
import { groupRows } from "../src/analysis/table.js";
import { readResults } from "../src/files/results.js";
import { readStudyFile } from "../src/files/settings.js";
import { SUITE, select, standings, suiteStudy } from "../src/index.js";
import { planStudy } from "../src/study/study.js";
import { coopcache, copyOfBuild, root, SLOW, scratch } from "./support/command.js";
import { schemes } from "./support/parts.js";

const table = join("data", `${SUITE.table}.csv`);
const shipped = readResults(join(root, table));
const plugin = (body) => `import { defineScheme } from "coopcache";\ndefineScheme(${body});\n`;
const rank = (cwd, scheme, ...more) =>
  coopcache(["benchmark", "--plugin", "mine.ts", "--scheme", scheme, "--out", "out", ...more], {
    cwd,
  });

describe("standings", () => {
  const runs = Object.entries({ a: [1, 2, 3], b: [2, 4, 6], c: [5, 7, 10] }).flatMap(
    ([scheme, values]) =>
      values.map((value, seed) => ({
        world: "thesis",
        scheme,
        seed,
        hitRatio: value,
        meanDelay: value,
      })),
  );
  const outline = (metric, rivals) =>
    standingsIn(runs, metric, rivals).map(({ rank, best, result }) => `${rank} ${best} ${result}`);

  test("rank by the mean, in the metric's own direction, among the rivals alone", () => {
    // b − a is 1, 2 and 3, whose interval holds 0.
    expect(outline("hitRatio", ["a", "b", "c"])).toEqual(["3 c loses", "2 c loses", "1 b wins"]);
    expect(outline("meanDelay", ["a", "b", "c"])).toEqual([
      "1 b unclear",
      "2 a unclear",
      "3 a loses",
    ]);
    expect(outline("hitRatio", ["a"])).toEqual(["1 null null", "1 a unclear", "1 a wins"]);
  });

  test("the interval is that of the paired differences", () => {
    // c − b is 3, 3 and 4: a mean of 10/3, a standard error of 1/3, and t = 4.3027.
    expect(standingsIn(runs, "hitRatio", ["b"])[2]).toMatchObject({
      difference: expect.closeTo(10 / 3, 9),
      low: expect.closeTo((10 - 4.3027) / 3, 4),
    });
  });

  test("an omniscient scheme is nobody's rival, and runs of several settings are refused", () => {
    expect(standings(shipped).filter(({ best }) => best === "ideal")).toEqual([]);
    expect(() => standings([...shipped, shipped[0]])).toThrow(/twice on one seed/);
  });
});

describe("the suite", () => {
  test("the shipped runs are those of every built-in scheme in today's worlds", () => {
    expect(SUITE.schemes.toSorted()).toEqual(schemes.map(({ name }) => name).sort());
    const { provenance: _, ...study } = readStudyFile(
      join(root, table.replace(".csv", ".manifest.json")),
    );
    expect(planStudy(study).resolved).toEqual(planStudy(suiteStudy()).resolved);
  });

  test("caches fill in every world, and hybrid-cache differs from cache-path", () => {
    for (const runs of groupRows(shipped, ["world"])) {
      for (const scheme of ["simple", "hb", "vc", "lce"])
        expect(select(runs, { scheme }).every(({ evictions }) => evictions > 100)).toBe(true);
      if (runs[0].world === "thesis") continue;
      const [hybrid, path] = ["hybrid-cache", "cache-path"].map((scheme) =>
        select(runs, { scheme }).map(({ hitRatio }) => hitRatio),
      );
      expect(hybrid).not.toEqual(path);
    }
  });
});

describe("the command", () => {
  test("a copy of a rival ties with it exactly, fails only where it throws, and gets a report", {
    ...SLOW,
    timeout: 600_000,
  }, () => {
    const cwd = scratch({
      "mine.ts": plugin(`{ name: "coop", label: "R&D_1 <b>", extends: "simple", node(node) {
        if (node.settings.nodes === 100 || node.settings.radio === "dcf") throw new Error("too busy");
      } }`),
    });
    const { json, stderr } = rank(cwd, "coop", "--json");
    const failed = json.filter(({ failure }) => failure);
    expect([...new Set(failed.map(({ world }) => world))]).toEqual(["dense", "collisions"]);
    expect(failed[0]).toMatchObject({
      value: null,
      rank: null,
      failure: expect.stringContaining("too busy"),
    });
    expect(stderr).toContain("fails in the world dense");

    const simple = standings(shipped).filter(({ scheme }) => scheme === "simple");
    expect(json).toHaveLength(simple.length);
    json.forEach((row, index) => {
      const { world, metric, value, rank, of } = simple[index];
      if (!row.failure) expect(row).toMatchObject({ world, metric, value, rank, of: of + 1 });
    });
    const report = readFileSync(join(cwd, "out", "report.md"), "utf8");
    for (const words of [
      "Where it wins",
      "Where it loses",
      "Where it fails to run",
      "Ideal (omniscient)",
      "†",
    ])
      expect(report.replaceAll("\\", "")).toContain(words);
    expect(report).not.toMatch(/[^\\]<b>|NaN|undefined/);
    expect(readResults(join(cwd, "out", "runs.csv"))).toHaveLength(8 * SUITE.seeds);
    if (process.env.LATEX_TESTS)
      expect(
        spawnSync("pdflatex", ["-halt-on-error", "report.tex"], { cwd: join(cwd, "out") }).status,
      ).toBe(0);

    writeFileSync(join(cwd, "out", "report.md"), "My notes");
    expect(rank(cwd, "coop")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("has been edited"),
    });
  });

  test.each([
    [
      "forges a copy",
      `{ name: "x", extends: "hb", node: (node) => node.after(1, () => node.cache.insert({ item: 0, size: 1, expires: 1e9, modifiedAt: 0 })) }`,
      [],
      /x is not ranked.*valid copy/,
    ],
    [
      "is asked to change the world",
      `{ name: "x", extends: "hb" }`,
      ["--set", "cacheSize=500"],
      /cacheSize cannot be set/,
    ],
    ["is not defined", `{ name: "y", extends: "hb" }`, [], /Unknown scheme "x"/],
  ])("it refuses a scheme that %s", SLOW, (_, body, more, message) => {
    const cwd = scratch({ "mine.ts": plugin(body) });
    expect(rank(cwd, "x", ...more)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(existsSync(join(cwd, "out", "report.md"))).toBe(false);
  });

  test.each([
    [
      "the model has changed",
      join("dist", "catalogue", "schemes", "hb.js"),
      (text) => text.replace('"e-lru"', '"fifo"'),
      /no longer agree/,
    ],
    [
      "the rivals' table has been edited",
      table,
      (text) => text.replace(/\n[^\n]*\n$/, "\n"),
      /not as its manifest/,
    ],
  ])("it refuses to rank if %s", SLOW, (_, file, edit, message) => {
    const copy = copyOfBuild();
    for (const name of [table, table.replace(".csv", ".manifest.json")])
      cpSync(join(root, name), join(copy, name));
    writeFileSync(join(copy, file), edit(readFileSync(join(copy, file), "utf8")));
    const words = [join(copy, "bin", "coopcache.js"), "benchmark", "--scheme", "simple"];
    expect(spawnSync(process.execPath, words, { cwd: scratch(), encoding: "utf8" })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
