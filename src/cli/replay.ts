import { replay } from "../analysis/single-cache.js";
import { readRequestList } from "../files/request-list.js";
import { bringInputs, type PluginOption } from "./scenario-input.js";
import { type JsonOption, namedValues, numberFlag, print } from "./shared.js";

export function run(
  trace: string,
  options: JsonOption & PluginOption & { replacement: string; capacity: string; column?: string },
): void {
  bringInputs(options);
  const capacity = numberFlag("--capacity", options.capacity, 0);
  const { items, times } = readRequestList(trace, options.column);
  const result = replay(items, { replacement: options.replacement, capacity, times });
  print(result, options, () => namedValues(result));
}
