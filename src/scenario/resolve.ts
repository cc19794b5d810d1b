import { InputError, isRecord, quote, unknownName } from "./errors.js";
import { type FullScenario, isKeyName, type Key, keyNames, keys, MAX_NODES } from "./keys.js";

const defaults = Object.fromEntries(keyNames.map((name) => [name, keys[name].fallback]));

export function checkValue(name: string, value: unknown): void {
  if (!isKeyName(name)) throw unknownName("scenario key", name, keyNames);
  const { rule }: Key<unknown> = keys[name];
  if (rule.accepts(value)) return;
  if (rule.choices && typeof value === "string") throw unknownName(name, value, rule.choices);
  throw new InputError(`${name} must be ${rule.expects}, not ${quote(value)}.`);
}

/** Checks a scenario and fills in the defaults. */
export function resolveScenario(input: unknown): FullScenario {
  if (!isRecord(input)) {
    throw new InputError(`A scenario must be a set of keys and values, not ${quote(input)}.`);
  }
  const given = Object.entries(input).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) checkValue(name, value);
  const scenario = { ...defaults, ...Object.fromEntries(given) } as FullScenario;
  const nodes = input.nodes === undefined ? scenario.positions?.length : undefined;
  const full = { ...scenario, nodes: nodes ?? scenario.nodes };
  checkAgreement(full);
  return full;
}

function checkAgreement(scenario: FullScenario): void {
  const { minSpeed, maxSpeed, warmup, duration, positions, nodes, items } = scenario;
  if (minSpeed > maxSpeed) {
    throw new InputError(`minSpeed must be from 0 to maxSpeed (${maxSpeed}), not ${minSpeed}.`);
  }
  if (warmup >= duration) {
    throw new InputError(`warmup must be from 0 to below duration (${duration}), not ${warmup}.`);
  }
  if (positions && (positions.length === 0 || positions.length > MAX_NODES)) {
    throw new InputError(`positions must list from 1 to ${MAX_NODES} points.`);
  }
  if (positions && positions.length !== nodes) {
    throw new InputError(
      `nodes is ${nodes}, but positions lists ${positions.length}. Leave nodes out: positions sets it.`,
    );
  }
  const stray = scenario.queries?.find(
    ([time, node, item]) => time >= duration || node >= nodes || item >= items,
  );
  if (stray) {
    throw new InputError(
      `queries has ${quote(stray)}, but the time must be below ${duration}, ` +
        `the node below ${nodes} and the item below ${items}.`,
    );
  }
}
