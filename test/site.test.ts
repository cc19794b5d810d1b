import { appendFileSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { logRun, simulate } from "../src/index.js";
import { storyOf } from "../src/simulation/story.js";
import { Duel } from "../src/site/browser/duel.js";
import {
  linesOf,
  METRIC_ROWS,
  OUTCOMES,
  outcomeOf as outcomeInWords,
} from "../src/site/browser/playground-words.js";
import {
  DEFAULTS,
  parseSettings,
  QUESTIONS,
  SLIDERS,
  scenariosOf,
} from "../src/site/browser/settings.js";
import { playgroundBody } from "../src/site/playground-page.js";
import { coopcache, SLOW, scratch } from "./support/command.js";
import { cellOf, notebookWith } from "./support/course.js";

test("a user's text and edits stay, and a teacher's page stays only if asked for", SLOW, () => {
  const nasty = "</script><img src=x onerror=alert(1)>";
  const outputs = [
    { output_type: "stream", name: "stdout", text: nasty },
    {
      output_type: "display_data",
      data: { "application/vnd.plotly.v1+json": { data: [{ name: nasty }], layout: {} } },
    },
  ];
  const cells = [
    {
      cell_type: "markdown",
      source: `# ${nasty}\n![far](https://example.org/a.png)`,
      metadata: {},
    },
    cellOf(null, "", `"${nasty}"`, { outputs }),
  ];
  const cwd = scratch({
    "notebooks/a #1.ipynb": notebookWith(cells),
    "notebooks/old.ipynb": notebookWith([]),
  });
  expect(coopcache(["site", "--teacher"], { cwd })).toMatchObject({
    stdout: expect.stringMatching(/^The site is at file:.*teacher-site\/index.html\n$/),
    stderr: expect.stringMatching(/gives the assignments away/),
  });
  const site = join(cwd, "teacher-site");
  const page = join(site, "notebooks/a #1.html");
  for (const path of [page, join(site, "notebooks.html")])
    expect(readFileSync(path, "utf8")).not.toContain("<img");

  const build = () => coopcache(["site", "--out", site], { cwd });
  const outdated = ["notebooks/old.html", "docs/assignments.html", ".gitignore"];
  const left = () => outdated.filter((name) => existsSync(join(site, name)));
  expect(left()).toEqual(outdated);
  rmSync(join(cwd, "notebooks/old.ipynb"));
  appendFileSync(join(site, "docs/grading.html"), "mine");
  expect(build()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/grading.html is a teacher's page/),
  });
  expect(left()).toEqual([]);
  appendFileSync(page, "mine");
  expect(build()).toMatchObject({ status: 2, stderr: expect.stringMatching(/has been edited/) });
});

test(
  "an assignment on the site has its pictures, and a link that leads nowhere is named",
  SLOW,
  () => {
    const text = "# A\n![A net](net.png) [Data](data.csv) [Words](../docs/glossary.md)";
    const cells = [
      { cell_type: "markdown", source: text, metadata: {} },
      cellOf({ solution: true }, "a", "1"),
    ];
    const cwd = scratch({ "notebooks/a.ipynb": notebookWith(cells), "notebooks/net.png": "net" });
    expect(coopcache(["site"], { cwd }).stderr).toMatch(
      /^Warning: [^\n]*link to data.csv[^\n]*\n$/,
    );
    expect(readFileSync(join(cwd, "site/notebooks/a.html"), "utf8")).toContain(
      `<img src="data:image/png;base64,${btoa("net")}"`,
    );
  },
);

test("a half-made assignment is refused, not published", SLOW, () => {
  const cwd = scratch({
    "notebooks/draft.ipynb": notebookWith([
      cellOf(null, "", "// BEGIN SOLUTION\n42\n// END SOLUTION"),
    ]),
  });
  expect(coopcache(["site"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/draft.ipynb, cell 1/),
  });
});

test.each([
  ["nodes=1e9", /nodes must be from 5 to 100/],
  ["a=<b>", /Unknown scheme/],
  ["rnage=200", /Did you mean "range"/],
  ["seed=", /seed must be/],
])("a playground link with %s is refused", (fragment, message) =>
  expect(() => parseSettings(fragment)).toThrow(message),
);

