import { groupRows, numbersIn, requireColumns, type Table, toRows } from "../analysis/table.js";
import { InputError, quote } from "../base/errors.js";
import { log10 } from "../base/math.js";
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
import { field, TRACE_NAME, template } from "./hover.js";
import { columnLabel, valueLabel } from "./labels.js";
import { stylesFor } from "./styles.js";

export interface DistributionFigureOptions {
  /** The column of numbers. */
  x: string;
  /** The column that tells the curves apart. */
  by?: string;
  title?: string;
  xLabel?: string;
  /** Values of 0 or less have no place on it. They still count, so a curve starts at their share. */
  logX?: boolean;
  /** Sizes it for a journal. */
  column?: Column;
}

/** Steps lower than one part in this many are joined. Nobody could see them, and files stay small. */
const MOST_STEPS = 2000;
/** Room at each end of the axis, so that the frame hides no step. */
const PADDING = 0.03;

function scaleOf(least: number, most: number, logX: boolean): object {
  const [from, to] = logX ? [log10(least), log10(most)] : [least, most];
  const room = PADDING * (to - from);
  const range = room > 0 ? { range: [from - room, to + room] } : {};
  if (!logX) return range;
  // The more powers of ten it spans, the fewer labels each has room for.
  const ticks = to - from > 2 ? { dtick: 1 } : to - from > 1 ? LOG_TICKS : { nticks: 6 };
  return { type: "log", minorloglabels: "complete", ...ticks, ...range };
}

/** The corners of the staircase: the share of the values that are at most x. */
function staircase(values: readonly number[], logX: boolean): { x: number[]; y: number[] } {
  const sorted = Float64Array.from(values).sort();
  const hidden = logX ? values.filter((value) => value <= 0).length : 0;
  if (hidden === sorted.length) return { x: [], y: [] };
  const [x, counts] = [[sorted[hidden]], [hidden]];
  for (let count = hidden + 1; count <= sorted.length; count++) {
    if (sorted[count] === sorted[count - 1]) continue;
    const rise = count - counts[counts.length - 1];
    if (count < sorted.length && rise * MOST_STEPS < sorted.length) continue;
    x.push(sorted[count - 1]);
    counts.push(count);
  }
  return { x, y: counts.map((count) => count / sorted.length) };
}

/**
 * The empirical cumulative distribution (CDF) of a column, with a curve for each value of `by`.
 *
 * @example distributionFigure(logRun({ duration: 600 }).requests, { x: "delay", by: "outcome", logX: true })
 */
export function distributionFigure(
  table: Table | readonly object[],
  options: DistributionFigureOptions,
): Figure {
  const { x, by, title, xLabel, logX, column } = checked("distributionFigure", options, [
    "x",
    "by",
    "title",
    "xLabel",
    "logX",
    "column",
  ]);
  const rows = toRows(table as Table);
  requireNamed({ x });
  requireColumns(rows, x, by);
  refusePooling(rows, [by], 'Show it with "by", or keep');
  const shown = requireNumbers(rows, x).filter((number) => !logX || number > 0);
  if (shown.length === 0)
    throw new InputError(`logX needs values above 0, but column ${quote(x)} has none.`);
  const least = shown.reduce((a, b) => Math.min(a, b));
  const most = shown.reduce((a, b) => Math.max(a, b));

  const groups = groupRows(rows, by ? [by] : []).filter((group) => numbersIn(group, x).length > 0);
  const styles = stylesFor(groups.map(([row]) => (by ? String(row[by]) : "")));
  const label = xLabel ?? (x === "delay" ? "Delay (s)" : columnLabel(x));
  const names = groups.map(([row]) => (by ? valueLabel(by, row[by]) : label));
  const data = groups.map((group, index) => {
    const steps = staircase(numbersIn(group, x), Boolean(logX));
    // Every curve spans the axis, so that one whose values are all too small for it still shows.
    return {
      type: "scatter",
      mode: "lines",
      name: plainText(names[index]),
      x: [least, ...steps.x, most],
      y: [steps.y[0] ?? 1, ...steps.y, 1],
      line: { color: styles[index].color, dash: styles[index].dash, width: 1.6, shape: "hv" },
      hovertemplate: template(
        ...(by ? [TRACE_NAME] : []),
        field(label, "x"),
        field("Cumulative share", "y:.1%"),
      ),
    };
  });
  return {
    data,
    layout: {
      ...onePanel(title, column, by ? names : []),
      xaxis: {
        ...AXIS,
        ...scaleOf(least, most, Boolean(logX)),
        ...(x.endsWith("Ratio") && { tickformat: "~%" }),
        title: axisTitle(label, column),
      },
      yaxis: {
        ...AXIS,
        range: [-0.02, 1.02],
        tickformat: "~%",
        automargin: true,
        title: axisTitle("Cumulative share", column),
      },
    },
  };
}
