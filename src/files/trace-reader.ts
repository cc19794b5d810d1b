import { statSync } from "node:fs";
import { resolve } from "node:path";
import { useTraceReader } from "../scenario/traces.js";
import { readMobilityTrace } from "./mobility-trace.js";
import { readRequestTrace } from "./request-trace.js";
import { fileSha256 } from "./text.js";

const KEPT_FILES = 4;

function stampOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(path);
    return [resolve(path), mtimeMs, ctimeMs, size].join(" ");
  } catch {
    // Reading it will fail too, and say why.
    return path;
  }
}

/** A sweep asks for the same trace in every run, so the last few are kept until their files change. */
function remembering<Trace>(
  read: (path: string) => Trace,
  most = KEPT_FILES,
): (path: string) => Trace {
  const kept = new Map<string, Trace>();
  return (path) => {
    const stamp = stampOf(path);
    const trace = kept.get(stamp) ?? read(path);
    kept.set(stamp, trace);
    if (kept.size > most) kept.delete([...kept.keys()][0]);
    return trace;
  };
}

const fileReader = {
  mobility: remembering(readMobilityTrace),
  requests: remembering(readRequestTrace),
};

export function readTracesFromFiles(): void {
  useTraceReader(fileReader);
}

export const traceChecksum: (path: string) => string = remembering(fileSha256, 10_000);
