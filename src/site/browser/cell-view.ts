import { gradingOf, isTeachers, kindOf } from "../../course/roles.js";
import { sourceOf } from "../../jupyter/cells.js";
import type { Bundle } from "../../project/screen.js";
import { picturesIn } from "../attachments.js";
import { renderOutput } from "../outputs.js";
import { button, element } from "./dom.js";
import { Editor } from "./editor.js";
import { drawFigures } from "./page-figures.js";
import type { CellState, RunnableCell } from "./session.js";
import type { Shown } from "./work/work.js";

export interface CellEvents {
  onType(cell: CellView, text: string): void;
  onRun(cell: CellView): void;
  onAdd(after: CellView): void;
  onClear(cell: CellView): void;
  onDismiss(cell: CellView): void;
}

const STATE_WORDS: Record<CellState, string> = {
  waiting: "",
  running: "Running…",
  passed: "✓ Ran",
  failed: "✗ Failed",
  stopped: "Stopped",
  outdated: "Not yet run",
};

const NEWS_WORDS: Record<NonNullable<Shown["news"]>, string> = {
  changed: "Your teacher has changed this cell since you typed in it.",
  differs: "This is not the text that your teacher hands out.",
  removed: "The assignment has no place for this text of yours, so it stands as an extra cell.",
};

const ROLES = {
  answer: "Your answer",
  written: "Your answer",
  test: "Checks",
  locked: "Given",
  task: "Given",
};

const COMMENTS = /\/\/.*|\/\*[\s\S]*?\*\//g;

const part = (className: string, ...children: (Node | string)[]): HTMLElement =>
  Object.assign(element("div", ...children), { className });

/** A cell with an editor: any but the teacher's prose. */
export class CellView implements RunnableCell {
  readonly key: string;
  readonly isCode: boolean;
  readonly isTeachers: boolean;
  readonly isCheck: boolean;
  readonly name: string;
  private readonly editor: Editor;
  private readonly outputs: Element;
  private readonly badge = element("span");
  private readonly news = part("news");

  /** A cell of the handout comes with its rendered frame, and its text as it is handed out. */
  constructor(
    public shown: Shown,
    private readonly events: CellEvents,
    readonly frame = part("cell own"),
    private readonly handedOut?: string,
  ) {
    const { key, cell, index } = shown;
    const kind = kindOf(cell);
    const { grade_id: id } = gradingOf(cell);
    this.key = key;
    this.isCode = cell.cell_type === "code";
    this.isTeachers = isTeachers(kind);
    const isHidden = kind === "test" && sourceOf(cell).replace(COMMENTS, "").trim() === "";
    this.isCheck = kind === "test" && !isHidden;
    this.name = id
      ? `the cell “${id}”`
      : index === undefined
        ? "a cell of your own"
        : `cell ${index + 1}`;
    this.outputs = frame.querySelector(".outputs") ?? part("outputs");
    // In a copy that the browser has saved, the frame still tells of a run.
    if (frame.dataset.state) this.clear();
    delete frame.dataset.state;
    const role = isHidden
      ? "Hidden checks, which run when your work is graded"
      : kind
        ? ROLES[kind]
        : index === undefined
          ? "Your cell"
          : "";
    this.editor = new Editor(sourceOf(cell), {
      label: `${role || "Code"} in ${this.name}`,
      isCode: this.isCode,
      isLocked: this.isTeachers,
      onChange: (text) => events.onType(this, text),
      onRun: () => events.onRun(this),
    });
    Object.assign(frame.dataset, { kind: kind ?? "plain", id: id ?? cell.id });
    const tools = part("tools", element("b", role));
    if (this.isCode && !isHidden)
      tools.append(
        this.badge,
        button("Run", () => events.onRun(this)),
        button("Add a cell", () => events.onAdd(this)),
      );
    if (index === undefined) tools.append(button("Delete", () => events.onClear(this)));
    const folded = frame.querySelector(":scope > details");
    folded?.querySelector("pre, .cm-editor")?.replaceWith(this.editor.dom);
    frame.replaceChildren(tools, this.news, folded ?? this.editor.dom, this.outputs);
    if (isHidden && this.source.trim() === "") this.editor.dom.remove();
    this.showNews();
    this.showPictures();
  }

  get state(): CellState {
    return (this.frame.dataset.state ?? "waiting") as CellState;
  }

  set state(state: CellState) {
    this.frame.dataset.state = state;
    this.badge.textContent = STATE_WORDS[state];
  }

  get source(): string {
    return sourceOf(this.shown.cell);
  }

  update(shown: Shown): void {
    const before = this.shown;
    this.shown = shown;
    if (this.source !== sourceOf(before.cell)) this.editor.setText(this.source);
    if (shown.news !== before.news) this.showNews();
    if (shown.cell.attachments !== before.cell.attachments) this.showPictures();
  }

  focusLine(line: number): void {
    this.frame.querySelector(":scope > details")?.setAttribute("open", "");
    this.editor.selectLine(line);
  }

  clear(): void {
    this.outputs.replaceChildren();
  }

  show(data: Bundle): void {
    const html = renderOutput({ output_type: "display_data", data }, (href) => href);
    this.outputs.insertAdjacentHTML("beforeend", html);
    void drawFigures();
  }

  showFault(message: string, place?: { cell: RunnableCell; line: number }): void {
    const box = part("fault", element("pre", message));
    if (place) {
      const { cell, line } = place;
      const words = `Go to line ${line}${cell === this ? "" : ` of ${cell.name}`}`;
      box.append(button(words, () => cell.focusLine(line)));
    }
    this.outputs.append(box);
  }

  private showNews(): void {
    const { news, handedOut, events, shown } = this;
    news.replaceChildren();
    if (shown.news === undefined) return;
    const keep = button(handedOut === undefined ? "Keep it" : "Keep mine", () =>
      events.onDismiss(this),
    );
    news.append(element("p", NEWS_WORDS[shown.news]));
    if (handedOut !== undefined)
      news.append(
        element("details", element("summary", "The teacher's text"), element("pre", handedOut)),
        button("Take the teacher's", () => events.onClear(this)),
      );
    news.append(keep);
  }

  private showPictures(): void {
    if (this.isCode) return;
    const pictures = [...picturesIn(this.shown.cell)];
    this.outputs.replaceChildren(
      ...pictures.map(([alt, src]) => Object.assign(element("img"), { alt, src })),
    );
  }
}
