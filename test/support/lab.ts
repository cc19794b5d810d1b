import { spawn } from "node:child_process";
import { once } from "node:events";
import { delimiter } from "node:path";
import { chromium, type Page } from "playwright-core";
import { onTestFinished, vi } from "vitest";
import { bin, scratch } from "./command.js";

/** NBGRADER_BIN names a folder with JupyterLab's commands, and CHROMIUM a browser. */
export const hasLab = Boolean(process.env.NBGRADER_BIN && process.env.CHROMIUM);

const FLAGS = [
  "--no-browser",
  "--allow-root",
  "--ip=127.0.0.1",
  "--LabApp.news_url=",
  "--LabApp.extension_manager=readonly",
  "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
];
const PATIENCE_MS = 90_000;

/**
 * Runs `coopcache lab` in a project, and opens a notebook of it in Chromium, with its kernel idle.
 * Requests to other hosts are blocked, and listed in `faults` with the page's uncaught errors.
 * Everything stops when the test ends.
 */
export async function openInLab(
  project: string,
  notebook: string,
  env: Record<string, string> = {},
): Promise<{ page: Page; faults: string[] }> {
  const PATH = process.env.NBGRADER_BIN + delimiter + process.env.PATH;
  // The question about news would lie over the notebook.
  const JUPYTERLAB_SETTINGS_DIR = scratch({
    "@jupyterlab/apputils-extension/notification.jupyterlab-settings": '{ "fetchNews": "false" }',
  });
  const lab = spawn(process.execPath, [bin, "lab", ...FLAGS], {
    cwd: project,
    env: { ...process.env, HOME: scratch(), PATH, JUPYTERLAB_SETTINGS_DIR, ...env },
    stdio: ["ignore", "ignore", "pipe"],
  });
  onTestFinished(async () => {
    if (lab.kill()) await once(lab, "exit");
  });
  let said = "";
  lab.stderr.on("data", (text) => {
    said += text;
  });
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    // WebGL with no graphics card.
    args: ["--enable-unsafe-swiftshader"],
  });
  onTestFinished(() => browser.close());
  const [, origin, token] = await vi.waitUntil(
    () => {
      if (lab.exitCode !== null) throw new Error(`coopcache lab stopped:\n${said}`);
      return /(http:\/\/127[\d.:]+)\/lab(\?token=\w+)/.exec(said);
    },
    { timeout: PATIENCE_MS },
  );

  const context = await browser.newContext({ viewport: { width: 1200, height: 1000 } });
  context.setDefaultTimeout(PATIENCE_MS);
  const faults = [];
  await context.route(
    (url) => url.origin !== origin,
    (route) => {
      faults.push(route.request().url());
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on("pageerror", ({ message }) => {
    // JupyterLab's own debugger throws this at each cell that a kernel without one runs.
    if (message !== "No active debugger session") faults.push(message);
  });
  await page.goto(`${origin}/lab/tree/${notebook}${token}`);
  await page.getByText("(coopcache) | Idle").waitFor();
  return { page, faults };
}
