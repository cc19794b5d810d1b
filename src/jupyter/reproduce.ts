import { existsSync, mkdtempSync, readdirSync, readFileSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, dirname, join, resolve, sep } from "node:path";
import { unknownName } from "../base/errors.js";
import { hasContent } from "../files/checksum.js";
import { removeScratch, writeAtomically } from "../files/write.js";
import { ENV, notebookFolder } from "../project/folders.js";
import { holdsRecord, type Shelf } from "../project/record.js";
import { formatNotebook } from "./cells.js";
import { type NotebookRunOptions, runNotebook } from "./run-notebook.js";

/** Notebooks on the papers and beyond are numbered from 10 to 89, and run only on request. */
const BEYOND_THESIS = /^[1-8]\d-/;

/** Notebooks by path or by part of their name; with no name, the thesis's, or else `all`. */
export function chooseNotebooks(wanted: readonly string[], all: boolean): string[] {
  const folder = notebookFolder();
  const names = readdirSync(folder)
    .filter((name) => name.endsWith(".ipynb"))
    .sort();
  const isPath = (text: string): boolean => text.endsWith(".ipynb") && existsSync(text);
  const parts = wanted.filter((text) => !isPath(text));
  const stray = parts.find((part) => !names.some((name) => name.includes(part)));
  if (stray !== undefined)
    throw unknownName(
      "notebook",
      stray,
      names.map((name) => basename(name, ".ipynb")),
    );
  const isChosen = (name: string): boolean =>
    wanted.length > 0
      ? parts.some((part) => name.includes(part))
      : all || !BEYOND_THESIS.test(name);
  const paths = [
    ...wanted.filter(isPath).map((path) => resolve(path)),
    ...names.filter(isChosen).map((name) => join(folder, name)),
  ];
  return [...new Set(paths)];
}

export interface ReproduceOptions extends Omit<NotebookRunOptions, "env"> {
  /** Where notebooks/, data/ and figures/ go. By default, the notebook's own project. */
  out?: string;
  seeds?: number;
  /** Told of each file of the record that comes out differently. */
  onRewrite?(file: string): void;
}

function projectOf(notebook: string): string {
  const folder = dirname(notebook);
  return basename(folder) === "notebooks" ? dirname(folder) : folder;
}

/**
 * Runs one notebook, and returns where it was written. What it saves is held back until its last
 * cell has run, so a failure leaves the earlier files as they were.
 */
export async function reproduceNotebook(
  path: string,
  { out, seeds, fresh, onRewrite, ...listeners }: ReproduceOptions,
): Promise<string> {
  // An installed package is no place for results: the next install would wipe them.
  const elsewhere = out ?? (path.split(sep).includes("node_modules") ? "." : undefined);
  const root = elsewhere === undefined ? projectOf(path) : resolve(elsewhere);
  const target = elsewhere === undefined ? path : join(root, "notebooks", basename(path));
  const before = readFileSync(path);
  const staging = mkdtempSync(join(tmpdir(), "coopcache-"));
  try {
    const env: Record<string, string> = {
      [ENV.out]: staging,
      [ENV.data]: [root, projectOf(path)].join(delimiter),
      [ENV.notebook]: basename(path, ".ipynb"),
    };
    if (seeds !== undefined) env[ENV.seeds] = String(seeds);
    if (fresh) env[ENV.fresh] = "1";
    const notebook = await runNotebook(path, { env, fresh, ...listeners });
    if (target === path && !before.equals(readFileSync(path))) {
      throw new Error(
        `${basename(path)} was edited while it ran, so nothing was written. Run it again.`,
      );
    }
    for (const file of readdirSync(staging, { recursive: true, encoding: "utf8" })) {
      const staged = join(staging, file);
      if (!statSync(staged).isFile()) continue;
      const [kept, content] = [join(root, file), readFileSync(staged)];
      const [, shelf, name] =
        /^(data|figures)[\\/](.*)\.(csv|manifest\.json|svg)$/.exec(file) ?? [];
      const isRecord = name && holdsRecord(root, shelf as Shelf, name) && existsSync(kept);
      if (isRecord && !hasContent(kept, content)) onRewrite?.(file);
      writeAtomically(kept, content);
    }
    writeAtomically(target, formatNotebook(notebook));
    return target;
  } finally {
    removeScratch(staging);
  }
}
