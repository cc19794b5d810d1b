import "../catalogue/index.js";
import { escapeHtml } from "../files/layout.js";
import { partLabel } from "../plot/labels.js";
import { partsOf } from "../plugins/register.js";
import { fragmentOf, QUESTIONS, SIDES, SLIDERS, SPEEDS, VIEWS } from "./browser/settings.js";

const options = partsOf("scheme")
  .map(({ name }) => `<option value="${name}">${partLabel(name)}</option>`)
  .join("");

const sliders = SLIDERS.map(
  ({ key, label, min, max, step }) =>
    `<label for="${key}"><span>${label}: <output for="${key}"></output></span><input type="range" id="${key}" min="${min}" max="${max}" step="${step}"></label>`,
);

const questions = QUESTIONS.map(
  ({ question, settings }) =>
    `<a class="button" href="#${escapeHtml(fragmentOf(settings))}">${question}</a>`,
);

const speeds = SPEEDS.map(
  ({ label, speed, isUsual }) =>
    `<option value="${speed}"${isUsual ? " selected" : ""}>${label}</option>`,
);

const choices = SIDES.map((name) => {
  const letter = name.toUpperCase();
  return `<div><button id="show-${name}" aria-label="Show map ${letter}">${letter}</button><label for="${name}">Scheme ${letter}</label><select id="${name}" aria-label="Scheme ${letter}">${options}</select></div>`;
});

const maps = SIDES.map(
  (name) =>
    `<section class="side of-${name}" id="side-${name}"><div class="map"></div><p class="roles aside"></p></section>`,
);

const views = Object.entries(VIEWS).map(
  ([name, label]) => `<button id="show-${name}">${label}</button>`,
);

export const playgroundBody = `<h1 id="top">Playground</h1>
<p>Two schemes run on the same seed, so the nodes move alike, and each asks for the same items in the same order. The simulator runs in your browser. Start from a question, or set your own.</p>
<noscript><p>The playground needs JavaScript.</p></noscript>
<div class="bar" id="questions">${questions.join("")}</div>
<p id="hint" class="finding" hidden></p>
<p id="problem" role="alert" hidden></p>
<form id="settings">
${sliders.join("\n")}
<label>Seed <input type="number" id="seed" min="0" step="1" required></label>
<label>Speed <select id="speed">${speeds.join("")}</select></label>
</form>
<div id="stage">
<div class="bar">
<button id="play">Pause</button><button id="step">Step<span class="rest"> to the next request</span></button><button id="finish">Skip<span class="rest"> to the end</span></button><button id="restart">Restart</button>
<div id="clock"><span id="time"></span><progress id="progress" aria-label="The run"></progress></div>
</div>
<div id="choices">${choices.join("")}</div>
<div id="maps">${maps.join("")}</div>
<div id="views" role="group" aria-label="What to show beside the map">${views.join("")}</div>
<div id="panel" role="region" aria-label="Results" tabindex="0">
<div id="view-metrics"><table id="metrics"></table><p class="aside">A node waits for each answer before it thinks of its next request, so the two schemes get through different numbers of requests.</p></div>
<div id="view-requests" hidden><table id="requests"></table><p class="aside">These are the latest. Choose one to see its story under both schemes.</p></div>
<div id="view-stories" hidden><div id="stories"></div><p class="aside until">Step, or choose one of the requests, to see its story.</p></div>
<div id="view-node" hidden><div id="nodes-shown"></div><p class="aside until">Choose a node on the map to see its cache and tables.</p></div>
</div>
</div>
<p class="aside">Blue dots and rings are messages that ask, grey ones keep tables up to date, and orange ones carry items. A <b>local hit</b> came from the node's own cache, a <b>remote hit</b> from another node's, and a <b>miss</b> from the server (★). A request that got no answer has <b>failed</b>.
After a step, lines show the request's way, and green rings the nodes that held its item. From the keyboard, Tab to a map and choose a node with the arrow keys.</p>
<h2>Take it with you</h2>
<div class="bar">
<button id="copy">Copy the link</button><input id="link" readonly aria-label="The link to this scenario">
<a id="file-a" class="button">Scenario file A</a><a id="file-b" class="button">Scenario file B</a>
</div>
<p><code>npx coopcache simulate FILE</code> reruns a file to the numbers shown at the end of the run.</p>`;
