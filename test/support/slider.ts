/** Presses the mouse a third of the way along an animation's slider. */
async function press(figure) {
  const rail = figure.locator(".slider-rail-touch-rect");
  await rail.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await rail.boundingBox();
  const { mouse } = figure.page();
  await mouse.move(x + width / 3, y + height / 2);
  await mouse.down();
  return { mouse, x: x + width / 3 };
}

/** Clicks there, and lets go when Plotly has begun the new picture but not yet redrawn the slider. */
export async function releaseInRedraw(figure) {
  const watch = await figure.locator(".js-plotly-plot").evaluateHandle((plot) => ({
    released: new Promise((resolve) =>
      plot.once("plotly_animatingframe", () =>
        queueMicrotask(() => resolve(plot.dispatchEvent(new MouseEvent("mouseup")))),
      ),
    ),
  }));
  const { mouse } = await press(figure);
  await watch.evaluate(({ released }) => released);
  await mouse.up();
}

/** Clicks there, and lets go below the figure. */
export async function releaseOutside(figure) {
  const { mouse, x } = await press(figure);
  const { y, height } = await figure.locator(".js-plotly-plot").boundingBox();
  await mouse.move(x, y + height + 2);
  await mouse.up();
}
