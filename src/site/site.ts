import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, posix, resolve } from "node:path";
import { unescape as decoded } from "node:querystring";
import { InputError } from "../base/errors.js";
import { hasMarker } from "../course/assignment.js";
import { isUntouchedCopy, releasedCopy } from "../course/release.js";
import { kindOf } from "../course/roles.js";
import { escapeHtml } from "../files/layout.js";
import { OwnedFolder } from "../files/owned-folder.js";
import { builtFile, packageRoot } from "../files/package.js";
import { formatNotebook, type Notebook } from "../jupyter/cells.js";
import { readNotebook } from "../jupyter/ipynb.js";
import { notebookFolder } from "../project/folders.js";
import { findSaved, judgeSaved } from "../project/save.js";
import { renderFindings } from "./findings-page.js";
import { headingOf, type LinkResolver, renderMarkdown, titleOf } from "./markdown.js";
import { renderNotebook } from "./notebook-page.js";
import { address, asset, type Page, renderPage } from "./page.js";
import { playgroundBody } from "./playground-page.js";
import { SEARCH_DATA, searchData, searchPage } from "./search-page.js";
import { workbook } from "./workbook-page.js";

/** A notebook or a doc. `source` is its path in a project, from which its relative links start. */
interface Document {
  readonly source: string;
  readonly title: string;
  readonly content: Notebook | string;
}

export interface SiteOptions {
  /** Notebooks and data under this folder take the place of the project's own. */
  readonly rerun?: string;
  /** Adds the teacher's pages. Without it, the site can be given to a class. */
  readonly teacher?: boolean;
}

const SECTIONS = { notebooks: "Notebooks", "notebooks/assignments": "Assignments", docs: "Manual" };

/** The order in which to read it. A page that is not listed comes last. */
// biome-ignore format: a list
const MANUAL = [
  "glossary", "findings", "claims", "model", "radio", "worlds", "schemes", "sensitivity",
  "your-own-scheme", "plug-ins", "your-own-data", "benchmark", "standings", "teaching", "assignments", "grading",
  "scenario", "library", "api", "commands", "jupyter", "record", "large-studies", "speed", "development",
];
/** They give away the assignments' surprises, and how answers are marked. */
const TEACHERS_PAGES = ["docs/teaching.md", "docs/assignments.md", "docs/grading.md"];
const TOUR = "notebooks/00-tour.ipynb";

const pageOf = (source: string): string => source.replace(/\.(ipynb|md)$/, ".html");

function filesIn(folder: string, ending: string): string[] {
  return existsSync(folder)
    ? readdirSync(folder)
        .filter((name) => name.endsWith(ending))
        .sort()
    : [];
}

