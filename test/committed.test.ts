// What is committed must be what the code makes today.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { mean, rootMeanSquare } from "simple-statistics";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { groupRows } from "../src/analysis/table.js";
import { stream } from "../src/base/random.js";
import { readResults } from "../src/files/results.js";
import { readStudyFile } from "../src/files/settings.js";
import { judgeClaims, select, simulate } from "../src/index.js";
import { readNotebook } from "../src/jupyter/ipynb.js";
import { LANGUAGE_INFO } from "../src/jupyter/language.js";
import { typescript } from "../src/jupyter/tslab.js";
import { judgeInWorld, planWorlds } from "../src/papers/sensitivity.js";
import { thesisDesign } from "../src/papers/sensitivity-studies.js";
import { excerptOf } from "../src/project/excerpts.js";
import { holdsRecord, ownerOf } from "../src/project/record.js";
import { savedStudy } from "../src/project/save.js";
import { FITTED } from "../src/scenario/readings.js";
import { GENERATED_PAGES, refreshed } from "../src/site/generated-pages.js";
import { planStudy } from "../src/study/study.js";
import { coopcache, root, SLOW, scratch } from "./support/command.js";

const filesIn = (folder, ending) =>
  readdirSync(join(root, folder)).filter((name) => name.endsWith(ending));

const manifests = filesIn("data", ".manifest.json");
const manifestOf = (name) => readStudyFile(join(root, "data", name));
const needsCell = (name) => manifestOf(name).provenance.definedInCells !== undefined;

test.each(manifests.filter(needsCell))(
  "the first seed of %s reruns with its notebook's scheme",
  SLOW,
  (name) => {
    const { cells } = JSON.parse(
      readFileSync(join(root, "notebooks", "30-predicted-zones.ipynb"), "utf8"),
    );
    const cell = cells
      .map(({ source }) => source.join(""))
      .find((source) => source.includes("defineScheme({"));
    const cwd = scratch({
      "cell.ts": `import { defineScheme, OneHopSearch, upkeepMessage } from "coopcache";\n${cell.replace(/^await .*/m, "")}`,
      "study.json": JSON.stringify({ ...manifestOf(name), seeds: 1 }),
    });
    coopcache(["sweep", "study.json", "--plugin", "cell.ts", "--out", "runs.csv"], { cwd });
    const committed = readResults(join(root, "data", name.replace(".manifest.json", ".csv")));
    expect(readResults(join(cwd, "runs.csv"))).toEqual(committed.filter(({ seed }) => seed === 1));
  },
);

// The tables of one source share a world, so each of its schemes is rerun in one of them, and
// each table at least once. `npm start` goes on to rerun every setting of the thesis's.
const rerun = new Set();

function rerunsRowsOf(name) {
  const { provenance: _provenance, ...study } = manifestOf(name);
  const { scenario, settings, resolved, seeds } = planStudy(study, join(root, "data"));
  const rows = readResults(join(root, "data", name.replace(".manifest.json", ".csv")));
  expect(rows).toHaveLength(settings.length * seeds.length);
  const random = stream(0, name);
  // One run of Ting and Chang's under AODV takes as long as a hundred others.
  const parts = scenario.routing === "aodv" ? [] : ["scheme", "replacement", "policy"];
  const keyOf = ([row]) => [name.split("-")[0], ...parts.map((part) => row[part])].join();
  const groups = groupRows(rows, parts);
  const unseen = groups.filter((group) => !rerun.has(keyOf(group)));
  for (const group of unseen.length > 0 ? unseen : [rows]) {
    rerun.add(keyOf(group));
    // A stale row shows as well in a light run as in a heavy one.
    const byCost = group.toSorted((a, b) => a.transmissions - b.transmissions);
    const row = byCost[Math.floor((random() * group.length) / 4)];
    const place = Math.floor(rows.indexOf(row) / seeds.length);
    const { scenario: _, ...metrics } = simulate({ ...resolved[place], seed: row.seed });
    expect(row).toEqual({ ...settings[place].cells, seed: row.seed, ...metrics });
  }
}

const RERUNS = "the rows that are drawn from %s rerun to the same numbers";
const isLong = (name) => /^(ting|lim|sensitivity|benchmark)/.test(name);
const plain = manifests.filter((name) => !needsCell(name));
test.each(plain.filter((name) => !isLong(name)))(RERUNS, rerunsRowsOf);
test.each(plain.filter(isLong))(RERUNS, { tags: ["long"] }, rerunsRowsOf);

