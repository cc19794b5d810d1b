import { isRecord } from "../base/errors.js";
import { type NotebookCell, sourceOf } from "../jupyter/cells.js";

/** The pictures that are attached to a cell, as data URLs by their names. */
export function picturesIn({ attachments }: NotebookCell): Map<string, string> {
  const pictures = new Map<string, string>();
  for (const [name, forms] of Object.entries(attachments ?? {})) {
    const type = Object.keys(isRecord(forms) ? forms : {}).find((one) => one.startsWith("image/"));
    if (type === undefined) continue;
    const content = [forms[type]].flat().join("");
    // JupyterLab attaches an SVG in base 64, and other tools as its text.
    const rest = content.includes("<")
      ? `,${encodeURIComponent(content)}`
      : `;base64,${content.replace(/\s/g, "")}`;
    pictures.set(name, `data:${type}${rest}`);
  }
  return pictures;
}

const EMBEDDED = /attachment:(?:[^\s()<>"]|\([^\s()]*\))+|data:image\/[\w+]+;base64,[\w+/=]+/g;

/**
 * A cell's Markdown, with each embedded picture under the address that `addressOf` gives its data URL.
 * Our renderer knows no attachments, takes no SVG as a data URL, and shows HTML as text.
 */
export function withPictureAddresses(
  cell: NotebookCell,
  addressOf: (url: string) => string,
): string {
  const pictures = new Map<string, string>();
  for (const [name, url] of picturesIn(cell))
    pictures.set(`attachment:${name}`, url).set(`attachment:${encodeURI(name)}`, url);
  return sourceOf(cell)
    .replace(/<img\s[^>]*?\bsrc=["']?((?:attachment|data):[^\s"'>]+)[^>]*>/gi, (tag, address) => {
      const [, , alt = ""] = /\balt=(["'])(.*?)\1/i.exec(tag) ?? [];
      return `![${alt}](${address})`;
    })
    .replace(EMBEDDED, (address) => {
      const url = address.startsWith("data:")
        ? address
        : (pictures.get(address) ?? pictures.get(encodeURI(address)));
      return url ? addressOf(url) : address;
    });
}
