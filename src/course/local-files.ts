// A student gets one file, and not the files beside its source. So pictures go into it, and what cannot is reported.
import { readFileSync, statSync } from "node:fs";
import { extname, resolve } from "node:path";
import { unescape as decoded } from "node:querystring";
import { InputError } from "../base/errors.js";
import { explainPathError } from "../files/text.js";
import { type NotebookCell, sourceOf, toLines } from "../jupyter/cells.js";

const MOST_BYTES = 10e6;
const PICTURE_TYPES: Record<string, string> = {
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
  ".svg": "image/svg+xml",
};

const CODE =
  /^[ \t]*(?<fence>`{3,}|~{3,})[^`\n]*$[\s\S]*?^[ \t]*\k<fence>|(?<ticks>`+)(?:.|\n(?!\n))+?\k<ticks>/;
const MATHS = /\$\$[\s\S]+?\$\$|\$(?!\s)[^$\n]*[^$\s]\$(?!\d)/;
const ADDRESS = /<[^<>\n]+>|(?<=")[^"\n]+|(?<=')[^'\n]+|(?:[^\s()<>"]|\([^\s()]*\))+/;
/** What comes just before an address. The last is a definition, as in `[name]: address`. */
const LEADS = [
  /(?<picture>!\[(?:[^[\]]|\[[^[\]]*\])*\]\(\s*|<img\s[^>]*?(?<=\s)src=["']?)/,
  /\]\(\s*|<[a-z]+\s[^>]*?(?<=\s)(?:href|src)=["']?/,
  /^ {0,3}\[(?<label>[^\]^]+)\]:[ \t]*/,
];
/** Code and mathematics match too, so that nothing within them does. */
const REFERENCE = new RegExp(
  `${CODE.source}|${MATHS.source}|(?<lead>${LEADS.map(({ source }) => source).join("|")})(?<address>${ADDRESS.source})`,
  "gim",
);

function readPicture(path: string): { type: string; content: string } {
  const type = PICTURE_TYPES[extname(path).toLowerCase()];
  if (type === undefined) throw new InputError("it is not a PNG, JPEG, GIF, WebP or SVG file.");
  if (statSync(path).size > MOST_BYTES)
    throw new InputError(`it is larger than the limit of ${MOST_BYTES / 1e6} MB.`);
  return { type, content: readFileSync(path, "base64") };
}

/** Embeds the pictures that a cell of Markdown takes from files, whose paths start from `folder`. */
export function withPictures(
  cell: NotebookCell,
  folder: string,
  report: (fault: string) => void,
  isReachable?: (address: string) => boolean,
): NotebookCell {
  if (cell.cell_type !== "markdown") return cell;
  const source = sourceOf(cell);
  const attachments = { ...cell.attachments };
  const isShown = (label: string): boolean =>
    (source.match(/!\[[^\]]*\](\[[^\]]*\])?/g) ?? []).some((use) =>
      use.toLowerCase().includes(`[${label.toLowerCase()}]`),
    );

  function embedded(address: string): string {
    const path = decoded(address.replace(/[?#].*/, ""));
    if (address.startsWith("attachment:")) {
      const name = address.slice("attachment:".length);
      if (![name, decoded(name), encodeURI(name)].some((one) => one in attachments))
        report(`The picture ${address} is left out: the cell has no such attachment.`);
    } else if (/^(https?:)?\/\//i.test(address)) {
      report(
        `The page loads nothing from the web, so it leaves out the picture ${address}. Save it beside the source, and give its path.`,
      );
    } else if (!address.startsWith("data:")) {
      try {
        const { type, content } = readPicture(resolve(folder, path));
        // JupyterLab shows no SVG that is attached.
        if (type === "image/svg+xml") return `data:${type};base64,${content}`;
        // Jupyter looks an attachment up by its address as a browser would write it.
        const name = encodeURI(path);
        attachments[name] = { [type]: content };
        return `attachment:${name}`;
      } catch (error) {
        const leftOut = `The picture ${address} is left out`;
        const explained = explainPathError(error, leftOut) as Error;
        report(explained === error ? `${leftOut}: ${explained.message}` : explained.message);
      }
    }
    return address;
  }

  const text = source.replace(REFERENCE, (whole, ...rest) => {
    const { lead, picture, label, address: written } = rest.at(-1);
    if (written === undefined) return whole;
    const address = written.replace(/^<(.*)>$/, "$1");
    if (picture || (label && isShown(label)))
      return lead + written.replace(address, () => embedded(address));
    if (!/^(#|\/\/|(?!file:)[a-z][a-z\d+.-]+:)/i.test(address) && !isReachable?.(address))
      report(
        `The link to ${address} leads nowhere, since students do not get that file. Link to its address on the web, or hand it out yourself.`,
      );
    return whole;
  });
  return text === source ? cell : { ...cell, source: toLines(text), attachments };
}

/** What a cell's text and its released form have in common: all but the addresses of its pictures. */
export const withoutPictures = (text: string): string =>
  text.replace(REFERENCE, (whole, ...rest) => {
    const { lead, picture, label } = rest.at(-1);
    return picture || label ? lead : whole;
  });
