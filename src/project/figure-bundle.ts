import { exportable, needsBrowser } from "../plot/exportable.js";
import type { PlotlyFigure } from "../plot/figure.js";
import { inNotebook } from "./display.js";
import { type Bundle, PLOTLY } from "./screen.js";

/** The SVG stands in where a viewer has no Plotly, and the PNG where it does not yet trust the notebook. */
export async function figureBundle(figure: PlotlyFigure): Promise<Bundle> {
  if (!inNotebook())
    return { "text/plain": "A figure. Outside a notebook, write it to files with save()." };
  if (needsBrowser(figure))
    return {
      [PLOTLY]: figure,
      "text/plain": "A figure that only a viewer with Plotly can draw.",
    };
  const sized = exportable(figure);
  const { toSvg } = await import("../plot/svg.js");
  const { toPng } = await import("../plot/export.js");
  const { playerHtml } = await import("../plot/player.js");
  return {
    [PLOTLY]: figure,
    ...(sized.frames?.length && { "text/html": await playerHtml(sized) }),
    "image/svg+xml": await toSvg(figure),
    "image/png": (await toPng(figure, 1)).toString("base64"),
    "text/plain": "Figure",
  };
}
