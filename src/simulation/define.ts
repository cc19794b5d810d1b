import type { Entry } from "../cache/entry.js";
import { replacements } from "../cache/replacement/index.js";
import type { Pressure, Replacement } from "../cache/replacement/policy.js";
import {
  BUILT_IN_MOBILITY,
  type MobilityContext,
  type TrackMaker,
  type Waypoint,
} from "../network/mobility.js";
import { findByName, InputError, quote, refuseStrayKeys } from "../scenario/errors.js";
import { type FullScenario, keyNames } from "../scenario/keys.js";
import { isLaterName } from "../scenario/later-names.js";
import { type Parameters, type PluginKind, register } from "../scenario/plugins.js";
import { schemes } from "../schemes/index.js";
import type { Node, Query } from "../schemes/node.js";
import { placements } from "../schemes/placement/index.js";
import type { Placement, Placer, SchemeRecipe, SearchTrait } from "../schemes/scheme.js";
import { describePlugin, guarded } from "./blame.js";
import { metricNames } from "./metrics.js";
import type { Meter } from "./observe.js";

interface Definition<P> {
  /** What scenarios call it. */
  name: string;
  /** What figures call it. By default its name. */
  label?: string;
  /** Its own settings, with their defaults. Each becomes a scenario key, which can be swept. */
  parameters?: P;
}

export interface ReplacementDefinition<P> extends Definition<P> {
  /** Called at each reference. The lowest rank is evicted first; ties go to the least recent. */
  rank?(entry: Entry, parameters: P): number;
  /** In place of `rank`: picks from the entries, which come least recently referenced first. */
  victim?(entries: readonly Entry[], pressure: Pressure, parameters: P): Entry;
  /** Says in a few words why this entry was the victim, for `cacheSteps`. */
  reason?(victim: Entry, now: number): string;
}

export interface PlacementDefinition<P> extends Definition<P> {
  /** It is refused with a search that lacks this. */
  needs?: SearchTrait;
  /** Called once for each node. */
  start(node: Node, parameters: P): Placer;
}

export interface SchemeDefinition<P> extends Definition<P> {
  /**
   * Called once for each node, to set up its handlers and timers. It returns what the node does
   * when its own cache misses. Or the name of a built-in scheme whose search to use.
   */
  search: string | ((node: Node, parameters: P) => (query: Query) => void);
  /** What the search does. By default, that it finds copies on other nodes. */
  traits?: readonly SearchTrait[];
  /** Names of rules and policies, built in or your own. By default `always` and `lru`. */
  placement?: string;
  replacement?: string;
}

export interface MobilityDefinition<P> extends Definition<P> {
  /** One node's waypoints in order of time. It goes straight between them, and stays at the last. */
  waypoints(context: MobilityContext, parameters: P): Iterable<Waypoint>;
}

export interface MetricDefinition<P> extends Definition<P> {
  /** Called once for each run. */
  start(scenario: FullScenario, parameters: P): Meter;
}

const MAX_WAYPOINTS = 3e6;

const builtInNames: Record<PluginKind, readonly string[]> = {
  scheme: schemes.map(({ name }) => name),
  placement: placements.map(({ name }) => name),
  replacement: [...replacements.map(({ name }) => name), "belady"],
  mobility: BUILT_IN_MOBILITY,
  metric: [...metricNames, ...keyNames, "scenario"].filter((name) => !isLaterName(name)),
};

const OWN_KEYS: Record<PluginKind, readonly string[]> = {
  scheme: ["search", "traits", "placement", "replacement"],
  placement: ["needs", "start"],
  replacement: ["rank", "victim", "reason"],
  mobility: ["waypoints"],
  metric: ["start"],
};

type Guard = <Inputs extends unknown[], Result>(
  action: (...inputs: Inputs) => Result,
) => (...inputs: Inputs) => Result;

function define<P>(
  kind: PluginKind,
  definition: Definition<P>,
  needed: unknown,
  needs: string,
  build: (parameters: P, guard: Guard) => unknown,
): string {
  const { name, label = name } = definition;
  if (typeof name !== "string" || name.trim() === "")
    throw new InputError(`A ${kind} needs a name, not ${quote(name)}.`);
  if (builtInNames[kind].includes(name))
    throw new InputError(`The name ${quote(name)} is built in. Give your ${kind} another.`);
  const culprit = describePlugin({ kind, name });
  refuseStrayKeys(
    definition,
    ["name", "label", "parameters", ...OWN_KEYS[kind]],
    `key of the ${culprit}:`,
  );
  if (!needed) throw new InputError(`The ${culprit} needs ${needs}.`);
  const parameters = (definition.parameters ?? {}) as Parameters;
  register({
    kind,
    name,
    label,
    parameters,
    build: (values) => build(values as P, (action) => guarded(culprit, action)),
  });
  return name;
}

