// These run in the browser, and so use nothing from outside themselves.

/** Whether all of an element is on the screen, with nothing that cuts it off. */
export function isInSight(element) {
  return new Promise((resolve) =>
    new IntersectionObserver(([{ intersectionRatio }]) =>
      resolve(intersectionRatio > 0.99),
    ).observe(element),
  );
}

/** What a reader could not read or reach at this width. */
export function faultsOfLayout() {
  const LEAST_TEXT = 9;
  const all = (selector, within = document) =>
    [...within.querySelectorAll(selector)].filter((one) => one.checkVisibility());
  const scrolls = (one) => one.scrollWidth > one.clientWidth + 1;
  const faults = scrolls(document.documentElement) ? ["The page scrolls sideways"] : [];
  for (const details of all("main details")) details.open = true;

  for (const figure of all("figure")) {
    if (scrolls(figure)) faults.push(`${figure.id} is cut off`);
    const frame = figure.getBoundingClientRect();
    // A slider hides its steps' labels by their colour.
    for (const text of all("text:not(.slider-labels *)", figure)) {
      const { left, right, top, bottom, width } = text.getBoundingClientRect();
      if (width === 0) continue;
      const { a, b } = text.getScreenCTM();
      const size = Math.hypot(a, b) * Number.parseFloat(getComputedStyle(text).fontSize);
      const name = `"${text.textContent}" in ${figure.id}`;
      if (size < LEAST_TEXT - 0.01) faults.push(`${name} is ${size.toFixed(1)} px`);
      const beyond = [
        frame.left - left,
        right - frame.right,
        frame.top - top,
        bottom - frame.bottom,
      ];
      if (Math.max(...beyond) > 2) faults.push(`${name} is cut off`);
    }
  }

  for (const frame of all(".scroll:has(tbody tr)").filter(scrolls)) {
    const name = frame.querySelector("tbody tr > *");
    if (frame.matches(".counts, .words")) faults.push(`The table of "${name.textContent}" scrolls`);
    frame.scrollLeft = frame.scrollWidth;
    if (name.getBoundingClientRect().left < frame.getBoundingClientRect().left - 1)
      faults.push(`The row "${name.textContent}" loses its name`);
  }
  return faults;
}
