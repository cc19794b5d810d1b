import type { Figure } from "../../plot/figure.js";
import { releaseSliders } from "../../plot/slider.js";
import { button, element } from "./dom.js";
import { narrowed } from "./narrow/index.js";
import { animate, draw } from "./plotly.js";

/** Plotly's own buttons for an animation cannot be reached by keyboard, so real ones take their place. */
function controlsOf({ layout }: Figure, plot: HTMLElement): HTMLElement | undefined {
  const menus = (layout.updatemenus ?? []) as { buttons?: Record<string, unknown>[] }[];
  const buttons = menus.flatMap((menu) => menu.buttons ?? []);
  if (buttons.length === 0 || buttons.some(({ method }) => method !== "animate")) return undefined;
  layout.updatemenus = [];
  const controls = buttons.map(({ label, args }) =>
    button(String(label), () => animate(plot, args as unknown[])),
  );
  return Object.assign(element("div", ...controls), { className: "bar" });
}

/** Plotly's own, for a figure that gives none. */
const SIZE = { width: 700, height: 450 };

/** Draws a figure no wider than its frame. One that could not then be read scrolls instead. */
export async function drawToFit(frame: HTMLElement, figure: Figure): Promise<void> {
  const room = frame.clientWidth;
  const sized: Figure = { ...figure, layout: { ...SIZE, ...figure.layout } };
  // Plotly writes into what it is given.
  const parts = room < sized.layout.width ? narrowed(sized, room) : [structuredClone(sized)];
  frame.replaceChildren();
  for (const part of parts) {
    // A finger must scroll the page, and not zoom the figure.
    if (matchMedia("(pointer: coarse)").matches) part.layout.dragmode = false;
    const plot = Object.assign(element("div"), { role: "img", ariaLabel: frame.ariaLabel });
    plot.style.cssText = `width:${part.layout.width}px;height:${part.layout.height}px`;
    frame.append(plot, controlsOf(part, plot) ?? "");
    await draw(plot, part);
    releaseSliders(plot);
  }
}
