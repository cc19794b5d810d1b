// Installs the dependencies if the lock file has changed since the last install, then builds.
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`coopcache needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

// npm writes this file at the end of each install.
const installed = "node_modules/.package-lock.json";
const isCurrent =
  existsSync(installed) &&
  existsSync("node_modules/typescript") &&
  statSync(installed).mtimeMs >= statSync("package-lock.json").mtimeMs;

if (isCurrent) {
  await import("./build.js");
} else {
  // Installing runs the build too, as the "prepare" script.
  const { status } = spawnSync("npm ci --include=dev", { shell: true, stdio: ["ignore", 2, 2] });
  process.exit(status ?? 1);
}
