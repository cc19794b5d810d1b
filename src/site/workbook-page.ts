// A notebook as a page in which its cells can be edited and run.
import { namesDeclaredIn } from "../course/cell-runner.js";
import { isStudents, kindOf } from "../course/roles.js";
import { type Notebook, sourceOf } from "../jupyter/cells.js";
import { EXCERPTS, excerptOf } from "../project/excerpts.js";
import { withPictureAddresses } from "./attachments.js";
import type { WorkbookData } from "./browser/workbook-data.js";
import { type LinkResolver, titleOf } from "./markdown.js";
import { renderNotebook } from "./notebook-page.js";
import { jsonScript } from "./outputs.js";
import { type Page, renderLonePage } from "./page.js";

const TOOLBAR = `<div id="toolbar">
<div class="bar" role="group" aria-label="This notebook">
<button id="run-all">Run all</button><button id="stop" disabled>Stop</button>
<button id="download">Download</button><button id="load">Load</button><button id="reset">Start again</button>
<button id="undo" disabled>Undo</button><button id="versions">Versions</button>
<input type="file" id="file" accept=".ipynb" aria-label="A notebook to load" hidden>
<span id="status" role="status"></span>
</div>
<p id="unsaved" role="alert"></p>
<div class="notice"><p id="problem" role="alert" hidden></p><button id="close-problem">Close</button></div>
</div>
<p class="aside">You can edit and run the cells here. Shift+Enter runs one, and Tab leaves it. Your work stays in this browser, and Download or Ctrl+S gives it to you as a notebook.</p>
<noscript><p>Running the cells needs JavaScript.</p></noscript>
<dialog id="version-dialog" aria-labelledby="version-title">
<form method="dialog"><b id="version-title">Earlier versions</b><button>Close</button></form>
<p class="aside">Your work is put aside here before anything replaces it, even one of these.</p>
<ul id="version-list"></ul>
</dialog>`;

/** Cells need ids, by which saved work finds its place again. */
export function withoutOutputs(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell, index) => ({
    ...cell,
    id: cell.id ?? `page-cell-${index + 1}`,
    metadata: cell.metadata ?? {},
    ...(cell.cell_type === "code" && { outputs: [], execution_count: null }),
  }));
  return { ...notebook, nbformat_minor: Math.max(5, notebook.nbformat_minor ?? 0), cells };
}

/** With its pictures. */
function renderCells(notebook: Notebook, resolve: LinkResolver): string {
  const urls = new Map<string, string>();
  function addressOf(url: string): string {
    const address = `picture:${urls.size}`;
    urls.set(address, url);
    return address;
  }
  const cells = notebook.cells.map((cell) =>
    cell.cell_type === "markdown"
      ? { ...cell, source: withPictureAddresses(cell, addressOf) }
      : cell,
  );
  return renderNotebook({ ...notebook, cells }, (href) => urls.get(href) ?? resolve(href));
}

/** The notebook must hold nothing secret. */
export function workbook(
  notebook: Notebook,
  fileName: string,
  resolve: LinkResolver,
): Pick<Page, "body" | "scripts"> {
  const code = notebook.cells.filter(({ cell_type }) => cell_type === "code");
  const text = code.map(sourceOf).join("\n");
  const topics = Object.keys(EXCERPTS).filter((topic) => text.includes(`showSource("${topic}")`));
  const data: WorkbookData = {
    notebook: withoutOutputs(notebook),
    fileName,
    answers: code
      .filter((cell) => isStudents(kindOf(cell)))
      .flatMap((cell) => namesDeclaredIn(sourceOf(cell))),
    excerpts: Object.fromEntries(topics.map((topic) => [topic, excerptOf(topic)])),
  };
  return {
    // The cells come last, or a heading's anchor could pass for one of the page's ids.
    body: `${TOOLBAR}\n${jsonScript(data, "workbook")}\n<div id="cells">${renderCells(notebook, resolve)}</div>`,
    scripts: ["plotly.js", "workbook.js"],
  };
}

/** One file that needs no other, so that it can be mailed or put on a course's site. */
export function handoutPage(notebook: Notebook, name: string): string {
  const title = titleOf(notebook) ?? name;
  return renderLonePage({ path: name, title, ...workbook(notebook, name, () => undefined) });
}
