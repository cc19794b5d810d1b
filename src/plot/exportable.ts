import { InputError, isRecord, quote } from "../base/errors.js";
import { type Figure, FONT_LIST, type PlotlyFigure } from "./figure.js";
import { plainFigure } from "./plain-figure.js";

/** The traces that come out right with no browser. A test draws every one. */
export const TRACE_TYPES: readonly string[] = [
  "scatter",
  "bar",
  "box",
  "violin",
  "histogram",
  "heatmap",
  "contour",
  "histogram2d",
  "histogram2dcontour",
  "pie",
  "funnel",
  "funnelarea",
  "waterfall",
  "ohlc",
  "candlestick",
  "scatterpolar",
  "barpolar",
  "scatterternary",
  "sunburst",
  "treemap",
  "icicle",
];

/** Plotly's own. */
const DEFAULT_SIZE = { width: 700, height: 450 };
const [LEAST_SIDE, MOST_SIDE] = [10, 10_000];

/** Why only a browser can draw this figure, if that is so. */
export function needsBrowser({ data, layout }: PlotlyFigure): string | undefined {
  for (const trace of data.filter(isRecord)) {
    const type = String(trace.type ?? "scatter");
    if (TRACE_TYPES.includes(type)) continue;
    const twin = type.replace(/gl$/, "");
    const advice = TRACE_TYPES.includes(twin)
      ? `Use ${quote(twin)}, which draws the same without WebGL.`
      : `These can: ${TRACE_TYPES.join(", ")}.`;
    return `A trace of type ${quote(type)} cannot be saved. ${advice}`;
  }
  const images = isRecord(layout) && Array.isArray(layout.images) ? layout.images : [];
  const linked = images.find((image) => image?.source && !/^data:/.test(image.source));
  return (
    linked &&
    `The picture ${quote(linked.source)} in layout.images cannot be saved. Give it as a data: URL.`
  );
}

/** The figure with a size and a font, or an error that says why it cannot be drawn. */
export function exportable(written: PlotlyFigure): Figure {
  const figure = plainFigure(written);
  const stray = figure.data.findIndex((trace) => !isRecord(trace));
  if (stray >= 0)
    throw new InputError(`A figure's data must list traces, but has ${quote(figure.data[stray])}.`);
  const given = figure.layout ?? {};
  if (!isRecord(given))
    throw new InputError(
      `A figure's layout must be a set of keys and values, not ${quote(given)}.`,
    );
  const obstacle = needsBrowser(figure);
  if (obstacle) throw new InputError(obstacle);
  const [width, height] = (["width", "height"] as const).map((side) => {
    const pixels = given[side] ?? DEFAULT_SIZE[side];
    if (typeof pixels === "number" && pixels >= LEAST_SIDE && pixels <= MOST_SIDE) return pixels;
    throw new InputError(
      `layout.${side} must be from ${LEAST_SIDE} to ${MOST_SIDE} pixels, not ${quote(pixels)}.`,
    );
  });
  // Text is measured in our font, so a viewer of the SVG should use it too.
  const font = { family: FONT_LIST, ...(given.font as object | undefined) };
  return { ...(figure as Figure), layout: { ...given, width, height, font } };
}
