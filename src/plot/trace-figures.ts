import { zipfExponent } from "../analysis/zipf.js";
import { pow } from "../base/math.js";
import type { MobilityTrace } from "../scenario/traces.js";
import type { Place } from "../simulation/moment.js";
import { AXIS, axisTitle } from "./chart.js";
import { baseLayout, type Figure } from "./figure.js";
import { template } from "./hover.js";
import { mapLayout, scatter } from "./network-map.js";
import { COLORS } from "./styles.js";

/** More would make a large file and no better picture. */
const MOST_POINTS = 20_000;
const RANK_RATIO = 1.03;

/** Where the nodes go. Of a large trace it draws a sample of the nodes, each with all its turns if there is room. */
export function tracksFigure({ tracks, left, bottom, width, height }: MobilityTrace): Figure {
  const excess = tracks.reduce((sum, track) => sum + track.length / 3, 0) / MOST_POINTS;
  const nodeStep = Math.ceil(Math.min(excess, tracks.length / 20));
  const pointStep = Math.ceil(excess / nodeStep);
  const drawn = tracks.filter((_, node) => node % nodeStep === 0);
  const points = drawn.flatMap((track) => [
    ...Array.from(
      { length: Math.ceil(track.length / 3 / pointStep) },
      (_, step): Place => [track[3 * step * pointStep + 1], track[3 * step * pointStep + 2]],
    ),
    null,
  ]);
  const whose =
    drawn.length < tracks.length ? `${drawn.length} of ${tracks.length}` : tracks.length;
  return {
    data: [
      {
        ...scatter(points),
        name: `Tracks of ${whose} ${tracks.length === 1 ? "node" : "nodes"}`,
        mode: "lines",
        line: { color: COLORS.blue, width: 1 },
      },
      {
        ...scatter(drawn.map(([, x, y]) => [x, y])),
        name: "First positions",
        mode: "markers",
        marker: { color: COLORS.vermilion, size: 5 },
      },
    ],
    layout: mapLayout(
      [
        [left, bottom],
        [left + width, bottom + height],
      ],
      undefined,
      undefined,
    ),
  };
}

/** Requests against rank, on logarithmic axes, where a Zipf law is a straight line. `counts` fall. */
export function popularityFigure(counts: Uint32Array): Figure {
  const ranks = [];
  for (let rank = 1; rank < counts.length; rank = Math.ceil(rank * RANK_RATIO)) ranks.push(rank);
  ranks.push(counts.length);
  const exponent = zipfExponent(counts);
  const weight = (rank: number): number => pow(rank, -(exponent ?? 0));
  const [requests, weights] = [
    counts.reduce((sum, count) => sum + count, 0),
    counts.reduce((sum, _, index) => sum + weight(index + 1), 0),
  ];
  const ends = [1, counts.length];
  const axis = (title: string, most: number): object => ({
    ...AXIS,
    type: "log",
    dtick: most < 200 ? "D2" : 1,
    minorloglabels: "complete",
    title: axisTitle(title, undefined),
  });
  return {
    data: [
      {
        type: "scatter",
        name: "The trace",
        mode: "markers",
        x: ranks,
        y: ranks.map((rank) => counts[rank - 1]),
        marker: { color: COLORS.blue, size: 5 },
        hovertemplate: template("Rank %{x:,}", "%{y:,} requests"),
      },
      {
        type: "scatter",
        name: `Fitted Zipf law, exponent ${exponent?.toFixed(2)}`,
        visible: exponent !== null,
        mode: "lines",
        x: ends,
        y: ends.map((rank) => (requests * weight(rank)) / weights),
        line: { color: COLORS.vermilion, dash: "dash" },
      },
    ],
    layout: {
      ...baseLayout(560, 400, undefined),
      margin: { l: 72, r: 24, t: 14, b: 82 },
      xaxis: axis("Rank of the item", counts.length),
      yaxis: axis("Requests", counts[0]),
    },
  };
}