/** The site has a page for each notebook and doc. */
const isOnSite = (address: string): boolean => /\.(ipynb|md)(#|$)/.test(address);

/** An assignment, wherever it lies, is shown only as its students' copy. One that cannot be made so is refused. */
function publicForm(path: string): Notebook {
  const notebook = readNotebook(path);
  const mayHoldAnswers =
    notebook.cells.some((cell) => kindOf(cell) || hasMarker(cell)) && !isUntouchedCopy(notebook);
  return mayHoldAnswers ? releasedCopy(path, isOnSite) : notebook;
}

function gather({ rerun, teacher }: SiteOptions): Document[] {
  const notebooks = ["", "assignments"].flatMap((inner) =>
    filesIn(join(notebookFolder(), inner), ".ipynb").map((name) => {
      const source = posix.join("notebooks", inner, name);
      const newer = rerun !== undefined && existsSync(join(rerun, source));
      const content = publicForm(newer ? join(rerun, source) : join(notebookFolder(), inner, name));
      return { source, title: titleOf(content) ?? name, content };
    }),
  );
  const place = (name: string): number =>
    [...MANUAL, basename(name, ".md")].indexOf(basename(name, ".md"));
  const names = filesIn(join(packageRoot, "docs"), ".md").sort((a, b) => place(a) - place(b));
  const docs = names.map((name) => {
    const content = readFileSync(join(packageRoot, "docs", name), "utf8");
    return { source: `docs/${name}`, title: headingOf(content) ?? name, content };
  });
  return [
    ...notebooks,
    ...docs.filter(({ source }) => teacher || !TEACHERS_PAGES.includes(source)),
  ];
}

/** A picture of the manual, to embed. */
function drawing(name: string): string | undefined {
  if (!filesIn(join(packageRoot, "docs"), ".svg").includes(name)) return undefined;
  return `data:image/svg+xml;base64,${readFileSync(join(packageRoot, "docs", name), "base64")}`;
}

const renderManual = (text: string, link: LinkResolver): string =>
  renderMarkdown(text, (href) => drawing(href) ?? link(href)).replaceAll(
    "<p><img",
    '<p class="scroll drawing" tabindex="0"><img',
  );

function documentPage({ source, title, content }: Document, all: readonly Document[]): Page {
  const folder = posix.dirname(source);
  const link: LinkResolver = (href) =>
    all.some((other) => other.source === posix.join(folder, decoded(href)))
      ? address(pageOf(decoded(href)))
      : undefined;
  const path = pageOf(source);
  if (typeof content === "string") return { path, title, body: renderManual(content, link) };
  if (source === TOUR || content.cells.some(kindOf))
    return { path, title, ...workbook(content, basename(source), link) };
  const download = `<p><a class="button" download href="${escapeHtml(address(basename(source)))}">Download this notebook</a></p>`;
  const body = renderNotebook(content, link) + download;
  return {
    path,
    title,
    body,
    scripts: body.includes("<figure") ? ["plotly.js", "figures.js"] : [],
  };
}

function contents(documents: readonly Document[]): string {
  const sections = Object.entries(SECTIONS).map(([folder, heading]) => {
    const links = documents
      .filter(({ source }) => posix.dirname(source) === folder)
      .map(
        ({ source, title }) =>
          `<li><a href="${escapeHtml(address(pageOf(source)))}">${escapeHtml(title)}</a></li>`,
      );
    return links.length > 0
      ? `<h2 id="${heading.toLowerCase()}">${heading}</h2>\n<ul class="contents">\n${links.join("\n")}\n</ul>`
      : "";
  });
  return ['<h1 id="top">Contents</h1>', ...sections].join("\n");
}

/** The site's files, by their paths within it. */
export function siteFiles(options: SiteOptions = {}): Map<string, string> {
  const { rerun, teacher = false } = options;
  const documents = gather(options);
  const notebooks = new Map(
    documents.flatMap(({ source, content }) =>
      typeof content === "string" ? [] : [[basename(source, ".ipynb"), content] as const],
    ),
  );
  const front: Page = {
    path: "index.html",
    title: "Findings",
    body: renderFindings(findSaved("", rerun), judgeSaved("", rerun), notebooks, teacher),
    scripts: ["hero.js"],
  };
  const inOrder = [front, ...documents.map((document) => documentPage(document, documents))];
  const playground: Page = {
    path: "playground.html",
    title: "Playground",
    body: playgroundBody,
    scripts: ["plotly.js", "playground.js"],
  };
  const listing: Page = { path: "notebooks.html", title: "Contents", body: contents(documents) };
  const files = new Map([
    ...inOrder.map(
      (page, at) => [page.path, renderPage(page, inOrder[at - 1], inOrder[at + 1])] as const,
    ),
    ...[listing, playground, searchPage].map((page) => [page.path, renderPage(page)] as const),
    [`assets/${SEARCH_DATA}`, searchData([...inOrder, playground])],
  ]);
  for (const { source, content } of documents)
    if (typeof content !== "string") files.set(source, formatNotebook(content));
  for (const name of [...readdirSync(builtFile("assets")), "plotly.js"])
    files.set(`assets/${name}`, asset(name));
  return files;
}

/** Writes the project's site, and returns the path of its first page. */
export function writeSite(folder: string, rerun?: string, teacher = false): string {
  const files = siteFiles({ rerun, teacher });
  // Git then keeps it out of a course's public repository.
  if (teacher) files.set(".gitignore", "*\n");
  new OwnedFolder(folder).write(files, { dropOthers: true });
  // An earlier site's page is dropped only if nobody has edited it.
  const left = TEACHERS_PAGES.map(pageOf).find(
    (page) => !files.has(page) && existsSync(join(folder, page)),
  );
  if (left)
    throw new InputError(
      `${join(folder, left)} is a teacher's page that has been edited, or is not ours. Move it before students get this site.`,
    );
  return resolve(folder, "index.html");
}
