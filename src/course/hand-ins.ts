// Finds the handed-in files among notebooks, folders and zips.
import { readFileSync, statSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { within } from "../base/errors.js";
import { decoderFor } from "../files/encoding.js";
import { filesUnder } from "../files/folder.js";
import { explainPathError } from "../files/text.js";
import { type Notebook, parseNotebook } from "../jupyter/cells.js";
import { readNotebook } from "../jupyter/ipynb.js";
import { filesOfZip, requireSmall } from "./archive.js";

export interface HandIn {
  /** A zip counts as a folder in it. */
  readonly path: string;
  /** In milliseconds. */
  readonly modified: number;
  /** Throws if it is no notebook. */
  read(): Notebook;
}

interface Found extends HandIn {
  bytes(): Uint8Array;
}

export type Complain = (problem: string) => void;

export const isZip = (path: string): boolean => /\.zip$/i.test(path);
export const isNotebook = ({ path }: HandIn): boolean => /\.ipynb$/i.test(path);
const isLitter = (name: string): boolean =>
  /^(\.[^.].*|__MACOSX|node_modules|Thumbs\.db|desktop\.ini)$/.test(name);
const isFolder = (path: string): boolean =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

export const holdsFiles = (path: string): boolean => isZip(path) || isFolder(path);

export function onDisk(path: string): Found {
  function bytes(): Uint8Array {
    try {
      requireSmall(statSync(path).size);
      return readFileSync(path);
    } catch (error) {
      throw explainPathError(error, "Cannot be read");
    }
  }
  const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return { path, modified, bytes, read: () => readNotebook(path) };
}

function inZip(zip: Found, complain: Complain): Found[] {
  return within(zip.path, () => filesOfZip(zip.bytes())).flatMap(({ name, modified, bytes }) => {
    const parts = name.split("/").filter((part) => part !== ".");
    if (parts.includes("..") || /^(\/|\w:)/.test(name)) {
      complain(`${zip.path} holds ${name}, whose path leaves the zip's folder. It is left out.`);
      return [];
    }
    function read(): Notebook {
      const content = bytes();
      const decode = decoderFor(content);
      return parseNotebook(decode(content) + decode());
    }
    return parts.some(isLitter) ? [] : { path: `${zip.path}/${name}`, modified, bytes, read };
  });
}

/** A student may have zipped their own work. One that cannot be opened stays, to be named in their notes. */
function opened(file: Found, complain: Complain): Found[] {
  if (!isZip(file.path)) return [file];
  try {
    return inZip(file, complain);
  } catch (error) {
    const read = (): never => {
      throw error;
    };
    return [{ ...file, read }];
  }
}

/** What a folder or a zip holds. `skipped` are the teacher's own files and folders, which may lie among the students'. */
export function filesIn(path: string, skipped: readonly string[], complain: Complain): HandIn[] {
  const isSkipped = (file: HandIn): boolean =>
    skipped.some((own) => (resolve(file.path) + sep).startsWith(resolve(own) + sep));
  try {
    const files = isFolder(path)
      ? filesUnder(path, (name) => !isLitter(name))
          .map((inner) => onDisk(join(path, inner)))
          .filter((file) => !isSkipped(file))
      : inZip(onDisk(path), complain);
    if (files.length === 0) complain(`${path} holds no files.`);
    return files.flatMap((file) => opened(file, complain));
  } catch (error) {
    complain((error as Error).message);
    return [];
  }
}
