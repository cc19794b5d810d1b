import type { Cell, Row } from "../analysis/table.js";
import { InputError, isRecord, quote, unknownName } from "../scenario/errors.js";
import type { FullScenario, Scenario } from "../scenario/keys.js";
import { checkValue, resolveScenario } from "../scenario/resolve.js";
import { assembleScheme } from "../schemes/index.js";

/** An experiment: every combination of the varied values, each run on every seed. */
export interface Study {
  /** What all the runs share. */
  scenario?: Scenario;
  vary?: { readonly [K in Exclude<keyof FullScenario, "seed">]?: readonly FullScenario[K][] };
  /** A count N for the seeds 1 to N, or a list. By default the scenario's own seed, or else 10. */
  seeds?: number | readonly number[];
}

/** A study that has been checked, with nothing left to defaults. */
export interface Plan {
  readonly scenario: Scenario;
  readonly vary: Readonly<Record<string, readonly unknown[]>>;
  readonly seeds: readonly number[];
  /** The varied keys' values for each combination; the first key changes slowest. */
  readonly settings: readonly Scenario[];
}

const STUDY_KEYS = ["scenario", "vary", "seeds"];
const DEFAULT_SEEDS = 10;
const MAX_RUNS = 1_000_000;

function requireDistinct(name: string, values: readonly unknown[]): void {
  const seen = new Set<string>();
  for (const value of values) {
    const text = JSON.stringify(value);
    if (seen.has(text)) throw new InputError(`${name} lists ${quote(value)} twice.`);
    seen.add(text);
  }
}

function seedList(seeds: unknown): number[] {
  if (Array.isArray(seeds) && seeds.length > 0) {
    for (const seed of seeds) checkValue("seed", seed);
    requireDistinct("seeds", seeds);
    return seeds;
  }
  if (typeof seeds === "number" && Number.isInteger(seeds) && seeds >= 1 && seeds <= MAX_RUNS) {
    return Array.from({ length: seeds }, (_, index) => index + 1);
  }
  throw new InputError(
    `seeds must be a count from 1 to ${MAX_RUNS}, or a list of seeds, not ${quote(seeds)}.`,
  );
}

function checkAxis(name: string, values: unknown): readonly unknown[] {
  if (name === "seed") throw new InputError("vary cannot hold seed. List the seeds under seeds.");
  if (!Array.isArray(values) || values.length === 0) {
    throw new InputError(
      `vary.${name} must be a list of one or more values, not ${quote(values)}.`,
    );
  }
  for (const value of values) checkValue(name, value);
  requireDistinct(`vary.${name}`, values);
  return values;
}

function section(study: Record<string, unknown>, name: string): Record<string, unknown> {
  const value = study[name] ?? {};
  if (isRecord(value)) return value;
  throw new InputError(`${name} must be a set of keys and values, not ${quote(value)}.`);
}

/** Checks every setting of a study, so that a mistake shows before any run starts. */
export function planStudy(study: unknown): Plan {
  if (!isRecord(study))
    throw new InputError(`A study must have the keys ${STUDY_KEYS.join(", ")}.`);
  const stray = Object.keys(study).find((name) => !STUDY_KEYS.includes(name));
  if (stray !== undefined) throw unknownName("study key", stray, STUDY_KEYS);

  const { seed, ...scenario } = section(study, "scenario");
  const seeds = seedList(study.seeds ?? (seed === undefined ? DEFAULT_SEEDS : [seed]));
  const axes = Object.entries(section(study, "vary")).map(
    ([name, values]) => [name, checkAxis(name, values)] as const,
  );
  const runs = axes.reduce((count, [, values]) => count * values.length, seeds.length);
  if (runs > MAX_RUNS)
    throw new InputError(`The study has ${runs} runs, and the limit is ${MAX_RUNS}.`);

  const settings = axes.reduce<Scenario[]>(
    (partial, [name, values]) =>
      partial.flatMap((setting) => values.map((value) => ({ ...setting, [name]: value }))),
    [{}],
  );
  for (const setting of settings) assembleScheme(resolveScenario({ ...scenario, ...setting }));
  return { scenario, vary: Object.fromEntries(axes), seeds, settings };
}

/** A setting as table cells. A list, such as a range of pauses, becomes its JSON text. */
export function settingCells(setting: Scenario): Row {
  const toCell = (value: unknown): Cell =>
    Array.isArray(value) ? JSON.stringify(value) : (value as Cell);
  return Object.fromEntries(Object.entries(setting).map(([name, value]) => [name, toCell(value)]));
}
