// Cuts a page that we have rendered at its headings, for its contents and for the search.

export interface Section {
  /** 1 for the title, or for what stands before any heading. */
  readonly level: number;
  readonly anchor: string;
  readonly heading: string;
  readonly text: string;
}

const NAMED: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"' };
const UNREAD =
  /<(script|noscript|annotation|button)\b[\s\S]*?<\/\1>|<pre class="source"[\s\S]*?<\/pre>/g;

export function wordsOf(html: string): string {
  return html
    .replace(/<\/?(a|b|code|em|strong|span)\b[^>]*>/g, "")
    .replace(/<[^>]*>/g, " ")
    .replace(/&#(\d+);|&(amp|lt|gt|quot);/g, (_, code, name) =>
      code ? String.fromCharCode(Number(code)) : NAMED[name],
    )
    .replace(/\s+/g, " ")
    .trim();
}

/** The ids of the frame round every page. */
const FRAME_IDS = ["main", "theme"];
const HEADING_ID = /(<h[1-6] id=")([^"]*)/g;

/** A heading whose anchor is taken gets a number after it, as it does on a git host. */
export function withOwnAnchors(html: string): string {
  const others = html.replace(HEADING_ID, "$1").matchAll(/<\w+ (?:[^<>]* )?id="([^"]*)"/g);
  const taken = new Set(["", ...FRAME_IDS, ...[...others].map(([, id]) => id)]);
  return html.replace(HEADING_ID, (_, start, wanted) => {
    let id = wanted;
    for (let count = 1; taken.has(id); count++) id = `${wanted}-${count}`;
    taken.add(id);
    return start + id;
  });
}

export function sectionsOf(html: string): Section[] {
  return withOwnAnchors(html)
    .replace(UNREAD, "")
    .split(/(?=<h[1-3] id=")/)
    .map((part) => {
      const [top = "", level = 1, anchor = "", heading = ""] =
        /^<h([1-3]) id="([^"]*)"[^>]*>([\s\S]*?)<\/h\1>/.exec(part) ?? [];
      return {
        level: Number(level),
        anchor,
        heading: wordsOf(heading),
        text: wordsOf(part.slice(top.length)),
      };
    });
}
