import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { writeKernelSpec } from "../notebook/kernelspec.js";
import { notebookFolder, projectRoot } from "../notebook/project.js";

const NO_JUPYTER =
  "Jupyter was not found. Install it with `pip install jupyterlab` or your system's packages, and run " +
  "this again. `coopcache reproduce` runs the notebooks without it.";

const isInstalled = (application: string): boolean =>
  spawnSync("jupyter", [application, "--version"], { stdio: "ignore" }).status === 0;

/** A student has a handout in the current folder, and no notebooks/ of their own. */
function folderToOpen(): string {
  const isProject = existsSync(join(projectRoot(), "notebooks"));
  return !isProject && readdirSync(".").some((name) => name.endsWith(".ipynb"))
    ? "."
    : notebookFolder();
}

/** The kernel is described in a temporary folder, so the user's own Jupyter set-up stays as it is. */
export async function run(jupyterArguments: string[]): Promise<void> {
  const application = ["lab", "notebook"].find(isInstalled);
  if (application === undefined) throw new Error(NO_JUPYTER);
  const specs = mkdtempSync(join(tmpdir(), "coopcache-lab-"));
  try {
    writeKernelSpec(specs);
    const JUPYTER_PATH = [specs, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
    const jupyter = spawn("jupyter", [application, ...jupyterArguments], {
      cwd: folderToOpen(),
      env: { ...process.env, JUPYTER_PATH },
      stdio: "inherit",
    });
    // Ctrl-C reaches Jupyter too, which asks before it stops.
    process.on("SIGINT", () => {});
    process.on("SIGTERM", () => jupyter.kill());
    const [code] = await once(jupyter, "exit");
    process.exitCode = code ? 1 : 0;
  } finally {
    rmSync(specs, { recursive: true, force: true });
  }
}
