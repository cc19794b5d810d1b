import { toGrid } from "../../analysis/format.js";
import { escapeHtml, htmlTable } from "../../files/layout.js";
import { describeRobustness, verdictCounts } from "../../papers/report.js";
import type { ClaimVerdict } from "../../papers/verdicts.js";
import { renderMarkdown, scrollable } from "./markdown.js";

/** Each group of claims: how its ids start, its heading, and how its notebook's name starts. */
const GROUPS = [
  ["thesis-4", "Thesis, chapter 4: replacement", "04-"],
  ["thesis-5", "Thesis, chapter 5: placement", "05-"],
  ["thesis-6", "Thesis, chapter 6: discovery", "06-discovery"],
  ["thesis-eq", "Thesis, §6.6: the speed-up model", "06-speed-up"],
  ["thesis-7", "Thesis, chapter 7: energy", "07-"],
  ["thesis-8", "Thesis, chapter 8: the backbone", "08-"],
  ["backbone-", "Joy and Jacob", "10-"],
  ["ting-", "Ting and Chang", "11-"],
  ["lim-", "Lim, Lee, Cao and Das", "12-"],
];

const INTRODUCTION = `# Which claims about cooperative caching reproduce?

We reran the experiments of P. T. Joy's PhD thesis (2015) and of three related papers in one packet-level
simulator, and judged each claim from the runs. Read [the notebooks](notebooks.html), or watch two schemes work in [the playground](playground.html).

A verdict speaks of this model under [its assumptions](docs/model.html). A claim that does not reproduce here may well hold in its
author's own simulator. Cache sizes have two readings: percentages of the database, as **stated**, or the same numbers of items
(**small-caches**). [The rules](docs/claims.html) turn the comparisons for and against a claim into a verdict.
The thesis's claims that one scheme beats another were also tried in many **sampled worlds**, each with other values for what the thesis leaves unstated.`;

function claimHtml(readings: readonly ClaimVerdict[]): string {
  const [{ id, statement, note }] = readings;
  const badges = readings.map(
    (result) =>
      `<span class="verdict ${result.verdict}"><small>${escapeHtml(result.reading)}</small><b>${result.verdict}</b>` +
      `<small>${result.for} for, ${result.against} against, of ${result.comparisons.length}</small></span>`,
  );
  const share = describeRobustness(readings[0]);
  const remark = [
    share && `<b>Holds in ${share} of the sampled worlds.</b>`,
    note && escapeHtml(note),
  ]
    .filter(Boolean)
    .map((line) => `<small>${line}</small>`)
    .join("");
  return `<li id="${id}"><div><code>${id}</code> ${escapeHtml(statement)}${remark}</div><div class="badges">${badges.join("")}</div></li>`;
}

/** `notebooks` are the names of those that the site has. */
export function renderVerdicts(
  results: readonly ClaimVerdict[],
  notebooks: readonly string[],
): string {
  const sections = GROUPS.map(([prefix, heading, start]) => {
    const own = results.filter(({ id }) => id.startsWith(prefix));
    const claims = [...new Set(own.map(({ id }) => id))].map((id) =>
      claimHtml(own.filter((result) => result.id === id)),
    );
    const notebook = notebooks.find((name) => name.startsWith(start));
    const title = notebook
      ? `<a href="notebooks/${encodeURIComponent(notebook)}.html">${heading}</a>`
      : heading;
    return `<h2>${title}</h2>\n<ul class="claims">\n${claims.join("\n")}\n</ul>`;
  });
  return [
    renderMarkdown(INTRODUCTION, (href) => href),
    scrollable(htmlTable(toGrid(verdictCounts(results)))),
    ...sections,
  ].join("\n");
}
