import { InputError, quote, unknownName } from "../../base/errors.js";
import type { Scenario } from "../../scenario/keys.js";
import "../../catalogue/index.js";
import { partsOf } from "../../plugins/register.js";

/**
 * A slider ends where its key stops mattering: a node makes too few requests to fill a larger
 * cache, and a longer TTL outlasts the run. A link may ask for more, up to `most`.
 */
export const SLIDERS = [
  { key: "nodes", label: "Nodes", min: 5, max: 100, most: 100, step: 1 },
  { key: "range", label: "Range (m)", min: 100, max: 500, most: 500, step: 10 },
  { key: "cacheSize", label: "Cache (items)", min: 0, max: 30, most: 100, step: 1 },
  { key: "ttl", label: "TTL (s)", min: 20, max: 800, most: 2000, step: 20 },
] as const;

/** Simulated seconds in a second. */
export const SPEEDS = [
  { label: "Slow motion", speed: 0.05, isUsual: false },
  { label: "Real time", speed: 1, isUsual: false },
  { label: "3 times", speed: 3, isUsual: true },
  { label: "40 times", speed: 40, isUsual: false },
] as const;

export const SIDES = ["a", "b"] as const;
/** What the panel beside the maps can show, with the names of its buttons. */
export const VIEWS = { metrics: "Metrics", requests: "Requests", stories: "Story", node: "Node" };
export type View = keyof typeof VIEWS;
export const DURATION = 900;

export const DEFAULTS = {
  a: "hb",
  b: "vc",
  nodes: 40,
  range: 250,
  cacheSize: 15,
  ttl: 600,
  seed: 1,
};

export type Settings = typeof DEFAULTS;

const asking = (
  question: string,
  settings: Partial<Settings>,
  hint: string,
): { question: string; settings: Settings; hint: string } => ({
  question,
  settings: { ...DEFAULTS, ...settings },
  hint,
});

// biome-ignore format: a table
export const QUESTIONS = [
  asking("Why is COPN slow?", { a: "hb", b: "copn" },
    "HB asks all its neighbours at once. COPN asks the near ones first, and must wait for silence before it asks the rest. Step to a miss and count the waits in its story. Then skip to the end, and compare the search time of a miss."),
  asking("Does asking the neighbours pay?", { a: "simple", b: "hb" },
    "Simple never asks anyone but the server. Guess how many more hits HB has, and whether its answers come sooner or later. Then skip to the end, and compare the hit ratio and the mean delay."),
  asking("What does a backbone buy?", { a: "nc", b: "vc" },
    "Under VC the filled nodes list what their neighbours hold. Choose one to see its index, and step to a remote hit from far away. At the end, set the hit ratio against the overhead."),
  asking("Who helps when the server is out of reach?", { a: "hb", b: "aggregate", nodes: 25, range: 200 },
    "This network is often in pieces. HB looks one hop away, and Aggregate floods its whole piece. Watch for requests that fail, and compare the success ratio at the end."),
];

export const fragmentOf = (settings: object): string =>
  String(new URLSearchParams(Object.entries(settings).map(([key, value]) => [key, String(value)])));

/** The settings in a link's fragment. What it leaves out takes its default. */
export function parseSettings(fragment: string): Settings {
  const settings = { ...DEFAULTS };
  const names = partsOf("scheme").map(({ name }) => name);
  for (const [key, text] of new URLSearchParams(fragment)) {
    if (!Object.hasOwn(DEFAULTS, key)) throw unknownName("setting", key, Object.keys(DEFAULTS));
    if (key === "a" || key === "b") {
      if (!names.includes(text)) throw unknownName("scheme", text, names);
      settings[key] = text;
      continue;
    }
    const {
      min,
      most: max,
      step,
    } = SLIDERS.find((slider) => slider.key === key) ?? {
      min: 0,
      most: Number.MAX_SAFE_INTEGER,
      step: 1,
    };
    const value = text === "" ? Number.NaN : Number(text);
    if (!(value >= min && value <= max && (value - min) % step === 0))
      throw new InputError(
        `${key} must be from ${min} to ${max} in steps of ${step}, not ${quote(text)}.`,
      );
    Object.assign(settings, { [key]: value });
  }
  return settings;
}

export function scenariosOf({ a, b, ...shared }: Settings): Scenario[] {
  return [a, b].map((scheme) => ({ scheme, ...shared, duration: DURATION }));
}
