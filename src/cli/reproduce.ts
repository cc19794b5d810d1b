import { basename, dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../base/errors.js";
import { expandPatterns } from "../files/patterns.js";
import { requireWritable } from "../files/write.js";
import { readNotebook } from "../jupyter/ipynb.js";
import { JobProgress } from "../jupyter/job-progress.js";
import { chooseNotebooks, type ReproduceOptions, reproduceNotebook } from "../jupyter/reproduce.js";
import { inOrder, isIndependent } from "../jupyter/schedule.js";
import { GROUPS } from "../papers/groups.js";
import { describeFindings } from "../papers/report.js";
import { warn } from "../project/display.js";
import { notebookFolder, projectRoot } from "../project/folders.js";
import { HOW_TO_RESTORE, savesRecord } from "../project/record.js";
import { findSaved } from "../project/save.js";
import { refreshPages, titleOfGroup } from "../site/generated-pages.js";
import type { Tally } from "../study/run.js";
import { JobBar } from "./job-bar.js";
import { type JsonOption, numberFlag } from "./shared.js";

interface Options extends JsonOption {
  all?: boolean;
  fresh?: boolean;
  seeds?: string;
  out?: string;
}

/** PowerShell drops the `--` of `npm start -- --all`. Then npm takes the flags, and leaves them in the environment. */
function flagsKeptByNpm(): Options {
  const { env } = process;
  if (env.npm_lifecycle_event !== "start") return {};
  const textOf = (flag: string): string | undefined => {
    if (env[`npm_config_${flag}`] !== "true") return env[`npm_config_${flag}`];
    throw new InputError(
      `npm has parted --${flag} from its value. Write --${flag}=VALUE, or use npx coopcache reproduce.`,
    );
  };
  const isSet = (flag: string): boolean => env[`npm_config_${flag}`] === "true";
  return { all: isSet("all"), fresh: isSet("fresh"), seeds: textOf("seeds"), out: textOf("out") };
}

async function runAll(
  notebooks: readonly string[],
  options: ReproduceOptions,
  quiet?: boolean,
): Promise<{ written: string[]; runs: Tally; rewritten: string[] }> {
  const progress = new JobProgress(notebooks.map(readNotebook));
  const bar = new JobBar(progress);
  const [written, rewritten]: string[][] = [[], []];
  const runs = { computed: 0, read: 0, stored: 0 };
  try {
    await inOrder(notebooks, isIndependent, async (path, index) => {
      const name = basename(path, ".ipynb");
      bar.current.add(name);
      bar.draw();
      written[index] = await reproduceNotebook(path, {
        ...options,
        onProgress: (cell, sweep) => progress.reach(index, cell, sweep),
        onRewrite: (file) => rewritten.push(file),
        onAside({ text, tally }) {
          for (const source of ["computed", "read", "stored"] as const)
            runs[source] += tally?.[source] ?? 0;
          if (text === undefined) return;
          bar.clear();
          process.stderr.write(`${name}: ${text}\n`);
        },
      });
      progress.reach(index);
      bar.current.delete(name);
      bar.clear();
      if (!quiet) process.stdout.write(`Wrote ${relative(process.cwd(), written[index])}\n`);
    });
  } finally {
    bar.stop();
  }
  return { written, runs, rewritten };
}

function describeRuns({ computed, read, stored }: Tally): string {
  if (computed + read + stored === 0) return "";
  const earlier =
    stored > 0 ? ` ${stored} more were in the store, computed earlier by this code.` : "";
  const caution =
    read > 0
      ? "One seed of each setting that was read agrees with the record to the last bit. That is a spot check: --fresh computes every run.\n"
      : "";
  return `${caution}Computed ${computed} runs, and read ${read} from the record.${earlier}\n`;
}

function warnOfRewriting(files: readonly string[]): void {
  const more = files.length > 1 ? ` and ${files.length - 1} more of its files` : "";
  warn(`The record has changed: ${files.toSorted()[0]}${more}. ${HOW_TO_RESTORE}`);
}

/** A line for each chapter that was run: its title, which was written for our own runs, and what these runs found. */
function summaryOf(notebooks: readonly string[], out: string | undefined): string {
  const lines = GROUPS.filter(({ notebook }) =>
    notebooks.some((path) => basename(path, ".ipynb") === notebook),
  ).map(
    (group) => `  ${titleOfGroup(group)}.\n    ${describeFindings(findSaved(group.prefix, out))}\n`,
  );
  return lines.length > 0
    ? `\nFindings\n${lines.join("")}For each claim, run: npx coopcache findings\n\n`
    : "";
}

export async function run(wanted: string[], options: Options): Promise<void> {
  const { all = false, fresh, seeds, out, json } = { ...flagsKeptByNpm(), ...options };
  const count = seeds === undefined ? undefined : numberFlag("--seeds", seeds, 1);
  const notebooks = chooseNotebooks(expandPatterns(wanted), all);
  if (out !== undefined) requireWritable(join(out, "notebooks"));
  if (count !== undefined && out === undefined && notebooks.some(savesRecord))
    warn(
      `--seeds replaces the record with runs on ${count} seeds. To get it back, run this again without --seeds, or set all changes aside with \`git stash\`. --out DIR leaves it alone.`,
    );
  const { written, runs, rewritten } = await runAll(notebooks, { out, seeds: count, fresh }, json);
  const isProjects = notebooks.some((path) => dirname(path) === notebookFolder());
  if (out === undefined && written.some((path) => dirname(path) === notebookFolder()))
    refreshPages(dirname(notebookFolder()));
  const site = isProjects ? await siteFor(out) : undefined;
  if (rewritten.length > 0 && out === undefined) warnOfRewriting(rewritten);
  const ending = site ? `${summaryOf(notebooks, out)}The site is at ${pathToFileURL(site)}\n` : "";
  process.stdout.write(
    json
      ? `${JSON.stringify({ notebooks: written, site, ...runs }, null, 2)}\n`
      : ending + describeRuns(runs),
  );
}

/** The notebooks are already written, so a folder that is in the site's way costs only a warning. */
async function siteFor(out: string | undefined): Promise<string | undefined> {
  const { writeSite } = await import("../site/site.js");
  try {
    return writeSite(join(out ?? projectRoot(), "site"), out);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`The site was not written. ${error.message}`);
    return undefined;
  }
}
