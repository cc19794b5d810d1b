// The whole site, made in this process. Judging its claims takes seconds.
// @module-tag long
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { sourceOf } from "../src/jupyter/cells.js";
import { searchOf } from "../src/site/browser/search-index.js";
import { wordsOf } from "../src/site/sections.js";
import { siteFiles } from "../src/site/site.js";
import { root } from "./support/command.js";

let students: Map<string, string>;
let teachers: Map<string, string>;
beforeAll(() => {
  [students, teachers] = [siteFiles(), siteFiles({ teacher: true })];
});

const pagesOf = (site) => [...site].filter(([name]) => name.endsWith(".html"));
const idsIn = (html) => [...html.matchAll(/<[^>]* id="([^"]*)"/g)].map(([, id]) => id);
const passagesOf = (site) => JSON.parse(/\[.*\]/s.exec(site.get("assets/search-data.js"))[0]);

describe.each(["class's", "teacher's"])("the %s site", (whose) => {
  let site: Map<string, string>;
  let ids: Map<string, string[]>;
  beforeAll(() => {
    site = whose === "class's" ? students : teachers;
    ids = new Map(pagesOf(site).map(([name, html]) => [name, idsIn(html)]));
  });

  function leadsSomewhere(from, link) {
    const [path, anchor] = link.split("#").map(decodeURIComponent);
    const name = path ? posix.join(posix.dirname(from), path) : from;
    const isScenario = name === "playground.html" && anchor?.includes("=");
    return site.has(name) && (anchor === undefined || isScenario || ids.get(name).includes(anchor));
  }

  test("has a file and an anchor for every link, picture, script and search result", () => {
    const links = pagesOf(site).flatMap(([name, html]) =>
      [...html.matchAll(/<[^>]* (?:href|src|action)="(?![a-z]+:)([^"]*)/g)].map(([, link]) => [
        name,
        link.replaceAll("&#38;", "&"),
      ]),
    );
    const results = passagesOf(site).map(({ href }) => ["search.html", href]);
    expect(Math.min(links.length, results.length)).toBeGreaterThan(500);
    expect([...links, ...results].filter((link) => !leadsSomewhere(...link))).toEqual([]);
  });

  test("repeats no id within a page, and shows no comment", () => {
    for (const [name, html] of pagesOf(site)) {
      const own = ids.get(name);
      expect(
        own.filter((id, index) => own.indexOf(id) < index),
        name,
      ).toEqual([]);
      expect(wordsOf(html.replace(/<code.*?<\/code>/gs, "")), name).not.toContain("<!--");
    }
  });
});

test("each name in the API's index leads to its own entry", () => {
  const html = students.get("docs/api.html");
  const links = [...html.split("<main")[1].matchAll(/<a href="#([^"]*)">(\w+)</g)];
  expect(links.length).toBeGreaterThan(100);
  for (const [, anchor, name] of links) expect(html).toContain(`<h3 id="${anchor}">${name}`);
});

test("a claim leads to its figure", () => {
  const claims = students.get("index.html").matchAll(/<li id="([^"]*)".*?href="notebooks([^"]*)"/g);
  const withoutFigure = [...claims].filter(([, , link]) => !link.includes("#figure-"));
  // Their notebooks give these as numbers alone.
  expect(withoutFigure.map(([, id]) => id)).toEqual(["thesis-4.9", "thesis-5.1", "ting-t2b"]);
});

test("no file of the class's site holds a surprise, a mark scheme or a teacher's page", () => {
  const folder = join(root, "notebooks/assignments");
  const cells = readdirSync(folder)
    .filter((name) => name.endsWith(".ipynb"))
    .flatMap((name) => JSON.parse(readFileSync(join(folder, name), "utf8")).cells);
  const schemes = cells
    .filter(({ cell_type }) => cell_type === "markdown")
    .flatMap((cell) => sourceOf(cell).match(/BEGIN SOLUTION.*?END SOLUTION/gs) ?? []);
  const notes = readFileSync(join(root, "docs/assignments.md"), "utf8");
  const surprises = notes.match(/(?<=\*\*(The surprise|Usual mistakes)\.\*\* ).*/g);
  // Runs of plain words read the same in HTML and in JSON.
  const phrasesIn = (texts) => texts.flatMap((text) => text.match(/\w[\w ,]{45,}\w/g) ?? []);
  const found = (site, phrases) =>
    [...site].flatMap(([name, text]) =>
      phrases.some((phrase) => text.includes(phrase)) ? [name] : [],
    );
  expect(phrasesIn(schemes).length).toBeGreaterThan(12);
  expect(found(students, phrasesIn([...schemes, ...surprises]))).toEqual([]);
  expect(found(teachers, phrasesIn(surprises))).toEqual([
    "docs/assignments.html",
    "assets/search-data.js",
  ]);

  const assignments = [...students].filter(([name]) => name.startsWith("notebooks/assignments/"));
  expect(assignments).toHaveLength(12);
  expect(found(assignments, ["BEGIN SOLUTION", "BEGIN HIDDEN"])).toEqual([]);
  expect([...teachers.keys()].filter((name) => !students.has(name))).toEqual(
    ["teaching", "assignments", "grading"].map((name) => `docs/${name}.html`),
  );
});

describe("the search", () => {
  let search: ReturnType<typeof searchOf>;
  beforeAll(() => {
    search = searchOf(passagesOf(students));
  });
  const marksOf = (query) =>
    new Set(
      search(query)
        .flatMap(({ heading, excerpt }) => [heading, excerpt])
        .flatMap((pieces) => pieces.filter((_, index) => index % 2 === 1)),
    );

  test.each([
    ["E-LRU", "notebooks/04-replacement-e-lru.html"],
    ["VC", "notebooks/08-backbone-vc.html"],
    ["ccn", "notebooks/07-energy-ccn.html"],
    ["chapter 8", "notebooks/08-backbone-vc.html"],
    ["Figure 8.2", "notebooks/08-backbone-vc.html#figure-5"],
    ["fig. 4.1", "notebooks/04-replacement-e-lru.html#figure-4"],
    ["assignment 3", "notebooks/assignments/3-zone-search.html"],
    ["sweep", "docs/api.html#sweep"],
    ["playground", "playground.html"],
    ["colisions", "notebooks/21-collisions.html"],
  ])("for %s puts %s first", (query, href) => expect(search(query)[0].href).toBe(href));

  test("marks whole words that match, and nothing else", () => {
    for (const mark of marksOf("E-LRU")) expect(mark).toMatch(/\be-lru\b/i);
    for (const mark of marksOf("Figure 8.2")) expect(mark).toMatch(/figure|\b8\.2[a-z]?$/i);
    expect(marksOf("Figure 8.2")).toContain("8.2");
    expect(search("( ")).toEqual([]);
  });
});
