/** A Plotly figure. Both parts are plain Plotly JSON, free to edit before it is shown or saved. */
export interface Figure {
  data: Record<string, unknown>[];
  layout: { width: number; height: number } & Record<string, unknown>;
  /** The pictures of an animation. */
  frames?: { name: string; data: Record<string, unknown>[] }[];
}

export function isFigure(value: unknown): value is Figure {
  return (
    Array.isArray((value as Figure | undefined)?.data) &&
    typeof (value as Figure).layout === "object"
  );
}

/** Plotly reads a few HTML tags in its labels. Users' text must stay text. */
export function plainText(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export const INK = "#222222";

/** What all our figures share. The font ships with the package, so exports look alike everywhere. */
export function baseLayout(
  width: number,
  height: number,
  title: string | undefined,
  fontSize = 12,
): Figure["layout"] {
  return {
    width,
    height,
    font: { family: "DejaVu Sans, Verdana, sans-serif", size: fontSize, color: INK },
    paper_bgcolor: "white",
    plot_bgcolor: "white",
    legend: {
      orientation: "h",
      x: 0.5,
      xanchor: "center",
      yref: "container",
      y: 0.005,
      yanchor: "bottom",
      itemwidth: 40,
      tracegroupgap: 0,
    },
    ...(title && {
      title: {
        text: plainText(title),
        font: { size: fontSize + 2 },
        x: 0.5,
        y: 1,
        yanchor: "top",
        pad: { t: 10 },
      },
    }),
  };
}
