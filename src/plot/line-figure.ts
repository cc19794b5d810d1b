import { sum } from "simple-statistics";
import { estimateMean } from "../analysis/student.js";
import {
  amountOf,
  type Cell,
  distinct,
  groupRows,
  numbersIn,
  type Row,
  requireColumns,
  type Table,
  toRows,
} from "../analysis/table.js";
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
import { baseLayout, type Figure, INK, plainText } from "./figure.js";
import { estimateText, field, heightOf, TRACE_NAME, template } from "./hover.js";
import { axisLabel, columnLabel, isSize, sizeUnit, valueLabel } from "./labels.js";
import { type Style, stylesFor } from "./styles.js";

export interface LineFigureOptions {
  x: string;
  y: string;
  /** The column that tells the lines apart. */
  by?: string;
  /** The column that tells side-by-side panels apart. By default `reading`, where it varies. */
  panels?: string;
  title?: string;
  xLabel?: string;
  yLabel?: string;
  logX?: boolean;
  logY?: boolean;
  /** Draws a horizontal line, such as a speed-up of 1. */
  reference?: number;
  /** Published values, marked by crosses in every panel. Its columns are named as the runs' are. */
  published?: Table;
  /** Gives each panel a vertical scale of its own. */
  ownScales?: boolean;
  /** Sizes it for a journal. In a single column, panels stand one above another. */
  column?: Column;
}

const PANEL_GAP = 0.04;
/** With room for each panel's own tick labels. */
const SCALED_PANEL_GAP = 0.07;
/** Among three readings, "as written" is this much wider than each of the others. */
const FIRST_READING_WIDTH = 1.6;
const SCREEN_HEIGHT = 250;
const PRINTED_HEIGHT = 180;
const STACK_GAP = 72;
/** A curve with more points than this is a function, and markers would only crowd it. */
const MOST_MARKERS = 12;
const PUBLISHED = "Published";

/**
 * Means over the seeds with their 95% Student-t intervals, one line for each value of `by`.
 *
 * @example lineFigure(runs, { x: "cacheSize", y: "hitRatio", by: "scheme" })
 */
export function lineFigure(table: Table, options: LineFigureOptions): Figure {
  const { x, y, by, title } = checked("lineFigure", options, [
    "x",
    "y",
    "by",
    "panels",
    "title",
    "xLabel",
    "yLabel",
    "logX",
    "logY",
    "reference",
    "published",
    "ownScales",
    "column",
  ]);
  const rows = toRows(table);
  requireColumns(rows, x, y, by, options.panels);
  const splitsByReading =
    x !== "reading" && by !== "reading" && distinct(rows, "reading").length > 1;
  const panels = options.panels ?? (splitsByReading ? "reading" : undefined);
  refusePooling(rows, [x, by, panels]);

  const series = by ? distinct(rows, by) : [null];
  const styles = stylesFor(series.map(String));
  const groups = groupRows(rows, panels ? [panels] : []);
  const top = 14 + (title ? 26 : 0) + (panels ? 20 : 0);
  const { width, fontSize } = pageSize(options.column, Math.min(1000, 220 + 300 * groups.length));
  const stack = options.column === "single" ? groups.length : 1;
  const plotHeight =
    stack * (options.column ? PRINTED_HEIGHT : SCREEN_HEIGHT) + (stack - 1) * STACK_GAP;
  const names = series.map((value) => (by ? valueLabel(by, value) : columnLabel(y)));
  const published = options.published ? toRows(options.published) : [];
  if (published.length > 0) requireColumns(published, x, y, by);
  const entries = published.length > 0 ? [...names, PUBLISHED] : names;
  const hasLegend = by !== undefined || published.length > 0;
  const bottom = 52 + (hasLegend ? legendHeight(entries, width, fontSize) : 0);
  const leads = panels === "reading" && groups.length > 2 && groups[0][0].reading === "stated";
  const widths = groups.map((_, panel) => (leads && panel === 0 ? FIRST_READING_WIDTH : 1));
  const figure: Figure = {
    data: [],
    layout: {
      ...baseLayout(width, plotHeight + top + bottom, title, fontSize),
      margin: { l: options.column ? 58 : 72, r: 16, t: top, b: bottom },
      showlegend: hasLegend,
    },
  };

  const yLabel = options.yLabel ?? columnLabel(y);
  const listed = new Set<number>();
  const headings = groups.map((panelRows, panel) => {
    const suffix = panel === 0 ? "" : String(panel + 1);
    const numeric = isNumericAxis(panelRows, x);
    const across = field(options.xLabel ?? axisLabel(x, panelRows), "x");
    series.forEach((value, index) => {
      const own = by ? panelRows.filter((row) => row[by] === value) : panelRows;
      if (own.length === 0) return;
      const name = plainText(names[index]);
      const placing = {
        xaxis: `x${suffix}`,
        yaxis: `y${suffix}`,
        legendgroup: name,
        showlegend: !listed.has(index),
      };
      figure.data.push({
        ...trace(own, options, numeric, styles[index]),
        ...placing,
        name,
        hovertemplate: template(...(by ? [TRACE_NAME] : []), across, field(yLabel, "customdata")),
      });
      listed.add(index);
    });
    if (published.length > 0) {
      const colours = published.map(
        (row) => styles[by ? series.indexOf(row[by]) : 0]?.color ?? INK,
      );
      figure.data.push({
        ...crosses(published, options, numeric, colours),
        xaxis: `x${suffix}`,
        yaxis: `y${suffix}`,
        customdata: published.map((row) => (by ? plainText(valueLabel(by, row[by])) : "")),
        hovertemplate: template(`${TRACE_NAME} %{customdata}`, across, field(yLabel, heightOf(y))),
      });
    }
    Object.assign(figure.layout, panelAxes(panelRows, options, numeric, panel, widths));
    const text = panels ? plainText(valueLabel(panels, panelRows[0][panels])) : "";
    return {
      text,
      xref: `x${suffix} domain`,
      yref: `y${suffix} domain`,
      x: 0.5,
      y: 1,
      yanchor: "bottom",
      showarrow: false,
    };
  });
  if (published.length > 0)
    figure.data.push({
      ...crosses([], options, true, INK),
      x: [null],
      y: [null],
      showlegend: true,
    });
  if (panels) figure.layout.annotations = headings;
  if (options.reference !== undefined) {
    const level = { y0: options.reference, y1: options.reference, line: { color: INK, width: 1 } };
    figure.layout.shapes = headings.map(({ xref, yref }) => ({
      type: "line",
      xref,
      yref: yref.split(" ")[0],
      x0: 0,
      x1: 1,
      ...level,
    }));
  }
  return figure;
}

