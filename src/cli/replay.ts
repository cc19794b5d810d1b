import { replay } from "../analysis/single-cache.js";
import { readRequestList } from "../files/request-trace.js";
import { type JsonOption, namedValues, numberFlag, print } from "./shared.js";

export function run(
  trace: string,
  options: JsonOption & { replacement: string; capacity: string; column?: string },
): void {
  const capacity = numberFlag("--capacity", options.capacity, 0);
  const { items, times } = readRequestList(trace, options.column);
  const result = replay(items, { replacement: options.replacement, capacity, times });
  print(result, options, () => namedValues(result));
}
