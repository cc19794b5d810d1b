// A file's bytes, unpacked if they are gzip or zstd.
import { InputError } from "../base/errors.js";
import { fflate } from "./on-demand.js";
import { peek } from "./peek.js";
import { isZstd, unzstd } from "./zstd.js";

/** Gzip expands at most about a thousandfold, so this bounds what one step can produce. */
const GZIP_STEP = 1 << 12;
const MAX_BYTES = 4e9;
/** No table shrinks this much. A large file that does would take minutes to reach any other limit. */
const [BOMB_BYTES, BOMB_RATIO] = [1e8, 500];

/** What else people have, by its first bytes in hexadecimal. */
const FOREIGN: readonly [start: RegExp, refusal: string][] = [
  [/^504b0304/, "It is a zip archive or a spreadsheet. Unpack it, or save it as CSV."],
  [
    /^(425a683.314159|fd377a585a|377abcaf)/,
    "It is packed with bzip2, xz or 7-Zip. Unpack it first.",
  ],
  [/^.{514}7573746172(00|202000)/, "It is a tar archive. Unpack it first."],
  [/^5041523115/, "It is a Parquet file. Save it as CSV."],
];

export function requireWithinLimit(bytes: number): void {
  if (bytes > MAX_BYTES)
    throw new InputError(`It holds more than the limit of ${MAX_BYTES / 1e9} GB.`);
}

function* gunzip(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = new (fflate().Gunzip)((bytes) => ready.push(bytes));
  const feed = (bytes: Uint8Array, isLast: boolean): Uint8Array[] => {
    try {
      stream.push(bytes, isLast);
    } catch {
      throw new InputError("The gzip data is damaged or cut short.");
    }
    return ready.splice(0);
  };
  for (const chunk of chunks)
    for (let at = 0; at < chunk.length; at += GZIP_STEP)
      yield* feed(chunk.subarray(at, at + GZIP_STEP), false);
  yield* feed(new Uint8Array(), true);
}

export function* unpacked(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  let [read, total] = [0, 0];
  function* counted(): Generator<Uint8Array> {
    for (const chunk of chunks) {
      read += chunk.length;
      yield chunk;
    }
  }
  const file = counted();
  try {
    const [[start = new Uint8Array()], all] = peek(file, 1);
    const isGzip = start[0] === 0x1f && start[1] === 0x8b;
    const onSize = (size: number): void => requireWithinLimit(total + size);
    for (const bytes of isGzip ? gunzip(all) : isZstd(start) ? unzstd(all, onSize) : all) {
      if (total === 0) refuseForeign(bytes);
      total += bytes.length;
      requireWithinLimit(total);
      if (total > Math.max(BOMB_BYTES, BOMB_RATIO * read))
        throw new InputError(
          `It unpacks to over ${BOMB_RATIO} times its size, which passes our limit. If it is sound, unpack it first.`,
        );
      if (bytes.length > 0) yield bytes;
    }
  } finally {
    file.return(undefined);
  }
}

function refuseForeign(bytes: Uint8Array): void {
  const start = Buffer.from(bytes.subarray(0, 512)).toString("hex");
  for (const [pattern, refusal] of FOREIGN) if (pattern.test(start)) throw new InputError(refusal);
}
