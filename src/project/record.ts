// The record is the study that we ship: the tables and figures that the kit's own notebooks save.
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { packageRoot } from "../files/package.js";
import { manifestPath } from "../study/manifest.js";
import { ENV, finalRoot, projectRoot } from "./folders.js";

/** The folders of the two kinds of result. */
export type Shelf = "data" | "figures";

type Listing = Record<string, Partial<Record<Shelf, string[]>>>;

const LISTING = join("data", "record.json");

/** The names that each of our notebooks saves under. */
function listing(): Listing {
  const path = join(packageRoot, LISTING);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).notebooks : {};
}

/** The notebook that saves this part of the record, if it is one. Some file systems ignore case. */
export function ownerOf(shelf: Shelf, name: string): string | undefined {
  const isName = (listed: string): boolean => listed.toLowerCase() === name.toLowerCase();
  return Object.entries(listing()).find(([, saves]) => saves[shelf]?.some(isName))?.[0];
}

/** Whether this project holds the record's file of that name, and not a user's own that only shares the name. */
export function holdsRecord(root: string, shelf: Shelf, name: string): boolean {
  const owner = ownerOf(shelf, name);
  const signs = [LISTING, join("notebooks", `${owner}.ipynb`)];
  return owner !== undefined && signs.some((sign) => existsSync(join(root, sign)));
}

/** Whether `reproduce` is running the notebook that owns this part of the record. */
export function isRewriting(shelf: Shelf, name: string): boolean {
  const owner = ownerOf(shelf, name);
  return owner !== undefined && process.env[ENV.notebook] === owner;
}

/** The paths of the record's sweeps: the project's copies, or else the package's. */
export function recordedSweeps(): string[] {
  const names = Object.values(listing()).flatMap(({ data = [] }) => data);
  return names.flatMap((name) => {
    const found = [finalRoot(), projectRoot(), packageRoot]
      .map((root) => join(root, "data", `${name}.csv`))
      .find((path) => existsSync(path) && existsSync(manifestPath(path)));
    return found ?? [];
  });
}

/** Whether the notebook at this path is one that saves a part of the record. */
export const savesRecord = (notebook: string): boolean =>
  Object.hasOwn(listing(), basename(notebook, ".ipynb"));

export const HOW_TO_RESTORE =
  "To get the published one back, set all changes aside with `git stash`.";
