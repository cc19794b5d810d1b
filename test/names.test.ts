// A user's name for a case, an axis or a metric comes back as it was written.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeEach, expect, test, vi } from "vitest";
import { toRows } from "../src/analysis/table.js";
import { readResults } from "../src/files/results.js";
import {
  compare,
  derive,
  inWords,
  lineFigure,
  loadRuns,
  means,
  resultsTable,
  save,
  saveTable,
  seedsNeeded,
} from "../src/index.js";
import { coopcache, SLOW, scratch } from "./support/command.js";
import { notebookWith } from "./support/course.js";

let folder: string;
let warnings: () => string;
beforeEach(() => {
  folder = scratch();
  vi.stubEnv("COOPCACHE_OUT", folder);
  const said = vi.spyOn(process.stderr, "write").mockReturnValue(true).mockClear();
  warnings = () => said.mock.calls.join("");
});
const read = (name) => readFileSync(join(folder, name), "utf8");

// biome-ignore format: a list
const AWKWARD = ["1.10", "007", "NA", "n/a", "null", "0,20", "1,200", "1e3", "−1", "true", "95", "hit ratio", "hitRatio", "Seed", "__proto__", "=1", "'1", "''", "#a", "a;b", "a|b", 'a, "b"', " a ", "a\r\nb", "sep=;", "李", "ε"];
const name = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string({ unit: fc.constantFrom(..."'\"01., ;\t\n\\#=-e"), minLength: 1, maxLength: 6 }),
  fc.string({ unit: "binary", minLength: 1 }),
);

test("any name, as a case, an axis or a metric, goes through save and load", async () => {
  const columns = fc.uniqueArray(
    name.filter((one) => one !== "seed"),
    { minLength: 2, maxLength: 2 },
  );
  const cell = fc.oneof(name, fc.constantFrom("", 1.1, 7, null, true));
  await fc.assert(
    fc.asyncProperty(
      columns,
      fc.array(cell, { minLength: 1, maxLength: 5 }),
      async ([axis, metric], cases) => {
        const frame = {
          columns: [axis, "seed", metric],
          values: cases.map((one, seed) => [one, seed, seed / 4]),
        };
        await save(frame, "runs");
        const loaded = loadRuns("runs");
        expect({ columns: loaded.columns, values: loaded.values }).toEqual(frame);
      },
    ),
    { numRuns: 10 * fc.readConfigureGlobal().numRuns },
  );
});

test("cases keep their names from a YAML study to a comparison, and metrics theirs", SLOW, () => {
  const names = ["1.10", "1.1", "007", "NA", "0,20"];
  const cases = names.map((one, index) => `    ${one}: { cacheSize: ${index} }`).join("\n");
  const cwd = scratch({
    "study.yaml": `plugins: [mine.js]\nscenario: { nodes: 3, duration: 20 }\nseeds: 2\nvary:\n  p:\n    a: { range: 900 }\n  release:\n${cases}\n`,
    "mine.js": `for (const name of ["hit ratio", "95"]) require("coopcache").defineMetric({ name, start: ({ cacheSize }) => ({ request() {}, value: () => cacheSize }) });`,
  });
  expect(coopcache(["sweep", "study.yaml", "--out", "runs.csv"], { cwd }).status).toBe(0);
  const table = means(readResults(join(cwd, "runs.csv")), ["95", "hit ratio"]);
  expect(table).toEqual(
    ["1.10", 1.1, "007", "NA", "0,20"].map((release, size) => ({
      p: "a",
      release,
      95: size,
      "hit ratio": size,
    })),
  );
  expect(Object.keys(table[0])).toEqual(["p", "release", "95", "hit ratio"]);

  const args = ["compare", "runs.csv", "--metric", "95", "--by", "release", "--baseline", "1.10"];
  expect(
    coopcache([...args, "--json"], { cwd }).json.map(({ value, difference }) => [
      value,
      difference,
    ]),
  ).toEqual([
    [1.1, 1],
    ["007", 2],
    ["NA", 3],
    ["0,20", 4],
  ]);
  expect(coopcache(args, { cwd }).stdout).toMatch(/^p \(setting\) .* p +pHolm +baselineMean\na /);
});

test("cases under a key's name may still spell its value in their own way", SLOW, () => {
  const cwd = scratch({
    "study.yaml":
      "scenario: { nodes: 2, duration: 5 }\nseeds: 1\nvary:\n  zipf:\n    0.80: { zipf: 0.80 }",
  });
  coopcache(["sweep", "study.yaml", "--out", "runs.csv"], { cwd });
  expect(readResults(join(cwd, "runs.csv"))).toMatchObject([{ zipf: 0.8 }]);
});

