import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import { InputError } from "../base/errors.js";
import { packageFolder, packageRoot } from "../files/package.js";
import { writeAtomically } from "../files/write.js";
import type { JsonOption } from "./shared.js";

/** A folder may have these already, and then keeps its own. */
const OPTIONAL = ["package.json", "tsconfig.json", "README.md", ".gitignore"];

const filesIn = (folder: string): string[] =>
  readdirSync(join(packageRoot, folder), { withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name }) => name);

function plannedFiles(
  folder: string,
  isInstalled: boolean,
  course: boolean,
): Map<string, string | Buffer> {
  const files = new Map<string, string | Buffer>();
  const copy = (from: string, to: string): void => {
    for (const name of filesIn(from))
      files.set(join(to, name), readFileSync(join(packageRoot, from, name)));
  };
  copy("notebooks", "notebooks");
  copy("starter", "");
  if (course) {
    for (const name of ["my-scheme.ts", "study.yaml"]) files.delete(name);
    copy("starter/course", "");
    copy("notebooks/assignments", "notebooks/assignments");
  } else copy("starter/notebooks", "notebooks");
  files.set(".gitignore", "node_modules/\n.ipynb_checkpoints/\nsite/\n");
  // A package.json of its own would hide an enclosing project's `npx coopcache`.
  if (!isInstalled) {
    const coopcache = `file:${relative(folder, packageRoot).split(sep).join("/")}`;
    files.set(
      "package.json",
      `${JSON.stringify({ private: true, type: "module", dependencies: { coopcache } }, null, 2)}\n`,
    );
  }
  return files;
}

/** What `npm install` would do for a dependency by path, without its wait. */
export async function linkPackage(
  folder: string,
  platform: string = process.platform,
): Promise<void> {
  const modules = join(folder, "node_modules");
  const command = join(modules, ".bin", "coopcache");
  mkdirSync(dirname(command), { recursive: true });
  symlinkSync(packageRoot, join(modules, "coopcache"), "junction");
  if (platform === "win32") {
    const shim: (from: string, to: string) => Promise<void> = createRequire(import.meta.url)(
      "cmd-shim",
    );
    await shim(join(modules, "coopcache", "bin", "coopcache.js"), command);
  } else symlinkSync("../coopcache/bin/coopcache.js", command);
}

export async function run(
  directory: string,
  { json, course = false }: JsonOption & { course?: boolean },
): Promise<void> {
  const folder = resolve(directory);
  const isInstalled = packageFolder("coopcache", folder) !== undefined;
  const files = plannedFiles(folder, isInstalled, course);
  const taken = [...files.keys()].filter((name) => existsSync(join(folder, name)));
  const clash = taken.find((name) => !OPTIONAL.includes(name));
  if (clash)
    throw new InputError(
      `${join(directory, clash)} exists already, so nothing was written. Choose another folder.`,
    );

  for (const name of taken) files.delete(name);
  for (const [name, content] of files) writeAtomically(join(folder, name), content);
  if (!isInstalled) await linkPackage(folder);
  const first = course
    ? "release notebooks/assignments/*.ipynb --out handouts"
    : "reproduce starter";
  const next = `Made a project in ${folder}\nIn that folder, run:\n\n  npx coopcache ${first}\n  npx coopcache lab`;
  process.stdout.write(
    `${json ? JSON.stringify({ folder, files: [...files.keys()] }, null, 2) : next}\n`,
  );
}
