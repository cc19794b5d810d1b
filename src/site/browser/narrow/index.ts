// Lays a figure out anew for less room than it was made for. Scaled down, its type could not be read.
import { legendHeight } from "../../../plot/chart.js";
import type { Figure } from "../../../plot/figure.js";
import { FONT, fitBase, fitSide, fitTitle, makeRoomFor, type Titled } from "./axes.js";
import { lineCount, widthOf } from "./labels.js";
import {
  axisOf,
  type Layout,
  nameTicks,
  notesOn,
  type Panel,
  panelsOf,
  shareOf,
  stack,
  standAlone,
  tracesOn,
} from "./panels.js";

/** A figure that keeps this much of its width is only squeezed. */
const NEARLY_ALL = 0.9;
/** Panels that would keep less of their width than this stand one above another. */
const CRAMPED = 0.75;
/** The share of the width that the names of rows may take. */
const MOST_SIDE = 0.4;
/** Pixels. */
const EDGE = 12;
const HEADING = 24;
const STACKED_HEIGHT = 190;
const LEAST_LIFELINE = 28;
const LEAST_MARK = 6;
const NODE_FONT = 9;
const COLOUR_BAR = 56;
const SLIDER = 56;
const PLOTLY_MARGIN = { l: 80, r: 80, t: 100, b: 80 };

function shrinkMarks(traces: Figure["data"], scale: number): void {
  for (const { marker } of traces as { marker?: { size?: number | number[] } }[]) {
    if (Array.isArray(marker?.size))
      marker.size = marker.size.map((size) => Math.sqrt(scale) * size);
    else if (marker?.size) marker.size = Math.max(scale * marker.size, LEAST_MARK);
  }
}

/** Nodes are drawn smaller, or they would hide the links. Both axes keep one scale. */
function fitMap(figure: Figure): void {
  shrinkMarks(figure.data, 0.85);
  for (const trace of figure.data) Object.assign(trace.textfont ?? {}, { size: NODE_FONT });
  Object.assign(axisOf(figure, "x"), { constrain: "domain" });
  Object.assign(axisOf(figure, "y"), { constrain: "domain", scaleanchor: "x" });
}

function fitHeading(layout: Layout): number {
  const depth = fitTitle(layout, layout.width - EDGE, FONT + 2);
  if (depth === 0) return 0;
  // Plotly hangs a title of several lines by the foot of its first.
  const t = lineCount([layout.title?.text ?? ""]) > 1 ? 18 : 8;
  Object.assign(layout.title as object, { y: 1, yanchor: "top", pad: { t } });
  return depth;
}

/** Puts the title, the legend and a colour bar above the plot, and sets the height. */
function fitHead({ data, layout }: Figure, plotHeight: number): void {
  const title = fitHeading(layout);
  const listed = data.filter((one) => one.showlegend !== false && one.visible !== false);
  const names = [...new Set(listed.map(({ name = "trace 0" }) => String(name)))];
  const hasLegend = layout.showlegend ?? listed.length > 1;
  const bar = data[0].colorbar as Titled | undefined;
  if (bar) {
    Object.assign(bar, { orientation: "h", y: 1, yanchor: "bottom", ypad: 6, tickangle: 0 });
    Object.assign(bar.title ?? {}, { side: "top" });
  }
  const margin = layout.margin as Record<string, number>;
  margin.t += title + (hasLegend ? legendHeight(names, layout.width, FONT) : 0);
  margin.t += bar ? COLOUR_BAR : 0;
  layout.height = Math.round(margin.t + plotHeight + margin.b);
  layout.legend = {
    ...(layout.legend as object),
    orientation: "h",
    xref: "container",
    x: 0.5,
    xanchor: "center",
    yref: "container",
    y: 1 - (title + 4) / layout.height,
    yanchor: "top",
  };
}

