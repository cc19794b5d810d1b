import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { DataFrame } from "danfojs-node";
import { type Table, toRows } from "../analysis/table.js";
import { InputError, quote, unknownName } from "../base/errors.js";
import { packageRoot } from "../files/package.js";
import { readResults, resultsCsv } from "../files/results.js";
import { readStudyFile } from "../files/settings.js";
import { writeAtomically } from "../files/write.js";
import { type ClaimFinding, findFrom } from "../papers/findings.js";
import { sampleOfThesis, type ThesisSample } from "../papers/sample.js";
import { type ClaimVerdict, judgeFrom } from "../papers/verdicts.js";
import type { Figure, PlotlyFigure } from "../plot/figure.js";
import { toFrame } from "../study/frame.js";
import { manifestOf, manifestPath, type Recipe } from "../study/manifest.js";
import type { Study } from "../study/study.js";
import { inTurn, warn } from "./display.js";
import { finalRoot, requirePlainName, savedRunsPath } from "./folders.js";
import { type ShowOptions, show } from "./show.js";
import { plans, recipes } from "./sweep.js";
import { folderFor, readingTrials } from "./trials.js";

const hasTraces = (value: object): value is PlotlyFigure =>
  "data" in value && Array.isArray(value.data) && ("layout" in value || !isTable(value));
const isTable = (value: object): boolean => "columns" in value || Symbol.iterator in value;

/**
 * Saves a figure as figures/NAME.svg, .pdf and .png, or a table as data/NAME.csv. A sweep's table
 * gets a manifest beside it. Files of the same name are replaced, except those of the record: a
 * result that would change one goes to trials/.
 */
export async function save(value: Figure | PlotlyFigure | Table, name: string): Promise<void> {
  requirePlainName(name);
  if (value instanceof Promise) return save(await value, name);
  if (typeof value !== "object" || value === null || !(isTable(value) || hasTraces(value)))
    throw new InputError(`save takes a figure or a table, not ${quote(value)}.`);
  if (hasTraces(value)) return inTurn(() => saveFigure(value, name));
  const [csv, plan] = [resultsCsv(toRows(value)), plans.get(value)];
  const files = {
    ".csv": csv,
    ...(plan && { ".manifest.json": manifestOf(csv, plan, join(finalRoot(), "data")) }),
  };
  const folder = folderFor("data", name, files);
  if (folder === undefined) return;
  for (const [ending, text] of Object.entries(files))
    writeAtomically(join(folder, name + ending), text);
}

async function saveFigure(figure: PlotlyFigure, name: string): Promise<void> {
  const { exporters, unprintableIn } = await import("../plot/export.js");
  const folder = folderFor("figures", name, { ".svg": String(await exporters.svg(figure)) });
  if (folder === undefined) return;
  for (const [extension, convert] of Object.entries(exporters))
    writeAtomically(join(folder, `${name}.${extension}`), await convert(figure));
  const missing = await unprintableIn(figure);
  if (missing.length > 0)
    warn(
      `The figures' font has no ${missing.join(" ")}, so ${name}.png and ${name}.pdf show boxes there. ${name}.svg has the text, for a viewer with other fonts.`,
    );
}

/** Shows a figure and saves it. */
export async function publish(
  name: string,
  figure: Figure | PlotlyFigure,
  options?: ShowOptions,
): Promise<void> {
  requirePlainName(name);
  // In a notebook both take their turns at once, so the cell waits for them even without an `await`.
  await Promise.all([show(figure, options), save(figure, name)]);
}

/** Reads runs saved under a name, or any table of runs by a path that ends in .csv. */
export function loadRuns(nameOrPath: string): DataFrame {
  const path = /\.csv(\.gz|\.zst)?$/i.test(nameOrPath)
    ? nameOrPath
    : readingTrials((pathOf) => pathOf(nameOrPath));
  const frame = toFrame(readResults(path));
  const manifest = manifestPath(path);
  recipes.set(frame, () =>
    existsSync(manifest) ? (readStudyFile(manifest) as unknown as Recipe) : undefined,
  );
  return frame;
}

/**
 * Judges the published claims whose ids start with `prefix`, from the runs saved in data/.
 *
 * @example judgeClaims("thesis-4")
 */
export function judgeClaims(prefix = ""): ClaimVerdict[] {
  return judgeSaved(prefix);
}

/** The same, preferring the runs under `root`. */
export function judgeSaved(prefix: string, root?: string): ClaimVerdict[] {
  return readingTrials((pathOf) => judgeFrom((name) => readResults(pathOf(name)), prefix), root);
}

/**
 * One finding for each published claim whose id starts with `prefix`, from the runs saved in data/.
 *
 * @example findings("thesis-4")
 */
export function findings(prefix = ""): ClaimFinding[] {
  return findSaved(prefix);
}

/** The same, preferring the runs under `root`. */
export function findSaved(prefix: string, root?: string): ClaimFinding[] {
  return readingTrials((pathOf) => findFrom((name) => readResults(pathOf(name)), prefix), root);
}

/** The study that made the runs saved under a name. */
export function savedStudy(name: string): Required<Study> {
  const { scenario, vary, seeds } = readStudyFile(
    manifestPath(savedRunsPath(name)),
  ) as Required<Study>;
  return { scenario, vary, seeds };
}

/**
 * The two ends of each of the thesis's experiments, to learn whether its findings survive a change.
 *
 * @example sample.findings(await sweep({ scenario: { loss: 0.05 }, vary: { setting: sample.settings }, seeds: 4 }))
 */
export function thesisSample(): ThesisSample {
  return sampleOfThesis(savedStudy);
}

/** The path of one of the sample files that come with the package, such as "setdest-10-nodes.ns2". */
export function samplePath(name: string): string {
  const folder = join(packageRoot, "data", "samples");
  if (!readdirSync(folder).includes(name)) throw unknownName("sample", name, readdirSync(folder));
  return join(folder, name);
}
