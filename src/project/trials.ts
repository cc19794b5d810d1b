// A trial is a result that differs from the record's of the same name. It is kept apart from it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { hasContent } from "../files/checksum.js";
import { packageRoot } from "../files/package.js";
import { writeAtomically } from "../files/write.js";
import { aside, display, inNotebook } from "./display.js";
import { finalRoot, outputRoot, savedRunsPath } from "./folders.js";
import { holdsRecord, isRewriting, ownerOf, type Shelf } from "./record.js";
import { noteBundle } from "./screen.js";

/** The tables that this process has saved as trials, and their paths. */
const trials = new Map<string, string>();
/** The record's names under which it has saved other runs, as trials or not. */
const departures = new Set<string>();
let hasSaidWhere = false;

/** Whether the words that were written for the record may not fit this process's runs. */
export const hasLeftRecord = (): boolean => departures.size > 0;

const DEPARTED =
  "These runs differ from the published ones. The figures, tables and numbers below are yours, and our remarks on the published runs are left out. The notebook's fixed text, its title and opening too, still describes the published runs.";

/** Makes trials/ ready for a file, and says once what it is for. */
function openTrials(shelf: Shelf, file: string): string {
  const folder = join(outputRoot(), "trials");
  writeAtomically(join(folder, ".gitignore"), "*\n");
  if (!hasSaidWhere)
    aside(
      `This is a trial: ${shelf}/${file} is part of the record, and would change. So it goes to trials/, as will all else that differs. Only the command reproduce rewrites the record.`,
    );
  hasSaidWhere = true;
  return join(folder, shelf);
}

/** Notes whether a table under one of the record's names still holds the published runs. */
function trackDeparture(name: string, csv: string): void {
  const root = finalRoot();
  const isRerun = isRewriting("data", name);
  const isNewRecord = isRerun && join(root, "data") === join(packageRoot, "data");
  if (isNewRecord || hasContent(join(packageRoot, "data", `${name}.csv`), csv)) {
    departures.delete(name);
    return;
  }
  const isChapter = inNotebook() && (isRerun || holdsRecord(root, "data", name));
  if (isChapter && departures.size === 0) display(noteBundle(DEPARTED));
  departures.add(name);
}

/**
 * The folder to save in, or undefined if the record already has this very result. `files` are the
 * texts that tell, by their endings, the main one first.
 */
export function folderFor(
  shelf: Shelf,
  name: string,
  files: Readonly<Record<string, string>>,
): string | undefined {
  const [[ending, main]] = Object.entries(files);
  const pathOf = (end: string): string => join(finalRoot(), shelf, name + end);
  const isProtected =
    holdsRecord(finalRoot(), shelf, name) &&
    existsSync(pathOf(ending)) &&
    !isRewriting(shelf, name);
  const isTrial =
    isProtected && Object.entries(files).some(([end, text]) => !hasContent(pathOf(end), text));
  const apart = isTrial ? openTrials(shelf, name + ending) : undefined;
  if (shelf === "data" && ownerOf(shelf, name) !== undefined) {
    if (apart) trials.set(name, join(apart, name + ending));
    else trials.delete(name);
    trackDeparture(name, main);
  }
  return isProtected ? apart : join(outputRoot(), shelf);
}

/** Calls `read` with a way to find saved runs by name that prefers this process's trials, and says if it took any. */
export function readingTrials<T>(read: (pathOf: (name: string) => string) => T, root?: string): T {
  const taken = new Set<string>();
  const result = read((name) => {
    if (trials.has(name)) taken.add(`trials/data/${name}.csv`);
    return trials.get(name) ?? savedRunsPath(name, root);
  });
  if (taken.size > 0) aside(`This reads your trial, and not the record: ${[...taken].join(", ")}.`);
  return result;
}
