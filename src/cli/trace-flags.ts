import { refuseStrayKeys } from "../base/errors.js";
import type { TraceKeys } from "../files/traces/reader.js";
import { requireAccepted } from "../plugins/keys.js";
import { traceKeys } from "../scenario/trace-keys.js";
import { parseSettings, type SetOption } from "./scenario-input.js";

export interface TraceFlags extends SetOption {
  column?: string;
  time?: string;
  count?: string;
  blocks?: string;
  delimiter?: string;
  timeScale?: string;
  lengthScale?: string;
}

/** The keys that say how to read a file: those of `--set`, and the flags that stand for them. */
export function traceKeysFrom(flags: TraceFlags): TraceKeys {
  const { column: item, time, count, blocks, delimiter, timeScale, lengthScale } = flags;
  const set: TraceKeys = parseSettings(flags);
  refuseStrayKeys(set, Object.keys(traceKeys), "key for reading a file:");
  const columns = Object.entries({ item, time, count, blocks }).filter(
    ([, column]) => column !== undefined,
  );
  if (delimiter !== undefined) requireAccepted(traceKeys.delimiter, "--delimiter", delimiter);
  if (timeScale !== undefined)
    requireAccepted(traceKeys.timeScale, "--time-scale", Number(timeScale));
  if (lengthScale !== undefined)
    requireAccepted(traceKeys.lengthScale, "--length-scale", Number(lengthScale));
  return {
    ...set,
    ...(columns.length > 0 && {
      requestColumns: { ...set.requestColumns, ...Object.fromEntries(columns) },
    }),
    ...(delimiter !== undefined && { delimiter }),
    ...(timeScale !== undefined && { timeScale: Number(timeScale) }),
    ...(lengthScale !== undefined && { lengthScale: Number(lengthScale) }),
  };
}
