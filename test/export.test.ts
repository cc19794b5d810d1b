import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import { afterEach, expect, test, vi } from "vitest";
import { InputError, save } from "../src/index.js";
import { exporters } from "../src/plot/export.js";
import { TRACE_TYPES } from "../src/plot/exportable.js";
import { stopsOf } from "../src/plot/path-length.js";
import { plainFigure } from "../src/plot/plain-figure.js";
import { toSvg } from "../src/plot/svg.js";
import { scratch } from "./support/command.js";
import { TRACES } from "./support/traces.js";

afterEach(() => vi.unstubAllEnvs());

const pixelsOf = (svg) => new Resvg(svg, { font: { loadSystemFonts: false } }).render().pixels;
const bare = { width: 200, height: 100, margin: { l: 0, r: 0, t: 0, b: 0 } };

test.each(TRACE_TYPES)(
  "a %s is drawn in colour, the same each time, and makes a PDF",
  async (type) => {
    const figure = { data: [{ type, ...TRACES[type] }], layout: { width: 400, height: 350 } };
    const svg = await toSvg(figure);
    const pixels = pixelsOf(svg);
    let coloured = 0;
    for (let at = 0; at < pixels.length; at += 4)
      if (Math.abs(pixels[at] - pixels[at + 1]) > 30) coloured++;
    expect(coloured).toBeGreaterThan(50);
    expect(svg.replace(/base64,[^"]*/g, "")).not.toContain("NaN");
    await toSvg({ data: [] });
    expect((await toSvg(figure)) === svg).toBe(true);
    expect(String(await exporters.pdf(figure))).toContain("/MediaBox [0 0 300 262.5]");
  },
);

test("a heat map's cells have their colours in their places, and a gap is blank", async () => {
  const colorscale = [
    [0, "#ff0000"],
    [1, "#0000ff"],
  ];
  const z = [
    [0, 1],
    [1, null],
  ];
  const pixels = pixelsOf(
    await toSvg({ data: [{ type: "heatmap", z, colorscale, showscale: false }], layout: bare }),
  );
  const at = (x, y) => pixels.subarray(4 * (200 * y + x), 4 * (200 * y + x) + 3).toString("hex");
  expect([at(20, 90), at(180, 90), at(20, 10), at(180, 10)]).toEqual([
    "ff0000",
    "0000ff",
    "0000ff",
    "ffffff",
  ]);
});

test.each([undefined, {}, { annotations: [{ x: 1, y: 3, text: "An arrow" }] }])(
  "a figure with the layout %j is saved at Plotly's own size",
  async (layout) => {
    const folder = scratch();
    vi.stubEnv("COOPCACHE_OUT", folder);
    await save({ data: [{ y: Float64Array.of(1, 3, 2) }], ...(layout && { layout }) }, "own");
    const read = (form) => readFileSync(join(folder, "figures", `own.${form}`));
    expect(String(read("svg")).match(/class="point"/g)).toHaveLength(3);
    expect(String(read("pdf"))).toContain("/MediaBox [0 0 525 337.5]");
    expect(read("png").readUInt32BE(16)).toBe(1400);
  },
);

test("Series, typed arrays and titles as strings are drawn as lists and { text } are", async () => {
  const { Series } = await import("danfojs-node");
  const figure = (x, y, titled) => ({
    data: [{ x, y }],
    layout: { title: titled("Above"), xaxis: { title: titled("Across") } },
  });
  const svg = await toSvg(figure(new Series(["a", "b"]), BigInt64Array.of(1n, 3n), (text) => text));
  expect(svg).toMatch(/>Above<.*>Across</);
  expect(svg).toBe(await toSvg(figure(["a", "b"], [1, 3], (text) => ({ text }))));
});

test("a pie's values, a date and the user's own data are left as they are", () => {
  const data = [
    { type: "pie", values: [1, 2], labels: [new Date(0)], customdata: [{ title: "A" }] },
  ];
  expect(plainFigure({ data })).toEqual({ data });
});

test.each([
  [{ data: [{ type: "scattergl" }] }, /"scattergl".*Use "scatter"/],
  [{ data: [{ type: "bar" }, { type: "surface" }] }, /"surface"/],
  [{ data: [{ type: "choropleth" }] }, /"choropleth"/],
  [{ data: [null] }, /must list traces/],
  [{ data: [], layout: { width: "wide" } }, /layout.width/],
  [{ data: [], layout: { images: [{ source: "logo.png" }] } }, /logo.png/],
  [{ layout: {} }, /a figure or a table/],
])("save refuses %j, and writes nothing", async (figure, message) => {
  const folder = scratch();
  vi.stubEnv("COOPCACHE_OUT", folder);
  const error = await save(figure, "own").catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(existsSync(join(folder, "figures"))).toBe(false);
});

test.each([
  ["M0,0L3,4", 5],
  ["M1,1h3v4Z", 12],
  ["M0,0H1M5,5l0-2", 3],
  ["M100,0C100,55.23 55.23,100 0,100", 50 * Math.PI],
])("the path %s has its length", (path, length) => {
  expect(stopsOf(path).at(-1).along / length).toBeCloseTo(1, 3);
});
