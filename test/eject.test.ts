import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { eject } from "../src/files/eject.js";
import { coopcache, root, SLOW, scratch, scratchFile } from "./support/command.js";
import { replacements, schemes } from "./support/parts.js";
import { roughScenario } from "./support/scenarios.js";

// A plug-in's file imports the built package, and so must its test.
const { loadPlugin, simulate } = createRequire(import.meta.url)("coopcache");

const parts = [...schemes, ...replacements].map(({ kind, name }) => [kind, name]);
const busy = {
  nodes: 25,
  width: 700,
  height: 700,
  items: 80,
  itemSize: ["1KB", "19KB"],
  cacheSize: 4,
  ttl: 100,
  duration: 300,
};
const metricsOf = (scenario) => ({ ...simulate(scenario), scenario: null });

test.each(parts)("the ejected %s %s gives the built-in's numbers exactly", async (kind, name) => {
  const { source } = eject(name, `my-${name}`);
  expect(source.match(/from "[^"]*";/g)).toEqual(['from "coopcache";']);
  await loadPlugin(scratchFile(source, "copy.ts"));
  for (const world of [busy, ...fc.sample(roughScenario, 6)])
    expect(metricsOf({ ...world, [kind]: `my-${name}` })).toEqual(
      metricsOf({ ...world, [kind]: name }),
    );
});

test(
  "every ejected file, and every example, passes the strict type checker in a user's project",
  SLOW,
  () => {
    const files = parts.map(([, name]) => [`${name}.ts`, eject(name, `my-${name}`).source]);
    const examples = ["rule-k", "server-push", "prefetch", "selfish"].map((name) => [
      `example-${name}.ts`,
      readFileSync(join(root, "examples", `${name}.ts`)),
    ]);
    const { compilerOptions } = JSON.parse(
      readFileSync(join(root, "starter/tsconfig.json"), "utf8"),
    );
    const cwd = scratch({
      ...Object.fromEntries([...files, ...examples]),
      "package.json": '{"type": "commonjs"}',
      "tsconfig.json": JSON.stringify({
        compilerOptions: { ...compilerOptions, noUnusedLocals: true },
      }),
    });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(root, join(cwd, "node_modules", "coopcache"), "junction");
    const compiler = join(root, "node_modules/typescript/bin/tsc");
    expect(spawnSync(process.execPath, [compiler], { cwd, encoding: "utf8" })).toMatchObject({
      stdout: "",
      status: 0,
    });
  },
);

test("the command writes a file whose edits count, and never overwrites one", SLOW, () => {
  const cwd = scratch();
  const command = ["eject", "lfu", "--as", "mfu", "--out", "mine"];
  const { plugin } = coopcache([...command, "--json"], { cwd }).json;
  const path = join(cwd, plugin);
  const edited = readFileSync(path, "utf8").replace(
    /rank: .*/,
    "rank: (entry) => -entry.references,",
  );
  writeFileSync(path, edited);
  const hitsUnder = (name) =>
    coopcache(
      [
        "simulate",
        "--plugin",
        plugin,
        "--json",
        ...["duration=300", "cacheSize=5", `replacement=${name}`].flatMap((set) => ["--set", set]),
      ],
      { cwd },
    ).json.hitRatio;
  expect(hitsUnder("mfu")).toBeLessThan(hitsUnder("lfu"));

  expect(coopcache(command, { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/mfu.ts/),
  });
  expect(readFileSync(path, "utf8")).toBe(edited);
});

test.each([
  [["agregate", "--as", "mine"], /agregate.*"aggregate"/],
  [["vc", "--as", "hb"], /"hb" is built in/],
  [["vc", "--as", "../mine"], /\.\.\/mine/],
])("eject %j is refused", SLOW, (args, reason) => {
  expect(coopcache(["eject", ...args, "--out", "."], { cwd: scratch() })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(reason),
  });
});
