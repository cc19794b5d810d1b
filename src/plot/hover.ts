// What a live figure says when it is pointed at. A template holds what a trace's points share, and
// `customdata` one string for each point, since a notebook gives each number of a list its own line.
import { formatNumber } from "../analysis/format.js";
import type { Estimate } from "../analysis/student.js";
import type { Row } from "../analysis/table.js";
import { log10 } from "../base/math.js";
import { plainText } from "./figure.js";

const MOST_DECIMALS = 12;

/** Read from the trace, so that it follows a user who renames the trace. */
export const TRACE_NAME = "<b>%{fullData.name}</b>";

/** Users' text in a template, where Plotly would also read "%{x}". */
export const literal = (text: string): string => plainText(text).replaceAll("%{", "&#37;{");

/** A line such as "Cache size (items): 20". The field is one of Plotly's, such as "x" or "y:.1%". */
export const field = (label: string, name: string): string => `${literal(label)}: %{${name}}`;

/** The field for a metric on the vertical axis, whose own format would give a ratio eight digits. */
export const heightOf = (metric: string): string => (metric.endsWith("Ratio") ? "y:.2~%" : "y");

/** The empty <extra> drops Plotly's second box, which would cut a long name short. */
export const template = (...lines: readonly string[]): string =>
  `${lines.join("<br>")}<extra></extra>`;

/** A metric's mean, its interval and its number of seeds. The interval's width sets the digits. */
export function estimateText(
  { mean, low, high, n }: Estimate,
  metric: string,
  rows: readonly Row[],
): string {
  if (mean === null) return "";
  const [scale, unit] = metric.endsWith("Ratio") ? [100, "%"] : [1, ""];
  const reach = scale * ((high ?? mean) - mean);
  const decimals = Math.min(MOST_DECIMALS, Math.max(0, 1 - Math.floor(log10(reach))));
  const written = (value: number): string =>
    (reach > 0 ? (scale * value).toFixed(decimals) : formatNumber(scale * value, 4)) + unit;
  const hasSeeds = "seed" in rows[0];
  // A table without seeds, such as a formula's values, holds no sample.
  if (low === null || high === null) return written(mean) + (hasSeeds ? "<br>1 seed" : "");
  const sample = `Mean of ${n} ${hasSeeds ? "seeds" : "rows"}`;
  return `${written(mean)}<br>95% interval: ${written(low)} to ${written(high)}<br>${sample}`;
}
