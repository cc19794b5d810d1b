import { JSDOM, VirtualConsole } from "jsdom";
import { sha256 } from "../files/checksum.js";
import { plotlyBundle } from "../files/package.js";
import { teachToPaint } from "./canvas.js";
import { exportable } from "./exportable.js";
import type { Figure, PlotlyFigure } from "./figure.js";
import { teachToMeasure } from "./measure.js";
import { teachToFollowPaths } from "./path-length.js";
import { teachToSelect } from "./selectors.js";

type Draw = (figureJson: string) => Promise<string>;

let draw: Draw | undefined;
/** A figure is usually shown and then saved. */
let last: { json: string; svg: string } | undefined;

/** Plotly's browser bundle, in a jsdom window that has just what the bundle looks for. */
function loadPlotly(): Draw {
  const { window } = new JSDOM("<!doctype html><body></body>", {
    runScripts: "outside-only",
    virtualConsole: new VirtualConsole(),
  });
  Object.assign(window, {
    TextEncoder,
    TextDecoder,
    structuredClone,
    CSS: { supports: () => false },
    matchMedia: () => ({ matches: false, addListener: () => {}, addEventListener: () => {} }),
  });
  window.URL.createObjectURL = () => "";
  teachToMeasure(window);
  teachToFollowPaths(window);
  teachToPaint(window);
  teachToSelect(window);
  // Plotly asks only for what it has set inline, and jsdom would first parse a browser's style sheet.
  window.getComputedStyle = (element) => (element as HTMLElement).style;
  window.eval(plotlyBundle());
  return (json) => {
    // Parsed inside the window, since Plotly takes objects from outside it for something else.
    const figure = window.JSON.parse(json);
    for (const [index, trace] of figure.data.entries()) {
      // Plotly would draw the id at random, and write it into the picture.
      trace.uid = `a${index}`;
      // Fast smoothing is left to the viewer, and those of PDFs do none.
      if (trace.zsmooth === "fast") trace.zsmooth = "best";
    }
    const { width, height } = figure.layout;
    const options = window.JSON.parse(
      JSON.stringify({ format: "svg", imageDataOnly: true, width, height }),
    );
    return window.Plotly.toImage(figure, options);
  };
}

/** Plotly's ids are random. These come from the figure, so they repeat, yet differ within a page. */
function withStableIds(svg: string, stable: string): string {
  const random = /id="defs-([0-9a-f]+)"/.exec(svg)?.[1];
  const plain = svg
    .replace(/(class="trace scatter) trace[0-9a-f]+/g, "$1")
    // Plotly marks the points that have data for a hover.
    .replace(/(<[^<>]* class="[^"]*) plotly-customdata/g, "$1");
  if (random === undefined) return plain;
  const ids = /(?: id="|url\('?#|href="#)[^"')]*/g;
  const inPatterns = new RegExp(`(?<=id="|#)p${random}-[\\w-]+`, "g");
  const patterns = [...new Set(plain.match(inPatterns))];
  return plain
    .replace(inPatterns, (id) => `p${random}-${patterns.indexOf(id)}`)
    .replace(ids, (id) => id.replace(random, stable));
}

/** The figure without what only a live viewer uses, so that a change to a hover changes no file. */
function fingerprint({ data, layout, ...rest }: Figure): string {
  const notes = Array.isArray(layout.annotations) ? layout.annotations : undefined;
  const still = {
    data: data.map(({ hovertemplate: _, customdata: __, ...trace }) => trace),
    layout: { ...layout, annotations: notes?.map((note) => ({ ...note, name: undefined })) },
    ...rest,
  };
  return sha256(JSON.stringify(still)).slice(0, 8);
}

export async function toSvg(figure: PlotlyFigure): Promise<string> {
  const sized = exportable(figure);
  const json = JSON.stringify(sized);
  if (last?.json === json) return last.svg;
  draw ??= loadPlotly();
  const svg = withStableIds(await draw(json), fingerprint(sized));
  last = { json, svg };
  return svg;
}
