type Part = Record<string, unknown>;

/** An element that Plotly has drawn in. */
export interface Plot extends HTMLElement {
  data: Part[];
  layout: { annotations?: Part[] };
  on(event: string, listener: () => void): void;
}

export interface Plotly {
  newPlot(element: HTMLElement, figure: object): Promise<Plot>;
  relayout(element: HTMLElement, changes: object): Promise<unknown>;
  purge(element: HTMLElement): void;
}

/** Plotly is 5 MB, so it is fetched when the first figure needs it. After a failure, the next tries again. */
export function plotlyFrom(address: string): () => Promise<Plotly> {
  let loading: Promise<Plotly> | undefined;
  return () => {
    loading ??= new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = address;
      script.onload = () => resolve((window as unknown as { Plotly: Plotly }).Plotly);
      script.onerror = () => {
        loading = undefined;
        reject(new Error("Plotly did not load. Is `coopcache lab` still running?"));
      };
      document.head.append(script);
    });
    return loading;
  };
}
