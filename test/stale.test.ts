// Whatever a run's result rests on, an edit to it must never leave the old result in use.
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readResults } from "../src/files/results.js";
import { traceChecksum } from "../src/files/traces/reader.js";
import { simulate } from "../src/index.js";
import { coopcache, root, SLOW, scratch } from "./support/command.js";

const scenario = { nodes: 2, duration: 5 };
/** A plug-in whose metric is the value of an expression, so that the table shows which code ran. */
const metric = (head, value) =>
  `import { defineMetric, dependsOn } from "coopcache";\n${head}\ndefineMetric({ name: "mine", start: () => ({ request() {}, value: () => Number(${value}) }) });`;

function project(files) {
  const study = JSON.stringify({ scenario, plugins: ["mine.ts"], seeds: 1 });
  const cwd = scratch({ "study.json": study, ...files });
  return {
    cwd,
    write: (name, text) => writeFileSync(join(cwd, name), text),
    sweep() {
      const { json, stderr } = coopcache(["sweep", "study.json", "--out", "a.csv", "--json"], {
        cwd,
      });
      return { value: readResults(join(cwd, "a.csv"))[0].mine, computed: json.computed, stderr };
    },
    /** One process, as a notebook's kernel is. */
    script(code) {
      mkdirSync(join(cwd, "node_modules"), { recursive: true });
      symlinkSync(root, join(cwd, "node_modules", "coopcache"), "junction");
      const head = `import * as fs from "node:fs";\nimport { loadPlugin, simulate, sweep } from "coopcache";
        const mine = (more) => sweep({ scenario: ${JSON.stringify(scenario)}, seeds: 1, workers: 1, progress: false, warnings: false, ...more })
          .then((runs) => console.log(runs.mine.values[0]), (error) => console.log(error.message));`;
      writeFileSync(join(cwd, "script.mjs"), `${head}\n${code}`);
      const { stdout, stderr } = spawnSync(process.execPath, ["script.mjs"], {
        cwd,
        encoding: "utf8",
      });
      return { stdout: stdout.trim().split("\n"), stderr };
    },
  };
}

const FS = 'import { readFileSync, readdirSync } from "node:fs";';
const dependent = {
  "node_modules/outer/package.json": '{ "dependencies": { "inner": "1" } }',
  "node_modules/outer/index.js": 'exports.w = require("inner").w;',
};

// biome-ignore format: a table
test.each([
  ["a helper", 'import { w } from "./w.js";', "w", "w.ts", "export const w = N;"],
  ["a folder's index.js", 'import { w } from "./lib";', "w", "lib/index.js", "exports.w = N;"],
  ["a folder's main file", 'import { w } from "./lib";', "w", "lib/w.cjs", "exports.w = N;", { "lib/package.json": '{ "main": "w.cjs" }' }],
  ["imported JSON", 'import w from "./w.json";', "w.x", "w.json", '{ "x": N }'],
  ["required JSON", 'const w = require("./w");', "w[0]", "w.json", "[N]"],
  ["a file of its own require", 'import { createRequire } from "node:module";\nconst require = createRequire(import.meta.url);', "w", "w.json", "N", {}, 'const w = require("./w.json");'],
  ["a subpath import", 'import { w } from "#w";', "w", "w.js", "exports.w = N;", { "package.json": '{ "imports": { "#w": "./w.js" } }' }],
  ["a package's dependency", 'import { w } from "outer";', "w", "node_modules/inner/index.js", "exports.w = N;", dependent],
  ["a declared file", `${FS}\nconst path = dependsOn("w.txt");`, 'readFileSync(path, "utf8")', "w.txt", "N"],
  ["a declared folder", `${FS}\nconst path = dependsOn("in");`, 'readFileSync(path + "/" + readdirSync(path)[0], "utf8")', "in/w.txt", "N"],
])("an edit to %s is computed anew, and nothing else is", SLOW, (_, head, value, name, text, more = {}, tail = "") => {
  const { sweep, write } = project({ "mine.ts": metric(`${head}\n${tail}`, value), [name]: text.replace("N", "1"), ...more });
  expect(sweep()).toMatchObject({ value: 1, computed: 1, stderr: expect.not.stringMatching(/declar/) });
  expect(sweep()).toMatchObject({ value: 1, computed: 0 });
  write(name, text.replace("N", "2"));
  expect(sweep()).toMatchObject({ value: 2, computed: 1 });
});

