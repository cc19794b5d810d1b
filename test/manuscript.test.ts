import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { JSDOM } from "jsdom";
import Papa from "papaparse";
import { afterEach, expect, test, vi } from "vitest";
import { warningsAbout } from "../src/analysis/advice.js";
import { toGrid } from "../src/analysis/format.js";
import { toRows } from "../src/analysis/table.js";
import { htmlTable } from "../src/files/layout.js";
import {
  defineScheme,
  latex,
  lineFigure,
  loadRuns,
  methods,
  resultsTable,
  save,
  saveMethods,
  saveTable,
  seedsNeeded,
  sweep,
} from "../src/index.js";
import { keyNames } from "../src/plugins/keys.js";
import { traceKeys } from "../src/scenario/trace-keys.js";
import { root, SLOW, scratch } from "./support/command.js";

const AWKWARD = '<b>&_%=1,"x"';
const scenario = { nodes: 8, width: 400, height: 400, duration: 100 };
const quiet = { scenario, seeds: 3, progress: false, warnings: false };

afterEach(() => vi.unstubAllEnvs());

async function manuscript() {
  const folder = scratch();
  vi.stubEnv("COOPCACHE_OUT", folder);
  const scheme = [AWKWARD, "=1+1", "[a]--{b}\\~^#$|"].map((name) =>
    defineScheme({ name, search: "hb" }),
  );
  const runs = await sweep({ ...quiet, vary: { scheme, cacheSize: [1, 3] } });
  const table = resultsTable(runs, ["hitRatio", "meanDelay"]);
  await save(runs, "runs");
  await save(
    lineFigure(runs, { x: "cacheSize", y: "hitRatio", by: "scheme", column: "single" }),
    "figure",
  );
  saveTable(table, "table", { caption: `Results of ${AWKWARD}, α ≤ 2` });
  saveTable(table, "marked", {
    caption: latex("For $\\alpha = 0.8$, $β ≤ 2$ and 5\\% of \\emph{all}"),
  });
  saveMethods(runs, "methods");
  return { folder, runs, table, read: (name) => readFileSync(join(folder, name), "utf8") };
}

test("a scheme's name stays text in HTML, SVG, LaTeX, Markdown and CSV", async () => {
  const { table, read } = await manuscript();
  const textOf = (markup, selector, contentType) =>
    new JSDOM(markup, { contentType }).window.document.querySelector(selector).textContent;
  expect(textOf(htmlTable(toGrid(table)), "td", "text/html")).toBe(AWKWARD);
  expect(textOf(read("figures/figure.svg"), ".legendtext", "image/svg+xml")).toBe(AWKWARD);
  expect(read("manuscript/table.tex")).toContain(
    "  \\textless{}b\\textgreater{}\\&\\_\\%=1,\\texttt{\\char34}x\\texttt{\\char34} & 1 & ",
  );
  expect(read("manuscript/table.md")).toContain('| \\<b\\>\\&\\_%=1,"x" | 1 |');
  for (const name of ["data/runs.csv", "manuscript/table.csv"]) {
    const cells = Papa.parse(read(name)).data.flat();
    expect(cells).toContain(AWKWARD);
    expect(cells.filter((cell) => /^[=+@-]/.test(cell))).toEqual([]);
  }
  expect(toRows(loadRuns("runs")).map(({ scheme }) => scheme)).toContain("=1+1");
});

test.runIf(process.env.LATEX_TESTS)(
  "the table, figure and methods compile with pdflatex, within their columns",
  SLOW,
  async () => {
    const { folder, read } = await manuscript();
    const body =
      "\\input{manuscript/methods}\n\n\\noindent\\includegraphics[width=\\columnwidth]{figures/figure}\n\n\\onecolumn\\input{manuscript/table}\\input{manuscript/marked}";
    writeFileSync(
      join(folder, "paper.tex"),
      `\\documentclass[twocolumn]{article}\\usepackage{booktabs,graphicx}\\sloppy\\begin{document}${body}\\end{document}`,
    );
    const result = spawnSync(
      "pdflatex",
      ["-halt-on-error", "-interaction=nonstopmode", "paper.tex"],
      { cwd: folder, encoding: "utf8" },
    );
    expect(result.status, result.stdout).toBe(0);
    expect(read("paper.log")).not.toMatch(/Missing character|Overfull/);
  },
);

