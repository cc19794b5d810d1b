// The script of a page whose cells can be edited and run.
import { InputError } from "../../base/errors.js";
import { formatNotebook, parseNotebook, sourceOf } from "../../jupyter/cells.js";
import { type CellEvents, CellView } from "./cell-view.js";
import { byId, complain, element, workerAddress } from "./dom.js";
import { drawFigures } from "./page-figures.js";
import { Session } from "./session.js";
import { showVersions } from "./versions-view.js";
import { Handout, isEditable } from "./work/handout.js";
import { Keeper } from "./work/keeper.js";
import { isNotebookOf, toNotebook, workIn } from "./work/notebooks.js";
import { greeting, storageWarning } from "./work/notices.js";
import { KEY_START, Shelf } from "./work/shelf.js";
import type { Work } from "./work/work.js";
import type { WorkbookData } from "./workbook-data.js";

declare const WORKER_SOURCE: string;

const WORKER_ADDRESS = workerAddress(WORKER_SOURCE);
const data: WorkbookData = JSON.parse(byId("workbook").textContent ?? "");
const handout = new Handout(data.notebook);
const keeper = new Keeper(handout, new Shelf(handout, location.pathname, () => localStorage));
// A copy that the browser's "Save page as" has made holds the student's own cells too.
for (const own of document.querySelectorAll("#cells > .own")) own.remove();
const frames = [...byId("cells").children] as HTMLElement[];
let views: CellView[] = [];

const codeViews = (): CellView[] => views.filter(({ isCode }) => isCode);

function say(words: string): void {
  byId("status").textContent = words;
}

const session = new Session(data, {
  cells: codeViews,
  startWorker(receive) {
    const worker = new Worker(WORKER_ADDRESS);
    worker.onmessage = (event) => receive(event.data);
    return worker;
  },
  onState(isBusy, words) {
    byId("stop").disabled = !isBusy;
    document.body.dataset.busy = String(isBusy);
    say(words);
  },
});

const events: CellEvents = {
  onType: ({ shown }, text) => change(() => keeper.type(shown, text)),
  onRun: (view) => session.run([view]),
  onAdd(after) {
    change(() => keeper.addAfter(after.shown));
    views[views.indexOf(after) + 1]?.focusLine(1);
  },
  onClear: ({ shown }) => change(() => keeper.clear(shown)),
  onDismiss: ({ shown }) => change(() => keeper.dismiss(shown)),
};

/** Makes the page show the work as it stands. */
function render(): void {
  const { cells } = keeper;
  const before = codeViews().map((view) => ({ view, source: view.source }));
  const known = new Map(views.map((view) => [view.key, view]));
  const isKept = (view: CellView): boolean => cells.some(({ key }) => key === view.key);
  for (const view of views.filter((one) => !isKept(one))) {
    if (view.state === "running") session.stop();
    view.frame.remove();
  }
  let previous: HTMLElement | undefined;
  views = cells.flatMap((shown) => {
    const { key, cell, index } = shown;
    let view = known.get(key);
    if (index === undefined) view ??= new CellView(shown, events);
    else if (isEditable(cell) || cell.cell_type === "code")
      view ??= new CellView(shown, events, frames[index], sourceOf(data.notebook.cells[index]));
    view?.update(shown);
    const frame = view?.frame ?? frames[index as number];
    const there = previous ? previous.nextElementSibling : byId("cells").firstElementChild;
    if (frame !== there) byId("cells").insertBefore(frame, there);
    previous = frame;
    return view ?? [];
  });
  const changed = codeViews().find(
    (view, at) => view !== before[at]?.view || view.source !== before[at].source,
  );
  if (changed) session.outdate(changed);
  byId("undo").disabled = !keeper.canUndo;
  const warning = storageWarning(keeper);
  if (byId("unsaved").textContent !== warning) byId("unsaved").textContent = warning;
}

function change(action: () => void): void {
  action();
  render();
}

/** After a change to the whole of the work. */
function announce(words: string): void {
  render();
  complain("");
  say(keeper.versions.length > 0 ? `${words} Earlier work is under Versions.` : words);
}

function replace(work: Work, label: string, words: string): void {
  keeper.replace(() => work, label);
  announce(words);
}

function saveFile(name: string, text: string, type: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(element("a"), { href, download: name }).click();
}

const download = (work: Work, name: string): void =>
  saveFile(name, formatNotebook(toNotebook(handout, work)), "application/x-ipynb+json");

async function load(file: File | undefined): Promise<void> {
  if (file === undefined) return;
  try {
    const notebook = parseNotebook(await file.text());
    if (!isNotebookOf(handout, notebook))
      throw new InputError("It has another title, and other cells. Is it the right notebook?");
    replace(workIn(handout, notebook), `Before ${file.name} was loaded`, `Loaded ${file.name}.`);
  } catch (error) {
    complain(`${file.name} was not loaded. ${(error as Error).message}`);
  }
  byId("file").value = "";
}

function takeFile(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type === "drop") void load(event.dataTransfer.files[0]);
}

const actions: Record<string, () => void> = {
  "run-all": () => session.run(codeViews()),
  stop: () => session.stop(),
  download() {
    change(() => keeper.sync());
    download(keeper.work, data.fileName);
  },
  load: () => byId("file").click(),
  reset: () => replace([], "Before Start again", "Started again."),
  undo() {
    keeper.undo();
    announce("Undone.");
  },
  versions: () =>
    showVersions(keeper.offers, keeper.unreadable, {
      bringBack({ work }) {
        byId<HTMLDialogElement>("version-dialog").close();
        replace(work, "Before a version was brought back", "Brought back.");
      },
      download: ({ work }) => download(work, `earlier-${data.fileName}`),
      rescue: (text) => saveFile("saved-work.txt", text, "text/plain"),
    }),
  "close-problem": () => complain(""),
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
byId("file").addEventListener("change", () => load(byId("file").files?.[0]));
// An editor would take a dropped file as text, and the browser would leave the page for it.
for (const type of ["dragover", "drop"] as const)
  addEventListener(type, takeFile, { capture: true });
// The browser would save the page, which opens without the work.
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key !== "s") return;
  event.preventDefault();
  if (!event.repeat) actions.download();
});
addEventListener("storage", ({ key }) => key?.startsWith(KEY_START) && change(() => keeper.sync()));
// A page that Back brings out of the browser's cache has missed those events.
addEventListener("pageshow", () => change(() => keeper.sync()));
addEventListener("beforeunload", (event) => keeper.unsaved && event.preventDefault());
// The toolbar's height varies, and what is scrolled to must not end up beneath it.
new ResizeObserver(([{ target }]) => {
  document.documentElement.style.scrollPaddingTop = `${target.clientHeight + 16}px`;
}).observe(byId("toolbar"));

render();
complain(greeting(keeper));
void drawFigures().then(() => {
  document.body.dataset.state = "drawn";
});
