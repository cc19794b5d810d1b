// A figure's axes, made to fit less room. Each function changes the axis that it is given.
import { lineCount, widthOf, wrapped } from "./labels.js";

export interface Titled {
  title?: { text?: string; font?: object; standoff?: number };
}

export interface Axis extends Titled, Record<string, unknown> {
  anchor?: string;
  domain?: number[];
  range?: number[];
  ticktext?: string[];
}

/** A label that stands at a place in the data. */
export interface Note extends Record<string, unknown> {
  text?: string;
  x?: number;
  y?: number;
  xref?: string;
  yref?: string;
}

/** Pixels. */
export const FONT = 11;
const SMALL_FONT = 10;
const LINE = 14;
const TICKS = 12;
const NUMBERS = 32;

/** Returns the depth that the title then takes. */
export function fitTitle({ title }: Titled, room: number, size = FONT): number {
  if (!title?.text) return 0;
  Object.assign(title, { text: wrapped(title.text, room, size), font: { ...title.font, size } });
  return 6 + 1.3 * size * lineCount([title.text]);
}

/** The width beside the axis, and the height that its rows need. */
export function fitSide(axis: Axis, most: number, height: number): { width: number; rows: number } {
  const title = fitTitle(axis, height);
  axis.automargin = true;
  // Plotly sets the labels between powers of ten in three quarters of the size.
  if (axis.type === "log") axis.tickfont = { size: FONT + 2 };
  if (axis.ticktext === undefined) return { width: title + TICKS + NUMBERS, rows: 0 };
  const names = axis.ticktext.map((name) =>
    wrapped(String(name), most - title - TICKS, SMALL_FONT),
  );
  Object.assign(axis, { ticktext: names, tickfont: { size: SMALL_FONT } });
  return {
    width: title + TICKS + widthOf(names, SMALL_FONT),
    rows: names.length * (2 + 1.3 * SMALL_FONT * lineCount(names)),
  };
}

/** Names are broken into lines, or else stand upright. Returns the depth of all the labels. */
export function fitBase(axis: Axis, width: number): number {
  const title = fitTitle(axis, width);
  axis.automargin = true;
  if (axis.ticktext === undefined) return title + TICKS + LINE;
  const [low, high] = axis.range ?? [];
  const isEven = String(axis.tickvals) === String([...axis.ticktext.keys()]) && high > low;
  const each = width / (isEven ? high - low : axis.ticktext.length) - 4;
  const whole = axis.ticktext.map(String);
  const names = whole.map((name) => wrapped(name, each, SMALL_FONT));
  const isUpright = widthOf(names, SMALL_FONT) > each;
  // Left to itself, Plotly keeps the title clear of them.
  if (isUpright) delete axis.title?.standoff;
  Object.assign(axis, {
    tickfont: { size: SMALL_FONT },
    ...(isUpright ? { tickangle: -90 } : { tickangle: 0, ticktext: names }),
  });
  return title + TICKS + (isUpright ? widthOf(whole, SMALL_FONT) : LINE * lineCount(names));
}

/** Lengthens the axis until the labels that stand to the right of their places are within it. */
export function makeRoomFor(notes: readonly Note[], axis: Axis, width: number): void {
  if (axis.range === undefined || axis.type === "log") return;
  const [low, high] = axis.range;
  if (!(low < high)) return;
  const ends = notes
    .filter(({ xanchor, x }) => xanchor === "left" && typeof x === "number")
    .map(({ x = 0, text = "" }) => {
      const share = Math.min(0.5, (widthOf([text], FONT) + 4) / width);
      return low + (x - low) / (1 - share);
    });
  axis.range = [low, Math.max(high, ...ends)];
}
