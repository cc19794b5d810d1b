// What `show` makes of a value, whether a kernel or a page displays it.
import { toGrid } from "../analysis/format.js";
import { type Frame, isSeries, rowsToRead } from "../analysis/table.js";
import { InputError, isRecord, quote } from "../base/errors.js";
import { checked, warn } from "../base/warnings.js";
import { escapeHtml, escapeMarkdown, htmlTable, textTable } from "../files/layout.js";
import { isLatex, type Latex } from "../files/marked-latex.js";
import { isFigure, type PlotlyFigure } from "../plot/figure.js";

/** One output in several MIME types. A viewer shows the richest that it knows. */
export type Bundle = { "text/plain": string } & Record<string, unknown>;

export interface Screen {
  display(bundle: Bundle): void;
  figureBundle(figure: PlotlyFigure): Promise<Bundle>;
  /** Whether the runs so far differ from the record's. */
  hasLeftRecord?(): boolean;
}

export const PLOTLY = "application/vnd.plotly.v1+json";

export const warningBundle = (text: string): Bundle => ({
  "text/markdown": `> **Warning.** ${escapeMarkdown(text)}`,
  "text/plain": `Warning: ${text}`,
});

export const noteBundle = (text: string): Bundle => ({
  "text/markdown": `> ${escapeMarkdown(text)}`,
  "text/plain": text,
});

export const codeBundle = (code: string): Bundle => ({
  "text/markdown": `\`\`\`typescript\n${code}\n\`\`\``,
  "text/plain": code,
});

export interface ShowOptions {
  /** Significant digits in a table. The default is 3. */
  digits?: number;
  /** The most rows of a table to show. The default is 100. */
  rows?: number;
  /** Markdown to go under it, such as what to see in a figure. A table's `latex` caption is read as Markdown too. */
  caption?: string | Latex;
  /** Folds a table away under these words. */
  folded?: string;
  /** Markdown that interprets the published runs. It follows the text or caption, and is left out in a trial. */
  remark?: string;
  /** What must be true for the remark, or else the text or caption, to be right. If it is false, a warning says so. */
  provided?: boolean;
}

const OUTDATED =
  "These runs do not bear out the next paragraph, which was written for the notebook's own parameters. The opening may be out of date too.";
const LEFT_OUT =
  "These runs do not bear out our remark here, so it is left out. The opening may be out of date too.";

const isFrame = (value: object): value is Frame => "columns" in value && "values" in value;

function tableBundle(
  rows: readonly object[],
  { digits, rows: most = 100, folded }: ShowOptions,
): Bundle {
  if (rows.length === 0) return { "text/plain": "(no rows)" };
  const grid = toGrid(
    rows.slice(0, most).map((row) => (isRecord(row) ? row : { value: row })),
    digits,
  );
  const more = rows.length > most ? `The first ${most} of ${rows.length} rows.` : "";
  const html = htmlTable(grid) + (more && `\n<p>${more}</p>`);
  return {
    "text/html": folded
      ? `<details><summary>${escapeHtml(folded)}</summary>\n${html}\n</details>`
      : html,
    "text/plain": textTable(grid) + (more && `\n${more}`),
  };
}

async function bundleOf(screen: Screen, value: object, options: ShowOptions): Promise<Bundle> {
  if (isFigure(value)) return screen.figureBundle(value);
  if (Array.isArray(value)) return tableBundle(value, options);
  if (isFrame(value)) return tableBundle(rowsToRead(value), options);
  const plain = Object.entries(value).filter(([, inner]) => !isRecord(inner));
  return tableBundle(
    plain.map(([name, inner]) => ({ name, value: inner })),
    options,
  );
}

/** A cell's last value as `show` would give it, if it is a figure, a data frame, a Series or a list of rows. */
export async function richFormOn(screen: Screen, value: unknown): Promise<Bundle | undefined> {
  if (typeof value !== "object" || value === null) return undefined;
  const isRow = (row: unknown): boolean =>
    isRecord(row) && Object.getPrototypeOf(row) === Object.prototype;
  const isTable = Array.isArray(value)
    ? value.length > 0 && value.every(isRow)
    : isFrame(value) &&
      Array.isArray(value.values) &&
      (isSeries(value) || value.values.every(Array.isArray));
  return isTable || isFigure(value) ? bundleOf(screen, value, {}) : undefined;
}

export async function showOn(
  screen: Screen,
  value: object | string,
  options: ShowOptions = {},
): Promise<void> {
  if (value instanceof Promise) return showOn(screen, await value, options);
  checked("show", options, ["digits", "rows", "caption", "folded", "remark", "provided"]);
  if (typeof value !== "string") {
    if (typeof value !== "object" || value === null)
      throw new InputError(`show cannot show ${quote(value)}.`);
    screen.display(await bundleOf(screen, value, options));
  }
  const { caption, remark, provided } = options;
  const texts = [value, isLatex(caption) ? caption.latex : caption].filter(
    (text) => typeof text === "string",
  );
  if (remark === undefined) {
    if (provided === false) warn(OUTDATED);
  } else if (!screen.hasLeftRecord?.()) {
    if (provided === false) warn(LEFT_OUT);
    // It continues a caption, but starts a paragraph after a text.
    else texts.push([...texts.splice(-1), remark].join(caption === undefined ? "\n\n" : "\n"));
  }
  for (const text of texts) screen.display({ "text/markdown": text, "text/plain": text });
}
