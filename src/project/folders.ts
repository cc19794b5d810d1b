import { existsSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { InputError, quote } from "../base/errors.js";
import { packageRoot } from "../files/package.js";

/** How `reproduce` steers the notebooks that it runs. */
export const ENV = {
  /** The folder under which `save` writes. */
  out: "COOPCACHE_OUT",
  /** More folders whose data/ holds saved runs, in order of preference. */
  data: "COOPCACHE_DATA",
  seeds: "COOPCACHE_SEEDS",
  /** The folder of the run store. Users may set this one too. */
  store: "COOPCACHE_STORE",
  fresh: "COOPCACHE_FRESH",
  /** Tells the kernel that these cells have passed the type checker before. */
  checked: "COOPCACHE_CHECKED",
  /** The name of the notebook, which may rewrite its own part of the record. */
  notebook: "COOPCACHE_NOTEBOOK",
} as const;

/** The folder that holds notebooks/, data/ and figures/. A kernel runs inside notebooks/. */
export function projectRoot(): string {
  const here = process.cwd();
  return basename(here) === "notebooks" ? dirname(here) : here;
}

export function outputRoot(): string {
  return process.env[ENV.out] ?? projectRoot();
}

/** Where saved files end up: `reproduce` moves them there once the notebook has run. */
export function finalRoot(): string {
  return process.env[ENV.data]?.split(delimiter)[0] ?? outputRoot();
}

export function defaultStore(): string {
  return process.env[ENV.store] || join(finalRoot(), ".coopcache");
}

export function requirePlainName(name: string): void {
  if (typeof name === "string" && /^[\p{L}\p{N}][\p{L}\p{N} ._+-]*$/u.test(name)) return;
  throw new InputError(
    `The name to save under must be a plain file name such as "my-study", not ${quote(name)}.`,
  );
}

/** The project's own notebooks, or else the ones that come with the package. */
export function notebookFolder(): string {
  const own = join(projectRoot(), "notebooks");
  return existsSync(own) ? own : join(packageRoot, "notebooks");
}

/** Finds saved runs by name: under `first` if that is given, then the project's own, then the package's. */
export function savedRunsPath(name: string, first?: string): string {
  const roots = [
    first ?? outputRoot(),
    outputRoot(),
    ...(process.env[ENV.data]?.split(delimiter) ?? []),
    projectRoot(),
    packageRoot,
  ];
  const found = roots
    .map((root) => join(root, "data", `${name}.csv`))
    .find((path) => existsSync(path));
  if (found) return found;
  throw new InputError(`There is no data/${name}.csv. Run the notebook that saves it.`);
}

/** The number of seeds that `reproduce --seeds` asked for, or else the notebook's `usual` number. */
export function seedCount(usual: number): number {
  return Number(process.env[ENV.seeds] ?? usual);
}
