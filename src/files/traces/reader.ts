// Gives the core a scenario's traces, read once and put on one clock.

import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { within } from "../../base/errors.js";
import { ourValues } from "../../plugins/keys.js";
import { itemBytes } from "../../scenario/derived.js";
import type { FullScenario } from "../../scenario/keys.js";
import {
  type MobilityTrace,
  type RequestTrace,
  type Traces,
  useTraceReader,
} from "../../scenario/traces.js";
import { sha256 } from "../checksum.js";
import { filesIn } from "../folder.js";
import { fileSha256, readLines } from "../text.js";
import { readMobilityTrace } from "./mobility.js";
import { onOneClock } from "./one-clock.js";
import type { ReadOptions } from "./options.js";
import { describeSizes, readRequestTrace } from "./request-trace.js";

const KEPT_TRACES = 4;

function stampOf(path: string | null): string {
  if (path === null) return "";
  try {
    const { mtimeMs, ctimeMs, size } = statSync(path);
    const inner = filesIn(path)?.map((name) => stampOf(join(path, name))) ?? [];
    return [resolve(path), mtimeMs, ctimeMs, size, ...inner].join(" ");
  } catch {
    // Reading it will fail too, and say why.
    return path;
  }
}

/** A sweep asks for the same trace in every run, so the last few are kept until their files change. */
function memory<Value>(most = KEPT_TRACES): (key: unknown, make: () => Value) => Value {
  const kept = new Map<string, Value>();
  return (key, make) => {
    const text = JSON.stringify(key);
    const value = kept.get(text) ?? make();
    kept.set(text, value);
    if (kept.size > most) kept.delete(kept.keys().next().value as string);
    return value;
  };
}

const [movements, requestLists, pairs] = [
  memory<MobilityTrace>(),
  memory<RequestTrace>(),
  memory<Traces>(),
];
const checksums = memory<string>(10_000);

export type TraceKeys = Partial<
  Pick<
    FullScenario,
    "mobilityColumns" | "requestColumns" | "delimiter" | "timeScale" | "lengthScale"
  >
>;

export function optionsFor(kind: "mobility" | "requests", keys: TraceKeys): ReadOptions {
  const { mobilityColumns, requestColumns, delimiter, timeScale = 1, lengthScale } = keys;
  return {
    columns: kind === "mobility" ? mobilityColumns : requestColumns,
    delimiter,
    timeScale: typeof timeScale === "number" ? timeScale : (timeScale[kind] ?? 1),
    lengthScale: kind === "mobility" ? lengthScale : undefined,
  };
}

/** One key serves both traces, so a delimiter that a file never uses is meant for the other. */
function withOwnDelimiter(path: string, options: ReadOptions): ReadOptions {
  const { delimiter } = options;
  if (!delimiter || /^(tab|space|\\t)$/.test(delimiter) || filesIn(path)) return options;
  let lines = 0;
  for (const line of readLines(path)) {
    if (line.includes(delimiter)) return options;
    if (++lines > 100) break;
  }
  return { ...options, delimiter: null };
}

function withSizes(trace: RequestTrace, scenario: FullScenario): RequestTrace {
  if (trace.sizes?.isComplete !== false) return trace;
  const { least, most } = itemBytes(scenario);
  return {
    ...trace,
    sizes: describeSizes(
      trace.sizes.each.map((size) => size || Math.round((least + most) / 2)),
      false,
    ),
  };
}

function tracesOf(given: FullScenario): Traces {
  const scenario = ourValues(given);
  const { mobilityTrace, requestTrace, presence, itemSize } = scenario;
  const [ofMobility, ofRequests] = [
    optionsFor("mobility", scenario),
    optionsFor("requests", scenario),
  ];
  const keys = [
    [stampOf(mobilityTrace), ofMobility],
    [stampOf(requestTrace), ofRequests],
  ];
  const read =
    <Trace>(
      path: string | null,
      options: ReadOptions,
      reader: (path: string, options: ReadOptions) => Trace,
    ) =>
    (): Trace =>
      reader(
        path as string,
        mobilityTrace && requestTrace
          ? within(path as string, () => withOwnDelimiter(path as string, options))
          : options,
      );
  return pairs([keys, presence, itemSize], () => {
    const movement =
      mobilityTrace === null
        ? undefined
        : movements(keys[0], read(mobilityTrace, ofMobility, readMobilityTrace));
    const requests =
      requestTrace === null
        ? undefined
        : requestLists(keys[1], read(requestTrace, ofRequests, readRequestTrace));
    return onOneClock({
      movement: movement && {
        ...movement,
        comesAndGoes: presence === null ? movement.comesAndGoes : presence === "trace",
      },
      requests: requests && withSizes(requests, scenario),
    });
  });
}

export function readTracesFromFiles(): void {
  useTraceReader(tracesOf);
}

/** Of a file, or of the names and files under a folder. */
export function traceChecksum(path: string): string {
  const names = filesIn(path);
  if (names)
    return sha256(JSON.stringify(names.map((name) => [name, traceChecksum(join(path, name))])));
  return checksums(stampOf(path), () => fileSha256(path));
}
