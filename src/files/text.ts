import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { InputError } from "../base/errors.js";
import { type Decoder, decoderFor } from "./encoding.js";
import { requireWithinLimit, unpacked } from "./unpack.js";

const CHUNK_BYTES = 1 << 16;
const MAX_LINE_LENGTH = 1 << 24;

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "part of the path is a file, not a folder",
  EEXIST: "part of the path is a file, not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program has it open",
  EBUSY: "another program has it open",
  EROFS: "the disk is read-only",
  ENAMETOOLONG: "the name is too long",
};

/** Turns a system error that the user's path caused into a plain message. */
export function explainPathError(error: unknown, action: string): unknown {
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""];
  return reason ? new InputError(`${action}: ${reason}.`) : error;
}

function* rawChunks(path: string): Generator<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    requireWithinLimit(fstatSync(descriptor).size);
    for (;;) {
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(descriptor, buffer);
      if (length === 0) return;
      yield buffer.subarray(0, length);
    }
  } catch (error) {
    throw explainPathError(error, "Cannot be read");
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The text of a file, a little at a time. */
export function* textChunks(path: string): Generator<string> {
  let decode: Decoder | undefined;
  for (const bytes of unpacked(rawChunks(path))) {
    decode ??= decoderFor(bytes);
    const text = decode(bytes);
    if (text.includes("\0"))
      throw new InputError("It is not a text file. Save it as plain text or CSV.");
    yield text;
  }
  yield decode?.() ?? "";
}

/**
 * The one way in for users' text: any line ending, UTF-8, UTF-16 or a legacy code page, packed or
 * not, a little at a time.
 */
export function* readLines(path: string): Generator<string> {
  let rest = "";
  for (const text of textChunks(path)) {
    // A CR at the very end may be half of a CRLF, so it waits for the next chunk.
    const whole = rest + text;
    const lines = whole.split(whole.includes("\r") ? /\r\n|\n|\r(?!$)/ : "\n");
    rest = lines.pop() as string;
    if (rest.length > MAX_LINE_LENGTH)
      throw new InputError(`A line is over ${MAX_LINE_LENGTH} characters long.`);
    yield* lines;
  }
  if (rest !== "") yield rest.replace(/\r$/, "");
}

/** Gives `read` a file's lines, and closes the file however far it got. */
export function withLines<Result>(path: string, read: (lines: Iterable<string>) => Result): Result {
  const lines = readLines(path);
  try {
    return read(lines);
  } finally {
    lines.return(undefined);
  }
}

/** A slice of a string keeps the whole chunk that it was cut from in memory. This copy does not. */
export const detached = (text: string): string => Buffer.from(text, "utf16le").toString("utf16le");

export function readText(path: string, maxLength: number): string {
  let text = "";
  for (const line of readLines(path)) {
    text += `${line}\n`;
    if (text.length > maxLength)
      throw new InputError(`It is larger than the limit of ${maxLength / 1e6} MB.`);
  }
  return text;
}

export function fileSha256(path: string): string {
  const hash = createHash("sha256");
  for (const chunk of rawChunks(path)) hash.update(chunk);
  return hash.digest("hex");
}
