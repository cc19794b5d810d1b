/** An element that Plotly has drawn in, with the private state that its sliders keep there. */
interface Plot extends HTMLElement {
  _fullLayout: { sliders?: { _dragging?: boolean }[] };
  on(event: string, listener: () => void): void;
}

/**
 * Ends a slider's drag whenever the mouse lets go. Plotly misses a release outside the figure, or one
 * in the middle of a redraw, and a slider that it believes to be held no longer follows Play.
 */
export function releaseSliders(element: HTMLElement): void {
  const plot = element as Plot;
  const passOn = (): boolean => plot.dispatchEvent(new MouseEvent("mouseup"));
  plot.on("plotly_sliderstart", () => window.addEventListener("mouseup", passOn));
  plot.on("plotly_sliderend", () => {
    window.removeEventListener("mouseup", passOn);
    for (const slider of plot._fullLayout.sliders ?? []) slider._dragging = false;
  });
}
