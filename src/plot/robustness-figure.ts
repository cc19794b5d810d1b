import { isRange } from "../analysis/conditions.js";
import { percent } from "../analysis/format.js";
import { assumptionsIn, byClaim, type Share, shareOf } from "../analysis/robustness.js";
import { distinct, type Row, type Table } from "../analysis/table.js";
import { checked } from "../base/warnings.js";
import { AXIS } from "./chart.js";
import { baseLayout, type Figure, INK, plainText } from "./figure.js";
import { template } from "./hover.js";
import { COLORS } from "./styles.js";

const ROW_HEIGHT = 22;
const COLUMN_WIDTH = 22;
const SHARE_WIDTH = 220;
const LARGEST_MARK = 20;
const LETTER_WIDTH = 6.6;

interface Split {
  readonly name: string;
  readonly label: string;
  isTrue(world: Row): boolean;
}

export interface RobustnessFigureOptions {
  title?: string;
  /** Words for claims, and for columns such as "high loss" or "routing: ideal". */
  labels?: Readonly<Record<string, string>>;
}

/** The upper half of a range, or each of the alternatives but the first in the alphabet. */
function splitsOf(claims: readonly Row[][], name: string): Split[] {
  const worlds = claims.find((own) => assumptionsIn(own).includes(name)) as Row[];
  if (isRange(worlds, name)) {
    const median = worlds.map((world) => Number(world[name])).sort((a, b) => a - b)[
      worlds.length >> 1
    ];
    return [{ name, label: `high ${name}`, isTrue: (world) => Number(world[name]) >= median }];
  }
  return distinct(worlds, name)
    .sort()
    .slice(1)
    .map((value) => ({
      name,
      label: `${name}: ${value}`,
      isTrue: (world) => world[name] === value,
    }));
}

const OUTCOMES = [
  ["wins", "Wins", "#9CC9E4"],
  ["ties", "Ties", "#EEEEEE"],
  ["losses", "Losses", "#E08A4A"],
] as const;

function outcomeBars(shares: readonly Share[]): Figure["data"] {
  return OUTCOMES.map(([outcome, name, color]) => ({
    type: "bar",
    orientation: "h",
    name,
    x: shares.map((share) => share[outcome] / share.worlds),
    y: [...shares.keys()],
    marker: { color, line: { color: COLORS.grey, width: 0.5 } },
    customdata: shares.map((share) => `${share[outcome]} of ${share.worlds}`),
    hovertemplate: template("<b>%{y}</b>", `${name}: %{customdata} worlds`),
  }));
}

/** All claims at a glance: how often each wins, ties and loses, and how far each assumption moves its wins. */
export function robustnessFigure(judgements: Table, options: RobustnessFigureOptions = {}): Figure {
  const { title, labels = {} } = checked("robustnessFigure", options, ["title", "labels"]);
  const words = (text: string): string => (Object.hasOwn(labels, text) ? labels[text] : text);
  const claims = byClaim(judgements);
  const names = claims.map(([{ claim }]) => words(String(claim)));
  const shares = claims.map(shareOf);
  const reaching = claims.map(assumptionsIn);
  const splits = [...new Set(reaching.flat())]
    .flatMap((name) => splitsOf(claims, name))
    .map((split) => ({ ...split, label: words(split.label) }));
  const effects = claims.flatMap((worlds, row) =>
    splits.flatMap(({ name, label, isTrue }, column) => {
      if (!reaching[row].includes(name)) return [];
      const [inside, outside] = [true, false].map(
        (side) => shareOf(worlds.filter((world) => isTrue(world) === side)).robustness,
      );
      return {
        row,
        column,
        effect: inside - outside,
        text: plainText(
          `${names[row]}, ${label}: ${Math.round(100 * inside)}%, against ${Math.round(100 * outside)}%`,
        ),
      };
    }),
  );
  const marks = (
    name: string,
    sign: number,
    color: string,
    symbol: string,
  ): Figure["data"][number] => {
    const own = effects.filter(({ effect }) => sign * effect > 0);
    return {
      type: "scatter",
      mode: "markers",
      name,
      xaxis: "x2",
      x: own.map(({ column }) => column),
      y: own.map(({ row }) => row),
      marker: {
        color,
        symbol,
        opacity: 1,
        line: { width: 0 },
        size: own.map(({ effect }) => LARGEST_MARK * Math.abs(effect)),
      },
      hoverinfo: "text",
      hovertext: own.map(({ text }) => text),
    };
  };

  const longest = (texts: readonly string[]): number =>
    Math.round(LETTER_WIDTH * Math.max(0, ...texts.map(({ length }) => length)));
  const margin = {
    l: 24 + longest(names),
    r: 16,
    t: title ? 40 : 14,
    b: 56 + Math.max(40, longest(splits.map(({ label }) => label))),
    autoexpand: false,
  };
  const plotWidth = SHARE_WIDTH + 24 + COLUMN_WIDTH * Math.max(1, splits.length);
  const layout = baseLayout(
    margin.l + plotWidth + margin.r,
    margin.t + ROW_HEIGHT * (claims.length + 1) + margin.b,
    title,
  );
  return {
    data: [
      {
        type: "scatter",
        mode: "markers",
        name: "95% interval of the wins",
        x: shares.map(({ robustness }) => robustness),
        y: [...claims.keys()],
        marker: { color: INK, size: 4 },
        error_x: {
          type: "data",
          symmetric: false,
          array: shares.map(({ high, robustness }) => high - robustness),
          arrayminus: shares.map(({ low, robustness }) => robustness - low),
          color: INK,
          thickness: 1,
          width: 3,
        },
        customdata: shares.map(
          ({ low, high, worlds }) => `${percent(low)} to ${percent(high)}<br>${worlds} worlds`,
        ),
        hovertemplate: template("<b>%{y}</b>", "Wins: %{x:.0%}", "95% interval: %{customdata}"),
      },
      marks("Wins more often", 1, COLORS.blue, "circle"),
      marks("Wins less often", -1, COLORS.vermilion, "square"),
      ...outcomeBars(shares),
    ],
    layout: {
      ...layout,
      margin,
      barmode: "stack",
      legend: { ...(layout.legend as object), itemsizing: "constant", traceorder: "normal" },
      xaxis: {
        ...AXIS,
        domain: [0, SHARE_WIDTH / plotWidth],
        range: [-0.04, 1.04],
        dtick: 0.25,
        tickformat: ".0%",
        title: { text: "Share of the worlds", standoff: 9 },
      },
      xaxis2: {
        ...AXIS,
        anchor: "y",
        domain: [(SHARE_WIDTH + 24) / plotWidth, 1],
        range: [-0.6, splits.length - 0.4],
        tickvals: [...splits.keys()],
        ticktext: splits.map(({ label }) => plainText(label)),
        tickangle: -90,
        tickfont: { size: 11 },
      },
      yaxis: {
        ...AXIS,
        mirror: false,
        range: [claims.length, -1],
        tickvals: [...claims.keys()],
        ticktext: names.map(plainText),
      },
    },
  };
}
