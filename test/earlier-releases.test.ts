// @module-tag slow
// What was written against the first release keeps working.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readResults, resultsCsv } from "../src/files/results.js";
import { simulate } from "../src/index.js";
import { coopcache, root, scratch } from "./support/command.js";

function sweepOf(study, files = {}, flags = []) {
  const cwd = scratch({ "study.json": JSON.stringify(study), ...files });
  const { status, stderr } = coopcache(["sweep", "study.json", "--out", "runs.csv", ...flags], {
    cwd,
  });
  expect(status, stderr).toBe(0);
  const manifest = JSON.parse(readFileSync(join(cwd, "runs.manifest.json"), "utf8"));
  return { rows: readResults(join(cwd, "runs.csv")), manifest };
}

test("a manifest without queueLength reruns with no limit, and a study file with the default", () => {
  const queries = Array.from({ length: 60 }, (_, item) => [1, 0, item]);
  const scenario = { scheme: "none", positions: [[0, 0]], servers: [[100, 0]], queries };
  const study = { version: 1, scenario, vary: {}, seeds: [1] };
  const old = sweepOf({ ...study, provenance: { coopcache: "0.1.0" } });
  expect(old.rows[0].queueDrops).toBe(0);
  expect(old.manifest.scenario.queueLength).toBeNull();
  expect(sweepOf(study).rows[0].queueDrops).toBeGreaterThan(0);
});

test("a plug-in keeps a parameter and a metric whose names we took later", () => {
  const plugin = `import { defineMetric, definePlacement } from "coopcache";
    definePlacement({ name: "mine", parameters: { radio: 3, serverLatency: 2 }, 
      start: (node) => ({ place: ({ copy }, hops) => node.cache.insert(copy, hops) }) });
    defineMetric({ name: "queueDrops", start: () => ({ request() {}, value: () => 42 }) });`;
  const scenario = { scheme: "simple", nodes: 5, duration: 100 };
  const { rows } = sweepOf(
    { scenario: { ...scenario, placement: "mine", radio: 7 }, seeds: 1 },
    { "plugin.ts": plugin },
    ["--plugin", "plugin.ts"],
  );
  expect(rows[0]).toMatchObject({ queueDrops: 42, meanDelay: simulate(scenario).meanDelay });
});

test("an axis of named cases may still be called radio", () => {
  const radio = { weak: { range: 100 }, strong: { range: 400 } };
  const { rows } = sweepOf({ scenario: { nodes: 5, duration: 50 }, vary: { radio }, seeds: 1 });
  expect(rows.map((row) => row.radio)).toEqual(["weak", "strong"]);
});

test("a project's tables with two readings and no count of hellos still get findings", () => {
  const tables = ["thesis-7-nodes", "thesis-7-cache-size"].map((name) => [
    `data/${name}.csv`,
    resultsCsv(
      readResults(join(root, "data", `${name}.csv`))
        .filter(({ reading }) => reading !== "reconstructed")
        .map(({ helloOverhead: _h, oneHopHitRatio: _o, queueDrops: _q, ...row }) => row),
    ),
  ]);
  const cwd = scratch(Object.fromEntries(tables));
  const sentences = coopcache(["findings", "thesis-7", "--json"], { cwd }).json.map(
    ({ sentence }) => sentence,
  );
  expect(sentences).toEqual(
    Array(5).fill(expect.stringMatching(/^As written(?!.*(fitted|hellos))/)),
  );
});

// Commit 0d63396 wrote this table and its manifest. The plug-ins are its starter and its guide's, a policy
// that keeps its state under `pressure.random`, and schemes with parameters whose names we took later.
test.each(["study.yaml", "runs.manifest.json"])(
  "the first release's %s and plug-ins give its numbers",
  (study) => {
    const folder = join(root, "test/fixtures/first-release");
    const out = join(scratch(), "runs.csv");
    const { status, stderr } = coopcache(["sweep", join(folder, study), "--out", out]);
    expect(status, stderr).toBe(0);
    const stored = readResults(join(folder, "runs.csv"));
    expect(stored).toHaveLength(10);
    expect(stderr.match(/"battery" of "borrower" has the name of a built-in key/g)).toHaveLength(1);
    expect(readResults(out)).toMatchObject(stored);
  },
);

test("a plug-in's own lifetime, and its own scheme of a name that we may take, win over ours", () => {
  const plugin = `import { defineMetric, defineScheme } from "coopcache";
    defineScheme({ name: "coop", search: "none", placement: "never", parameters: { battery: 1e-6 } });
    defineMetric({ name: "lifetime", start: (scenario) => ({ request() {}, value: () => scenario.battery }) });`;
  const scenario = { nodes: 5, duration: 100 };
  const { rows } = sweepOf(
    { scenario: { ...scenario, scheme: "coop" }, seeds: 1 },
    { "plugin.ts": plugin },
    ["--plugin", "plugin.ts"],
  );
  expect(rows[0]).toMatchObject({
    lifetime: 1e-6,
    energy: simulate({ ...scenario, scheme: "none" }).energy,
  });
});
