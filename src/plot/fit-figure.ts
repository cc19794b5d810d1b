import { checked } from "../base/warnings.js";
import type { FitResult } from "../study/fit.js";
import { AXIS, axisTitle, LOG_TICKS } from "./chart.js";
import { baseLayout, type Figure } from "./figure.js";
import { field, TRACE_NAME, template } from "./hover.js";
import { columnLabel } from "./labels.js";
import { COLORS } from "./styles.js";

const PANEL_GAP = 0.04;

/**
 * The error at every point that a fit tried, with a panel for each free key. A narrow valley means
 * that the targets pin the key tightly.
 */
export function fitFigure(
  { best, error, trials }: FitResult,
  options: { labels?: Readonly<Record<string, string>> } = {},
): Figure {
  const { labels = {} } = checked("fitFigure", options, ["labels"]);
  const keys = Object.keys(best);
  const share = (1 + PANEL_GAP) / keys.length;
  const figure: Figure = {
    data: [],
    layout: {
      ...baseLayout(Math.min(1000, 180 + 300 * keys.length), 350, undefined),
      margin: { l: 72, r: 16, t: 14, b: 82 },
      yaxis: {
        ...AXIS,
        ...(error > 0 && { type: "log", ...LOG_TICKS }),
        tickformat: "~%",
        title: axisTitle("Error", undefined),
      },
    },
  };
  keys.forEach((key, panel) => {
    const suffix = panel === 0 ? "" : panel + 1;
    const label = Object.hasOwn(labels, key) ? labels[key] : columnLabel(key);
    const dots = {
      type: "scatter",
      mode: "markers",
      xaxis: `x${suffix}`,
      showlegend: panel === 0,
      hovertemplate: template(TRACE_NAME, field(label, "x"), field("Error", "y:.1%")),
    };
    figure.data.push(
      {
        ...dots,
        name: "Tried",
        legendgroup: "Tried",
        x: trials.map((trial) => trial[key]),
        y: trials.map((trial) => trial.error),
        marker: { color: COLORS.blue, symbol: "circle-open", size: 7 },
      },
      {
        ...dots,
        name: "Best",
        legendgroup: "Best",
        x: [best[key]],
        y: [error],
        marker: { color: COLORS.vermilion, symbol: "star", size: 13 },
      },
    );
    figure.layout[`xaxis${suffix}`] = {
      ...AXIS,
      domain: [panel * share, Math.min(1, (panel + 1) * share - PANEL_GAP)],
      title: axisTitle(label, undefined),
    };
  });
  return figure;
}
