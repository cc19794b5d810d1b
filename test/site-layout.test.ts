import { expect, test } from "vitest";
import { barFigure, heatMapFigure, lineFigure } from "../src/index.js";
import { narrowed } from "../src/site/browser/narrow/index.js";
import { renderMarkdown } from "../src/site/markdown.js";
import { renderPage } from "../src/site/page.js";
import { sectionsOf, wordsOf } from "../src/site/sections.js";

const render = (text) => renderMarkdown(text, (href) => href);

test.each([
  ["<!-- note -->\nText", "Text"],
  ["One\n<!-- a\n\n# long note -->\nTwo", "One Two"],
  ["<!-- note --> One <!-- and --> two", "One two"],
  ["- One\n  <!-- note -->\n- Two", "One Two"],
  ["`<!-- code -->`\n```\n<!-- code -->\n```", "<!-- code --> <!-- code -->"],
  ["\\<!-- escaped --> <b> <!-- open", "<!-- escaped --> <b> <!-- open"],
])("the Markdown %j reads %j", (text, words) => expect(wordsOf(render(text))).toBe(words));

test("a heading gets an anchor that nothing else in its page has", () => {
  const headings = ["Same", "Same", "Main", "Stop", "A_B", "★"].map((one) => render(`## ${one}`));
  const body = `${headings.join("")}<button id="stop">Stop</button>`;
  const anchors = ["same", "same-1", "main-1", "stop-1", "a_b", "-1"];
  expect(sectionsOf(body).map(({ anchor }) => anchor)).toEqual(anchors);
  const html = renderPage({ path: "a.html", title: "A", body });
  expect([...html.matchAll(/<h2 id="([^"]*)"/g)].map(([, id]) => id)).toEqual(anchors);
});

test("a link to a heading may be written as Jupyter does", () =>
  expect(render("## Größe (m)\n[Up](#Größe-(m))")).toMatch(/id="größe-m".*href="#größe-m"/s));

test.each([
  ["counts", ["VC", 1, 12, 3, 4]],
  ["grid", ["VC", "51.2%", "120 ms", 3, 4]],
  ["words", ["Dense", "VC", "GC", "NC, or HB", "CCN"]],
  ["words", ["key", "A sentence that would be one word wide beside the others."]],
])("a table is folded as %s if its rows are like %j", (shape, row) => {
  const lines = [row.map(() => '"H"'), row.map(() => "-"), row];
  const html = render(lines.map((cells) => `|${cells.join("|")}|`).join("\n"));
  expect(html).toContain(`class="scroll ${shape}"`);
  expect(html.includes('<td data-label="&#34;H&#34;"')).toBe(shape === "words");
});

test.each([
  ["Fitted", true],
  ["Stated", false],
])("after a row that starts with Fitted, one with %s keeps two columns in sight: %s", (name, two) =>
  expect(render(`|A|B|C|\n|-|-|-|\n|Fitted|VC|1|\n|${name}|GC|2|`).includes("--first")).toBe(two),
);

const runs = ["hb", "vc"].flatMap((scheme) =>
  Array.from({ length: 12 }, (_, nodes) => ({ scheme, nodes, hitRatio: 0.5, meanDelay: 0.123 })),
);

test.each([
  ["lines", lineFigure(runs, { x: "nodes", y: "hitRatio", panels: "scheme" }), "y"],
  ["lines", lineFigure(runs, { x: "nodes", y: "hitRatio", panels: "scheme", ownScales: true })],
  ["bars", barFigure(runs, { of: "nodes", by: "scheme", metrics: ["hitRatio", "meanDelay"] }), "y"],
])("on a phone, panels of %s stand one above another and keep their scales", (_, figure, scale) => {
  const before = structuredClone(figure);
  const [{ data, layout }] = narrowed(figure, 343);
  expect(figure).toEqual(before);
  expect(layout).toMatchObject({ width: 343, xaxis2: { domain: [0, 1], anchor: "y2" } });
  expect(layout.yaxis2.domain[1]).toBeLessThan(layout.yaxis.domain[0]);
  expect(layout.yaxis2.matches).toBe(scale);
  expect(layout.yaxis2.showticklabels).not.toBe(false);
  expect(data.at(-1).yaxis).toBe("y2");
});

test("on a phone, a heat map comes in strips that have every column once", () => {
  const strips = narrowed(
    heatMapFigure(runs, { x: "nodes", y: "scheme", value: "meanDelay" }),
    343,
  );
  expect(strips.map(({ layout }) => layout.width)).toEqual([343, 343, 343]);
  expect(strips.flatMap(({ layout }) => layout.xaxis.tickvals)).toEqual([...Array(12).keys()]);
});

test.each([
  [[], {}],
  [[{ type: "pie", values: [1, 2] }], { title: "Text" }],
  [[{ y: [1] }, { y: [2], yaxis: "y2" }], { yaxis2: { overlaying: "y", side: "right" } }],
  [[{ y: [1] }], { xaxis: { tickvals: [0], ticktext: [7] }, yaxis: { title: "Text" } }],
])("a figure that is written by hand keeps its traces on a phone: %j", (data, layout) =>
  expect(narrowed({ data, layout: { width: 700, height: 450, ...layout } }, 343)).toMatchObject([
    { data, layout: { width: 343 } },
  ]),
);