test(
  "claims gives every claim, the thesis's under three readings, each from real comparisons",
  SLOW,
  () => {
    const results = coopcache(["claims", "--json"]).json;
    const idsOf = (reading) =>
      results
        .filter((r) => r.id.startsWith("thesis-") && r.reading === reading)
        .map(({ id }) => id);
    expect(new Set(idsOf("stated")).size).toBe(54);
    for (const reading of ["small-caches", "reconstructed"])
      expect(idsOf(reading)).toEqual(idsOf("stated"));
    const count = (source) => results.filter(({ id }) => id.startsWith(source)).length;
    expect(["backbone-", "ting-", "lim-"].map(count)).toEqual([3 * 4, 11, 7]);
    expect(results.find(({ id }) => id === "ting-t2d").comparisons).toHaveLength(52);
    for (const { comparisons } of results) {
      expect(comparisons.length).toBeGreaterThan(0);
      for (const { low, estimate, high, n } of comparisons)
        expect(n >= 2 && low <= estimate && estimate <= high).toBe(true);
    }
  },
);

test("the saved sensitivity study is what the code makes, and its judgements follow from its runs", {
  tags: ["long"],
}, () => {
  const design = thesisDesign(savedStudy);
  const plans = planWorlds(design);
  const byWorld = groupRows(readResults(join(root, "data", "sensitivity-runs.csv.gz")), ["world"]);
  expect(readResults(join(root, "data", "sensitivity.csv"))).toEqual(
    design.claims.flatMap((claim) =>
      plans.map(({ world }, index) => judgeInWorld(claim, world, byWorld[index], design.reaches)),
    ),
  );
  const random = stream(0, "sensitivity");
  for (const scheme of ["hb", "cep", "nc", "copn", "gcc", "ccn", "gc", "vc"]) {
    const index = Math.floor(random() * plans.length);
    const { plan, uses } = plans[index];
    const use = uses.find(({ cells }) => (cells.scheme ?? "hb") === scheme);
    const { scenario: _, ...metrics } = simulate({
      ...plan.settings[use.case].keys,
      seed: plan.seeds[0],
    });
    expect(select(byWorld[index], { experiment: use.experiment, ...use.cells })[0]).toMatchObject(
      metrics,
    );
  }
});

test("each of the thesis's order claims has one robustness, from 64 worlds", SLOW, () => {
  const results = coopcache(["claims", "thesis", "--json"]).json;
  const sampled = results.filter(({ robustness }) => robustness !== undefined);
  expect(sampled).toEqual(results.filter(({ kind }) => kind === "order"));
  for (const [stated, small] of groupRows(sampled, ["id"])) {
    const [low, high] = stated.robustnessInterval;
    expect(0 <= low && low <= stated.robustness && stated.robustness <= high && high <= 1).toBe(
      true,
    );
    expect(small).toMatchObject({ robustness: stated.robustness, worlds: 64 });
    expect(stated.wins + stated.ties + stated.losses).toBe(64);
  }
});

test(
  "findings gives each claim one finding, whose sentence opens with the outcome as written",
  SLOW,
  () => {
    const results = coopcache(["findings", "--json"]).json;
    expect(results.map(({ id }) => id)).toEqual([...new Set(judgeClaims().map(({ id }) => id))]);
    for (const result of results) {
      expect(result).toEqual({
        id: expect.any(String),
        finding: expect.stringMatching(/^(holds|holds-if|fails|unclear|fitted)$/),
        sentence: expect.stringMatching(
          /^As written, (?!.*(NaN|undefined|null)).*\d.*\.$|^As written, .* the same as /,
        ),
        quotation: expect.toBeOneOf([null, expect.any(String)]),
        section: expect.any(String),
      });
    }
    expect(coopcache(["findings", "thesis-99"])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Unknown claim/),
    });
  },
);

