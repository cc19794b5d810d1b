import type { Figure } from "../../plot/figure.js";
import { releaseSliders } from "../../plot/slider.js";
import { button, element } from "./dom.js";
import { animate, draw } from "./plotly.js";

/** Below this scale the type is too small to read, so the figure scrolls instead. */
const LEAST_SCALE = 0.55;
const PANEL_WIDTH = 480;

type Part = Record<string, unknown>;

/** A figure of side-by-side panels, as one figure for each. They keep their common scale. */
function splitPanels(figure: Figure): Figure[] {
  const { data, layout } = figure;
  const suffixes = Object.keys(layout).flatMap((key) => /^xaxis(\d*)$/.exec(key)?.[1] ?? []);
  const sharesY =
    suffixes.length > 1 &&
    suffixes.every(
      (suffix) => suffix === "" || (layout[`yaxis${suffix}`] as Part)?.matches === "y",
    );
  if (!sharesY) return [figure];
  const rest = Object.fromEntries(Object.entries(layout).filter(([key]) => !/^[xy]axis/.test(key)));
  return suffixes.map((suffix) => {
    const own = (parts: unknown): Part[] =>
      ((parts ?? []) as Part[])
        .filter(({ xref }) => xref === `x${suffix} domain`)
        .map((part) => ({ ...part, xref: "x domain", yref: String(part.yref).replace(/\d+/, "") }));
    const xaxis = layout[`xaxis${suffix}`] as Part;
    const mine = data.filter((trace) => trace.xaxis === `x${suffix}`);
    // The other panels' values, unseen, stretch the axis as they did before.
    const others = data
      .filter((trace) => !mine.includes(trace))
      .map((trace) => ({
        ...trace,
        x: (trace.y as unknown[]).map(() => (mine[0].x as unknown[])[0]),
        opacity: 0,
        showlegend: false,
        hoverinfo: "skip",
        // A template would overrule that.
        hovertemplate: "",
      }));
    return {
      data: [...mine.map((trace) => ({ ...trace, showlegend: true })), ...others].map((trace) => ({
        ...trace,
        xaxis: "x",
        yaxis: "y",
      })),
      layout: {
        ...rest,
        width: PANEL_WIDTH,
        height: layout.height,
        xaxis: { ...xaxis, anchor: "y", domain: [0, 1] },
        yaxis: layout.yaxis,
        annotations: own(layout.annotations),
        shapes: own(layout.shapes),
      },
    };
  });
}

/** Plotly's own buttons for an animation cannot be reached by keyboard, so real ones take their place. */
function controlsOf({ layout }: Figure, plot: HTMLElement): HTMLElement | undefined {
  const menus = (layout.updatemenus ?? []) as { buttons?: Part[] }[];
  const buttons = menus.flatMap((menu) => menu.buttons ?? []);
  if (buttons.length === 0 || buttons.some(({ method }) => method !== "animate")) return undefined;
  layout.updatemenus = [];
  const controls = buttons.map(({ label, args }) =>
    button(String(label), () => animate(plot, args as unknown[])),
  );
  return Object.assign(element("div", ...controls), { className: "bar" });
}

/** Draws a figure so that it fits its frame: scaled down, and on a phone with its panels one above another. */
export async function drawToFit(frame: HTMLElement, figure: Figure): Promise<void> {
  const room = frame.clientWidth;
  figure.layout ??= { width: room, height: 450 };
  const isCramped = room < LEAST_SCALE * figure.layout.width;
  frame.replaceChildren();
  // Plotly writes into what it is given.
  for (const part of (isCramped ? splitPanels(figure) : [figure]).map((one) =>
    structuredClone(one),
  )) {
    const { width = room, height = 450 } = part.layout;
    const scale = Math.max(LEAST_SCALE, Math.min(1, room / width));
    const box = frame.appendChild(document.createElement("div"));
    box.style.cssText = `width:${Math.floor(scale * width)}px;height:${scale * height}px;overflow:hidden`;
    const plot = box.appendChild(document.createElement("div"));
    plot.style.cssText = `width:${width}px;height:${height}px;transform-origin:0 0`;
    // On a phone, a drag must scroll the page and not zoom the figure.
    if (scale < 1) part.layout.dragmode = false;
    Object.assign(box, { role: "img", ariaLabel: frame.ariaLabel });
    const controls = controlsOf(part, plot);
    await draw(plot, part);
    releaseSliders(plot);
    plot.style.transform = `scale(${scale})`;
    if (controls) frame.append(controls);
  }
}
