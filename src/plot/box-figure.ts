import { distinct, numberIn, requireColumns, type Table, toRows } from "../analysis/table.js";
import { InputError, quote } from "../base/errors.js";
import { checked } from "../base/warnings.js";
import {
  AXIS,
  axisTitle,
  type Column,
  LOG_TICKS,
  onePanel,
  refusePooling,
  requireNamed,
  requireNumbers,
} from "./chart.js";
import { type Figure, plainText } from "./figure.js";
import { field, heightOf, TRACE_NAME, template } from "./hover.js";
import { axisLabel, columnLabel, tickLabel, valueLabel } from "./labels.js";
import { levelsOf } from "./levels.js";
import { stylesFor } from "./styles.js";

export interface BoxFigureOptions {
  /** The column that gives each box, or each group of boxes, its name. */
  x: string;
  /** The metric. */
  y: string;
  /** The column that tells the boxes of a group apart. */
  by?: string;
  title?: string;
  yLabel?: string;
  logY?: boolean;
  /** Sizes it for a journal. */
  column?: Column;
}

/** With more runs than this in a box, only the outliers are marked. */
const MOST_POINTS = 30;

/**
 * A metric's spread over the runs: the median, the quartiles, whiskers to the furthest run within
 * 1.5 times the box's length, and the runs themselves.
 *
 * @example boxFigure(runs, { x: "scheme", y: "hitRatio" })
 */
export function boxFigure(table: Table, options: BoxFigureOptions): Figure {
  const { x, y, by, title, yLabel, logY, column } = checked("boxFigure", options, [
    "x",
    "y",
    "by",
    "title",
    "yLabel",
    "logY",
    "column",
  ]);
  const rows = toRows(table);
  requireNamed({ x, y });
  requireColumns(rows, x, y, by);
  refusePooling(rows, [x, by], 'Show it with "by", or keep');
  const unfit = requireNumbers(rows, y).find((number) => number <= 0);
  if (logY && unfit !== undefined)
    throw new InputError(`logY needs values above 0, but column ${quote(y)} has ${unfit}.`);

  const places = levelsOf(rows, x);
  const colouredBy = by ?? x;
  const series = distinct(rows, colouredBy);
  const styles = stylesFor(series.map(String));
  const names = series.map((value) => valueLabel(colouredBy, value));
  const isGrouped = colouredBy !== x;
  const slot = 0.8 / (isGrouped ? series.length : 1);
  const data = series.flatMap((value, index) => {
    const { color, symbol } = styles[index];
    const own = rows.filter((row) => row[colouredBy] === value && numberIn(row, y) !== null);
    if (own.length === 0) return [];
    const shift = isGrouped ? slot * (index + 0.5) - 0.4 : 0;
    return {
      type: "box",
      name: plainText(names[index]),
      x: own.map((row) => places.indexOf(row[x]) + shift),
      y: own.map((row) => row[y]),
      width: 0.75 * slot,
      boxpoints: own.length > MOST_POINTS * distinct(own, x).length ? "outliers" : "all",
      pointpos: 0,
      jitter: 0.6,
      hoverinfo: "y+name",
      // The template serves the runs' points. Plotly itself labels the box's quartiles.
      ...("seed" in own[0] && {
        customdata: own.map(({ seed }) => plainText(String(seed))),
        hovertemplate: template(
          TRACE_NAME,
          field(yLabel ?? columnLabel(y), heightOf(y)),
          field("Seed", "customdata"),
        ),
      }),
      line: { color, width: 1.3 },
      fillcolor: `${color}22`,
      marker: { color, symbol, size: column ? 4 : 5 },
    };
  });
  return {
    data,
    layout: {
      ...onePanel(title, column, isGrouped ? names : []),
      xaxis: {
        ...AXIS,
        showgrid: false,
        automargin: true,
        range: [-0.6, places.length - 0.4],
        tickvals: [...places.keys()],
        ticktext: places.map((value) => plainText(tickLabel(x, value, rows))),
        title: axisTitle(axisLabel(x, rows), column),
      },
      yaxis: {
        ...AXIS,
        automargin: true,
        ...(logY && { type: "log", ...LOG_TICKS }),
        ...(y.endsWith("Ratio") && { tickformat: "~%" }),
        title: axisTitle(yLabel ?? columnLabel(y), column),
      },
    },
  };
}
