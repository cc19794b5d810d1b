import { toGrid } from "../analysis/format.js";
import { type Frame, toRows } from "../analysis/table.js";
import { htmlTable, textTable } from "../files/layout.js";
import { type Figure, isFigure } from "../plot/figure.js";
import { InputError, isRecord, quote } from "../scenario/errors.js";
import { type Bundle, display, inNotebook } from "./display.js";

export interface ShowOptions {
  /** Significant digits in a table. The default is 3. */
  digits?: number;
  /** The most rows of a table to show. The default is 100. */
  rows?: number;
}

const isFrame = (value: object): value is Frame => "columns" in value && "values" in value;

function tableBundle(rows: readonly object[], { digits, rows: most = 100 }: ShowOptions): Bundle {
  if (rows.length === 0) return { "text/plain": "(no rows)" };
  const grid = toGrid(
    rows.slice(0, most).map((row) => (isRecord(row) ? row : { value: row })),
    digits,
  );
  const more = rows.length > most ? `The first ${most} of ${rows.length} rows.` : "";
  return {
    "text/html": htmlTable(grid) + (more && `\n<p>${more}</p>`),
    "text/plain": textTable(grid) + (more && `\n${more}`),
  };
}

/** The SVG stands in where a viewer has no Plotly, as on a git host. */
async function figureBundle(figure: Figure): Promise<Bundle> {
  if (!inNotebook())
    return { "text/plain": "A figure. Outside a notebook, write it to files with save()." };
  const { toSvg } = await import("../plot/svg.js");
  return {
    "application/vnd.plotly.v1+json": figure,
    "image/svg+xml": await toSvg(figure),
    "text/plain": "Figure",
  };
}

/**
 * Shows a figure, a data frame, a list of rows, one object's values, or a string of Markdown.
 * Outside a notebook it prints text.
 */
export async function show(value: object | string, options: ShowOptions = {}): Promise<void> {
  if (typeof value === "string") display({ "text/markdown": value, "text/plain": value });
  else if (typeof value !== "object" || value === null)
    throw new InputError(`show cannot show ${quote(value)}.`);
  else if (value instanceof Promise) await show(await value, options);
  else if (isFigure(value)) display(await figureBundle(value));
  else if (Array.isArray(value)) display(tableBundle(value, options));
  else if (isFrame(value)) display(tableBundle(toRows(value), options));
  else {
    const plain = Object.entries(value).filter(([, inner]) => !isRecord(inner));
    display(
      tableBundle(
        plain.map(([name, inner]) => ({ name, value: inner })),
        options,
      ),
    );
  }
}
