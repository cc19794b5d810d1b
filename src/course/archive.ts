// Reads a zip in memory. Nothing is unpacked to disk, so no path in it can lead anywhere.
import { InputError } from "../base/errors.js";
import { fflate } from "../files/on-demand.js";

export interface ArchivedFile {
  /** With slashes. */
  readonly name: string;
  /** In milliseconds. */
  readonly modified: number;
  bytes(): Uint8Array;
}

export const MOST_FILE_BYTES = 50e6;
const MOST_ZIP_BYTES = 1e9;
const MOST_FILES = 5000;

/** Many programs write names in UTF-8 without saying so. */
function decoded(name: string): string {
  if (/[^\0-\xff]/.test(name)) return name;
  const again = Buffer.from(name, "latin1").toString("utf8");
  return again.includes("\uFFFD") ? name : again;
}

export function requireSmall(bytes: number, most: number = MOST_ZIP_BYTES): void {
  if (bytes > most) throw new InputError(`It is larger than the limit of ${most / 1e6} MB.`);
}

export function filesOfZip(zip: Uint8Array): ArchivedFile[] {
  const { unzipSync } = fflate();
  const entries: { name: string; originalSize: number; mtime: Date }[] = [];
  try {
    unzipSync(zip, { filter: (entry) => entries.push(entry) < 0 });
  } catch {
    throw new InputError("It is not a zip, or is damaged or cut short. Download it again.");
  }
  if (entries.length > MOST_FILES)
    throw new InputError(`It holds more than the limit of ${MOST_FILES} files.`);
  // A file that is too large by itself is never unpacked, and costs the others nothing.
  const sizes = entries.map(({ originalSize }) => originalSize);
  if (sizes.reduce((sum, size) => sum + (size > MOST_FILE_BYTES ? 0 : size), 0) > MOST_ZIP_BYTES)
    throw new InputError(`Unpacked, it is larger than the limit of ${MOST_ZIP_BYTES / 1e6} MB.`);

  function unpack(index: number): Uint8Array {
    requireSmall(sizes[index], MOST_FILE_BYTES);
    let place = 0;
    try {
      // It unpacks no more than the size that the entry states.
      return Object.values(unzipSync(zip, { filter: () => place++ === index }))[0];
    } catch {
      throw new InputError("It is damaged or encrypted in its zip.");
    }
  }
  return entries
    .map(({ name, mtime }, index) => ({
      name: decoded(name).replaceAll("\\", "/").normalize(),
      modified: mtime.getTime(),
      bytes: () => unpack(index),
    }))
    .filter(({ name }) => !name.endsWith("/"));
}
