import { formatNumber, milliseconds, percent } from "../analysis/format.js";
import { estimateMean } from "../analysis/student.js";
import { groupRows, numbersIn, requireColumns, type Table, toRows } from "../analysis/table.js";
import { InputError, quote, unknownName } from "../base/errors.js";
import { checked, warn } from "../base/warnings.js";
import {
  AXIS,
  axisTitle,
  type Column,
  pageSize,
  refusePooling,
  requireNamed,
  requireNumbers,
} from "./chart.js";
import { colourScale, inkOn } from "./colour-scale.js";
import { baseLayout, type Figure, plainText } from "./figure.js";
import { estimateText, field, template } from "./hover.js";
import { axisLabel, columnLabel, isDelay, tickLabel } from "./labels.js";
import { levelsOf } from "./levels.js";

export interface HeatMapFigureOptions {
  /** Two settings. */
  x: string;
  y: string;
  /** The metric. */
  value: string;
  /** Which end of the scale is dark. The default is "higher". */
  better?: "higher" | "lower";
  /** The ends of the scale. By default, and wherever they lie beyond these, the least and the greatest mean. */
  range?: readonly [number, number];
  title?: string;
  /** Sizes it for a journal. */
  column?: Column;
}

const ENDS = ["higher", "lower"];
const COLOUR_BAR_ROOM = 84;
/** A digit's width, in multiples of the font size. */
const LETTER = 0.64;
const LEAST_FONT = 7;

function labelOf(metric: string, mean: number): string {
  if (metric.endsWith("Ratio")) return percent(mean);
  return isDelay(metric) && Math.abs(mean) < 1
    ? milliseconds(mean)
    : formatNumber(mean) + (isDelay(metric) ? " s" : "");
}

/**
 * A metric's means over the seeds, with a labelled cell for each pair of values of two settings.
 *
 * @example heatMapFigure(runs, { x: "cacheSize", y: "scheme", value: "meanDelay", better: "lower" })
 */
export function heatMapFigure(table: Table, options: HeatMapFigureOptions): Figure {
  checked("heatMapFigure", options, ["x", "y", "value", "better", "range", "title", "column"]);
  const { x, y, value, better = "higher", range, title, column } = options;
  const rows = toRows(table);
  requireNamed({ x, y, value });
  requireColumns(rows, x, y, value);
  if (x === y) throw new InputError(`x and y must be two columns, but both are ${quote(x)}.`);
  if (!ENDS.includes(better)) throw unknownName("value of better:", better, ENDS);
  if (range && !(Array.isArray(range) && range.length === 2 && range.every(Number.isFinite)))
    throw new InputError(`range must be two numbers, not ${quote(range)}.`);
  refusePooling(rows, [x, y], "Keep");
  requireNumbers(rows, value);

  const [across, up] = [levelsOf(rows, x), levelsOf(rows, y)];
  const cells = groupRows(rows, [x, y]).flatMap((group) => {
    const estimate = estimateMean(numbersIn(group, value));
    const { mean } = estimate;
    if (mean === null) return [];
    const place = { x: across.indexOf(group[0][x]), y: up.indexOf(group[0][y]) };
    return { place, mean, text: labelOf(value, mean), hover: estimateText(estimate, value, rows) };
  });
  const z = up.map(() => across.map((): number | null => null));
  for (const { place, mean } of cells) z[place.y][place.x] = mean;
  const customdata = up.map(() => across.map(() => ""));
  for (const { place, hover } of cells) customdata[place.y][place.x] = hover;
  const means = [...cells.map(({ mean }) => mean), ...(range ?? [])].sort((a, b) => a - b);
  const [least, most] = [means[0], means[means.length - 1]];
  // Equal means still need a scale with two ends.
  const spare = least === most ? Math.abs(least) / 10 || 1 : 0;
  const [zmin, zmax] = [least - spare, most + spare];
  const darkness = (mean: number): number =>
    (better === "higher" ? mean - zmin : zmax - mean) / (zmax - zmin);

  const longest = (texts: readonly string[]): number =>
    texts.reduce((letters, { length }) => Math.max(letters, length), 0);
  const xNames = across.map((level) => tickLabel(x, level, rows));
  const yNames = up.map((level) => tickLabel(y, level, rows));
  const { fontSize } = pageSize(column, 0);
  const left = Math.round(44 + LETTER * fontSize * longest(yNames));
  const letters = longest(cells.map(({ text }) => text));
  const cellWidth = Math.max(64, 12 + LETTER * fontSize * letters);
  const ownWidth = Math.round(left + COLOUR_BAR_ROOM + cellWidth * across.length);
  const { width } = pageSize(column, Math.max(480, Math.min(1000, ownWidth)));
  const room = (width - left - COLOUR_BAR_ROOM) / across.length;
  const size = Math.min(fontSize, (room - 3) / (LETTER * letters));
  const isUpright = LETTER * fontSize * longest(xNames) > room;
  const margin = {
    l: left,
    r: COLOUR_BAR_ROOM,
    t: title ? 40 : 14,
    b: isUpright ? Math.round(44 + LETTER * fontSize * longest(xNames)) : 52,
  };
  const height = margin.t + margin.b + Math.max(150, (column ? 24 : 32) * up.length);
  const axis = (name: string, names: readonly string[]): object => ({
    ...AXIS,
    showgrid: false,
    automargin: true,
    range: [-0.5, names.length - 0.5],
    tickvals: [...names.keys()],
    ticktext: names.map(plainText),
    title: axisTitle(axisLabel(name, rows), column),
  });
  if (size < LEAST_FONT)
    warn(
      `The heat map's ${across.length} columns are too narrow for labels, which are left out. Swap x and y, or make it wider with "column".`,
    );
  return {
    data: [
      {
        type: "heatmap",
        x: [...across.keys()],
        y: [...up.keys()],
        z,
        zmin,
        zmax,
        colorscale: colourScale(better),
        hoverongaps: false,
        hoverinfo: "z",
        customdata,
        hovertemplate: template(
          field(axisLabel(x, rows), "x"),
          field(axisLabel(y, rows), "y"),
          field(columnLabel(value), "customdata"),
        ),
        colorbar: {
          title: { text: plainText(columnLabel(value)), side: "right", font: { size: fontSize } },
          thickness: 10,
          xpad: 4,
          ypad: 0,
          outlinewidth: 0,
          exponentformat: "none",
          ...(value.endsWith("Ratio") && { tickformat: "~%" }),
        },
      },
    ],
    layout: {
      ...baseLayout(width, height, title, fontSize),
      margin,
      xaxis: { ...axis(x, xNames), tickangle: isUpright ? -90 : 0 },
      yaxis: axis(y, yNames),
      annotations: (size < LEAST_FONT ? [] : cells).map(({ place, mean, text }) => ({
        ...place,
        text,
        showarrow: false,
        font: { size, color: inkOn(darkness(mean)) },
      })),
    },
  };
}