/**
 * Adds a replacement policy, and returns its name.
 *
 * @example defineReplacement({ name: "largest-first", rank: (entry) => -entry.size })
 */
export function defineReplacement<P extends object>(definition: ReplacementDefinition<P>): string {
  const { name, label = name, rank, victim, reason } = definition;
  return define(
    "replacement",
    definition,
    !rank !== !victim,
    "one of rank and victim",
    (parameters, guard): Replacement => ({
      name,
      label,
      reason: reason && guard((entry, now) => String(reason(entry, now))),
      rank:
        rank &&
        guard((entry) => {
          const value = rank(entry, parameters);
          if (typeof value !== "number" || Number.isNaN(value))
            throw new Error(`rank returned ${quote(value)}, not a number`);
          return value;
        }),
      victim:
        victim &&
        guard((entries, pressure) => {
          const entry = victim(entries, pressure, parameters);
          if (!entries.includes(entry))
            throw new Error("victim must return one of the entries that it is given");
          return entry;
        }),
    }),
  );
}

/** Adds a placement rule, and returns its name. */
export function definePlacement<P extends object>(definition: PlacementDefinition<P>): string {
  const { name, needs, start } = definition;
  return define(
    "placement",
    definition,
    start,
    "a start function",
    (parameters, guard): Placement => ({
      name,
      needs,
      start: guard((node) => {
        const placer = start(node, parameters);
        if (typeof placer?.place !== "function")
          throw new Error("start must return an object with a place function");
        return {
          place: guard(placer.place.bind(placer)),
          note: placer.note && guard(placer.note.bind(placer)),
          countsAsReference:
            placer.countsAsReference && guard(placer.countsAsReference.bind(placer)),
        };
      }),
    }),
  );
}

/** Adds a scheme, and returns its name. docs/your-own-scheme.md walks through one. */
export function defineScheme<P extends object>(definition: SchemeDefinition<P>): string {
  const { name, label = name, search, placement = "always", replacement = "lru" } = definition;
  const { traits = ["finds copies on other nodes"] } = definition;
  const borrowed =
    typeof search === "string" ? findByName("scheme", search, schemes).search : undefined;
  return define("scheme", definition, search, "a search", (parameters, guard): SchemeRecipe => {
    const start = guard((node: Node) => {
      const onMiss = typeof search === "string" ? undefined : search(node, parameters);
      if (typeof onMiss !== "function")
        throw new Error("search must return the function that handles a miss");
      if (onMiss.constructor.name === "AsyncFunction")
        throw new Error("a scheme cannot be async: wait with node.after");
      return guard(onMiss);
    });
    return {
      name,
      label,
      search: borrowed ?? { traits, start },
      placement: { name: placement },
      replacement: { name: replacement },
    };
  });
}

/** Adds a mobility model, and returns its name. */
export function defineMobility<P extends object>(definition: MobilityDefinition<P>): string {
  return define(
    "mobility",
    definition,
    definition.waypoints,
    "a waypoints function",
    (parameters, guard): TrackMaker =>
      guard((context, until) => {
        const track: number[] = [];
        for (const { time, x, y } of definition.waypoints(context, parameters)) {
          if (![time, x, y].every(Number.isFinite) || time < (track.at(-3) ?? 0)) {
            throw new Error(
              `node ${context.node} has the waypoint (time ${time}, x ${x}, y ${y}), but all must be finite and times must not fall`,
            );
          }
          if (track.push(time, x, y) > 3 * MAX_WAYPOINTS)
            throw new Error(
              `node ${context.node} has over ${MAX_WAYPOINTS} waypoints by ${time} s`,
            );
          if (time > until) break;
        }
        if (track.length === 0) throw new Error(`node ${context.node} has no waypoint`);
        return track;
      }),
  );
}

/** Adds a metric to every later run, and returns its name. */
export function defineMetric<P extends object>(definition: MetricDefinition<P>): string {
  return define("metric", definition, definition.start, "a start function", (parameters, guard) =>
    guard((scenario: FullScenario): Meter => {
      const meter = definition.start(scenario, parameters);
      if (!meter?.value || !(meter.request || meter.message))
        throw new Error("start must return an object with value, and with request or message");
      return {
        request: meter.request && guard((request) => meter.request?.(request)),
        message: meter.message && guard((message) => meter.message?.(message)),
        value: guard(() => {
          const value = meter.value();
          if (value !== null && typeof value !== "number")
            throw new Error(`value returned ${quote(value)}, not a number or null`);
          return Number.isFinite(value) ? value : null;
        }),
      };
    }),
  );
}
