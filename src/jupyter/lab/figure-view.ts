import type { Figure } from "../../plot/figure.js";
import { releaseSliders } from "../../plot/slider.js";
import { PLOTLY } from "./names.js";
import type { Plot, Plotly } from "./plotly.js";

/** One output, by MIME type. */
export type FigureOutput = Readonly<Record<string, unknown>>;

/** Plotly's own, which the still picture has too. */
const [DEFAULT_WIDTH, DEFAULT_HEIGHT] = [700, 450];
/** Below this scale the type is too small to read, so the figure scrolls instead. */
const LEAST_SCALE = 0.55;
/** Plotly would call JupyterLab's MathJax, which lacks what it needs, for a label with dollar signs. */
const CONFIG = { displaylogo: false, typesetMath: false };
/** Plotly would fill it with the trace's colour, on which several lines of text are hard to read. */
const HOVER_LABEL = { bgcolor: "white", align: "left" };

/** Hides each annotation that is named after a legend group, such as a bar's label, with that group. */
function followLegend(plotly: Plotly, plot: Plot): void {
  plot.on("plotly_restyle", () => {
    const changes = (plot.layout.annotations ?? []).flatMap(({ name }, index) => {
      const trace = plot.data.find(({ legendgroup }) => name !== undefined && legendgroup === name);
      return trace ? [[`annotations[${index}].visible`, (trace.visible ?? true) === true]] : [];
    });
    if (changes.length > 0) void plotly.relayout(plot, Object.fromEntries(changes));
  });
}

/** A figure in a cell's output. It is a still picture until it comes into view, and then it is live. */
export class FigureView {
  private readonly frame = document.createElement("div");
  private readonly plot = document.createElement("div");
  private readonly still = document.createElement("img");
  private readonly figure: Partial<Figure> & { config?: object };
  private readonly size: { width: number; height: number };
  private readonly observers: { disconnect(): void }[];
  private plotly: Plotly | undefined;
  private isDisposed = false;

  constructor(
    private readonly host: HTMLElement,
    output: FigureOutput,
    private readonly loadPlotly: () => Promise<Plotly>,
  ) {
    // Plotly writes into what it is given, and a changed output would be saved with the notebook.
    this.figure = JSON.parse(JSON.stringify(output[PLOTLY])) ?? {};
    const { width, height } = this.figure.layout ?? {};
    this.size = { width: Number(width) || DEFAULT_WIDTH, height: Number(height) || DEFAULT_HEIGHT };
    this.frame.style.cssText = "position:relative;overflow:hidden";
    this.plot.style.cssText = "position:absolute;top:0;left:0;transform-origin:0 0";
    if (output["image/png"]) {
      this.still.src = `data:image/png;base64,${output["image/png"]}`;
      this.still.alt = "A figure";
      this.still.style.width = "100%";
      this.frame.append(this.still);
    }
    this.frame.append(this.plot);
    host.replaceChildren(this.frame);
    this.fit();

    // Plotly measures text as it draws, which it cannot do in a cell that is hidden or detached.
    const arrival = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      arrival.disconnect();
      this.draw().catch((error) => this.explain(error));
    });
    // Fitting changes the host's height, which an observer may not do within its own turn.
    const resizing = new ResizeObserver(() => requestAnimationFrame(() => this.fit()));
    this.observers = [arrival, resizing];
    arrival.observe(this.frame);
    resizing.observe(host);
  }

  dispose(): void {
    this.isDisposed = true;
    for (const observer of this.observers) observer.disconnect();
    // A browser has only a few WebGL contexts to give.
    this.plotly?.purge(this.plot);
  }

  /** Scales the figure as a picture would be, since its margins were worked out for its own width. */
  private fit(): void {
    const { width, height } = this.size;
    const scale = Math.max(LEAST_SCALE, Math.min(1, (this.host.clientWidth || width) / width));
    this.frame.style.width = `${Math.floor(scale * width)}px`;
    this.frame.style.height = `${Math.floor(scale * height)}px`;
    this.plot.style.transform = `scale(${scale})`;
  }

  private async draw(): Promise<void> {
    const plotly = await this.loadPlotly();
    if (this.isDisposed) return;
    this.plotly = plotly;
    const { data = [], layout, frames, config } = this.figure;
    const plot = await plotly.newPlot(this.plot, {
      data,
      layout: { hoverlabel: HOVER_LABEL, ...layout, ...this.size },
      frames,
      config: { ...CONFIG, ...config },
    });
    if (this.isDisposed) return;
    followLegend(plotly, plot);
    releaseSliders(plot);
    this.still.remove();
  }

  private explain(error: unknown): void {
    const note = document.createElement("p");
    note.textContent = `This figure is not live: ${error instanceof Error ? error.message : error}`;
    this.plot.remove();
    this.host.append(note);
  }
}
