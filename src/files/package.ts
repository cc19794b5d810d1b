import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder of the checkout, or of the installed package. */
export const packageRoot: string = fileURLToPath(new URL("../../", import.meta.url));

export function packageVersion(): string {
  return JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).version;
}

/** A file of the build. Threads and kernels run the build even when the caller runs the source. */
export function builtFile(path: string): string {
  return join(packageRoot, "dist", path);
}

/** Plotly as one script for a browser. */
export function plotlyBundle(): string {
  return readFileSync(createRequire(import.meta.url).resolve("plotly.js-dist-min"), "utf8");
}

/** Where code in this folder would find a package, if it would. */
export function packageFolder(name: string, from: string): string | undefined {
  const folder = join(from, "node_modules", name);
  if (existsSync(folder)) return folder;
  return dirname(from) === from ? undefined : packageFolder(name, dirname(from));
}
