import { existsSync, statSync } from "node:fs";
import { readStudyFile } from "../files/settings.js";
import { requireWritable } from "../files/write.js";
import { InputError, within } from "../scenario/errors.js";
import { isSafeToReplace, manifestPath, writeResults } from "../study/manifest.js";
import { terminalProgress } from "../study/progress.js";
import { runPlan } from "../study/run.js";
import { planStudy } from "../study/study.js";
import { type JsonOption, numberFlag } from "./shared.js";

interface Options extends JsonOption {
  out: string;
  workers?: string;
  force?: boolean;
}

export async function run(file: string, { out, workers, force, json }: Options): Promise<void> {
  const study = readStudyFile(file);
  const plan = within(file, () => planStudy(study));
  const threads = workers === undefined ? undefined : numberFlag("--workers", workers, 1);
  if (existsSync(out) && statSync(out).isDirectory())
    throw new InputError(`--out must name a file, but ${out} is a folder.`);
  if (!force && !isSafeToReplace(out)) {
    throw new InputError(
      `${out} or its manifest exists, and is not an unedited result of a sweep. Choose another --out, or add --force.`,
    );
  }
  requireWritable(out);
  const rows = await runPlan(plan, { workers: threads, onProgress: terminalProgress() });
  writeResults(out, rows, plan);
  const summary = { runs: rows.length, out, manifest: manifestPath(out) };
  process.stdout.write(
    `${json ? JSON.stringify(summary, null, 2) : `Wrote ${rows.length} runs to ${out}`}\n`,
  );
}
