// Finds a figure's panels, and stands them one above another.
import type { Figure } from "../../../plot/figure.js";
import type { Axis, Note, Titled } from "./axes.js";

export type Layout = Figure["layout"] &
  Titled & { margin?: Record<string, number>; annotations?: Note[] };

/** A pair of axes, by the names that traces know them by, such as "x2". */
export interface Panel {
  readonly x: string;
  y: string;
}

const FLAT = /^(scatter|scattergl|bar|box|violin|heatmap|histogram)$/;

const keyOf = (name: string): string => name.replace(/^[xy]/, "$&axis");

export function axisOf({ layout }: Figure, name: string): Axis {
  layout[keyOf(name)] ??= {};
  return layout[keyOf(name)] as Axis;
}

export const shareOf = ({ domain = [0, 1] }: Axis): number => domain[1] - domain[0];

export const tracesOn = ({ data }: Figure, { x }: Panel): Figure["data"] =>
  data.filter(({ xaxis = "x" }) => xaxis === x);

export const notesOn = ({ layout }: Figure, { x }: Panel): Note[] =>
  ((layout as Layout).annotations ?? []).filter(({ xref = "x" }) => xref === x);

/** None unless they stand in one row, each with two axes. */
export function panelsOf(figure: Figure): Panel[] {
  const { data, layout } = figure;
  if (layout.grid || !data.every(({ type = "scatter" }) => FLAT.test(String(type)))) return [];
  const pairs = new Set(data.map(({ xaxis = "x", yaxis = "y" }) => `${xaxis} ${yaxis}`));
  const panels = [...pairs].sort().map((pair) => pair.split(" "));
  const isRow =
    new Set(panels.map(([x]) => x)).size === panels.length &&
    panels.every(([x, y]) => !axisOf(figure, x).overlaying && shareOf(axisOf(figure, y)) === 1);
  return isRow ? panels.map(([x, y]) => ({ x, y })) : [];
}

/** Gives a panel the whole width, and a side of its own. A scale that it shared stays shared. */
export function standAlone(figure: Figure, panel: Panel, first: Panel): void {
  const model = axisOf(figure, first.y);
  if (panel !== first && panel.y === first.y) {
    panel.y = panel.x.replace("x", "y");
    figure.layout[keyOf(panel.y)] = { ...structuredClone(model), matches: first.y };
    for (const trace of tracesOn(figure, panel)) trace.yaxis = panel.y;
    for (const note of notesOn(figure, panel)) note.yref = panel.y;
  }
  const side = axisOf(figure, panel.y);
  const { title, ticks, showticklabels } = model;
  side.title ??= structuredClone(title);
  Object.assign(side, { ticks, showticklabels, anchor: panel.x });
  Object.assign(axisOf(figure, panel.x), { domain: [0, 1], anchor: panel.y });
}

/** Puts the panels one under another, with these gaps between. Returns their whole height. */
export function stack(figure: Figure, panels: Panel[], each: number, gaps: number[]): number {
  const height = gaps.reduce((sum, gap) => sum + gap + each, each);
  let top = height;
  for (const [index, { y }] of panels.entries()) {
    axisOf(figure, y).domain = [Math.max(0, top - each) / height, top / height];
    top -= each + gaps[index];
  }
  return height;
}

/** Spells out an axis's categories, so that they can be broken into lines as other names are. */
export function nameTicks(figure: Figure, panel: Panel): void {
  const axis = axisOf(figure, panel.x);
  if (axis.type !== "category" || axis.tickvals) return;
  const places = tracesOn(figure, panel).flatMap(({ x = [] }) => x);
  const names = [...new Set(places)].filter((name) => name !== null).map(String);
  Object.assign(axis, { tickvals: names, ticktext: names });
}
