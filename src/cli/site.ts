import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { warn } from "../base/warnings.js";
import { projectRoot } from "../project/folders.js";
import { writeSite } from "../site/site.js";
import type { JsonOption } from "./shared.js";

export function run({
  teacher = false,
  // A folder of its own, so that the one that is hosted stays safe.
  out = join(projectRoot(), teacher ? "teacher-site" : "site"),
  json,
}: JsonOption & { out?: string; teacher?: boolean }): void {
  const site = writeSite(out, undefined, teacher);
  if (teacher) warn("This site gives the assignments away. Build the class's without --teacher.");
  process.stdout.write(
    `${json ? JSON.stringify({ site }, null, 2) : `The site is at ${pathToFileURL(site)}`}\n`,
  );
}
