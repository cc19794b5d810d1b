// A file's bytes, unpacked if they are gzip or zstd.
import { InputError } from "../base/errors.js";
import { fflate } from "./on-demand.js";
import { peek } from "./peek.js";
import { isZstd, unzstd } from "./zstd.js";

/** Packed bytes go in this many at a time. Gzip expands at most about a thousandfold, so that bounds what comes out. */
const STEP = 1 << 12;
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
  for (const chunk of chunks) yield* feed(chunk, false);
  yield* feed(new Uint8Array(), true);
}

/** What comes out while the ratio is suspicious is held back, so that a bomb is refused before any of it is parsed. */
function* unlessBomb(
  chunks: Iterable<Uint8Array>,
  unpack: (steps: Iterable<Uint8Array>) => Iterable<Uint8Array>,
): Generator<Uint8Array> {
  let [read, total] = [0, 0];
  function* steps(): Generator<Uint8Array> {
    for (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += STEP) {
        read += STEP;
        yield chunk.subarray(at, at + STEP);
      }
    }
  }
  const held: Uint8Array[] = [];
  for (const bytes of unpack(steps())) {
    held.push(bytes);
    total += bytes.length;
    if (total <= BOMB_RATIO * read) yield* held.splice(0);
    else if (total > BOMB_BYTES)
      throw new InputError(
        `It unpacks to over ${BOMB_RATIO} times its size, which passes our limit. If it is sound, unpack it first.`,
      );
  }
  yield* held;
}

export function* unpacked(file: Generator<Uint8Array>): Generator<Uint8Array> {
  let total = 0;
  try {
    const [[start = new Uint8Array()], all] = peek(file, 1);
    const isGzip = start[0] === 0x1f && start[1] === 0x8b;
    const unpack = (steps: Iterable<Uint8Array>): Iterable<Uint8Array> =>
      isGzip ? gunzip(steps) : unzstd(steps, (size) => requireWithinLimit(total + size));
    for (const bytes of isGzip || isZstd(start) ? unlessBomb(all, unpack) : all) {
      if (total === 0) refuseForeign(bytes);
      total += bytes.length;
      requireWithinLimit(total);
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
