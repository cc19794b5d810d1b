import { basename, dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { requireWritable } from "../files/write.js";
import { warn } from "../notebook/display.js";
import { notebookFolder, projectRoot } from "../notebook/project.js";
import { refreshReadme } from "../notebook/readme.js";
import { chooseNotebooks, reproduceNotebook } from "../notebook/reproduce.js";
import { InputError } from "../scenario/errors.js";
import { terminalProgress } from "../study/progress.js";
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
  const written = [];
  for (const [index, path] of notebooks.entries()) {
    process.stderr.write(`[${index + 1}/${notebooks.length}] ${basename(path)}\n`);
    const target = await reproduceNotebook(path, {
      out,
      seeds: count,
      fresh,
      onProgress: terminalProgress(),
    });
    written.push(target);
    if (!json) process.stdout.write(`Wrote ${relative(process.cwd(), target)}\n`);
  }
  const isProjects = notebooks.some((path) => dirname(path) === notebookFolder());
  if (out === undefined && written.some((path) => dirname(path) === notebookFolder()))
    refreshReadme(dirname(notebookFolder()));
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
