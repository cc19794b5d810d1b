// The front page.
import { toGrid } from "../analysis/format.js";
import { escapeHtml, htmlTable } from "../files/layout.js";
import { type Notebook, sourceOf } from "../jupyter/cells.js";
import type { ClaimFinding } from "../papers/findings.js";
import { GROUPS, type Group, inGroup } from "../papers/groups.js";
import {
  describeFindings,
  describeWorlds,
  FINDING_LABELS,
  findingCounts,
} from "../papers/report.js";
import type { ClaimVerdict } from "../papers/verdicts.js";
import { READING_LABELS } from "../scenario/readings.js";
import { figureOfClaim } from "./claim-figures.js";
import { renderMarkdown, scrollable, titleOf } from "./markdown.js";

/** By their names, without the ending. */
type Notebooks = ReadonlyMap<string, Notebook>;

const SUMMARY = "99-summary";
const FIRST_ASSIGNMENT = "1-replacement";

const OPENING = `<div class="opening">
<div>
<h1 id="top">Which claims about cooperative caching hold?</h1>
<p>Phones that pass messages to one another by radio can also answer one another's requests from their caches. That is <strong>cooperative caching</strong>, and it is what this network is doing.</p>
<p>We reran the experiments of P. T. Joy's PhD thesis (2015) and of three related papers in one simulator. @COUNTS@</p>
</div>
<div id="hero"><div class="map"></div>
<p class="aside">Blue dots ask, and orange ones carry items. A hit came from a cache, and a miss from the server (★). <button id="play">Pause</button></p></div>
</div>`;

const METHOD = `## Every claim

The thesis leaves much unsaid, so we run it three ways: **as written**, with **small caches** that fill up, and in a world
**fitted** to six of its published numbers. Each way gives a verdict, and [fixed rules](docs/claims.html) turn the verdicts into the finding.
A finding speaks of this model under [its assumptions](docs/model.html). A claim that fails here may well hold in its author's own simulator.`;

function waysIn(notebooks: Notebooks, hasTeachersPages: boolean): string {
  const tour = notebooks.has("00-tour") ? "notebooks/00-tour.html" : "notebooks.html";
  const ways = [
    [
      "Reproduce",
      tour,
      "Run the tour in this browser, and then follow the thesis chapter by chapter.",
    ],
    [
      "Extend",
      "docs/your-own-scheme.html",
      "Change one of our schemes, and learn where yours wins and loses.",
    ],
    hasTeachersPages
      ? [
          "Teach",
          "docs/teaching.html",
          "Give a class six assignments that need no install, and mark them in one step.",
        ]
      : [
          "Learn",
          notebooks.has(FIRST_ASSIGNMENT) ? "notebooks.html#assignments" : "docs/glossary.html",
          "Start from the basics, with nothing to install. The guides to teaching are kept apart from this site.",
        ],
  ];
  const cards = ways.map(([name, href, words]) => `<li><a href="${href}">${name}</a>${words}</li>`);
  return `<ul class="ways">${cards.join("")}</ul>`;
}

const pageOf = ({ notebook }: Group): string => `notebooks/${notebook}.html`;

/** The summary's own answer, in plain words. */
function answerIn(notebooks: Notebooks): string {
  const [opening] = notebooks.get(SUMMARY)?.cells ?? [];
  const answer = opening && /\*\*Our answer\.\*\*(.*?)(\n\n|$)/s.exec(sourceOf(opening))?.[1];
  const text = `**Do the schemes do what their authors report?** ${answer} [Read the summary](notebooks/${SUMMARY}.html).`;
  return answer ? renderMarkdown(text, (href) => href) : "";
}

/** Each notebook's title states its outcome. */
function outcomes(findings: readonly ClaimFinding[], notebooks: Notebooks): string {
  const lines = GROUPS.map((group) => {
    const notebook = notebooks.get(group.notebook);
    const title = escapeHtml((notebook && titleOf(notebook)) ?? group.heading);
    const href = notebook ? pageOf(group) : `#${group.notebook}`;
    return `<li><a href="${href}">${title}</a>. ${describeFindings(inGroup(group, findings))}</li>`;
  });
  return `<h2 id="what-we-found">What we found</h2>\n${answerIn(notebooks)}<ul class="contents">${lines.join("\n")}</ul>`;
}

function claimHtml(found: ClaimFinding, readings: readonly ClaimVerdict[], link: string): string {
  const { id, statement, quotation, section, finding, sentence, note } = found;
  const verdicts = readings.map(
    ({ reading, verdict }) => `${READING_LABELS[reading] ?? reading}: ${verdict}.`,
  );
  const small = (text: string): string => `<small>${escapeHtml(text)}</small>`;
  const source = quotation === null ? `Our own check of ${section}` : `“${quotation}” (${section})`;
  const remarks = [note, ...verdicts, describeWorlds(readings[0])].filter(Boolean).join(" ");
  return (
    `<li id="${id}"><span class="badge ${finding}">${FINDING_LABELS[finding]}</span>` +
    `<div><b>${escapeHtml(statement)}.</b> <code>${id}</code>${small(source)}<p>${escapeHtml(sentence)} ${link}</p>${small(remarks)}</div></li>`
  );
}

function linkFor(id: string, group: Group, notebook: Notebook | undefined): string {
  if (notebook === undefined) return "";
  const anchor = figureOfClaim(id, notebook);
  return anchor
    ? `<a href="${pageOf(group)}#${anchor}">See the figure</a>`
    : `<a href="${pageOf(group)}">See the notebook</a>`;
}

export function renderFindings(
  findings: readonly ClaimFinding[],
  verdicts: readonly ClaimVerdict[],
  notebooks: Notebooks,
  hasTeachersPages: boolean,
): string {
  const sections = GROUPS.map((group) => {
    const claims = inGroup(group, findings).map((found) =>
      claimHtml(
        found,
        verdicts.filter(({ id }) => id === found.id),
        linkFor(found.id, group, notebooks.get(group.notebook)),
      ),
    );
    return `<h2 id="${group.notebook}">${group.heading}</h2>\n<ul class="claims">\n${claims.join("\n")}\n</ul>`;
  });
  return [
    OPENING.replace("@COUNTS@", describeFindings(findings)),
    waysIn(notebooks, hasTeachersPages),
    outcomes(findings, notebooks),
    renderMarkdown(METHOD, (href) => href),
    scrollable(htmlTable(toGrid(findingCounts(findings)))),
    ...sections,
  ].join("\n");
}
