import Module, { createRequire } from "node:module";
import { posix } from "node:path";
import { builtFile, packageFolder, packageRoot } from "../files/package.js";
import { typescript } from "./tslab.js";

const withSlashes = (path: string): string => path.replaceAll("\\", "/");

const LIBRARIES = ["danfojs-node", "seedrandom", "simple-statistics"];

/** Lets a notebook whose project lacks them, such as a handout, import the kernel's own copies of the package and its libraries. */
export function offerPackages(): void {
  const require = createRequire(import.meta.url);
  const offered = [
    { name: "coopcache", folder: packageRoot, main: builtFile("index.js") },
    ...LIBRARIES.map((name) => ({
      name,
      folder: packageFolder(name, packageRoot) as string,
      main: require.resolve(name),
    })),
  ].filter(({ name }) => packageFolder(name, process.cwd()) === undefined);
  // The compiler is shown links that are not there.
  const followed = (path: string): string => {
    for (const { name, folder } of offered) {
      const link = posix.join(withSlashes(process.cwd()), "node_modules", name);
      if (`${path}/`.startsWith(`${link}/`))
        return posix.join(withSlashes(folder), path.slice(link.length));
    }
    return path;
  };
  const sys = typescript().sys as unknown as Record<string, (...parameters: unknown[]) => unknown>;
  for (const name of ["readFile", "fileExists", "directoryExists", "realpath"]) {
    const original = sys[name];
    sys[name] = (path, ...rest) => original(followed(path as string), ...rest);
  }
  const loader = Module as unknown as { _resolveFilename(id: string, ...rest: unknown[]): string };
  const { _resolveFilename: resolve } = loader;
  loader._resolveFilename = (id, ...rest) =>
    resolve.call(loader, offered.find(({ name }) => name === id)?.main ?? id, ...rest);
}
