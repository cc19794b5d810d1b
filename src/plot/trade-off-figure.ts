import { type Estimate, estimateMean } from "../analysis/student.js";
import { groupRows, numbersIn, requireColumns, type Table, toRows } from "../analysis/table.js";
import { checked } from "../base/warnings.js";
import {
  AXIS,
  axisTitle,
  type Column,
  errorBars,
  LOG_TICKS,
  legendHeight,
  marker,
  pageSize,
  refusePooling,
} from "./chart.js";
import { baseLayout, type Figure, plainText } from "./figure.js";
import { estimateText, field, TRACE_NAME, template } from "./hover.js";
import { columnLabel, valueLabel } from "./labels.js";
import { stylesFor } from "./styles.js";

export interface TradeOffFigureOptions {
  /** Two metrics. */
  x: string;
  y: string;
  /** The column that tells the points apart. */
  by: string;
  title?: string;
  logX?: boolean;
  /** Sizes it for a journal. */
  column?: Column;
}

/**
 * One metric against another: a point for each value of `by`, with 95% intervals both ways.
 *
 * @example tradeOffFigure(runs, { x: "overhead", y: "hitRatio", by: "scheme" })
 */
export function tradeOffFigure(table: Table, options: TradeOffFigureOptions): Figure {
  const { x, y, by, title, logX, column } = checked("tradeOffFigure", options, [
    "x",
    "y",
    "by",
    "title",
    "logX",
    "column",
  ]);
  const rows = toRows(table);
  requireColumns(rows, x, y, by);
  refusePooling(rows, [by]);
  const groups = groupRows(rows, [by]);
  const styles = stylesFor(groups.map((group) => String(group[0][by])));
  const data = groups.map((group, index) => {
    const [across, up] = [x, y].map((metric): Estimate => estimateMean(numbersIn(group, metric)));
    return {
      type: "scatter",
      mode: "markers",
      name: plainText(valueLabel(by, group[0][by])),
      x: [across.mean],
      y: [up.mean],
      marker: { ...marker(styles[index]), size: 11 },
      error_x: errorBars([across], styles[index]),
      error_y: errorBars([up], styles[index]),
      customdata: [[estimateText(across, x, rows), estimateText(up, y, rows)]],
      hovertemplate: template(
        TRACE_NAME,
        field(columnLabel(x), "customdata[0]"),
        "",
        field(columnLabel(y), "customdata[1]"),
      ),
    };
  });
  const { width, fontSize } = pageSize(column, 680);
  const below = legendHeight(
    data.map(({ name }) => name),
    width,
    fontSize,
  );
  const t = title ? 40 : 14;
  const frame =
    column === "single"
      ? {
          ...baseLayout(width, 260 + t + below, title, fontSize),
          margin: { l: 58, r: 16, t, b: 52 + below },
        }
      : {
          ...baseLayout(width, Math.max(400, 100 + 21 * groups.length), title, fontSize),
          margin: { l: 72, r: 150, t, b: 56 },
          legend: { x: 1.02, y: 1 },
        };
  return {
    data,
    layout: {
      ...frame,
      xaxis: {
        ...AXIS,
        title: axisTitle(columnLabel(x), column),
        ...(logX && { type: "log", ...LOG_TICKS }),
      },
      yaxis: { ...AXIS, title: axisTitle(columnLabel(y), column), automargin: true },
    },
  };
}
