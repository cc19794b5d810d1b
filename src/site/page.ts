import { readFileSync } from "node:fs";
import { escapeHtml } from "../files/layout.js";
import { builtFile, plotlyBundle } from "../files/package.js";
import { sectionsOf, withOwnAnchors } from "./sections.js";

const MENU = [
  ["index.html", "Findings"],
  ["notebooks.html", "Contents"],
  ["docs/standings.html", "Standings"],
  ["playground.html", "Playground"],
];
const LEAST_SECTIONS = 3;
const THEME_BUTTON = '<button id="theme" aria-pressed="false">Dark</button>';

export interface Page {
  /** Its path within the site. */
  readonly path: string;
  readonly title: string;
  readonly body: string;
  /** Files in assets/. */
  readonly scripts?: readonly string[];
}

export const address = (path: string): string => path.split("/").map(encodeURIComponent).join("/");

export const asset = (name: string): string =>
  name === "plotly.js" ? plotlyBundle() : readFileSync(builtFile(`assets/${name}`), "utf8");

function contentsOf({ body }: Page): string {
  const links = sectionsOf(body)
    .filter(({ level }) => level === 2)
    .map(
      ({ anchor, heading }) =>
        `<li><a href="#${escapeHtml(anchor)}">${escapeHtml(heading)}</a></li>`,
    );
  if (links.length < LEAST_SECTIONS) return "";
  return `<nav class="on-this-page" aria-label="On this page"><details><summary>On this page</summary><ul>${links.join("")}</ul></details></nav>`;
}

function frame(page: Page, parts: { head: string; top: string; bottom: string }): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(page.title)} · coopcache</title>
<link rel="icon" href="data:,">
${parts.head}
</head>
<body>
<header><a class="skip" href="#main">Skip to the text</a><strong>coopcache</strong>${parts.top}${THEME_BUTTON}</header>
<div class="page">
${contentsOf(page)}
<main id="main">
${withOwnAnchors(page.body)}
</main>
</div>
${parts.bottom}
</body>
</html>
`;
}

/** A page of the site, between the one before it and the one after. */
export function renderPage(page: Page, previous?: Page, next?: Page): string {
  const { path, scripts = [] } = page;
  const up = "../".repeat(path.split("/").length - 1);
  const menu = MENU.map(
    ([href, name]) =>
      `<a href="${up}${href}"${href === path ? ' aria-current="page"' : ""}>${name}</a>`,
  );
  const turn = (other: Page | undefined, rel: string, word: string): string =>
    other
      ? `<a rel="${rel}" href="${escapeHtml(up + address(other.path))}"><small>${word}</small>${escapeHtml(other.title)}</a>`
      : "";
  const turns = turn(previous, "prev", "Previous") + turn(next, "next", "Next");
  return frame(page, {
    head: [
      `<link rel="stylesheet" href="${up}assets/site.css">`,
      // Not deferred, or a dark page would first flash white.
      `<script src="${up}assets/frame.js"></script>`,
      ...scripts.map((name) => `<script defer src="${up}assets/${name}"></script>`),
    ].join("\n"),
    top: `<nav aria-label="Site">${menu.join("")}</nav>
<form role="search" action="${up}search.html"><input type="search" name="q" autocomplete="off" placeholder="Search" aria-label="Search the site"></form>`,
    bottom: turns && `<nav class="turns" aria-label="Previous and next">${turns}</nav>`,
  });
}

/** A page with its style and scripts inside it. */
export function renderLonePage(page: Page): string {
  // Either sequence would change where the browser thinks that the script ends.
  const inline = (name: string): string =>
    `<script>${asset(name).replace(/<(?=\/script|!--)/gi, "\\x3c")}</script>`;
  return frame(page, {
    head: `<style>${asset("site.css")}</style>\n${inline("frame.js")}`,
    top: "",
    bottom: (page.scripts ?? []).map(inline).join("\n"),
  });
}
