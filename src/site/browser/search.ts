import { byId, element } from "./dom.js";
import { type Marked, type Passage, searchOf } from "./search-index.js";

declare const PASSAGES: readonly Passage[];

const search = searchOf(PASSAGES);

const withMarks = (pieces: Marked): (Node | string)[] =>
  pieces.map((piece, index) => (index % 2 === 1 ? element("mark", piece) : piece));

function showResults(query: string): void {
  const results = search(query);
  byId("found").textContent =
    query.trim() === ""
      ? "Type in the box above."
      : `Passages that match “${query}”: ${results.length}.`;
  const items = results.map(({ href, page, heading, excerpt }) => {
    const link = Object.assign(element("a", ...withMarks(heading)), { href });
    return element("li", link, element("small", page), element("p", ...withMarks(excerpt)));
  });
  byId("results").replaceChildren(...items);
}

const box = document.querySelector("input[name=q]") as HTMLInputElement;
box.value = new URLSearchParams(location.search).get("q") ?? "";
box.addEventListener("input", () => {
  showResults(box.value);
  // Back and a reload then find the same results.
  history.replaceState(null, "", `?${new URLSearchParams({ q: box.value })}`);
});
// A phone's keyboard would cover the results.
if (box.value === "" || matchMedia("(pointer: fine)").matches) box.focus({ preventScroll: true });
showResults(box.value);
