import { basename, dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { requireWritable } from "../files/write.js";
import { warn } from "../notebook/display.js";
import { refreshPages } from "../notebook/generated-pages.js";
import { notebookFolder, projectRoot } from "../notebook/project.js";
import { chooseNotebooks, reproduceNotebook } from "../notebook/reproduce.js";
import { inOrder, isIndependent } from "../notebook/schedule.js";
import { InputError } from "../scenario/errors.js";
import { type ProgressListener, terminalProgress } from "../study/progress.js";
import { type JsonOption, numberFlag } from "./shared.js";

interface Options extends JsonOption {
  all?: boolean;
  fresh?: boolean;
  seeds?: string;
  out?: string;
}

export async function run(
  wanted: string[],
  { all = false, fresh, seeds, out, json }: Options,
): Promise<void> {
  const count = seeds === undefined ? undefined : numberFlag("--seeds", seeds, 1);
  const notebooks = chooseNotebooks(wanted, all);
  if (out !== undefined) requireWritable(join(out, "notebooks"));
  const written: string[] = [];
  await inOrder(notebooks, isIndependent, async (path, index) => {
    process.stderr.write(`[${index + 1}/${notebooks.length}] ${basename(path)}\n`);
    const showProgress = terminalProgress();
    // Two bars would fight over one line, so only the earliest notebook shows its own.
    const isEarliest = (): boolean =>
      notebooks.slice(0, index).every((_, earlier) => written[earlier]);
    const onProgress: ProgressListener = (progress) => {
      if (isEarliest()) showProgress(progress);
    };
    written[index] = await reproduceNotebook(path, { out, seeds: count, fresh, onProgress });
    if (!json) process.stdout.write(`Wrote ${relative(process.cwd(), written[index])}\n`);
  });
  const isProjects = notebooks.some((path) => dirname(path) === notebookFolder());
  if (out === undefined && written.some((path) => dirname(path) === notebookFolder()))
    refreshPages(dirname(notebookFolder()));
  const site = isProjects ? await siteFor(out) : undefined;
  if (json) process.stdout.write(`${JSON.stringify({ notebooks: written, site }, null, 2)}\n`);
  else if (site) process.stdout.write(`The site is at ${pathToFileURL(site)}\n`);
}

/** The notebooks are already written, so a folder that is in the site's way costs only a warning. */
async function siteFor(out: string | undefined): Promise<string | undefined> {
  const { writeSite } = await import("../notebook/site/site.js");
  try {
    return writeSite(join(out ?? projectRoot(), "site"), out);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`The site was not written. ${error.message}`);
    return undefined;
  }
}
