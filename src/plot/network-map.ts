import { cos, hypot, sin } from "../base/math.js";
import type { FullScenario } from "../scenario/keys.js";
import { AWAY, type Hop } from "../simulation/log.js";
import type { Moment, Place } from "../simulation/moment.js";
import { baseLayout, type Figure, INK, plainText } from "./figure.js";
import { TRACE_NAME, template } from "./hover.js";
import { COLORS } from "./styles.js";

export interface MapOptions {
  title?: string;
  /** Sets of nodes to mark, by their name in the legend. A node takes the last set that lists it. */
  groups?: Record<string, readonly number[]>;
  /** Circles of these radii, in metres, round one node. */
  zones?: { around: number; radii: readonly number[] };
  /** The side, in metres, of a grid of cells to draw. With true, the cells of `gcc`. */
  cells?: number | true;
  /** From a log: rings the nodes that hold this item. */
  item?: number;
}

type Trace = Figure["data"][number];

const MARKS = [
  { color: COLORS.blue, symbol: "circle", ink: "white" },
  { color: COLORS.orange, symbol: "square", ink: "white" },
  { color: COLORS.wine, symbol: "hexagon", ink: "white" },
  { color: COLORS.sky, symbol: "diamond", ink: "white" },
];
const PLAIN = { color: "white", symbol: "circle", ink: INK };
const REQUESTER = { color: COLORS.purple, symbol: "square", ink: INK };
const ABSENT = { color: "#dddddd", symbol: "circle", ink: COLORS.grey };
const PLOT_SIZE = 440;
/** From this many nodes on, numbered marks would hide the links. */
const CROWD = 100;
const CIRCLE_POINTS = 72;
const WHERE = "x = %{x:.0f} m, y = %{y:.0f} m";

export function scatter(places: readonly (Place | null)[]): Trace {
  const along = (axis: number): (number | null)[] =>
    places.map((place) => place && Math.round(place[axis] * 10) / 10);
  // A trace with no point at all would drop out of the legend, and shift it in an animation.
  return places.length > 0
    ? { type: "scatter", x: along(0), y: along(1) }
    : { type: "scatter", x: [null], y: [null] };
}

const lines = (places: readonly (Place | null)[], line: object): Trace => ({
  ...scatter(places),
  mode: "lines",
  line,
  showlegend: false,
  hoverinfo: "skip",
});

/** A link that wraps round a torus is left out, as it would cross the whole picture. */
function segments(
  { places }: Moment,
  { range }: FullScenario,
  from: number,
  others: readonly number[],
): (Place | null)[] {
  const [x, y] = places[from];
  return others
    .filter((other) => hypot(places[other][0] - x, places[other][1] - y) <= range * (1 + 1e-9))
    .flatMap((other) => [places[from], places[other], null]);
}

export function zoneOutlines({ places }: Moment, { zones }: MapOptions): (Place | null)[] {
  if (zones === undefined) return [];
  const [x, y] = places[zones.around];
  const angles = Array.from(
    { length: CIRCLE_POINTS + 1 },
    (_, step) => (2 * Math.PI * step) / CIRCLE_POINTS,
  );
  return zones.radii.flatMap((radius) => [
    ...angles.map((angle): Place => [x + radius * cos(angle), y + radius * sin(angle)]),
    null,
  ]);
}

/** The roles that the moments have between them, so that each keeps its mark throughout. */
export const rolesIn = (moments: readonly Moment[]): string[] =>
  [...new Set(moments.flatMap(({ roles }) => roles))].filter((role) => role !== null).sort();

