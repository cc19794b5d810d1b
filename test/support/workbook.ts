import { studentCopy } from "../../src/course/release.js";
import { sourceOf } from "../../src/jupyter/cells.js";
import { Handout } from "../../src/site/browser/work/handout.js";
import { Keeper } from "../../src/site/browser/work/keeper.js";
import { Shelf } from "../../src/site/browser/work/shelf.js";
import { withoutOutputs } from "../../src/site/workbook-page.js";
import { cellOf } from "./course.js";

export const prose = (text, id?) => cellOf(null, "", text, { cell_type: "markdown", id });
export const plain = (text, id?) => cellOf(null, "", text, { id });
export const answer = (gradeId, id?) => cellOf({ solution: true }, gradeId, "42", { id });
export const check = (gradeId, text, id?) =>
  cellOf({ grade: true, points: 1 }, gradeId, text, { id });

/** The students' notebook for a source with these cells. */
export const release = (...cells) => studentCopy({ notebook: { nbformat: 4, cells }, parts: [] });

/** A browser's localStorage, with `room` for so many characters. */
export class FakeStorage {
  room = Infinity;
  constructor(readonly items = new Map()) {}

  get length() {
    return this.items.size;
  }
  get used() {
    return [...this.items.values()].join("").length;
  }
  key(index) {
    return [...this.items.keys()][index] ?? null;
  }
  getItem(key) {
    return this.items.get(key) ?? null;
  }
  setItem(key, text) {
    if (this.used - (this.getItem(key)?.length ?? 0) + text.length > this.room)
      throw new DOMException("Full", "QuotaExceededError");
    this.items.set(key, text);
  }
}

/** A tab without its DOM. `storage` may be a function that gives it. */
export function openTab(notebook, storage, address = "/hw.html") {
  const handout = new Handout(withoutOutputs(notebook));
  const shelf = new Shelf(
    handout,
    address,
    typeof storage === "function" ? storage : () => storage,
  );
  const keeper = new Keeper(handout, shelf);
  /** By its grade_id, its id or its text. */
  const cell = (name) =>
    keeper.cells.find(({ cell }) =>
      [cell.metadata.nbgrader?.grade_id, cell.id, sourceOf(cell)].includes(name),
    );
  return {
    handout,
    keeper,
    cell,
    type: (name, text) => keeper.type(cell(name), text),
    text: (name) => sourceOf(cell(name).cell),
    texts: () => keeper.cells.map(({ cell }) => sourceOf(cell)),
    offered: () => keeper.offers.map(({ work }) => work.map(({ text }) => text)),
    replace: (work) => keeper.replace(() => work, "Before a click"),
  };
}
