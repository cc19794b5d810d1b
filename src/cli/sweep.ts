import { existsSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { warningsAbout } from "../analysis/advice.js";
import { InputError, quote, within } from "../base/errors.js";
import { warn } from "../base/warnings.js";
import { readStudyFile } from "../files/settings.js";
import { requireWritable } from "../files/write.js";
import { aside } from "../project/display.js";
import { defaultStore } from "../project/folders.js";
import { holdsRecord, recordedSweeps } from "../project/record.js";
import {
  changedInputs,
  isSafeToReplace,
  manifestPath,
  withEarlierDefaults,
  writeResults,
} from "../study/manifest.js";
import { warningsOfPlan } from "../study/plan-advice.js";
import { terminalProgress } from "../study/progress.js";
import { runPlan } from "../study/run.js";
import { planStudy } from "../study/study.js";
import { bringInputs, type PluginOption } from "./scenario-input.js";
import { type JsonOption, numberFlag, type ThreadFlags, threadOptions } from "./shared.js";

interface Options extends JsonOption, PluginOption, ThreadFlags {
  out: string;
  seeds?: string;
  store?: string;
  fresh?: boolean;
  queue?: string;
  force?: boolean;
}

export async function run(file: string, options: Options): Promise<void> {
  const { out, store = defaultStore(), fresh, queue, force, json, plugin = [] } = options;
  const { plugins = [], provenance, ...study } = readStudyFile(file);
  if (options.seeds !== undefined) study.seeds = numberFlag("--seeds", options.seeds, 1);
  const folder = dirname(resolve(file));
  if (!Array.isArray(plugins) || plugins.some((path) => typeof path !== "string")) {
    throw new InputError(`${file}: plugins must be a list of files, not ${quote(plugins)}.`);
  }
  bringInputs({ plugin: [...plugins.map((path) => resolve(folder, path)), ...plugin] });
  const plan = within(file, () =>
    planStudy(provenance ? withEarlierDefaults(study) : study, folder),
  );
  for (const name of changedInputs(provenance, plan))
    warn(`${name} has changed since ${file} was written.`);
  const threads = threadOptions(options);
  if (existsSync(out) && statSync(out).isDirectory())
    throw new InputError(`--out must name a file, but ${out} is a folder.`);
  if (!force && !isSafeToReplace(out)) {
    throw new InputError(
      `${out} or its manifest exists, and is not an unedited result of a sweep. Choose another --out, or add --force.`,
    );
  }
  const shelf = dirname(resolve(out));
  const isRecord =
    basename(shelf) === "data" && holdsRecord(dirname(shelf), "data", basename(out, ".csv"));
  if (!force && isRecord && existsSync(out))
    throw new InputError(
      `${out} is part of the record, which only reproduce rewrites. Choose another --out, or add --force.`,
    );
  requireWritable(out);
  warningsOfPlan(plan).forEach(warn);
  const { rows, computed, read, stored } = await runPlan(plan, {
    ...threads,
    store,
    fresh,
    queue,
    record: recordedSweeps(),
    onRecord: aside,
    onWarning: warn,
    onProgress: terminalProgress(),
  });
  writeResults(out, rows, plan);
  warningsAbout(rows).forEach(warn);
  const summary = { runs: rows.length, computed, read, out, manifest: manifestPath(out) };
  process.stdout.write(
    `${json ? JSON.stringify(summary, null, 2) : `Wrote ${rows.length} runs to ${out}, ${stored} of them from the store`}\n`,
  );
}