function isNumericAxis(rows: readonly Row[], x: string): boolean {
  if (isSize(x) && sizeUnit(x, rows) === undefined) return false;
  return rows.every((row) => Number.isFinite(amountOf(row[x])));
}

function placeOf(x: string, cell: Cell, numeric: boolean): number | string {
  if (numeric) return amountOf(cell);
  return plainText(
    typeof cell === "string" && !isSize(x) ? valueLabel(x, cell) : String(cell ?? "none"),
  );
}

function crosses(
  rows: readonly Row[],
  { x, y }: LineFigureOptions,
  numeric: boolean,
  color: string | string[],
): object {
  return {
    type: "scatter",
    mode: "markers",
    name: PUBLISHED,
    legendgroup: PUBLISHED,
    showlegend: false,
    x: rows.map((row) => placeOf(x, row[x], numeric)),
    y: rows.map((row) => row[y]),
    marker: { symbol: "x-thin", size: 11, color, line: { color, width: 2.4 } },
  };
}

function trace(
  rows: readonly Row[],
  { x, y }: LineFigureOptions,
  numeric: boolean,
  style: Style,
): object {
  const points = groupRows(rows, [x]).map((group) => ({
    at: placeOf(x, group[0][x], numeric),
    ...estimateMean(numbersIn(group, y)),
  }));
  if (numeric) points.sort((a, b) => Number(a.at) - Number(b.at));
  const { color, dash } = style;
  const isOrdered = numeric || rows.some((row) => Number.isFinite(amountOf(row[x])));
  const lines = points.length > MOST_MARKERS ? "lines" : "lines+markers";
  return {
    type: "scatter",
    mode: isOrdered ? lines : "markers",
    x: points.map(({ at }) => at),
    y: points.map(({ mean }) => mean),
    line: { color, dash, width: 1.6 },
    marker: marker(style),
    error_y: errorBars(points, style),
    customdata: points.map((point) => estimateText(point, y, rows)),
  };
}

/** Whether there is room for a label at each swept value. */
function ticksFit(ticks: readonly number[], isNarrow: boolean): boolean {
  const letters = ticks.map((tick) => String(tick).length);
  return ticks.length <= 8 && Math.max(...letters) < 8 && (!isNarrow || sum(letters) <= 21);
}

function panelAxes(
  rows: readonly Row[],
  options: LineFigureOptions,
  numeric: boolean,
  panel: number,
  widths: readonly number[],
): object {
  const { x, y, logX, logY, ownScales } = options;
  const count = widths.length;
  const suffix = panel === 0 ? "" : String(panel + 1);
  const isStacked = options.column === "single";
  const gap = isStacked
    ? STACK_GAP / (count * (PRINTED_HEIGHT + STACK_GAP) - STACK_GAP)
    : ownScales
      ? SCALED_PANEL_GAP
      : PANEL_GAP;
  const shares = isStacked ? widths.map(() => 1) : widths;
  const edge = (place: number): number => ((1 + gap) * sum(shares.slice(0, place))) / sum(shares);
  const span = (place: number): number[] => [edge(place), Math.min(1, edge(place + 1) - gap)];
  const ticks = distinct(rows, x).map(amountOf);
  const scale = logX ? "log" : "linear";
  return {
    [`xaxis${suffix}`]: {
      ...AXIS,
      anchor: `y${suffix}`,
      domain: isStacked ? [0, 1] : span(panel),
      type: numeric ? scale : "category",
      showgrid: false,
      automargin: !numeric,
      title: axisTitle(options.xLabel ?? axisLabel(x, rows), options.column),
      ...(numeric && ticksFit(ticks, count > 2 && !isStacked) && { tickvals: ticks }),
    },
    [`yaxis${suffix}`]: {
      ...AXIS,
      anchor: `x${suffix}`,
      domain: isStacked ? span(count - 1 - panel) : [0, 1],
      ...(panel > 0 && !ownScales && { matches: "y" }),
      type: logY ? "log" : "linear",
      ...(logY && LOG_TICKS),
      ...(y.endsWith("Ratio") && { tickformat: "~%" }),
      ...(panel === 0 || isStacked
        ? {
            automargin: true,
            title: axisTitle(options.yLabel ?? columnLabel(y), options.column),
          }
        : !ownScales && { showticklabels: false, ticks: "" }),
    },
  };
}
