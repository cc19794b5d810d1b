import { readFileSync } from "node:fs";
import { join } from "node:path";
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
