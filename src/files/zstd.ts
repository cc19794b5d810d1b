// Walks zstd's frames and blocks (RFC 8878). Left to itself, fzstd allocates any window that a
// header asks for, and unpacks at once all that it is given.
import { InputError } from "../base/errors.js";
import { fzstd } from "./on-demand.js";

const MAGIC = 0xfd2fb528;
const MAX_BLOCK = 1 << 17;
/** The most that zstd itself unpacks unless it is told to. */
const MAX_WINDOW = 1 << 27;
/** fzstd misreads a match that lies much further back. */
const KEPT_WINDOW = 1 << 25;
const REPEATED_BYTE = 1;

const isSkippable = (magic: number): boolean => magic >>> 4 === 0x184d2a5;
const littleEndian = (bytes: Uint8Array): number =>
  bytes.reduceRight((sum, byte) => 256 * sum + byte, 0);

export function isZstd(start: Uint8Array): boolean {
  const magic = littleEndian(start.subarray(0, 4));
  return magic === MAGIC || isSkippable(magic);
}

const damaged = (): InputError => new InputError("The zstd data is damaged or cut short.");
const windowTooLarge = (): InputError =>
  new InputError(
    "Its zstd window is too large for us. Unpack it first, with zstd -d --long=31, or pack it again without --long or --ultra.",
  );

class Bytes {
  private rest: Uint8Array = new Uint8Array();

  constructor(private readonly chunks: Iterator<Uint8Array>) {}

  has(count: number): boolean {
    while (this.rest.length < count) {
      const { done, value } = this.chunks.next();
      if (done) return false;
      this.rest = Buffer.concat([this.rest, value]);
    }
    return true;
  }

  take(count: number): Uint8Array {
    if (!this.has(count)) throw damaged();
    const taken = this.rest.subarray(0, count);
    this.rest = this.rest.subarray(count);
    return taken;
  }

  number(count: number): number {
    return littleEndian(this.take(count));
  }
}

function frameHeader(bytes: Bytes): { window: number; size?: number; hasChecksum: boolean } {
  const flags = bytes.number(1);
  const isOneSegment = (flags & 0x20) !== 0;
  const descriptor = isOneSegment ? 0 : bytes.number(1);
  if (bytes.number([0, 1, 2, 4][flags & 3]) !== 0)
    throw new InputError("It was packed with a zstd dictionary. Unpack it first, with zstd -d -D.");
  const sizeBytes = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  const size = sizeBytes === 0 ? undefined : bytes.number(sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  const stated = 128 * ((1 << (descriptor >> 3)) >>> 0) * (8 + (descriptor & 7));
  const window = isOneSegment ? (size as number) : Math.min(stated, size ?? stated);
  return { window, size, hasChecksum: (flags & 4) !== 0 };
}

function* frame(bytes: Bytes, onSize: (size: number) => void): Generator<Uint8Array> {
  const { window, size, hasChecksum } = frameHeader(bytes);
  onSize(size ?? 0);
  if (window > MAX_WINDOW) throw windowTooLarge();
  const unpacked: Uint8Array[] = [];
  const decoder = new (fzstd().Decompress)((block) => unpacked.push(block));
  // The decoder gets a header of our own, whose window is a power of two that it can handle.
  const power = 32 - Math.clz32(Math.min(Math.max(window, MAX_BLOCK), KEPT_WINDOW) - 1);
  decoder.push(Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0, (power - 10) << 3));
  let total = 0;
  for (let isLast = false; !isLast; ) {
    const head = bytes.take(3);
    const [kind, length] = [(head[0] >> 1) & 3, littleEndian(head) >> 3];
    if (length > MAX_BLOCK) throw damaged();
    const block = Buffer.concat([head, bytes.take(kind === REPEATED_BYTE ? 1 : length)]);
    isLast = (head[0] & 1) === 1;
    try {
      decoder.push(block, isLast);
    } catch {
      throw damaged();
    }
    for (const chunk of unpacked.splice(0)) {
      total += chunk.length;
      if (window > KEPT_WINDOW && total > KEPT_WINDOW) throw windowTooLarge();
      yield chunk;
    }
  }
  if (total !== (size ?? total)) throw damaged();
  if (hasChecksum) bytes.take(4);
}

/** Unpacks a block at a time. `onSize` hears the size that each frame declares. */
export function* unzstd(
  chunks: Iterable<Uint8Array>,
  onSize: (size: number) => void,
): Generator<Uint8Array> {
  const bytes = new Bytes(chunks[Symbol.iterator]());
  while (bytes.has(1)) {
    const magic = bytes.number(4);
    if (magic === MAGIC) yield* frame(bytes, onSize);
    else if (!isSkippable(magic)) throw damaged();
    else
      for (let left = bytes.number(4); left > 0; left -= MAX_BLOCK)
        bytes.take(Math.min(left, MAX_BLOCK));
  }
}
