import { formatNumber, milliseconds } from "../analysis/format.js";
import { estimateMean } from "../analysis/student.js";
import {
  distinct,
  groupRows,
  numbersIn,
  type Row,
  requireColumns,
  type Table,
  toRows,
} from "../analysis/table.js";
import { InputError, quote } from "../base/errors.js";
import { checked } from "../base/warnings.js";
import { AXIS, axisTitle, type Column, legendHeight, pageSize, refusePooling } from "./chart.js";
import { baseLayout, type Figure, INK, plainText } from "./figure.js";
import { estimateText, field, TRACE_NAME, template } from "./hover.js";
import { columnLabel, isDelay, valueLabel } from "./labels.js";
import { COLORS } from "./styles.js";

export interface BarFigureOptions {
  /** The column that gives each bar, or each group of bars, its name. */
  of: string;
  /** A panel for each. */
  metrics: readonly string[];
  /** The column that tells the bars of a group apart. */
  by?: string;
  /** Puts the largest value of this metric first. */
  sortBy?: string;
  title?: string;
  /** Sizes it for a journal. In a single column, panels stand one above another. */
  column?: Column;
}

const BAR_HEIGHT = 20;
const PANEL_GAP = 0.05;
const STACK_GAP = 56;
/** Patterns tell the bars apart without the colour. */
const FILLS = [
  { color: COLORS.blue, pattern: "" },
  { color: COLORS.vermilion, pattern: "/" },
  { color: COLORS.green, pattern: "." },
  { color: COLORS.indigo, pattern: "\\" },
  { color: COLORS.grey, pattern: "x" },
];

/** Labels stand to the right of their bars, or of zero, so that side needs room even if all bars point left. */
function rangeFor(ends: readonly number[], column: Column | undefined): number[] {
  const [least, most] = [Math.min(0, ...ends), Math.max(0, ...ends)];
  return [1.05 * least, (column ? 1.35 : 1.22) * most - 0.2 * least || 1];
}

function labelOf(metric: string, mean: number): string {
  if (metric.endsWith("Ratio")) return `${Math.round(100 * mean)}%`;
  return isDelay(metric) ? milliseconds(mean) : formatNumber(mean, 2);
}

/**
 * Means over the seeds as labelled bars, with their 95% intervals.
 *
 * @example barFigure(runs, { of: "scheme", metrics: ["hitRatio", "meanDelay"], sortBy: "hitRatio" })
 */
