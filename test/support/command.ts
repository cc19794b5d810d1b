import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, TestRunner } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const bin = join(root, "bin", "coopcache.js");

/** The options of a test that starts another process. */
export const SLOW = { tags: ["slow"] };

export function coopcache(args, { bin: command = bin, ...options } = {}) {
  const running = TestRunner.getCurrentTest();
  if (running && !running.tags?.includes("slow"))
    throw new Error("A test that runs the command must be marked SLOW.");
  const result = spawnSync(process.execPath, [command, ...args], {
    encoding: "utf8",
    maxBuffer: 1e9,
    ...options,
  });
  return {
    ...result,
    get json() {
      if (result.status !== 0) throw new Error(result.stderr);
      return JSON.parse(result.stdout);
    },
  };
}

/** A folder with these files in it, removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "coopcache-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A second build of the package, whose code a test may change. */
export function copyOfBuild() {
  const copy = scratch();
  for (const name of ["bin", "dist", "package.json"])
    cpSync(join(root, name), join(copy, name), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  return copy;
}

export const scratchFile = (content, name = "input") => join(scratch({ [name]: content }), name);

export function notebookOf(...sources) {
  const cells = sources.map((source) => ({
    cell_type: "code",
    source,
    metadata: {},
    outputs: [],
    execution_count: null,
  }));
  const kernelspec = { name: "tslab", display_name: "TypeScript", language: "typescript" };
  return JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata: { kernelspec }, cells });
}
