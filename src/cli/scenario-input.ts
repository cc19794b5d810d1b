import { knownSpelling } from "../files/records.js";
import { parseYaml, readScenarioFile } from "../files/settings.js";
import { InputError, quote, within } from "../scenario/errors.js";
import { type FullScenario, keyNames } from "../scenario/keys.js";
import { checkValue, resolveScenario } from "../scenario/resolve.js";
import { assembleScheme } from "../schemes/index.js";

export interface SetOption {
  set?: string[];
}

function parseSetting(text: string): [string, unknown] {
  const match = /^([^=]+)=(.+)$/s.exec(text);
  if (!match)
    throw new InputError(`--set takes KEY=VALUE, as in --set nodes=30, not ${quote(text)}.`);
  const key = knownSpelling(match[1].trim(), keyNames);
  const value = within(`--set ${key}`, () => parseYaml(match[2]));
  checkValue(key, value);
  return [key, value];
}

/** The file's scenario, if there is one, with each `--set` on top. */
export function scenarioFrom(file: string | undefined, { set = [] }: SetOption): FullScenario {
  const overrides = Object.fromEntries(set.map(parseSetting));
  const check = (scenario: object): FullScenario => {
    const full = resolveScenario(scenario);
    assembleScheme(full);
    return full;
  };
  if (file === undefined) return check(overrides);
  const scenario = { ...readScenarioFile(file), ...overrides };
  return within(set.length > 0 ? `${file} with --set` : file, () => check(scenario));
}