export function barFigure(table: Table, options: BarFigureOptions): Figure {
  const { of, metrics, by, sortBy, title, column } = checked("barFigure", options, [
    "of",
    "metrics",
    "by",
    "sortBy",
    "title",
    "column",
  ]);
  const rows = toRows(table);
  if (!Array.isArray(metrics) || metrics.length === 0)
    throw new InputError(`metrics must list one or more columns, not ${quote(metrics)}.`);
  requireColumns(rows, of, by, sortBy, ...metrics);
  refusePooling(rows, [of, by]);
  const meanIn = (group: readonly Row[], metric: string): number =>
    estimateMean(numbersIn(group, metric)).mean ?? 0;
  const groups = groupRows(rows, [of]);
  if (sortBy) groups.sort((a, b) => meanIn(b, sortBy) - meanIn(a, sortBy));
  const series = by ? distinct(rows, by) : [null];
  const names = groups.map((group) => plainText(valueLabel(of, group[0][of])));
  const page = pageSize(column, Math.min(1000, 180 + 320 * metrics.length));
  const legend = by ? series.map((value) => valueLabel(by, value)) : [];
  const legendRoom = column ? legendHeight(legend, page.width, page.fontSize) : 30;
  const margin = {
    l: 24 + 7 * Math.max(...names.map(({ length }) => length)),
    r: 16,
    t: title ? 40 : 14,
    b: 52 + (by ? legendRoom : 0),
  };
  const stack = column === "single" ? metrics.length : 1;
  const panelHeight = Math.max(
    column ? 60 : 120,
    BAR_HEIGHT * groups.length * (series.length + (by ? 0.8 : 0.2)),
  );
  const plotHeight = stack * (panelHeight + STACK_GAP) - STACK_GAP;
  const height = margin.t + margin.b + plotHeight;
  const figure: Figure = {
    data: [],
    layout: {
      ...baseLayout(page.width, Math.round(height), title, page.fontSize),
      margin,
      showlegend: by !== undefined,
      barmode: "overlay",
      yaxis: {
        ...AXIS,
        showgrid: false,
        ticks: "",
        range: [groups.length - 0.5, -0.5],
        tickvals: [...groups.keys()],
        ticktext: names,
      },
    },
  };
  const [labels, width] = [[] as object[], 0.8 / series.length];
  metrics.forEach((metric, panel) => {
    const axis = `x${panel === 0 ? "" : panel + 1}`;
    const ownY = stack > 1 ? axis.replace("x", "y") : undefined;
    const ends = series.flatMap((value, index) => {
      const points = groups.map((group) =>
        estimateMean(numbersIn(by ? group.filter((row) => row[by] === value) : group, metric)),
      );
      const y = groups.map((_, row) => row - 0.4 + width * (index + 0.5));
      const { color, pattern } = FILLS[index % FILLS.length];
      figure.data.push({
        type: "bar",
        orientation: "h",
        name: plainText(by ? valueLabel(by, value) : columnLabel(metric)),
        legendgroup: String(index),
        showlegend: panel === 0,
        xaxis: axis,
        ...(ownY && { yaxis: ownY }),
        x: points.map(({ mean }) => mean),
        y,
        width: 0.9 * width,
        marker: {
          color,
          ...(pattern && {
            pattern: { shape: pattern, fillmode: "overlay", fgcolor: "white", size: 6 },
          }),
        },
        error_x: {
          type: "data",
          array: points.map(({ mean, high }) => Number(high ?? mean) - Number(mean)),
          color: INK,
          thickness: 1,
          width: 0,
        },
        customdata: points.map((point, row) => [names[row], estimateText(point, metric, rows)]),
        hovertemplate: template(
          "<b>%{customdata[0]}</b>",
          ...(by ? [TRACE_NAME] : []),
          field(columnLabel(metric), "customdata[1]"),
        ),
      });
      return points.flatMap(({ mean, low, high }, row) => {
        if (mean === null) return [];
        const x = Math.max(0, high ?? mean);
        labels.push({
          // A live figure hides a label with the legend group that it is named after.
          name: String(index),
          text: labelOf(metric, mean),
          x,
          y: y[row],
          xref: axis,
          ...(ownY && { yref: ownY }),
          xanchor: "left",
          showarrow: false,
          font: { size: column ? page.fontSize : 11 },
        });
        return [x, low ?? mean];
      });
    });
    const share = (1 + PANEL_GAP) / metrics.length;
    figure.layout[axis.replace("x", "xaxis")] = {
      ...AXIS,
      zeroline: true,
      domain: [panel * share, Math.min(1, (panel + 1) * share - PANEL_GAP)],
      range: rangeFor(ends, column),
      title: axisTitle(columnLabel(metric), column),
      ...(metric.endsWith("Ratio") && { tickformat: ".0%" }),
      ...(ownY && { domain: [0, 1], anchor: ownY }),
    };
    if (ownY === undefined) return;
    const bottom = (stack - 1 - panel) * (panelHeight + STACK_GAP);
    figure.layout[ownY.replace("y", "yaxis")] = {
      ...(figure.layout.yaxis as object),
      anchor: axis,
      domain: [bottom / plotHeight, Math.min(1, (bottom + panelHeight) / plotHeight)],
    };
  });
  figure.layout.annotations = labels;
  return figure;
}
