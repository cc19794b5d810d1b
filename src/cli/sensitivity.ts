import { join, resolve } from "node:path";
import { gzipSync, strToU8 } from "fflate";
import { robustness } from "../analysis/robustness.js";
import type { Row } from "../analysis/table.js";
import { unknownName } from "../base/errors.js";
import { resultsCsv } from "../files/results.js";
import { requireWritable, writeAtomically } from "../files/write.js";
import { runWorlds } from "../papers/sensitivity.js";
import { limStudy, thesisDesign, underAodv } from "../papers/sensitivity-studies.js";
import { warn } from "../project/display.js";
import { defaultStore, projectRoot } from "../project/folders.js";
import { HOW_TO_RESTORE, holdsRecord } from "../project/record.js";
import { savedStudy } from "../project/save.js";
import { refreshPages } from "../site/generated-pages.js";
import { writeResults } from "../study/manifest.js";
import { terminalProgress } from "../study/progress.js";
import { type RunOptions, runPlan } from "../study/run.js";
import { planStudy, type Study } from "../study/study.js";
import { type JsonOption, numberFlag, print, type ThreadFlags, threadOptions } from "./shared.js";

interface Options extends JsonOption, ThreadFlags {
  worlds?: string;
  seeds?: string;
  out?: string;
  store?: string;
  queue?: string;
  fresh?: boolean;
}

const PARTS = ["thesis", "lim", "ting"];

/** The experiments vary different keys, and a table's header comes from its first row. */
function withAllColumns(runs: readonly Row[]): Row[] {
  const settings = runs.flatMap((run) =>
    Object.keys(run).slice(0, Object.keys(run).indexOf("seed")),
  );
  const blank = Object.fromEntries(settings.map((name) => [name, null]));
  return runs.map((run) => ({ ...blank, ...run }));
}

export async function run(wanted: string[], options: Options): Promise<void> {
  const stray = wanted.find((part) => !PARTS.includes(part));
  if (stray !== undefined) throw unknownName("study", stray, PARTS);
  const [worlds, seeds] = (["worlds", "seeds"] as const).map((flag) =>
    options[flag] === undefined ? undefined : numberFlag(`--${flag}`, options[flag], 1),
  );
  const { out, store = out ? resolve(out, ".coopcache") : defaultStore(), queue, fresh } = options;
  const path = (name: string): string => join(out ?? projectRoot(), "data", name);
  requireWritable(path("sensitivity.csv"));
  if ((worlds ?? seeds) !== undefined && holdsRecord(out ?? projectRoot(), "data", "sensitivity"))
    warn(`These runs replace the record's. --out DIR leaves it alone. ${HOW_TO_RESTORE}`);
  const isWanted = (part: string): boolean => wanted.length === 0 || wanted.includes(part);

  function begin(name: string): RunOptions {
    process.stderr.write(`${path(name)}\n`);
    return {
      ...threadOptions(options),
      store,
      queue,
      fresh,
      onWarning: warn,
      onProgress: terminalProgress(),
    };
  }
  async function sweepTo(name: string, study: Study): Promise<void> {
    const plan = planStudy(study);
    writeResults(path(name), (await runPlan(plan, begin(name))).rows, plan);
  }

  let judgements: Row[] = [];
  if (isWanted("thesis")) {
    const outcome = await runWorlds(
      thesisDesign(savedStudy, worlds, seeds),
      begin("sensitivity.csv"),
    );
    judgements = outcome.judgements;
    writeAtomically(
      path("sensitivity-runs.csv.gz"),
      gzipSync(strToU8(resultsCsv(withAllColumns(outcome.runs))), { mtime: 0 }),
    );
    writeAtomically(path("sensitivity.csv"), resultsCsv(judgements));
    if (out === undefined) refreshPages(projectRoot());
  }
  if (isWanted("lim")) await sweepTo("sensitivity-lim.csv", limStudy(savedStudy, seeds));
  if (isWanted("ting")) {
    for (const name of ["ting-cache-size", "ting-churn"])
      await sweepTo(`sensitivity-${name}.csv`, underAodv(savedStudy, name, seeds));
  }
  const results = judgements.length > 0 ? robustness(judgements) : [];
  if (results.length > 0 || options.json)
    print(results, options, () => results.map(({ decidedBy: _, ...result }) => result));
}
