import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { compileFunction } from "node:vm";
import { InputError, within } from "../scenario/errors.js";
import { registerFrom } from "../scenario/plugins.js";
import { sha256 } from "./checksum.js";
import { sucrase } from "./on-demand.js";
import { builtFile } from "./package.js";
import { readText } from "./text.js";

/** A plug-in file as it was loaded. */
export interface PluginFile {
  readonly path: string;
  /** The text of the file, and of each of the user's files that it imports, by path. */
  readonly sources: Readonly<Record<string, string>>;
  readonly sha256: string;
}

const MAX_LENGTH = 10e6;

const require = createRequire(import.meta.url);
const loaded = new Map<string, PluginFile>();

export const loadedPluginFile = (path: string): PluginFile => loaded.get(path) as PluginFile;

/** TypeScript files import each other as "./x", "./x.js" or "./x.ts". */
function findImport(
  from: string,
  id: string,
  exists: (path: string) => boolean,
): string | undefined {
  if (!id.startsWith(".")) return undefined;
  const base = resolve(dirname(from), id);
  const candidates = [
    base,
    base.replace(/\.js$/, ".ts"),
    `${base}.ts`,
    `${base}.js`,
    `${base}/index.ts`,
  ];
  return candidates.find((path) => /\.[cm]?[jt]s$/.test(path) && exists(path));
}

/**
 * Node can neither run TypeScript nor load an edited module again, so we evaluate the file
 * ourselves. Its `import "coopcache"` always means this very copy of the package.
 */
function evaluate(
  entry: string,
  read: (path: string) => string,
  exists: (path: string) => boolean,
): void {
  const modules = new Map<string, { exports: unknown }>();
  function load(path: string): unknown {
    const known = modules.get(path);
    if (known) return known.exports;
    const module = { exports: {} };
    modules.set(path, module);

    const { code } = sucrase().transform(read(path), {
      transforms: ["typescript", "imports"],
      disableESTransforms: true,
    });
    const requireFromFile = (id: string): unknown => {
      if (id === "coopcache") return require(builtFile("index.js"));
      const local = findImport(path, id, exists);
      return local ? load(local) : createRequire(path)(id);
    };
    compileFunction(code, ["module", "exports", "require"], { filename: path })(
      module,
      module.exports,
      requireFromFile,
    );
    return module.exports;
  }
  load(entry);
}

/**
 * Runs a `.ts` or `.js` file that calls `defineScheme` and the like, and returns the names that it
 * defined. Unlike those of a cell, its plug-ins also run on the worker threads. Load it again after an edit.
 */
export function loadPlugin(file: string): string[] {
  const path = resolve(file);
  const sources: Record<string, string> = {};
  const read = (name: string): string => {
    sources[name] = readText(name, MAX_LENGTH);
    return sources[name];
  };
  const exists = (name: string): boolean =>
    statSync(name, { throwIfNoEntry: false })?.isFile() ?? false;
  return within(file, () => {
    const plugins = registerFrom(path, () => {
      try {
        evaluate(path, read, exists);
      } catch (error) {
        throw new InputError(
          (error instanceof Error ? error.message : String(error)).split("\n")[0],
        );
      }
    });
    if (plugins.length === 0)
      throw new InputError(
        "It defines no plug-in. Call defineScheme, defineReplacement or the like in it.",
      );
    loaded.set(path, {
      path,
      sources,
      sha256: sha256(Object.values(sources).join("\0")),
    });
    return plugins.map(({ name }) => name);
  });
}

/** Gives a worker the very code that its parent loaded, whatever has happened to the files since. */
export function adoptPlugin({ path, sources }: PluginFile): void {
  registerFrom(path, () =>
    evaluate(
      path,
      (name) => sources[name],
      (name) => name in sources,
    ),
  );
}
