// The script that JupyterLab loads. It is a container of webpack's module federation, written by
// hand, since JupyterLab's builder would bring hundreds of packages to make the same two functions.
import { type FigureOutput, FigureView } from "./figure-view.js";
import { EXTENSION_NAME, PLOTLY, PLOTLY_FILE } from "./names.js";
import { plotlyFrom } from "./plotly.js";

/** The part of Lumino's Widget that we use. */
type WidgetClass = new () => { readonly node: HTMLElement; dispose(): void };

/** JupyterLab's own modules, by name and then by version. */
type ShareScope = Record<string, Record<string, { get(): Promise<() => unknown> }>>;

/** A lower rank wins. HTML has 50, and an animation carries HTML for viewers without Plotly. */
const RANK = 2;

const loadPlotly = plotlyFrom(
  new URL(PLOTLY_FILE, (document.currentScript as HTMLScriptElement).src).href,
);

function mimeExtension(Widget: WidgetClass): object {
  class Renderer extends Widget {
    private view: FigureView | undefined;

    async renderModel({ data }: { data: FigureOutput }): Promise<void> {
      this.view?.dispose();
      this.view = new FigureView(this.node, data, loadPlotly);
    }

    override dispose(): void {
      this.view?.dispose();
      super.dispose();
    }
  }
  return {
    id: `${EXTENSION_NAME}:renderer`,
    rank: RANK,
    dataType: "json",
    // A figure can name pictures on other hosts, so an untrusted notebook shows the PNG instead.
    rendererFactory: { safe: false, mimeTypes: [PLOTLY], createRenderer: () => new Renderer() },
  };
}

let shared: ShareScope;

const container = {
  init(scope: ShareScope): void {
    shared = scope;
  },
  async get(): Promise<() => object> {
    const [lumino] = Object.values(shared["@lumino/widgets"]);
    const { Widget } = (await lumino.get())() as { Widget: WidgetClass };
    return () => ({ __esModule: true, default: mimeExtension(Widget) });
  },
};

const page = window as { _JUPYTERLAB?: Record<string, object> };
page._JUPYTERLAB ??= {};
page._JUPYTERLAB[EXTENSION_NAME] = container;
