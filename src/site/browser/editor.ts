import { javascript } from "@codemirror/lang-javascript";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { minimalSetup } from "codemirror";

export interface EditorOptions {
  readonly label: string;
  readonly isCode: boolean;
  readonly isLocked: boolean;
  onChange(text: string): void;
  onRun(): void;
}

/** The page's own classes, which follow its theme. */
const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.string, class: "string" },
  { tag: tags.comment, class: "comment" },
]);

function extensionsFor({ label, isCode, isLocked, onChange, onRun }: EditorOptions): Extension {
  function run(): boolean {
    onRun();
    return true;
  }
  const forCode = [
    lineNumbers(),
    javascript({ typescript: true }),
    syntaxHighlighting(COLOURS),
    Prec.highest(keymap.of(["Shift-Enter", "Mod-Enter"].map((key) => ({ key, run })))),
  ];
  return [
    minimalSetup,
    isCode ? forCode : [],
    EditorView.lineWrapping,
    EditorState.readOnly.of(isLocked),
    EditorView.contentAttributes.of({ "aria-label": label, spellcheck: String(!isCode) }),
    EditorView.updateListener.of(
      ({ docChanged, state }) => docChanged && onChange(String(state.doc)),
    ),
  ];
}

export class Editor {
  readonly dom: HTMLElement;
  private readonly extensions: Extension;
  private readonly view: EditorView;

  constructor(text: string, options: EditorOptions) {
    this.extensions = extensionsFor(options);
    this.view = new EditorView({ doc: text, extensions: this.extensions });
    this.dom = this.view.dom;
  }

  /** A text from elsewhere starts a new history, or Ctrl+Z here would take back what another tab has typed. */
  setText(text: string): void {
    const { view, extensions } = this;
    if (text !== String(view.state.doc))
      view.setState(EditorState.create({ doc: text, extensions }));
  }

  selectLine(line: number): void {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }
}
