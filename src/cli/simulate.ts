import { simulate } from "../simulation/simulate.js";
import { type SetOption, scenarioFrom } from "./scenario-input.js";
import { type JsonOption, namedValues, print } from "./shared.js";

export function run(file: string | undefined, options: SetOption & JsonOption): void {
  const result = simulate(scenarioFrom(file, options));
  const { scenario: _, ...metrics } = result;
  print(result, options, () => namedValues(metrics));
}
