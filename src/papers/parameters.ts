import { formatCell } from "../analysis/format.js";
import type { Row } from "../analysis/table.js";
import { searchWait } from "../scenario/derived.js";
import { findByName } from "../scenario/errors.js";
import { type KeyName, keys, type Scenario } from "../scenario/keys.js";
import { resolveScenario } from "../scenario/resolve.js";

/** For each key that a source gives: its value, and where it says so. */
type Stated = { readonly [K in KeyName]?: readonly [Scenario[K], string] };

interface Source {
  readonly name: string;
  readonly stated: Stated;
  /** The keys that matter to its schemes, besides those that matter to all. */
  readonly alsoUses: readonly KeyName[];
}

const EVERYWHERE: readonly KeyName[] = [
  "nodes",
  "width",
  "height",
  "range",
  "minSpeed",
  "maxSpeed",
  "pause",
  "servers",
  "items",
  "itemSize",
  "cacheSize",
  "zipf",
  "ttl",
  "queryInterval",
  "arrivals",
  "duration",
  "warmup",
  "bandwidth",
  "serverDelay",
  "searchTimeout",
  "requestTimeout",
  "routing",
];

/** The thesis has one table of parameters. Chapters that give none of their own borrow from it. */
const thesis: Stated = {
  nodes: [50, "§6.9"],
  range: [250, "§6.9"],
  cacheSize: ["30%", "§6.9"],
  pause: [200, "table 6.1"],
  items: [1000, "table 6.1"],
  zipf: [0.8, "table 6.1"],
  ttl: [1000, "table 6.1"],
  queryInterval: [10, "table 6.1"],
  duration: [3600, "table 6.1"],
  arrivals: ["closed", "§4.7"],
  serverDelay: [0.004, "§5.6"],
  width: [1000, "Joy and Jacob, §V"],
  height: [1000, "Joy and Jacob, §V"],
};

const { width: _width, height: _height, ...thesisWithoutArea } = thesis;

const sources: readonly Source[] = [
  {
    name: "thesis-4",
    stated: { ...thesisWithoutArea, range: [100, "§4.7"], zipf: [0.8, "§4.7"] },
    alsoUses: [],
  },
  {
    name: "thesis-5",
    stated: { ...thesis, pause: [200, "§5.6"], cepRule: ["at-least", "algorithms 1 and 2"] },
    alsoUses: ["cepRule", "cepWindow"],
  },
  {
    name: "thesis-6",
    stated: thesis,
    alsoUses: ["helloInterval", "gossipInterval", "lookupTimeout"],
  },
  {
    name: "thesis-7",
    stated: { ...thesis, serverDelay: [0.008, "§7.8"], queryInterval: [10, "§7.8"] },
    alsoUses: ["helloInterval", "electronicsEnergy", "amplifierEnergy", "pathLoss"],
  },
  {
    name: "thesis-8",
    stated: {
      ...thesis,
      duration: [1800, "§8.7.1"],
      cacheSize: ["40%", "§8.7.2"],
      pause: [200, "§8.6.1"],
      queryInterval: [10, "§8.6.1"],
      rebuildInterval: [250, "§8.6.1"],
      statusInterval: [1, "Ting and Chang, §3.2.4"],
    },
    alsoUses: ["helloInterval", "rebuildInterval", "statusInterval", "lookupTimeout"],
  },
];

/**
 * A scenario's parameters, each marked as stated by the source, changed from it, or assumed.
 *
 * @example parameterTable("thesis-4", { range: 100 })
 */
export function parameterTable(source: string, scenario: Scenario): Row[] {
  const { stated, alsoUses } = findByName("source", source, sources);
  const resolved = resolveScenario(scenario);
  const full = { ...resolved, searchTimeout: searchWait(resolved) };
  const given = (Object.keys(scenario) as KeyName[]).filter((key) => key !== "scheme");
  return [...new Set([...EVERYWHERE, ...alsoUses, ...given])].map((key) => {
    const [published, where] = stated[key] ?? [];
    const agrees = JSON.stringify(published) === JSON.stringify(full[key]);
    const origin = agrees ? `stated: ${where}` : `changed from ${formatCell(published)} (${where})`;
    const value = full[key] === null ? "none" : formatCell(full[key]);
    return { parameter: keys[key].label, key, value, origin: where ? origin : "assumed" };
  });
}
