import { basename, dirname, join, relative } from "node:path";
import { requireWritable } from "../files/write.js";
import { notebookFolder } from "../notebook/project.js";
import { refreshReadme } from "../notebook/readme.js";
import { chooseNotebooks, reproduceNotebook } from "../notebook/reproduce.js";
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
  if (out === undefined && written.some((path) => dirname(path) === notebookFolder()))
    refreshReadme(dirname(notebookFolder()));
  if (json) process.stdout.write(`${JSON.stringify({ notebooks: written }, null, 2)}\n`);
}
