// The playground's controls.
import { byId, complain } from "./dom.js";
import { Player } from "./playground-player.js";
import { favour, present } from "./playground-stage.js";
import {
  DEFAULTS,
  fragmentOf,
  parseSettings,
  QUESTIONS,
  type Settings,
  SIDES,
  SLIDERS,
  scenariosOf,
  VIEWS,
  type View,
} from "./settings.js";

let player: Player | undefined;
let settings = DEFAULTS;

function offer(): void {
  history.replaceState(null, "", `#${fragmentOf(settings)}`);
  byId("link").value = location.href;
  byId("copy").textContent = "Copy the link";
  for (const [side, scenario] of scenariosOf(settings).entries()) {
    const href = `data:application/json,${encodeURIComponent(`${JSON.stringify(scenario, null, 2)}\n`)}`;
    Object.assign(byId(`file-${SIDES[side]}`), { href, download: `${scenario.scheme}.json` });
  }
}

function showValue(key: string, value: unknown): void {
  const output = document.querySelector(`output[for=${key}]`);
  if (output) output.textContent = String(value);
}

function start(chosen: Settings): void {
  settings = chosen;
  for (const [key, value] of Object.entries(settings)) {
    byId(key).value = String(value);
    showValue(key, value);
  }
  const asked = QUESTIONS.find((one) => fragmentOf(one.settings) === fragmentOf(settings));
  Object.assign(byId("hint"), { textContent: asked?.hint ?? "", hidden: asked === undefined });
  offer();
  player?.end();
  player = new Player(scenariosOf(settings));
}

function startFrom(fragment: string, fallback?: Settings): void {
  complain("");
  try {
    start(parseSettings(fragment));
  } catch (error) {
    complain((error as Error).message);
    if (fallback) start(fallback);
  }
}

/** A fragment gives the settings, or else a place in the page, as the link that skips the menu does. */
function startFromLink(): void {
  const fragment = location.hash.slice(1);
  const place = document.getElementById(fragment);
  if (place === null) startFrom(fragment, settings);
  else if (player === undefined) start(settings);
  else offer();
  place?.scrollIntoView();
}

async function copyLink(): Promise<void> {
  byId("link").select();
  try {
    await navigator.clipboard.writeText(byId("link").value);
    byId("copy").textContent = "Copied";
  } catch {
    byId("copy").textContent = "Selected: now copy it";
  }
}

for (const key of Object.keys(DEFAULTS))
  byId(key).addEventListener("change", () =>
    startFrom(fragmentOf({ ...settings, [key]: byId(key).value })),
  );
for (const { key } of SLIDERS)
  byId(key).addEventListener("input", () => showValue(key, byId(key).value));
byId("settings").addEventListener("submit", (event) => event.preventDefault());

const actions: Record<string, () => void> = {
  play() {
    if (player?.state === "finished") start(settings);
    else player?.enter(player.state === "paused" ? "playing" : "paused");
    byId("stage").scrollIntoView({ block: "nearest" });
  },
  step: () => player?.step(),
  finish: () => player?.skip(),
  restart: () => start(settings),
  copy: copyLink,
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
for (const view of Object.keys(VIEWS))
  byId(`show-${view}`).addEventListener("click", () => present(view as View));
for (const [side, name] of SIDES.entries()) {
  byId(`show-${name}`).addEventListener("click", () => favour(side));
  byId(name).addEventListener("change", () => favour(side));
}
// A link to the address that the page already has makes no hashchange.
for (const link of byId("questions").querySelectorAll("a"))
  link.addEventListener("click", () => link.hash === location.hash && start(settings));
favour(0);
addEventListener("hashchange", startFromLink);
startFromLink();
