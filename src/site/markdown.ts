import katex from "@vscode/markdown-it-katex";
import MarkdownIt from "markdown-it";
import { type Notebook, sourceOf } from "../jupyter/cells.js";
import { withoutComments } from "./comments.js";
import { withFramedTables } from "./tables.js";

/** Gives the address in the site for a relative link, or undefined if the site has no such page. */
export type LinkResolver = (href: string) => string | undefined;

// Node gives a CommonJS module whole, and the bundler may unwrap it.
const maths = (katex.default ?? katex) as Parameters<InstanceType<typeof MarkdownIt>["use"]>[0];
// Browsers set MathML themselves, so the site needs no fonts or script for it.
const markdown = new MarkdownIt().use(maths, { output: "mathml" }).use(withoutComments);

/** A line of Markdown without its marks. */
export function plainWords(line: string): string {
  const [{ children }] = markdown.parseInline(line, {});
  return (children ?? []).map(({ content }) => content).join("");
}

/** The words of a text's first top heading. */
export function headingOf(text: string): string | undefined {
  const tokens = markdown.parse(text, {});
  const index = tokens.findIndex(({ tag }) => tag === "h1");
  return index < 0 ? undefined : plainWords(tokens[index + 1].content);
}

export function titleOf({ cells }: Notebook): string | undefined {
  const prose = cells.filter(({ cell_type }) => cell_type === "markdown");
  return headingOf(prose.map(sourceOf).join("\n\n"));
}

/** The anchor that a git host gives a heading. */
const slug = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

/** HTML in the text stays text, and the page loads nothing: a picture shows only if it is embedded. */
export function renderMarkdown(text: string, resolve: LinkResolver): string {
  const tokens = markdown.parse(text, {});
  for (const [index, token] of tokens.entries()) {
    if (token.type === "heading_open")
      token.attrSet("id", slug(plainWords(tokens[index + 1].content)));
    for (const child of token.children ?? []) {
      if (child.type === "image") {
        const source = String(child.attrGet("src"));
        child.attrSet("src", resolve(source) ?? source);
        if (!String(child.attrGet("src")).startsWith("data:")) child.type = "text";
      }
      const href = child.type === "link_open" ? String(child.attrGet("href")) : undefined;
      if (href === undefined || /^[a-z]+:/i.test(href)) continue;
      const [path, anchor] = href.split("#");
      const target = path && resolve(path);
      // Jupyter's anchors keep a heading's capitals and marks.
      const place = anchor ? `#${slug(markdown.normalizeLinkText(anchor))}` : "";
      child.attrs = target === undefined ? [] : [["href", target + place]];
    }
  }
  return scrollable(markdown.renderer.render(tokens, markdown.options, {}));
}

/** What is wide scrolls by itself, so that the page does not. A keyboard can reach it. */
export const scrollable = (html: string): string =>
  withFramedTables(html).replace(/<pre|<p class="katex-block"/g, '$& tabindex="0"');
