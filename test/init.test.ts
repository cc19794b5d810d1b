// @module-tag slow
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { coopcache, scratch } from "./support/command.js";

test("init makes a folder whose starter notebook runs to a figure and a table", () => {
  const cwd = join(scratch(), "my paper");
  expect(coopcache(["init", cwd]).status).toBe(0);
  const run = coopcache(["reproduce", "starter", "--seeds", "2"], { cwd });
  expect(run.status, run.stderr).toBe(0);
  for (const name of [
    "figures/my-delay.pdf",
    "manuscript/my-results.tex",
    "notebooks/08-backbone-vc.ipynb",
  ])
    expect(existsSync(join(cwd, name))).toBe(true);
  expect(
    JSON.parse(readFileSync(join(cwd, "data/my-study.manifest.json"), "utf8")).plugins,
  ).toEqual(["../my-scheme.ts"]);
});

test("init writes nothing where it would overwrite, and keeps a folder's own README", () => {
  const taken = scratch({ "my-scheme.ts": "mine" });
  expect(coopcache(["init", taken]).status).toBe(2);
  expect(readdirSync(taken)).toEqual(["my-scheme.ts"]);
  const documented = scratch({ "README.md": "mine" });
  expect(coopcache(["init", documented]).status).toBe(0);
  expect(readFileSync(join(documented, "README.md"), "utf8")).toBe("mine");
});

test("kernel registers ours, and leaves another tslab kernel alone", () => {
  const env = { ...process.env, JUPYTER_DATA_DIR: scratch() };
  const { path } = coopcache(["kernel", "--json"], { env }).json;
  expect(existsSync(JSON.parse(readFileSync(path, "utf8")).argv[1])).toBe(true);
  expect(coopcache(["kernel"], { env }).status).toBe(0);
  writeFileSync(path, "{}");
  expect([coopcache(["kernel"], { env }).status, readFileSync(path, "utf8")]).toEqual([2, "{}"]);
});