test("the fitted reading's constants are the best point of the fit's notebook, which reruns to its error", () => {
  const trials = Papa.parse(readFileSync(join(root, "data", "fit-chapter-8.csv"), "utf8"), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data;
  const [best] = trials.sort((a, b) => a.error - b.error);
  expect(FITTED).toEqual({ itemsIn400KB: best.cacheSize, serverLatency: best.serverLatency });
  const misses = Object.entries({ vc: [0.6, 0.25], gc: [0.38, 0.35], nc: [0.28, 0.45] }).flatMap(
    ([scheme, published]) => {
      const runs = [1001, 1002, 1003, 1004, 1005].map((seed) =>
        simulate({ reading: "reconstructed", cacheSize: "40%", duration: 1800, scheme, seed }),
      );
      return ["hitRatio", "meanDelay"].map(
        (metric, index) => mean(runs.map((run) => run[metric])) / published[index] - 1,
      );
    },
  );
  expect(rootMeanSquare(misses)).toBeCloseTo(best.error, 2);
});

test.each(GENERATED_PAGES)("the findings in %s are those of the data", (page) => {
  const text = readFileSync(join(root, page), "utf8");
  expect(refreshed(text.replace(/(reproduce -->\n)[\s\S]*?(<!-- end)/, "$1$2"))).toBe(text);
});

test("the reference pages are those of the code", SLOW, () => {
  expect(
    spawnSync(process.execPath, ["scripts/reference.js", "--check"], {
      cwd: root,
      encoding: "utf8",
    }),
  ).toMatchObject({ status: 0, stderr: "" });
});

test("npm start reads most runs from the record, and writes what is committed", {
  ...SLOW,
  timeout: 1_200_000,
}, () => {
  const out = scratch();
  const { status, stdout, stderr } = coopcache(["reproduce", "--out", out], { cwd: root });
  expect(status, stderr).toBe(0);
  expect(stderr).not.toMatch(/not used|Warning/);
  const [, computed, read] = /Computed (\d+) runs, and read (\d+)/.exec(stdout).map(Number);
  expect(read).toBeGreaterThan(7 * computed);
  const written = ["data", "figures", "notebooks"].flatMap((folder) =>
    readdirSync(join(out, folder)).map((name) => join(folder, name)),
  );
  const isSame = (name) => readFileSync(join(out, name)).equals(readFileSync(join(root, name)));
  // A manifest names its traces by the way from its own folder.
  expect(written.filter((name) => !isSame(name))).toEqual([
    "data/validation-under-load.manifest.json",
  ]);
  expect(written.filter((name) => /^figures.thesis-\d/.test(name))).toHaveLength(3 * 23);
  expect(readFileSync(join(out, "notebooks", "91-validation.ipynb"), "utf8")).toMatch(
    /\*\*(\d+) of \1\*\* checks/,
  );
});

test("every shipped table and figure is protected as the record, and is saved by the notebook that owns it", () => {
  const shipped = [
    ...filesIn("data", ".csv").map((name) => ["data", name.slice(0, -4)]),
    ...filesIn("figures", ".svg").map((name) => ["figures", name.slice(0, -4)]),
  ];
  for (const [shelf, name] of shipped) {
    expect(holdsRecord(root, shelf, name), name).toBe(true);
    // Commands of their own write these.
    if (shelf === "data" && /^(sensitivity|benchmark)/.test(name)) continue;
    const owner = readFileSync(join(root, "notebooks", `${ownerOf(shelf, name)}.ipynb`), "utf8");
    expect(owner.includes(`\\"${name}\\"`), name).toBe(true);
  }
});

test("every cell of our notebooks passes the kernel's type checker", SLOW, () => {
  const script = `import { readFileSync } from "node:fs";
    import { CellTypes } from "../dist/jupyter/cell-types.js";
    const types = new CellTypes();
    for (const name of process.argv.slice(1)) {
      const { cells } = JSON.parse(readFileSync(name, "utf8"));
      types.adopt({ declOutput: "" });
      for (const { source } of cells.filter(({ cell_type }) => cell_type === "code")) {
        const checked = await types.check(source.join(""));
        for (const { messageText } of checked.diagnostics) console.error(name, messageText);
        types.adopt(checked);
      }
    }
    process.exit();`;
  const flags = ["--input-type=module", "-e", script, ...filesIn("notebooks", ".ipynb")];
  expect(
    spawnSync(process.execPath, flags, { cwd: join(root, "notebooks"), encoding: "utf8" }),
  ).toMatchObject({ status: 0, stderr: "" });
});

test("JupyterLab finds nothing to change in the language of our notebooks", () => {
  expect(LANGUAGE_INFO.version).toBe(typescript().version);
  for (const path of globSync(
    ["notebooks/*.ipynb", "notebooks/assignments/*.ipynb", "starter/notebooks/*.ipynb"],
    { cwd: root },
  ))
    expect(readNotebook(join(root, path)).metadata.language_info, path).toEqual(LANGUAGE_INFO);
});

test.each(filesIn("notebooks", ".ipynb"))(
  "%s can be read on a git host, and its prose fits its runs",
  (name) => {
    const text = readFileSync(join(root, "notebooks", name), "utf8");
    expect(Buffer.byteLength(text)).toBeLessThan(2e6);
    const { cells } = JSON.parse(text);
    const markdown = cells
      .filter(({ cell_type }) => cell_type === "markdown")
      .map(({ source }) => source.join(""));
    expect(
      markdown
        .join("\n")
        .match(/^## .*/gm)
        .at(-1),
    ).toBe("## Conclusion");
    const all = cells.flatMap((cell) => cell.outputs ?? []);
    expect(all.filter((output) => output.name === "stderr")).toEqual([]);
    const outputs = all.map(({ data = {} }) => data);
    const prose = outputs.flatMap((data) => data["text/markdown"] ?? []).join("");
    expect(prose.replace(/```[\s\S]*?```/g, "")).not.toMatch(
      /do not bear out|differ from the published ones|NaN|undefined/,
    );
    outputs.forEach((data, index) => {
      if (!data["application/vnd.plotly.v1+json"]) return;
      expect(data).toHaveProperty(["image/png"]);
      expect(outputs[index + 1], "a caption").toHaveProperty(["text/markdown"]);
    });
    for (const [, topic] of text.matchAll(/showSource\(\\"([\w-]+)/g))
      expect(prose).toContain(excerptOf(topic));
  },
);
