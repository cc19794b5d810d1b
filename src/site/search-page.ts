import type { Passage } from "./browser/search-index.js";
import { address, type Page } from "./page.js";
import { sectionsOf, wordsOf } from "./sections.js";

export const SEARCH_DATA = "search-data.js";

export const searchPage: Page = {
  path: "search.html",
  title: "Search",
  body: `<h1>Search</h1>
<noscript><p>The search needs JavaScript.</p></noscript>
<p id="found" role="status"></p>
<ol id="results" class="results"></ol>`,
  scripts: [SEARCH_DATA, "search.js"],
};

/** A figure with a title: its anchor, title, description and caption. */
const FIGURE =
  /<figure id="([^"]*)"[^>]* aria-label="([^"]*)\. (A [^"]*)">.*?<\/figure>\s*(<div class="finding">[\s\S]*?<\/div>)?/g;

function passagesOf({ path, title, body }: Page): Passage[] {
  const href = address(path);
  const opening = /^notebooks\/[^/]*$/.test(path) ? "chapter" : "page";
  const sections = sectionsOf(body)
    .filter(({ heading, text }) => heading !== "" || (text !== "" && !body.includes("<h1")))
    .map(
      ({ level, anchor, heading, text }, index): Passage =>
        level === 1 && index === 0
          ? { href, page: "", heading: heading || title, text, kind: opening }
          : { href: `${href}#${anchor}`, page: title, heading, text, kind: "section" },
    );
  const figures = [...body.matchAll(FIGURE)].map(
    ([, anchor, heading, description, caption]): Passage => ({
      href: `${href}#${anchor}`,
      page: title,
      heading: wordsOf(heading),
      text: wordsOf(caption ?? description),
      kind: "figure",
    }),
  );
  return [...sections, ...figures];
}

/** A script, since a page that is opened from disk cannot fetch a file of data. */
export const searchData = (pages: readonly Page[]): string =>
  `globalThis.PASSAGES = ${JSON.stringify(pages.flatMap(passagesOf))};\n`;