test("a single-column figure is 3.5 inches wide", async () => {
  expect((await manuscript()).read("figures/figure.pdf")).toMatch(/MediaBox \[0 0 252 /);
});

test("the full methods list every parameter, the seeds, the generator and the version, for loaded runs too", async () => {
  const { runs } = await manuscript();
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const words of [
    ...keyNames().filter((name) => !(name in traceKeys)),
    "seeds 1 to 3",
    "tychei",
    `coopcache ${version}`,
    "nodes = 8",
    "placement = the scheme's own",
    "range (m) = 250",
  ])
    expect(methods(runs, { full: true })).toContain(words);
  expect(methods(loadRuns("runs"))).toBe(methods(runs));
  expect(readFileSync(join(root, "CITATION.cff"), "utf8")).toContain(`version: ${version}\n`);
});

test("a caption holds LaTeX only where it is marked, and the other forms stay as they are", async () => {
  const { read } = await manuscript();
  expect(read("manuscript/marked.tex")).toContain(
    "\\caption{For $\\alpha = 0.8$, $\\ensuremath{\\beta} \\ensuremath{\\leq} 2$ and 5\\% of \\emph{all}}",
  );
  expect(read("manuscript/table.tex")).toContain("\\caption{Results of \\textless{}b");
  for (const form of ["md", "csv"])
    expect(read(`manuscript/marked.${form}`)).toBe(read(`manuscript/table.${form}`));
});

test.each([
  ["$\beta$", /backslash twice/],
  ["5% more", /starts a comment/],
  ["$x", /not closed/],
  ["}{", /braces/],
  [3, /takes text/],
])("latex refuses %j", (source, message) => {
  expect(() => latex(source)).toThrow(message);
});

test("the methods name the core, what is changed, and the parameters of the parts in use", async () => {
  const text = methods(
    await sweep({
      ...quiet,
      seeds: 1,
      scenario: { ...scenario, loss: 0.1 },
      vary: { scheme: ["hb", "cep"] },
    }),
  );
  for (const words of [
    "scheme over hb, cep",
    "range (m) = 250",
    "routing = ideal",
    "loss = 0.1",
    "cepWindow (s) = 600",
    "defaults of that version",
  ])
    expect(text).toContain(words);
  expect(text).not.toMatch(/walkLimit|gossipInterval|bandwidth|scheme =/);
});

test("the methods give what follows from a reading, and what only some cases set", async () => {
  const scheme = defineScheme({ name: "patient", search: "hb", parameters: { patience: 7 } });
  const text = methods(
    await sweep({
      ...quiet,
      seeds: 1,
      scenario: { ...scenario, scheme, mobility: "static" },
      vary: { reading: ["stated", "reconstructed"], life: { short: { ttl: 5 }, usual: {} } },
    }),
  );
  for (const words of [
    "radio = shared or graph, by setting",
    "ttl (s) = 1000, where not varied",
    "patience = 7",
  ])
    expect(text).toContain(words);
  expect(text).not.toContain("maxSpeed");
});

test("a results table rounds each mean to its interval", () => {
  // The half-width is 4.303 × 0.01 / √3 = 0.0248.
  const runs = [0.51234, 0.52234, 0.53234].map((hitRatio, seed) => ({
    scheme: "vc",
    seed,
    hitRatio,
  }));
  expect(resultsTable(runs, ["hitRatio"])).toEqual([
    { Scheme: "VC", "Hit ratio": "0.522 ± 0.025" },
  ]);
});

test("the seeds needed follow the t interval, and pairing needs fewer", () => {
  // A deviation of 1: t(n − 1) / √n is 0.5142 at n = 17, and 0.4973 at 18.
  const runs = ["a", "b"].flatMap((scheme, lead) =>
    [1, 2, 3].map((seed) => ({ scheme, seed, y: seed + lead })),
  );
  expect(seedsNeeded(runs, { metric: "y", precision: 0.5 }).map((row) => row.seedsNeeded)).toEqual([
    18, 18,
  ]);
  expect(
    seedsNeeded(runs, { metric: "y", precision: 0.5, by: "scheme", baseline: "a" }),
  ).toMatchObject([{ scheme: "b", seedsNeeded: 2 }]);
});

test.each([
  [
    { replacement: ["lru", "fifo"] },
    {},
    [/replacement can have no effect, since no cache evicted/],
  ],
  [{ replacement: ["lru", "fifo"] }, { cacheSize: 2, items: 9 }, []],
  [{ cepWindow: [1, 2] }, {}, [/cepWindow changed no result/]],
  [{ range: [20, 250] }, {}, [/failed in 1 of 2 settings.*partitioned/]],
])("a sweep of %j with %j warns as it should", async (vary, keys, expected) => {
  const runs = await sweep({ ...quiet, scenario: { ...scenario, ...keys }, vary });
  expect(warningsAbout(toRows(runs))).toEqual(
    expected.map((pattern) => expect.stringMatching(pattern)),
  );
});