test.each([
  ["as it loads", `${FS}\nconst w = readFileSync(__dirname + "/w.json", "utf8");`, "w"],
  [
    "in a run",
    'import fs from "fs";',
    'fs.readFileSync(new URL("w.json", import.meta.url), "utf8")',
  ],
  ["with a late require", "", 'require("./w.json")'],
])(
  "a file that a plug-in reads %s, undeclared, gets a warning and keeps its runs out of the store",
  SLOW,
  (_, head, value) => {
    const { sweep, write } = project({ "mine.ts": metric(head, value), "w.json": "1" });
    expect(sweep()).toMatchObject({
      value: 1,
      stderr: expect.stringMatching(/reads .*w\.json without declaring it.*dependsOn/),
    });
    write("w.json", "2");
    expect(sweep().value).toBe(2);
  },
);

test("a missing import and broken JSON are refused by name", SLOW, () => {
  const { cwd, write } = project({ "mine.ts": metric('import w from "./w.json";', "w") });
  const refusal = () => coopcache(["simulate", "--plugin", "mine.ts"], { cwd });
  expect(refusal()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Cannot find module '.\/w.json'/),
  });
  write("w.json", "{");
  expect(refusal()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/w.json is not valid JSON/),
  });
});

test("fresh takes new threads, which hold nothing of the old", SLOW, () => {
  const { script } = project({
    "mine.ts": metric('import { w } from "reader";', "w"),
    "node_modules/reader/index.js": 'exports.w = require("fs").readFileSync("w.txt", "utf8");',
    "w.txt": "1",
  });
  const { stdout } = script(
    'loadPlugin("mine.ts"); await mine(); fs.writeFileSync("w.txt", "2"); await mine({ fresh: true });',
  );
  expect(stdout).toEqual(["1", "2"]);
});

test("an edit after loading is never taken for the loaded file", SLOW, () => {
  const { script } = project({
    "mine.ts": metric(
      `${FS}\nimport w from "./w.json";\nconst path = dependsOn("w.txt");`,
      'w + readFileSync(path, "utf8")',
    ),
    "w.json": "1",
    "w.txt": "1",
  });
  const { stdout, stderr } = script(`loadPlugin("mine.ts");
    fs.writeFileSync("w.json", "2"); await mine();
    fs.writeFileSync("w.txt", "2"); await mine();
    loadPlugin("mine.ts"); await mine();`);
  expect(stdout).toEqual([
    "11",
    expect.stringMatching(/w.txt has changed since .* was loaded/),
    "22",
  ]);
  expect(stderr).toMatch(/w.json has changed since it was loaded, and these runs use the old code/);
});

test.each([
  ["trace", "", "moves.txt changed during the sweep"],
  ["declared file", 'dependsOn("moves.txt");', "moves.txt has changed since"],
])(
  "a %s that changes during a sweep fails the run, which is not stored",
  SLOW,
  (kind, head, message) => {
    const { cwd, write } = project({
      "mine.ts": metric(
        `import { writeFileSync } from "fs";\n${head}`,
        'writeFileSync("moves.txt", "0 0 0\\n0 70 70") ?? 1',
      ),
      "moves.txt": "0 0 0\n0 90 90",
    });
    const mobilityTrace = kind === "trace" ? "moves.txt" : null;
    write(
      "study.json",
      JSON.stringify({ scenario: { ...scenario, mobilityTrace }, plugins: ["mine.ts"], seeds: 1 }),
    );
    const { status, stderr } = coopcache(["sweep", "study.json", "--out", "a.csv"], { cwd });
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(coopcache(["store", "--json"]).json).toEqual([]);
  },
);

test("a trace that changes but keeps its size and its date is read again", () => {
  const path = join(scratch(), "moves.txt");
  const seen = ["0 0 0\n0 90 90", "0 0 0\n0 80 90"].map((text) => {
    // A change's own time, which no copying tool can set, is only as fine as the system's tick.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    writeFileSync(path, text);
    utimesSync(path, 1e9, 1e9);
    return [simulate({ mobilityTrace: path, duration: 1 }).scenario.width, traceChecksum(path)];
  });
  expect(seen.map(([width]) => width)).toEqual([90, 80]);
  expect(seen[0][1]).not.toBe(seen[1][1]);
});