function layOut(figure: Figure, panels: Panel[], room: number, isMap: boolean): void {
  const layout = figure.layout as Layout;
  const { l, r, t, b } = { ...PLOTLY_MARGIN, ...layout.margin };
  const was = { width: layout.width - l - r, height: layout.height - t - b };
  const bases = panels.map(({ x }) => axisOf(figure, x));
  const widthsBefore = bases.map((base) => was.width * shareOf(base));
  const sides = [...new Set(panels.map(({ y }) => y))].map((y) =>
    fitSide(axisOf(figure, y), MOST_SIDE * room, Math.min(was.height, STACKED_HEIGHT + HEADING)),
  );
  const left = Math.ceil(Math.max(...sides.map(({ width }) => width)));
  const rows = Math.max(...sides.map((side) => side.rows));
  const isStory = bases[0].side === "top";
  const lifelines = isStory ? (bases[0].ticktext?.length ?? 0) : 0;
  const width = Math.max(room - left - EDGE, LEAST_LIFELINE * lifelines);
  const isStacked = panels.length > 1 && width < CRAMPED * was.width;

  const depths = panels.map((panel, index) => {
    if (isStacked) standAlone(figure, panel, panels[0]);
    const own = width * shareOf(bases[index]);
    const dots = tracesOn(figure, panel).filter(({ mode }) => mode === "markers");
    if (rows > 0) shrinkMarks(dots, Math.min(1, own / widthsBefore[index]));
    nameTicks(figure, panel);
    makeRoomFor(notesOn(figure, panel), bases[index], own);
    return fitBase(bases[index], own);
  });

  if (isMap) fitMap(figure);
  const usual = isStacked && rows === 0 ? Math.min(was.height, STACKED_HEIGHT) : was.height;
  const each = isMap ? usual * Math.min(1, width / was.width) : Math.max(usual, rows);
  const heading = layout.annotations?.some(({ yref }) => yref?.endsWith("domain")) ? HEADING : 0;
  const gaps = depths.slice(0, -1).map((depth) => depth + heading + EDGE);
  const height = isStacked ? stack(figure, panels, each, gaps) : each;

  const base = Math.max(...(isStacked ? depths.slice(-1) : depths));
  const [above, below] = isStory ? [base, 0] : [heading, base];
  const sliders = (layout.sliders ?? []) as object[];
  for (const slider of sliders) Object.assign(slider, { x: 0, len: 1, y: -below / height });
  const controls = sliders.length > 0 ? SLIDER : 0;
  layout.margin = { l: left, r: EDGE, t: EDGE + above, b: below + controls + EDGE / 2 };
  layout.width = left + width + EDGE;
  layout.font = { ...(layout.font as object), size: FONT };
  fitHead(figure, height);
}

/** A heat map as several, each with as many of its columns as have room for their labels. */
function stripsOf(figure: Figure, [panel]: Panel[], room: number): Figure[] {
  const { ticktext: columns = [], range } = axisOf(figure, panel.x);
  if (figure.data[0].type !== "heatmap" || range?.[0] !== -0.5) return [figure];
  const cells = notesOn(figure, panel);
  for (const cell of cells) cell.font = { ...(cell.font as object), size: FONT };
  const cell = 8 + widthOf(["0", ...cells.map(({ text = "" }) => text)], FONT);
  const most = Math.max(1, Math.floor(((1 - MOST_SIDE) * room - EDGE) / cell));
  const each = Math.ceil(columns.length / Math.ceil(columns.length / most));
  return Array.from({ length: Math.ceil(columns.length / each) }, (_, index) => {
    const strip = structuredClone(figure);
    const tickvals = [...columns.keys()].slice(index * each, (index + 1) * each);
    Object.assign(axisOf(strip, panel.x), {
      range: [tickvals[0] - 0.5, tickvals[0] + tickvals.length - 0.5],
      tickvals,
      ticktext: tickvals.map((column) => columns[column]),
    });
    return strip;
  });
}

/** Copies that are as wide as the room, and between them show all of the figure. A story with many nodes stays wider. */
export function narrowed(original: Figure, room: number): Figure[] {
  const figure = structuredClone(original);
  const { layout } = figure;
  const panels = panelsOf(figure);
  const isMap = (layout.xaxis as Titled | undefined)?.title?.text === "x (m)";
  if (panels.length === 0 || (room >= NEARLY_ALL * layout.width && !isMap)) {
    layout.width = room;
    layout.legend ??= { orientation: "h" };
    fitHeading(layout);
    return [figure];
  }
  const strips = stripsOf(figure, panels, room);
  for (const strip of strips) layOut(strip, panelsOf(strip), room, isMap);
  return strips;
}
