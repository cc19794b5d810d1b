import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cos, exp, expm1, hypot, ln, log10, pow, sin } from "../src/base/math.js";
import { coopcache, root, SLOW, scratch } from "./support/command.js";

const INEXACT = ["log", "log2", "log10", "log1p", "exp", "expm1", "pow", "sin", "cos", "hypot"];

test.each([
  ["ln", ln, Math.log],
  ["log10", log10, Math.log10],
  ["exp", exp, Math.exp],
  ["expm1", expm1, Math.expm1],
  ["pow", pow, Math.pow],
  ["sin", sin, Math.sin],
  ["cos", cos, Math.cos],
  ["hypot", hypot, Math.hypot],
])("%s agrees with the engine's, but for the last bits", (_, portable, native) => {
  const number = fc.double({ min: 1e-3, max: 50, noNaN: true });
  fc.assert(
    fc.property(number, number, (x, y) => {
      expect(Math.abs(portable(x, y) - native(x, y))).toBeLessThanOrEqual(
        1e-15 * Math.abs(native(x, y)),
      );
    }),
  );
});

test("an engine whose functions differ in their last bits gives the same run", SLOW, () => {
  const scenario = { scheme: "ccn", nodes: 15, duration: 300, updateInterval: 100, pathLoss: 2.5 };
  const cwd = scratch({
    "scenario.json": JSON.stringify(scenario),
    "engine.cjs": `for (const name of ${JSON.stringify(INEXACT)}) {
      const native = Math[name];
      Math[name] = (...values) => native(...values) * (1 + 2 * Number.EPSILON);
    }`,
  });
  const run = (NODE_OPTIONS) =>
    coopcache(["simulate", "scenario.json", "--json"], {
      cwd,
      env: { ...process.env, NODE_OPTIONS },
    }).json;
  expect(run("--require ./engine.cjs")).toEqual(run(""));
});

test("the linter refuses the engine's own", SLOW, () => {
  const lines = [
    "let x = 2 ** 0.5;",
    "x **= 2;",
    "x = Math.log(x);",
    "export const y = Math.sqrt(x);",
  ];
  const cwd = scratch({ "src/formula.ts": lines.join("\n") });
  for (const name of ["biome.json", "scripts/portable-math.grit"])
    cpSync(join(root, name), join(cwd, name));
  const biome = join(root, "node_modules", "@biomejs", "biome", "bin", "biome");
  const { stderr } = spawnSync(
    process.execPath,
    [biome, "lint", "--colors=off", "--vcs-enabled=false", "src"],
    {
      cwd,
      encoding: "utf8",
    },
  );
  const flagged = [...stderr.matchAll(/formula\.ts:(\d):\d+ plugin/g)].map(([, line]) => line);
  expect(flagged.sort()).toEqual(["1", "2", "3"]);
});
