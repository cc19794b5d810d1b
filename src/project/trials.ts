// A trial is a result that differs from the record's of the same name. It is kept apart from it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { hasChecksum, sha256 } from "../files/checksum.js";
import { packageRoot } from "../files/package.js";
import { writeAtomically } from "../files/write.js";
import { aside, display, inNotebook } from "./display.js";
import { ENV, finalRoot, outputRoot, savedRunsPath } from "./folders.js";
import { holdsRecord, ownerOf, type Shelf } from "./record.js";
import { noteBundle } from "./screen.js";

/** The tables that this process has saved as trials, and their paths. */
const trials = new Map<string, string>();
/** The record's names under which it has saved other runs, as trials or not. */
const departures = new Set<string>();
let hasSaidWhere = false;

/** Whether the words that were written for the record may not fit this process's runs. */
export const hasLeftRecord = (): boolean => departures.size > 0;

const holds = (path: string, content: string): boolean =>
  existsSync(path) && hasChecksum(path, sha256(content));

const DEPARTED =
  "These runs differ from the published ones. The figures, tables and numbers below are yours, and our remarks on the published runs are left out. The notebook's fixed text, its title and opening too, still describes the published runs.";

/**
 * The folder to save in, or undefined if the record already has this very result. `files` are the
 * texts that tell, by their endings, the main one first.
 */
export function folderFor(
  shelf: Shelf,
  name: string,
  files: Readonly<Record<string, string>>,
): string | undefined {
  const usual = join(outputRoot(), shelf);
  const owner = ownerOf(shelf, name);
  if (owner === undefined) return usual;
  const root = finalRoot();
  const isRerun = process.env[ENV.notebook] === owner;
  const [[mainEnding, main]] = Object.entries(files);
  const pathIn = (folder: string, ending: string): string => join(folder, shelf, name + ending);
  const isKept = holdsRecord(root, shelf, name) && existsSync(pathIn(root, mainEnding));
  const isTrial =
    isKept &&
    !isRerun &&
    !Object.entries(files).every(([ending, text]) => holds(pathIn(root, ending), text));
  const apart = join(outputRoot(), "trials", shelf);
  if (isTrial) {
    writeAtomically(join(apart, "..", ".gitignore"), "*\n");
    if (!hasSaidWhere)
      aside(
        `This is a trial: ${shelf}/${name}${mainEnding} is part of the record, and would change. So it goes to trials/, as will all else that differs. Only the command reproduce rewrites the record.`,
      );
    hasSaidWhere = true;
  }
  if (shelf === "data") {
    if (isTrial) trials.set(name, join(apart, name + mainEnding));
    else trials.delete(name);
    const isNewRecord = isRerun && join(root, "data") === join(packageRoot, "data");
    if (isNewRecord || holds(pathIn(packageRoot, mainEnding), main)) departures.delete(name);
    else {
      const isChapter = inNotebook() && (isRerun || holdsRecord(root, shelf, name));
      if (isChapter && departures.size === 0) display(noteBundle(DEPARTED));
      departures.add(name);
    }
  }
  if (isTrial) return apart;
  return isKept && !isRerun ? undefined : usual;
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
