import { exportable, needsBrowser } from "../plot/exportable.js";
import type { PlotlyFigure } from "../plot/figure.js";
import { plainFigure } from "../plot/plain-figure.js";
import { inNotebook } from "./display.js";
import { type Bundle, PLOTLY } from "./screen.js";

/** The SVG stands in where a viewer has no Plotly, and the PNG where it does not yet trust the notebook. */
export async function figureBundle(written: PlotlyFigure): Promise<Bundle> {
  if (!inNotebook())
    return { "text/plain": "A figure. Outside a notebook, write it to files with save()." };
  const figure = plainFigure(written);
  if (needsBrowser(figure))
    return {
      [PLOTLY]: figure,
      "text/plain":
        "A figure with no still picture. To see it under `coopcache lab`, run the cell or trust the notebook.",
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
