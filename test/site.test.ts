import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { findings, simulate } from "../src/index.js";
import { Duel } from "../src/site/browser/duel.js";
import {
  DEFAULTS,
  parseSettings,
  QUESTIONS,
  SLIDERS,
  scenariosOf,
} from "../src/site/browser/settings.js";
import { coopcache, root, SLOW, scratch } from "./support/command.js";
import { cellOf, notebookWith } from "./support/course.js";

test("every link leads to a file, and no solution is published", SLOW, () => {
  const site = join(scratch(), "site");
  coopcache(["site", "--out", site], { cwd: root });
  const files = readdirSync(site, { recursive: true });
  expect(files.filter((name) => /^notebooks.assignments.*html$/.test(name))).toHaveLength(6);
  for (const name of files.filter((one) => /\.(html|ipynb)$/.test(one))) {
    const text = readFileSync(join(site, name), "utf8");
    if (name.startsWith("notebooks")) expect(text).not.toMatch(/BEGIN SOLUTION|BEGIN HIDDEN/);
    for (const [, link] of text.matchAll(/ (?:href|src)="(?!#|[a-z]+:)([^"#]*)/g))
      expect(
        existsSync(join(site, dirname(name), decodeURIComponent(link))),
        `${link} in ${name}`,
      ).toBe(true);
  }
  expect(readFileSync(join(site, "assets/search-data.js"), "utf8")).not.toMatch(
    /\(1 point\)|One point for/,
  );

  const front = readFileSync(join(site, "index.html"), "utf8");
  const withoutFigure = findings().filter(({ id }) => {
    const [, page, anchor] = new RegExp(
      `<li id="${id}">.*?href="(notebooks/[^"#]*)#?([^"]*)"`,
    ).exec(front);
    if (anchor) expect(readFileSync(join(site, page), "utf8")).toContain(`<figure id="${anchor}"`);
    return !anchor;
  });
  // Their notebooks give these as numbers alone.
  expect(withoutFigure.map(({ id }) => id)).toEqual(["thesis-4.9", "thesis-5.1", "ting-t2b"]);
});

test("a user's text stays text, and a user's edit stays too", SLOW, () => {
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
  const build = () => coopcache(["site"], { cwd });
  expect(build().stdout).toMatch(/^The site is at file:.*site\/index.html\n$/);
  const page = join(cwd, "site/notebooks/a #1.html");
  for (const path of [page, join(cwd, "site/notebooks.html")])
    expect(readFileSync(path, "utf8")).not.toContain("<img");

  rmSync(join(cwd, "notebooks/old.ipynb"));
  build();
  expect(existsSync(join(cwd, "site/notebooks/old.html"))).toBe(false);
  appendFileSync(page, "mine");
  expect(build()).toMatchObject({ status: 2, stderr: expect.stringMatching(/has been edited/) });
});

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
  expect(
    ["hitRatio", "overhead"].map((metric) => backbone[1][metric] > backbone[0][metric]),
  ).toEqual([true, true]);
  expect(pieces[0].successRatio).toBeLessThan(Math.min(0.9, pieces[1].successRatio));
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
