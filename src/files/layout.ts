import type { Grid } from "../analysis/format.js";

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>|$&~]/g, "\\$&").replace(/\r?\n/g, " ");
}

export function htmlTable({ header, body, numeric }: Grid): string {
  const row = (cells: readonly string[], tag: string): string => {
    const align = (column: number): string => (numeric[column] ? "right" : "left");
    const inner = cells.map(
      (text, column) => `<${tag} style="text-align:${align(column)}">${escapeHtml(text)}</${tag}>`,
    );
    return `<tr>${inner.join("")}</tr>\n`;
  };
  // The classes keep a notebook's maths renderer away from dollar signs in the cells.
  const open = '<table class="tex2jax_ignore mathjax_ignore">';
  return `${open}\n<thead>${row(header, "th")}</thead>\n<tbody>\n${body.map((cells) => row(cells, "td")).join("")}</tbody>\n</table>`;
}

export function markdownTable({ header, body, numeric }: Grid): string {
  const row = (cells: readonly string[]): string => `| ${cells.map(escapeMarkdown).join(" | ")} |`;
  const rule = `|${numeric.map((right) => (right ? "--:" : "---")).join("|")}|`;
  return [row(header), rule, ...body.map(row)].join("\n");
}

export function textTable({ header, body, numeric }: Grid): string {
  const rows = [header, ...body];
  const widths = header.map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), 0),
  );
  const pad = (text: string, column: number): string =>
    numeric[column] ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
