import { join } from "node:path";
import { builtFile } from "../files/package.js";
import { writeAtomically } from "../files/write.js";

export const KERNEL_NAME = "tslab";

export const kernelLauncher = (): string => builtFile("notebook/kernel-main.js");

export const kernelSpecPath = (folder: string): string =>
  join(folder, "kernels", KERNEL_NAME, "kernel.json");

/** Describes our kernel under `folder`, which Jupyter finds when JUPYTER_PATH names it. */
export function writeKernelSpec(folder: string): void {
  const spec = {
    argv: [process.execPath, kernelLauncher(), "{connection_file}"],
    display_name: "TypeScript (coopcache)",
    language: "typescript",
  };
  writeAtomically(kernelSpecPath(folder), `${JSON.stringify(spec, null, 2)}\n`);
}
