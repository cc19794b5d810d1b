import { columnsOf, distinct, settingColumns } from "../analysis/table.js";
import { popularityCounts, zipfExponent } from "../analysis/zipf.js";
import { InputError } from "../base/errors.js";
import { checked, warn } from "../base/warnings.js";
import { type AnyFile, readAnyFile } from "../files/traces/any-file.js";
import type { TraceKeys } from "../files/traces/reader.js";
import type { Figure } from "../plot/figure.js";
import { popularityFigure, tracksFigure } from "../plot/trace-figures.js";
import { requireAccepted } from "../plugins/keys.js";
import { traceKeys } from "../scenario/trace-keys.js";
import { type MobilityTrace, mostAtOnce, type Understanding } from "../scenario/traces.js";

/** How a file was understood. What does not apply to its kind is left out. */
export interface Inspection extends Understanding {
  kind: "movement" | "requests" | "results";
  /** The first and the last time, in simulated seconds. */
  span?: [number, number];
  /** The date-time that time 0 stands for. */
  origin?: string;
  nodes?: number;
  /** The default for the scenario key of that name. */
  presence?: "trace" | "always";
  mostAtOnce?: number;
  /** Metres. */
  area?: { left: number; bottom: number; width: number; height: number };
  requests?: number;
  items?: number;
  /** The most likely exponent of a Zipf law for the items' popularity. */
  zipf?: number | null;
  runs?: number;
  seeds?: number;
}

/** A table does not say whether its nodes come and go, but it may look so. */
function aboutPresence({ format, spans }: MobilityTrace): string[] {
  const most = mostAtOnce(spans);
  return format === "table" && most <= spans.length / 2 && spans.every(([from, to]) => to > from)
    ? [
        `It records at most ${most} of its ${spans.length} nodes at once. If they come and go, run it with presence: trace.`,
      ]
    : [];
}

export function describeFile(file: AnyFile): Inspection {
  const { kind } = file;
  if (kind === "results") {
    const { rows, skipped, warnings } = file.table;
    const settings = settingColumns(rows);
    const columns = {
      settings: settings.join(", "),
      seed: "seed",
      metrics: columnsOf(rows)
        .slice(settings.length + 1)
        .join(", "),
    };
    return {
      kind,
      format: "result table",
      columns,
      runs: rows.length,
      seeds: distinct(rows, "seed").length,
      skipped,
      warnings,
    };
  }
  const { format, columns, skipped, warnings } = file.trace;
  const start = "origin" in file.trace ? file.trace.origin : undefined;
  const origin = start === undefined ? undefined : new Date(1000 * start).toISOString();
  if (kind === "movement") {
    const { start, end, ids, spans, comesAndGoes, left, bottom, width, height } = file.trace;
    const presence = comesAndGoes
      ? { presence: "trace" as const, mostAtOnce: mostAtOnce(spans) }
      : { presence: "always" as const };
    return {
      kind,
      format,
      columns,
      span: [start, end],
      origin,
      nodes: ids.length,
      ...presence,
      area: { left, bottom, width, height },
      skipped,
      warnings: [...warnings, ...aboutPresence(file.trace)],
    };
  }
  const { times, items } = file.trace;
  const counts = popularityCounts(items);
  return {
    kind,
    format,
    columns,
    span: times && [times[0], times[times.length - 1]],
    origin,
    nodes: "nodeIds" in file.trace ? file.trace.nodeIds.length : undefined,
    requests: items.length,
    items: counts.length,
    zipf: zipfExponent(counts),
    skipped,
    warnings,
  };
}

export function drawFile(file: AnyFile): Figure {
  if (file.kind === "results")
    throw new InputError(
      "A table of runs has no tracks or requests to draw. Use lineFigure for it.",
    );
  return file.kind === "movement"
    ? tracksFigure(file.trace)
    : popularityFigure(popularityCounts(file.trace.items));
}

function read(call: string, path: string, keys: TraceKeys): AnyFile {
  const names = [
    "mobilityColumns",
    "requestColumns",
    "delimiter",
    "timeScale",
    "lengthScale",
  ] as const;
  checked(call, keys, names);
  for (const name of names)
    if (keys[name] !== undefined) requireAccepted(traceKeys[name], name, keys[name]);
  return readAnyFile(path, keys);
}

/**
 * Says how a trace or a table of runs is understood, and what was skipped.
 *
 * @example inspectFile("taxis.csv", { mobilityColumns: { node: 1, time: 2, longitude: 3, latitude: 4 } })
 */
export function inspectFile(path: string, keys: TraceKeys = {}): Inspection {
  const inspection = describeFile(read("inspectFile", path, keys));
  inspection.warnings.forEach(warn);
  return inspection;
}

/** A mobility trace's tracks, or the popularity of a request trace's items with the Zipf law that fits it best. */
export function traceFigure(path: string, keys: TraceKeys = {}): Figure {
  return drawFile(read("traceFigure", path, keys));
}
