import { InputError, quote, unknownName } from "./errors.js";
import type { Key } from "./key.js";
import { type FullScenario, isKeyName, keys } from "./keys.js";
import { isLaterName, type LaterKey } from "./later-names.js";
import { defaultsUnder } from "./readings.js";
import { between, flag, name as text } from "./rules.js";

export type PluginKind = "scheme" | "placement" | "replacement" | "mobility" | "metric";

/** A plug-in's own settings and their defaults. Each becomes a scenario key. */
export type Parameters = Record<string, number | string | boolean>;

export interface Plugin<Part = unknown> {
  readonly kind: PluginKind;
  readonly name: string;
  readonly label: string;
  readonly parameters: Parameters;
  /** The file that defined it. Without one it exists only on this thread. */
  readonly file: string | undefined;
  build(parameters: Parameters): Part;
}

let registry: Plugin[] = [];
let loadingFile: string | undefined;

export const allPlugins = (): readonly Plugin[] => registry;

export function pluginsOf<Part>(kind: PluginKind): Plugin<Part>[] {
  return registry.filter((plugin) => plugin.kind === kind) as Plugin<Part>[];
}

/** A plug-in takes the place of an earlier one of its name, so that a cell can be run again. */
export function register(plugin: Omit<Plugin, "file">): void {
  const others = registry.filter(({ kind, name }) => kind !== plugin.kind || name !== plugin.name);
  for (const [key, value] of Object.entries(plugin.parameters)) {
    const owner = `The parameter ${quote(key)} of ${quote(plugin.name)}`;
    const rival = others.find(
      ({ parameters }) => Object.hasOwn(parameters, key) && parameters[key] !== value,
    );
    if (isKeyName(key) && !isLaterName(key))
      throw new InputError(`${owner} is already a scenario key. Choose another name.`);
    if (rival)
      throw new InputError(
        `${owner} has another default in ${quote(rival.name)}. Choose another name.`,
      );
    if (!parameterKey(key, value).rule.accepts(value)) {
      throw new InputError(
        `${owner} must default to a finite number, a string or a boolean, not ${quote(value)}.`,
      );
    }
  }
  registry = [...others, { ...plugin, file: loadingFile }];
}

/** Runs a file's code. What it defines replaces all that it defined before; if it fails, nothing changes. */
export function registerFrom(file: string, evaluate: () => void): Plugin[] {
  const before = registry;
  registry = registry.filter((plugin) => plugin.file !== file);
  loadingFile = file;
  try {
    evaluate();
  } catch (error) {
    registry = before;
    throw error;
  } finally {
    loadingFile = undefined;
  }
  return registry.filter((plugin) => plugin.file === file);
}

function parameterKey(name: string, fallback: unknown): Key<unknown> {
  const number = { ...between(-Number.MAX_VALUE, Number.MAX_VALUE), expects: "a finite number" };
  const rule = typeof fallback === "string" ? text : typeof fallback === "boolean" ? flag : number;
  return { fallback, rule, label: name, about: "" };
}

export const parameterNames = (): string[] =>
  registry.flatMap(({ parameters }) => Object.keys(parameters));

/** The plug-in that has a parameter of this name. */
export const ownerOf = (name: string): Plugin | undefined =>
  registry.find(({ parameters }) => Object.hasOwn(parameters, name));

/** A plug-in's parameter, or a built-in scenario key. */
export function findKey(name: string): Key<unknown> | undefined {
  const owner = ownerOf(name);
  if (owner) return parameterKey(name, owner.parameters[name]);
  return isKeyName(name) ? keys[name] : undefined;
}

/** The value of one of our later keys. While a plug-in has a parameter of that name, ours is at its default. */
export function builtIn<K extends LaterKey>(
  scenario: Pick<FullScenario, LaterKey | "reading">,
  name: K,
): FullScenario[K] {
  return (ownerOf(name) ? defaultsUnder(scenario.reading) : scenario)[name] as FullScenario[K];
}

/** A plug-in's parameters, as a scenario sets them. */
export function parametersIn(scenario: object, { parameters }: Plugin): Parameters {
  const given = scenario as Parameters;
  return Object.fromEntries(
    Object.entries(parameters).map(([name, fallback]) => [
      name,
      Object.hasOwn(given, name) ? given[name] : fallback,
    ]),
  );
}

/** The built-in part of this name, or else the plug-in, built for a scenario. */
export function findPart<Part extends { readonly name: string }>(
  kind: PluginKind,
  name: string,
  builtIn: readonly Part[],
  scenario: object,
): Part {
  const known = [...builtIn, ...pluginsOf<Part>(kind)];
  const found = known.find((part) => part.name === name);
  if (found === undefined) {
    const { message } = unknownName(
      kind,
      name,
      known.map((part) => part.name),
    );
    throw new InputError(
      `${message} One of your own must first be defined, or loaded with --plugin or loadPlugin.`,
    );
  }
  return "build" in found ? found.build(parametersIn(scenario, found)) : found;
}
