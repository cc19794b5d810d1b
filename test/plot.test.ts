import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { barFigure, lineFigure, networkFigure, tradeOffFigure } from "../src/index.js";
import { exporters } from "../src/plot/export.js";
import { COLORS, stylesFor } from "../src/plot/styles.js";
import { schemes } from "./support/parts.js";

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

test.each([
  [[{ seed: 1, meanDelay: 0.123456 }], "0.1235<br>1 seed"],
  [[{ meanDelay: 2 }], "2"],
  [
    [
      { seed: 1, meanDelay: 2 },
      { seed: 2, meanDelay: 2 },
    ],
    "2<br>95% interval: 2 to 2<br>Mean of 2 seeds",
  ],
  // A run with no value is no part of the sample. With 2 seeds, t is 12.706.
  [
    [100, 102, null].map((meanDelay, seed) => ({ seed, meanDelay })),
    "101<br>95% interval: 88 to 114<br>Mean of 2 seeds",
  ],
])("the hover of %j is %s", (runs, text) => {
  const rows = runs.map((run) => ({ scheme: "vc", cacheSize: 5, ...run }));
  expect(lineFigure(rows, options).data[0].customdata).toEqual([text]);
});

test("a trade-off's hover has both metrics, each in its own unit", () => {
  const rows = [1, 2, 3].map((seed) => ({
    scheme: "vc",
    seed,
    meanDelay: seed,
    hitRatio: seed / 100,
  }));
  const [trace] = tradeOffFigure(rows, { x: "meanDelay", y: "hitRatio", by: "scheme" }).data;
  expect(
    trace.hovertemplate.replace(/%\{customdata\[(\d)\]\}/g, (_, at) => trace.customdata[0][at]),
  ).toMatch(
    /delay \(s\): 2.0<br>95% interval: -0.5 to 4.5<.*Hit ratio: 2.0%<br>95% interval: -0.5% to 4.5%</,
  );
});

test("a hover is no part of a saved picture", async () => {
  const figure = lineFigure(runsOf("vc"), options);
  const data = figure.data.map(({ hovertemplate: _, customdata: __, ...trace }) => trace);
  expect(await exporters.svg(figure)).toBe(await exporters.svg({ ...figure, data }));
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

test("as written is the widest of three readings, and published values are crossed in each panel", () => {
  const fitted = runsOf("vc")
    .filter(({ reading }) => reading === "stated")
    .map((run) => ({ ...run, reading: "reconstructed" }));
  const published = [{ scheme: "vc", cacheSize: "10%", meanDelay: 7 }];
  const { data, layout } = lineFigure([...runsOf("vc"), ...fitted], {
    ...options,
    published,
    ownScales: true,
  });
  const [first, second, third] = [layout.xaxis, layout.xaxis2, layout.xaxis3].map(
    ({ domain }) => domain[1] - domain[0],
  );
  expect([first > 1.5 * second, third]).toEqual([true, expect.closeTo(second, 9)]);
  expect(layout.yaxis3.matches).toBeUndefined();
  expect(data.filter(({ name, xaxis }) => name === "Published" && xaxis)).toMatchObject(
    ["x", "x2", "x3"].map((xaxis) => ({
      xaxis,
      x: [10],
      y: [7],
      marker: { color: [data[0].line.color] },
    })),
  );
});

test("bars are sorted means with their values beside them, and names stay text", async () => {
  const rows = Object.entries({ "<b>": [0.1, 0.3], vc: [0.5, 0.7] }).flatMap(([scheme, values]) =>
    values.map((hitRatio, seed) => ({ scheme, seed, hitRatio })),
  );
  const figure = barFigure(rows, { of: "scheme", metrics: ["hitRatio"], sortBy: "hitRatio" });
  expect(figure.data[0].x).toEqual([0.6, 0.2]);
  expect(figure.layout.annotations.map(({ text }) => text)).toEqual(["60%", "20%"]);
  expect(await exporters.svg(figure)).toContain(">&#60;b&#62;<");
  expect(() => barFigure(rows, { of: "scheme", metrics: [] })).toThrow(/one or more columns/);
});

test("a figure drawn again is the same file, and its ids still resolve", async () => {
  const rows = ["vc", "nc"].flatMap(runsOf).filter(({ reading }) => reading === "stated");
  const figures = [
    barFigure(rows, { of: "cacheSize", by: "scheme", metrics: ["meanDelay"] }),
    lineFigure(rows, { x: "cacheSize", y: "meanDelay", by: "scheme" }),
    networkFigure({ nodes: 5 }),
  ];
  const drawn = [];
  for (const figure of [...figures, ...figures]) drawn.push(await exporters.svg(figure));
  expect(drawn.slice(3)).toEqual(drawn.slice(0, 3));
  expect(drawn[0]).toContain("<pattern");
  for (const [, id] of drawn[0].matchAll(/url\(['"]?#([\w-]+)/g))
    expect(drawn[0]).toContain(`id="${id}"`);
});

test("every colour has a contrast of at least 3:1 on white", () => {
  // WCAG 2's relative luminance.
  const luminance = (hex) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
      const part = Number.parseInt(hex.slice(1 + 2 * index, 3 + 2 * index), 16) / 255;
      return sum + weight * (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
    }, 0);
  expect(Object.entries(COLORS).filter(([, hex]) => 1.05 / (luminance(hex) + 0.05) < 3)).toEqual(
    [],
  );
});