const outcomeOf = (settings) => scenariosOf(settings).map(simulate);

test("a link of the first release still opens", () => {
  expect(parseSettings("a=hb&b=vc&nodes=40&range=250&cacheSize=100&ttl=2000&seed=1")).toMatchObject(
    { cacheSize: 100, ttl: 2000 },
  );
});

test.each(SLIDERS)(
  "the slider $key changes the outcome at both its ends, and between",
  ({ key, min, max, step }) => {
    const middle = min + step * Math.round((max - min) / step / 2);
    const outcomes = [min, min + step, middle, max - step, max].map((value) =>
      outcomeOf({ ...DEFAULTS, [key]: value })
        .map(({ hitRatio, meanDelay }) => [hitRatio, meanDelay])
        .join(),
    );
    expect(new Set(outcomes).size).toBe(5);
  },
);

test("the prepared questions show what their hints say", () => {
  const [slow, paying, backbone, pieces] = QUESTIONS.map(({ settings }) => outcomeOf(settings));
  expect(slow[1].meanSearchDelay).toBeGreaterThan(1.5 * slow[0].meanSearchDelay);
  expect(paying[1].hitRatio).toBeGreaterThan(2 * paying[0].hitRatio);
  // So the hint must not promise a saving.
  expect(paying[1].meanDelay).toBeGreaterThan(paying[0].meanDelay);
  expect(QUESTIONS[1].hint).not.toMatch(/save/);
  expect(
    ["hitRatio", "overhead"].map((metric) => backbone[1][metric] > backbone[0][metric]),
  ).toEqual([true, true]);
  expect(pieces[0].successRatio).toBeLessThan(Math.min(0.9, pieces[1].successRatio));
});

test("the playground has one word for each outcome, and its schemes see what it says they do", () => {
  const logs = scenariosOf({ ...QUESTIONS[3].settings, nodes: 12 }).map((scenario) =>
    logRun({ ...scenario, duration: 200 }),
  );
  const [log] = logs;
  for (const [outcome, word] of Object.entries(OUTCOMES)) {
    const request = log.requests.find((one) => one.outcome === outcome);
    const story = linesOf(storyOf(log, request)).map(({ what }) => what);
    expect(story.join(" ")).toContain(word.replace("failed", "fails"));
    expect(story.join(" ")).not.toMatch(/server hit|source/);
    expect(outcomeInWords(request).split(",")[0]).toBe(word);
    expect(playgroundBody).toContain(`<b>${word}</b>`);
  }
  expect(METRIC_ROWS.map(({ label }) => label).join()).not.toMatch(/server hit|failed/i);

  expect(logs[0].requests.length).not.toBe(logs[1].requests.length);
  expect(playgroundBody).not.toContain("the same requests");
  for (let node = 0; node < 12; node++) {
    const [a, b] = logs.map(({ requests }) =>
      requests.filter((one) => one.node === node).map(({ item }) => item),
    );
    expect(a.slice(0, b.length)).toEqual(b.slice(0, a.length));
  }
});

test.each(["gcc", "vc", "gc", "coacs", "coop", "dafn", "cache-path"])(
  "stepping through %s and reading its tables changes nothing",
  (b) => {
    const scenarios = scenariosOf({ ...DEFAULTS, b, nodes: 20 });
    const duel = new Duel(scenarios);
    duel.advanceTo(300);
    const { id, report } = duel.step();
    expect(duel.tell(id).map(({ story }) => story.request.node)).toEqual([id.node, id.node]);
    expect(report.time).toBeLessThan(305);
    const tables = Array.from({ length: 20 }, (_, node) => duel.describe(node)[1].tables.at(-1));
    expect(tables.some(({ name, rows }) => name !== "Cache" && rows.length > 0)).toBe(true);
    expect(simulate(scenarios[1])).toMatchObject(duel.advanceTo(900).sides[1].metrics);
  },
);