/** The picture of one moment. Given the same options and roles, every moment has the same traces. */
export function mapTraces(
  moment: Moment,
  scenario: FullScenario,
  options: MapOptions,
  roles: readonly string[],
  followed?: { requester: number; onAir: readonly Hop[] },
): Trace[] {
  const { places, neighbours, holders } = moment;
  const ids = [...moment.roles.keys()];
  const sets = [
    ...roles.map((role) => [role, ids.filter((id) => moment.roles[id] === role)] as const),
    ...Object.entries(options.groups ?? {}),
    ...(followed ? [["Requester", [followed.requester]] as [string, number[]]] : []),
  ];
  const setOf = ids.map((id) => sets.findLastIndex(([, members]) => members.includes(id)));
  const markOf = (set: number): typeof PLAIN => {
    if (followed && set === sets.length - 1) return REQUESTER;
    if (sets[set][0] === AWAY) return ABSENT;
    return MARKS[sets.slice(0, set).filter(([name]) => name !== AWAY).length % MARKS.length];
  };
  const nodeTrace = (name: string, set: number, mark: typeof PLAIN): Trace => {
    const own = ids.filter((id) => setOf[id] === set && moment.exists[id]);
    const { color, symbol, ink } = mark;
    const isDot = ids.length >= CROWD && mark === PLAIN;
    return {
      ...scatter(own.map((id) => places[id])),
      name: plainText(name),
      mode: isDot ? "markers" : "markers+text",
      text: own.map(String),
      textfont: { color: ink, size: 10 },
      marker: { color, symbol, size: isDot ? 6 : 18, line: { color: INK, width: 1 } },
      hovertemplate: template(
        "<b>Node %{text}</b>",
        ...(set < 0 ? [] : ["%{fullData.name}"]),
        WHERE,
      ),
    };
  };
  const links = (keeps: (id: number, other: number) => boolean): (Place | null)[] =>
    ids.flatMap((id) =>
      segments(
        moment,
        scenario,
        id,
        neighbours[id].filter((other) => other > id && keeps(id, other)),
      ),
    );
  const sent = (isData: boolean): (Place | null)[] =>
    (followed?.onAir ?? [])
      .filter(({ message }) => (message.purpose === "data") === isData)
      .flatMap(({ from, to }) => segments(moment, scenario, from, to));
  const ring = { color: COLORS.green, symbol: "circle-open", size: 27, line: { width: 3 } };
  return [
    lines(
      links(() => true),
      { color: "#c4c4c4", width: 1 },
    ),
    lines(
      links((id, other) => moment.roles[id] !== null && moment.roles[id] === moment.roles[other]),
      { color: COLORS.grey, width: 1.4 },
    ),
    lines(zoneOutlines(moment, options), { color: COLORS.vermilion, width: 1.2, dash: "dash" }),
    lines(sent(false), { color: COLORS.sky, width: 4 }),
    lines(sent(true), { color: COLORS.vermilion, width: 6 }),
    { ...nodeTrace("Node", -1, PLAIN), showlegend: roles.length > 0 || setOf.includes(-1) },
    ...sets.map(([name], set) => nodeTrace(name, set, markOf(set))),
    {
      ...scatter(holders.map((id) => places[id])),
      name: `Holds item ${options.item}`,
      visible: options.item !== undefined,
      mode: "markers",
      marker: ring,
      hoverinfo: "skip",
    },
    {
      ...scatter(places.slice(ids.length)),
      name: "Server",
      visible: places.length > ids.length,
      mode: "markers",
      marker: { color: INK, symbol: "star", size: 16 },
      hovertemplate: template(TRACE_NAME, WHERE),
    },
  ];
}

/** Axes of equal scale that take in every place. */
export function mapLayout(
  places: readonly Place[],
  title: string | undefined,
  cells: number | undefined,
): Figure["layout"] {
  const extent = [0, 1].map((axis) => {
    const values = places.map((place) => place[axis]).sort((a, b) => a - b);
    return [values[0], values[values.length - 1]];
  });
  const spans = extent.map(([low, high]) => high - low);
  const longest = Math.max(...spans, 1);
  const padded = spans.map((span) => Math.max(span, 0.2 * longest) + 0.12 * longest);
  const [xaxis, yaxis] = extent.map(([low, high], axis) => ({
    range: [(low + high - padded[axis]) / 2, (low + high + padded[axis]) / 2],
    title: { text: `${"xy"[axis]} (m)`, standoff: cells ? 16 : 6 },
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
      ticklabelstep: Math.ceil(longest / cells / 7),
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
