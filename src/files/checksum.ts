import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { fileSha256 } from "./text.js";

/** Git converts no file that is this large. */
const MAX_CONVERTED_BYTES = 500e6;

export const sha256 = (content: string | Uint8Array): string =>
  createHash("sha256").update(content).digest("hex");

/** Whether a file has this checksum, or had it before git changed its line endings on a checkout. */
export function hasChecksum(path: string, checksum: string): boolean {
  if (statSync(path).isDirectory()) return false;
  if (fileSha256(path) === checksum) return true;
  if (statSync(path).size > MAX_CONVERTED_BYTES) return false;
  const text = readFileSync(path, "latin1");
  return ["\n", "\r\n"].some(
    (ending) =>
      createHash("sha256").update(text.replace(/\r?\n/g, ending), "latin1").digest("hex") ===
      checksum,
  );
}

/** Whether there is a file with this content, but for its line endings. */
export const hasContent = (path: string, content: string | Uint8Array): boolean =>
  existsSync(path) && hasChecksum(path, sha256(content));
