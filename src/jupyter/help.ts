// Tab and Shift-Tab. The compiler knows the types; this adds what only the catalogue knows.
import "../catalogue/index.js";
import { findKey, keyNames } from "../plugins/keys.js";
import { allPlugins, builtInParts, ownMetricNames, type Part } from "../plugins/register.js";
import { type MetricName, metrics } from "../simulation/metrics.js";
import { surroundingsOf } from "./cursor.js";
import type { Handler } from "./tslab.js";
import type { WireMessage } from "./wire.js";

/** The keys whose values name parts. */
const PART_KINDS: Readonly<Record<string, Part["kind"]>> = {
  scheme: "scheme",
  extends: "scheme",
  search: "scheme",
  replacement: "replacement",
  policy: "replacement",
  policies: "replacement",
  placement: "placement",
  mobility: "mobility",
  workload: "workload",
};
const WANTS_METRIC = /^(y|z|metrics?|means)$/;
const WANTS_KEY = /^(by|series|panels?|over)$/;
const WANTS_SCHEME = /^(baselines?|schemes|against|rival)$/;
/** The objects whose own keys are scenario keys. */
const HOLDS_KEYS = /^(scenario|vary|simulate|logRun|select)$/;

const allParts = (): Part[] => [...builtInParts(), ...allPlugins()];
const partNames = (kind: Part["kind"]): string[] =>
  allParts().flatMap((part) => (part.kind === kind ? [part.name] : []));
const allKeys = (): string[] => [
  ...keyNames(),
  ...allPlugins().flatMap(({ keys }) => Object.keys(keys)),
];
const allMetrics = (): string[] => [...Object.keys(metrics), ...ownMetricNames()];

/** What a string may be, by the property or function that it is given to. */
function valuesFor(owner: string): readonly string[] {
  if (Object.hasOwn(PART_KINDS, owner)) return partNames(PART_KINDS[owner]);
  if (WANTS_METRIC.test(owner)) return allMetrics();
  if (WANTS_KEY.test(owner)) return allKeys();
  if (WANTS_SCHEME.test(owner)) return [...partNames("scheme"), ...partNames("replacement")];
  const key = findKey(owner);
  return key ? (key.rule.choices ?? []) : [...allMetrics(), ...allKeys()];
}

const plain = (markdown: string): string => markdown.replace(/\[([^\]]*)\]\([^)]*\)/g, "$1");

function aboutKey(name: string): string | undefined {
  const key = findKey(name);
  if (key === undefined) return undefined;
  const { label, about, fallback, rule } = key;
  const facts = [`Default: ${JSON.stringify(fallback)}`, `Accepts: ${rule.expects}`];
  return [`${name}: ${label}`, plain(about), ...facts].filter(Boolean).join("\n");
}

function aboutMetric(name: string): string | undefined {
  if (!Object.hasOwn(metrics, name)) return undefined;
  const { label, about } = metrics[name as MetricName];
  return `${name}: ${label}\n${plain(about)}`;
}

function aboutPart(name: string, owner: string): string | undefined {
  const parts = allParts().filter((part) => part.name === name);
  const part = parts.find(({ kind }) => kind === PART_KINDS[owner]) ?? parts[0];
  if (part === undefined) return undefined;
  const keys = Object.keys(part.keys).join(", ");
  return `${name}: ${part.label} (${part.kind})${keys && `\nIts keys: ${keys}`}`;
}

/** The protocol counts code points, and JavaScript counts UTF-16 units. */
function cursorOf(content: WireMessage["content"]): { code: string; cursor_pos: number } {
  const code = String(content.code);
  return { code, cursor_pos: [...code].slice(0, Number(content.cursor_pos)).join("").length };
}

export function complete(compiler: Handler, content: WireMessage["content"]): object {
  const request = cursorOf(content);
  const { code, cursor_pos: position } = request;
  const { word, start, end, place, owner } = surroundingsOf(code, position);
  const typed = word.slice(0, position - start).toLowerCase();
  const ours = (names: readonly string[]): ReturnType<Handler["handleComplete"]> => ({
    cursor_start: start,
    cursor_end: end,
    matches: [...new Set(names)].filter((name) => name.toLowerCase().startsWith(typed)),
  });
  let found = place === "string" ? ours(valuesFor(owner)) : ours([]);
  if (place === "key" && HOLDS_KEYS.test(owner)) found = ours(allKeys());
  if (found.matches.length === 0) found = compiler.handleComplete(request);
  const points = (offset: number): number => [...code.slice(0, offset)].length;
  return {
    matches: found.matches,
    cursor_start: points(found.cursor_start),
    cursor_end: points(found.cursor_end),
    metadata: {},
  };
}

export function inspect(compiler: Handler, content: WireMessage["content"]): object {
  const { code, cursor_pos: position } = cursorOf(content);
  const { word, start, place, owner, callee } = surroundingsOf(code, position);
  const typeAt = (cursor_pos: number | undefined): string | undefined =>
    cursor_pos === undefined
      ? undefined
      : compiler.handleInspect({ code, cursor_pos }).data["text/plain"];
  const ofWord = place === "other" ? undefined : (aboutKey(word) ?? aboutMetric(word));
  const text =
    (place === "string" ? aboutPart(word, owner) : undefined) ??
    ofWord ??
    (word && place !== "string" ? typeAt(start) : undefined) ??
    (place === "key" ? undefined : aboutKey(owner)) ??
    typeAt(callee);
  return { found: text !== undefined, data: text ? { "text/plain": text } : {}, metadata: {} };
}