test("no column of a derived table takes another's place", () => {
  const runs = ["a", "b"].flatMap((by) =>
    [1, 2].map((seed) => ({ n: 9, seeds: "x", by, seed, hitRatio: seed, "Hit ratio": 10 * seed })),
  );
  const pair = { by: "by", baseline: "a" };
  const comparison = compare(runs, { ...pair, metric: "hitRatio" });
  saveTable(comparison, "table");
  expect(read("manuscript/table.csv")).toMatch(/^n \(setting\),seeds,value,n,.*\n9,x,b,2,/);
  expect(inWords(comparison)[0]).toMatchObject({ "n (setting)": 9, Seeds: 2 });
  expect(seedsNeeded(runs, { metric: "hitRatio", precision: 1 })[0]).toMatchObject({
    "seeds (setting)": "x",
    seeds: 2,
  });
  expect(derive(runs, { ...pair, metrics: { n: () => 5 } })[0]).toMatchObject({
    "n (setting)": 9,
    n: 5,
  });
  expect(Object.values(resultsTable(runs, ["hitRatio", "Hit ratio"])[0]).slice(3)).toEqual([
    "1.5 ± 6.4",
    "15 ± 64",
  ]);
  expect(toRows({ columns: ["seed", "7"], values: [[1, 2]] }).map(Object.keys)).toEqual([
    ["seed", "7"],
  ]);
});

test("a character that a format cannot show gets a warning, and one that it can gets none", async () => {
  const rows = (label) => [{ label, seed: 1, hitRatio: 0.5 }];
  const figure = (label) => lineFigure(rows(label), { x: "label", y: "hitRatio" });
  saveTable(rows("ε Zoë Wałęsa"), "table");
  await save(figure("ε Zoë Wałęsa"), "figure");
  expect([warnings(), read("manuscript/table.tex")]).toEqual([
    "",
    expect.stringContaining("$\\varepsilon$"),
  ]);
  saveTable(rows("李"), "table");
  await save(figure("李"), "figure");
  expect(warnings()).toMatch(/pdfLaTeX cannot print 李.*\n.*font has no 李/);
});

test.runIf(process.env.LATEX_TESTS)("no character stops pdfLaTeX", SLOW, () => {
  const codes = [...Array.from({ length: 0x2300 }, (_, code) => code), 0x674e, 0x1f600];
  const rows = Array.from({ length: codes.length / 40 + 1 }, (_, row) => ({
    text: String.fromCodePoint(...codes.slice(40 * row, 40 * row + 40)),
  }));
  saveTable(rows, "table", { caption: "李 ą ε" });
  writeFileSync(
    join(folder, "paper.tex"),
    "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\\input{manuscript/table}\\end{document}",
  );
  const { status, stdout } = spawnSync(
    "pdflatex",
    ["-halt-on-error", "-interaction=nonstopmode", "paper.tex"],
    { cwd: folder, encoding: "utf8" },
  );
  expect(status, stdout.slice(-1000)).toBe(0);
  expect(read("paper.log")).not.toMatch(/Missing character/);
});

test(
  "the site's titles have no Markdown marks, and a link reaches a notebook of any name",
  SLOW,
  () => {
    const page = (source) => notebookWith([{ cell_type: "markdown", source, metadata: {} }]);
    const cwd = scratch({
      "notebooks/a,b&c.ipynb": page("```\n# a comment\n```\n# The *best* `vc` & a\\_b"),
      "notebooks/é #1.ipynb": page("# Other"),
      "notebooks/links.ipynb": page(
        "[one](a,b&c.ipynb) [two](./a%2Cb%26c.ipynb#top) [three](é%20%231.ipynb)",
      ),
    });
    coopcache(["site"], { cwd });
    const html = (path) => readFileSync(join(cwd, "site", path), "utf8");
    expect(html("notebooks/a,b&c.html")).toContain("<title>The best vc &#38; a_b · ");
    expect(html("notebooks.html")).toContain(">The best vc &#38; a_b</a>");
    const links = [
      ...html("notebooks/links.html").matchAll(/href="([^"#]*)[^>]*>(?:one|two|three)</g),
    ];
    expect(links.map(([, href]) => decodeURIComponent(href))).toEqual([
      "a,b&c.html",
      "./a,b&c.html",
      "é #1.html",
    ]);
  },
);
