// Compiles the source, and links the package into notebooks/ so that a cell can import it by name.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
// The compiler's messages go to stderr, so that `npm pack --json` and the like stay clean.
const { status } = spawnSync(process.execPath, [compiler], { cwd: root, stdio: ["ignore", 2, 2] });
if (status !== 0) process.exit(1);

const link = join(root, "notebooks", "node_modules", "coopcache");
if (!existsSync(link)) {
  mkdirSync(join(link, ".."), { recursive: true });
  rmSync(link, { force: true });
  symlinkSync(process.platform === "win32" ? root : "../..", link, "junction");
}
