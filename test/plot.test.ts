import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { lineFigure, networkFigure } from "../src/index.js";
import { exporters } from "../src/plot/export.js";
import { stylesFor } from "../src/plot/styles.js";
import { schemes } from "../src/schemes/index.js";

const runsOf = (scheme) =>
  ["stated", "small-caches"].flatMap((reading) =>
    ["20%", "10%"].flatMap((cacheSize) =>
      [1, 2, 3].map((seed) => ({ reading, scheme, cacheSize, seed, meanDelay: seed })),
    ),
  );
const options = { x: "cacheSize", y: "meanDelay", by: "scheme" };

test("the readings become panels with their own units, and bars are t intervals", () => {
  const { data, layout } = lineFigure([...runsOf("vc"), ...runsOf("nc")], options);
  expect(data.map(({ name, xaxis }) => `${name} ${xaxis}`)).toEqual([
    "VC x",
    "NC x",
    "VC x2",
    "NC x2",
  ]);
  expect([layout.xaxis, layout.xaxis2, layout.yaxis].map(({ title }) => title.text)).toEqual([
    "Cache size (% of the database)",
    "Cache size (items)",
    "Mean delay (s)",
  ]);
  expect(data[0]).toMatchObject({ x: [10, 20], y: [2, 2] });
  expect(data[0].error_y.array[0]).toBeCloseTo(4.302652729911275 / Math.sqrt(3), 6);
});

test("a setting that is not shown is never averaged away", () => {
  expect(() =>
    lineFigure([...runsOf("vc"), ...runsOf("nc")], { ...options, by: undefined }),
  ).toThrow(/also vary "scheme"/);
});

test("each scheme has a colour and a marker of its own, in any company", () => {
  const names = schemes.map(({ name }) => name);
  const styles = stylesFor(names);
  for (const part of ["color", "symbol"])
    expect(new Set(styles.map((style) => style[part])).size).toBe(names.length);
  expect(stylesFor(["mine", "vc"])[1]).toEqual(styles[names.indexOf("vc")]);
});

test("users' text stays text in an SVG", async () => {
  const name = '<b>&_%=1,"x"';
  const svg = await exporters.svg(lineFigure(runsOf(name), { ...options, title: name }));
  const { document } = new JSDOM(svg, { contentType: "image/svg+xml" }).window;
  expect(
    [".legendtext", ".gtitle"].map((selector) => document.querySelector(selector).textContent),
  ).toEqual([name, name]);
});

test.each([
  ["svg", "<svg"],
  ["png", "PNG"],
  ["pdf", "%PDF"],
])("%s is exported, the same each time", async (format, signature) => {
  const make = async () => Buffer.from(await exporters[format](lineFigure(runsOf("vc"), options)));
  const first = await make();
  await exporters.svg(networkFigure({ nodes: 3 }));
  expect(first.subarray(0, 5).toString("latin1")).toContain(signature);
  expect((await make()).equals(first)).toBe(true);
});
