// What is committed must be what the code makes today.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { mean, rootMeanSquare } from "simple-statistics";
import { expect, test } from "vitest";
import { groupRows } from "../src/analysis/table.js";
import { stream } from "../src/base/random.js";
import { readResults } from "../src/files/results.js";
import { readStudyFile } from "../src/files/settings.js";
import { judgeClaims, select, simulate } from "../src/index.js";
import { judgeInWorld, planWorlds } from "../src/papers/sensitivity.js";
import { thesisDesign } from "../src/papers/sensitivity-studies.js";
import { excerptOf } from "../src/project/excerpts.js";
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

test.each(manifests.filter((name) => !needsCell(name)))(
  "a row for each scheme of %s reruns to the same numbers",
  (name) => {
    const { provenance: _provenance, ...study } = manifestOf(name);
    const { scenario, settings, resolved, seeds } = planStudy(study, join(root, "data"));
    const rows = readResults(join(root, "data", name.replace(".manifest.json", ".csv")));
    expect(rows).toHaveLength(settings.length * seeds.length);
    const random = stream(0, name);
    // One run of Ting and Chang's under AODV takes as long as a hundred others.
    for (const group of groupRows(
      rows,
      scenario.routing === "aodv" ? [] : ["scheme", "replacement", "policy"],
    )) {
      const row = group[Math.floor(random() * group.length)];
      const place = Math.floor(rows.indexOf(row) / seeds.length);
      const { scenario: _, ...metrics } = simulate({ ...resolved[place], seed: row.seed });
      expect(row).toEqual({ ...settings[place].cells, seed: row.seed, ...metrics });
    }
  },
);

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

test("the saved sensitivity study is what the code makes, and its judgements follow from its runs", () => {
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

test("the validation notebook's checks all pass", () => {
  expect(readFileSync(join(root, "notebooks", "91-validation.ipynb"), "utf8")).toMatch(
    /\*\*(\d+) of \1\*\* checks/,
  );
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

test("all 23 of the thesis's figures are there, in three formats", () => {
  const range = (chapter, first, last) =>
    Array.from({ length: last - first + 1 }, (_, i) => `${chapter}.${first + i}`);
  const numbers = [
    ...range(4, 1, 2),
    ...range(5, 3, 4),
    ...range(6, 4, 10),
    ...range(7, 1, 3),
    ...range(8, 2, 10),
  ];
  const files = numbers.flatMap((number) =>
    ["svg", "pdf", "png"].map((format) => `thesis-${number}.${format}`),
  );
  expect(files.filter((name) => existsSync(join(root, "figures", name)))).toHaveLength(3 * 23);
});

test.each(filesIn("notebooks", ".ipynb"))(
  "%s was run from top to bottom, with no complaint",
  (name) => {
    const code = JSON.parse(readFileSync(join(root, "notebooks", name), "utf8")).cells.filter(
      ({ cell_type }) => cell_type === "code",
    );
    expect(code.map(({ execution_count }) => execution_count)).toEqual(code.map((_, i) => i + 1));
    expect(
      code.flatMap(({ outputs }) => outputs).filter((output) => output.name === "stderr"),
    ).toEqual([]);
  },
);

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
    const outputs = cells.flatMap((cell) => cell.outputs ?? []).map(({ data = {} }) => data);
    const prose = outputs.flatMap((data) => data["text/markdown"] ?? []).join("");
    expect(prose.replace(/```[\s\S]*?```/g, "")).not.toMatch(/do not bear out|NaN|undefined/);
    outputs.forEach((data, index) => {
      if (!data["application/vnd.plotly.v1+json"]) return;
      expect(data).toHaveProperty(["image/png"]);
      expect(outputs[index + 1], "a caption").toHaveProperty(["text/markdown"]);
    });
    for (const [, topic] of text.matchAll(/showSource\(\\"([\w-]+)/g))
      expect(prose).toContain(excerptOf(topic));
  },
);
