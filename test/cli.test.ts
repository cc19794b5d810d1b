// @module-tag slow
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulate } from "../src/index.js";
import { coopcache, scratch } from "./support/command.js";

test("simulate puts --set over the file, and agrees with the library", () => {
  const cwd = scratch({ "s.yaml": "nodes: 8\nduration: 100\nscheme: nc\n" });
  const result = coopcache(
    [
      "simulate",
      "s.yaml",
      "--set",
      "scheme=vc",
      "--set",
      "pause=[0, 20]",
      "--set",
      "ttl=null",
      "--json",
    ],
    { cwd },
  );
  expect(result.json).toEqual(
    simulate({ nodes: 8, duration: 100, scheme: "vc", pause: [0, 20], ttl: null }),
  );
});

test("sweep writes a table that compare reads, and a manifest that makes it again", () => {
  const study = {
    scenario: { nodes: 8, width: 400, height: 400, duration: 200 },
    vary: { cacheSize: [2, "1%"], scheme: ["hb", "none"] },
    seeds: 3,
  };
  const cwd = scratch({ "study.json": JSON.stringify(study) });
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  const swept = coopcache(["sweep", "study.json", "--out", "out/runs.csv"], { cwd });
  expect([swept.status, swept.stderr]).toEqual([0, expect.stringContaining("12/12 runs")]);
  expect(read("out/runs.csv")).toMatch(/^cacheSize,scheme,seed,requests,/);

  coopcache(
    ["sweep", "out/runs.manifest.json", "--out", "again.csv", "--workers", "1", "--fresh"],
    { cwd },
  );
  expect(read("again.csv")).toBe(read("out/runs.csv"));

  const [row] = coopcache(
    [
      "compare",
      "again.csv",
      "--metric",
      "hitRatio",
      "--by",
      "scheme",
      "--baseline",
      "none",
      "--json",
    ],
    { cwd },
  ).json;
  const hits = [1, 2, 3].map(
    (seed) => simulate({ ...study.scenario, cacheSize: 2, seed }).hitRatio,
  );
  expect(row).toMatchObject({
    setting: { cacheSize: 2 },
    value: "hb",
    n: 3,
    difference: expect.closeTo((hits[0] + hits[1] + hits[2]) / 3, 12),
  });
});

test("sweep replaces its own output, but not a file that someone has edited", () => {
  const cwd = scratch({ "study.yaml": "scenario: {nodes: 2, duration: 10}\nseeds: 1" });
  const status = (...more) =>
    coopcache(["sweep", "study.yaml", "--out", "runs.csv", ...more], { cwd }).status;
  expect([status(), status()]).toEqual([0, 0]);
  writeFileSync(join(cwd, "runs.csv"), "my notes");
  expect(status()).toBe(2);
  expect(readFileSync(join(cwd, "runs.csv"), "utf8")).toBe("my notes");
  expect(status("--force")).toBe(0);
});

test("replay and topology print their contracts", () => {
  const cwd = scratch({ "t.txt": "a\nb\na\nc\nb\n" });
  expect(
    coopcache(["replay", "t.txt", "--replacement", "belady", "--capacity", "2", "--json"], { cwd })
      .json,
  ).toEqual({ requests: 5, hits: 2, misses: 3, hitRatio: 0.4 });
  expect(
    coopcache(["topology", "--set", "positions=[[0,0],[200,0],[400,0]]", "--at", "5", "--json"])
      .json,
  ).toEqual({
    positions: [
      [0, 0],
      [200, 0],
      [400, 0],
    ],
    present: [true, true, true],
    hops: [
      [0, 1, 2],
      [1, 0, 1],
      [2, 1, 0],
    ],
    backbone: [1],
  });
});

test.each([
  [["simulate", "--set", "nodse=3"], /Did you mean "nodes"/],
  [["simulate", "--set", "range=.inf"], /range must be/],
  [["simulate", "--set", "nodes"], /KEY=VALUE/],
  [["simulate", "bad.yaml"], /bad.yaml: minSpeed must be/],
  [["simulat"], /Did you mean simulate/],
  [["sweep", "bad.yaml", "--out", "x.csv"], /bad.yaml: Unknown study key/],
  [["replay", "bad.yaml", "--replacement", "lru", "--capacity", "-1"], /--capacity must be/],
  [["topology", "--at", "soon"], /--at must be/],
  [["reproduce", "chapter-nine"], /Unknown notebook/],
  [["reproduce", "--seeds", "0"], /--seeds must be/],
])("%j exits 2 with one message", (args, message) => {
  const cwd = scratch({ "bad.yaml": "minSpeed: 9" });
  const { status, stdout, stderr } = coopcache(args, { cwd });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(existsSync(join(cwd, "x.csv"))).toBe(false);
});

test("lab says how to get Jupyter when there is none", () => {
  const { status, stderr } = coopcache(["lab"], { env: { PATH: scratch() } });
  expect([status, stderr]).toEqual([1, expect.stringContaining("pip install jupyterlab")]);
});

test("compare says when it leaves out pairs with an empty value", () => {
  const cwd = scratch({ "runs.csv": "scheme,seed,lifetime\nhb,1,5\nhb,2,6\nnc,1,7\nnc,2,\n" });
  const { stderr } = coopcache(
    ["compare", "runs.csv", "--metric", "lifetime", "--by", "scheme", "--baseline", "hb"],
    { cwd },
  );
  expect(stderr).toMatch(/lifetime is empty in 1 of 4 runs, with scheme nc/);
});
