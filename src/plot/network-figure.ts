import { serverPoints } from "../scenario/derived.js";
import { InputError } from "../scenario/errors.js";
import type { Scenario } from "../scenario/keys.js";
import { resolveScenario } from "../scenario/resolve.js";
import { topology } from "../simulation/topology.js";
import { baseLayout, type Figure, INK, plainText } from "./figure.js";
import { COLORS } from "./styles.js";

export interface NetworkFigureOptions {
  /** Seconds into the run. */
  at?: number;
  title?: string;
  /** Sets of nodes to mark, by their name in the legend. A node takes the last set that lists it. */
  groups?: Record<string, readonly number[]>;
  /** Circles of these radii, in metres, round one node. */
  zones?: { around: number; radii: readonly number[] };
  /** The side, in metres, of a grid of cells to draw. */
  cells?: number;
}

type Place = readonly [number, number];

const MARKS = [
  { color: COLORS.blue, symbol: "circle", ink: "white" },
  { color: COLORS.orange, symbol: "square", ink: INK },
  { color: COLORS.wine, symbol: "hexagon", ink: "white" },
  { color: COLORS.sky, symbol: "diamond", ink: INK },
];
const PLAIN = { color: "white", symbol: "circle", ink: INK };
const PLOT_SIZE = 440;

/** The nodes, servers and links at one moment. */
export function networkFigure(scenario: Scenario, options: NetworkFigureOptions = {}): Figure {
  const full = resolveScenario(scenario);
  const { positions, neighbours } = topology(scenario, options.at);
  const { groups = {}, zones, cells, title } = options;
  const unknown = [...Object.values(groups).flat(), zones?.around ?? 0].find(
    (id) => !positions[id],
  );
  if (unknown !== undefined)
    throw new InputError(`There is no node ${unknown}: ids run from 0 to ${full.nodes - 1}.`);

  const servers = serverPoints(full).map(({ x, y }): Place => [x, y]);
  const inRange = (a: Place, b: Place): boolean =>
    Math.hypot(a[0] - b[0], a[1] - b[1]) <= full.range;
  const links = positions.flatMap((from, id) =>
    [...neighbours[id].filter((other) => other > id).map((other) => positions[other]), ...servers]
      // A link that wraps round a torus is left out, as it would cross the whole picture.
      .filter((to) => inRange(from, to))
      .flatMap((to) => [from, to, null]),
  );
  const sets = Object.entries(groups);
  const setOf = (id: number): number => sets.findLastIndex(([, members]) => members.includes(id));
  const nodeTrace = (name: string, set: number): Record<string, unknown> => {
    const ids = [...positions.keys()].filter((id) => setOf(id) === set);
    const { color, symbol, ink } = set < 0 ? PLAIN : MARKS[set % MARKS.length];
    return {
      ...scatter(ids.map((id) => positions[id])),
      name: plainText(name),
      mode: "markers+text",
      text: ids.map(String),
      textfont: { color: ink, size: 10 },
      marker: { color, symbol, size: 18, line: { color: INK, width: 1 } },
    };
  };

  const circles = (zones?.radii ?? []).map((radius) => {
    const [x, y] = positions[zones?.around ?? 0];
    const line = { color: COLORS.vermilion, width: 1.2, dash: "dash" };
    return {
      type: "circle",
      layer: "below",
      x0: x - radius,
      x1: x + radius,
      y0: y - radius,
      y1: y + radius,
      line,
    };
  });
  const corners = circles.flatMap(({ x0, x1, y0, y1 }): Place[] => [
    [x0, y0],
    [x1, y1],
  ]);
  return {
    data: [
      {
        ...scatter(links),
        mode: "lines",
        line: { color: "#c4c4c4", width: 1 },
        showlegend: false,
        hoverinfo: "skip",
      },
      nodeTrace("Node", -1),
      ...sets.map(([name], set) => nodeTrace(name, set)),
      {
        ...scatter(servers),
        name: "Server",
        mode: "markers",
        marker: { color: INK, symbol: "star", size: 16 },
      },
    ],
    layout: { ...frame([...positions, ...servers, ...corners], title, cells), shapes: circles },
  };
}

function scatter(places: readonly (Place | null)[]): Record<string, unknown> {
  const along = (axis: number): (number | null)[] =>
    places.map((place) => place && Math.round(place[axis] * 10) / 10);
  return { type: "scatter", x: along(0), y: along(1) };
}

/** Axes of equal scale that take in every place. */
function frame(
  places: readonly Place[],
  title: string | undefined,
  cells: number | undefined,
): Figure["layout"] {
  const extent = [0, 1].map((axis) => {
    const values = places.map((place) => place[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const spans = extent.map(([low, high]) => high - low);
  const longest = Math.max(...spans, 1);
  const padded = spans.map((span) => Math.max(span, 0.2 * longest) + 0.12 * longest);
  const [xaxis, yaxis] = extent.map(([low, high], axis) => ({
    range: [(low + high - padded[axis]) / 2, (low + high + padded[axis]) / 2],
    title: { text: `${"xy"[axis]} (m)`, standoff: 6 },
    showline: true,
    linecolor: INK,
    mirror: true,
    ticks: "outside",
    zeroline: false,
    showgrid: cells !== undefined,
    ...(cells && {
      tick0: 0,
      dtick: cells,
      tickformat: ".0f",
      gridcolor: COLORS.green,
      griddash: "dot",
    }),
  }));
  const [width, height] = padded.map((span) => Math.round((PLOT_SIZE * span) / longest));
  const side = Math.max(0, (PLOT_SIZE - width) / 2);
  const margin = { l: 64 + side, r: 40 + side, t: title ? 40 : 14, b: 84 };
  return {
    ...baseLayout(width + margin.l + margin.r, height + margin.t + margin.b, title),
    margin,
    xaxis,
    yaxis,
  };
}
