import type { PlotlyFigure } from "./figure.js";

/** Whatever these hold is the user's own data, where "title" means nothing to Plotly. */
const OPAQUE = ["customdata", "meta"];

/** A danfo Series or frame, told by its shape so that pages need no danfo. A pie has `values` of its own. */
const isColumn = (value: object): value is { values: unknown[] } =>
  "values" in value && !Object.hasOwn(value, "values") && Array.isArray(value.values);

function plain(value: unknown, isOpaque: boolean): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if (isColumn(value)) return plain(value.values, isOpaque);
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return Array.from(value as unknown[], (item) => plain(item, isOpaque));
  // Such as a date.
  if ("toJSON" in value) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, part]) => [
      key,
      key === "title" && typeof part === "string" && !isOpaque
        ? { text: part }
        : plain(part, isOpaque || OPAQUE.includes(key)),
    ]),
  );
}

/**
 * A copy that Plotly can read once it has been through JSON. Series and typed arrays become lists,
 * and a title given as a string, which Plotly 3 ignores, becomes `{ text }`.
 */
export const plainFigure = (figure: PlotlyFigure): PlotlyFigure =>
  plain(figure, false) as PlotlyFigure;
