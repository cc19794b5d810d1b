import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { globSync } from "tinyglobby";
import { removeScratch } from "../files/write.js";
import { writeKernelSpec } from "../jupyter/kernelspec.js";
import { writeLabAdditions } from "../jupyter/lab/additions.js";
import { notebookFolder, projectRoot } from "../project/folders.js";

const NO_JUPYTER =
  "Jupyter was not found. Install it with `pip install jupyterlab` or your system's packages, and run " +
  "this again. `coopcache reproduce` runs the notebooks without it.";

const isInstalled = (application: string): boolean =>
  spawnSync("jupyter", [application, "--version"], { stdio: "ignore" }).status === 0;

const hasNotebooks = (folder: string): boolean =>
  globSync("**/*.ipynb", { cwd: folder, deep: 3, ignore: ["**/node_modules"] }).length > 0;

/** The user's whole project; or, where it has no notebook yet, the package's. */
const folderToOpen = (): string => (hasNotebooks(projectRoot()) ? projectRoot() : notebookFolder());

const searchPath = (...folders: (string | undefined)[]): string =>
  folders.filter(Boolean).join(delimiter);

/** The kernel, the extension and the settings lie in a temporary folder, so the user's own Jupyter set-up stays as it is. */
export async function run(jupyterArguments: string[]): Promise<void> {
  const application = ["lab", "notebook"].find(isInstalled);
  if (application === undefined) throw new Error(NO_JUPYTER);
  const specs = mkdtempSync(join(tmpdir(), "coopcache-lab-"));
  try {
    writeKernelSpec(specs);
    const config = writeLabAdditions(specs);
    const JUPYTER_PATH = searchPath(specs, process.env.JUPYTER_PATH);
    const JUPYTER_CONFIG_PATH = searchPath(process.env.JUPYTER_CONFIG_PATH, config);
    const jupyter = spawn("jupyter", [application, ...jupyterArguments], {
      cwd: folderToOpen(),
      env: { ...process.env, JUPYTER_PATH, JUPYTER_CONFIG_PATH },
      stdio: "inherit",
    });
    // Ctrl-C reaches Jupyter too, which asks before it stops.
    process.on("SIGINT", () => {});
    process.on("SIGTERM", () => jupyter.kill());
    const [code] = await once(jupyter, "exit");
    process.exitCode = code ? 1 : 0;
  } finally {
    removeScratch(specs);
  }
}
