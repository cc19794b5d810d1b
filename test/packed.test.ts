import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { readText, textChunks } from "../src/files/text.js";
import { InputError } from "../src/index.js";
import { root, scratchFile } from "./support/command.js";
import { zstdFrame } from "./support/saved-forms.js";

// Packed by zstd -19 from a pipe: four blocks, a window of 8 MB, and a checksum.
const squares = readFileSync(join(root, "test/fixtures/squares.txt.zst"));
const text = Array.from({ length: 60_000 }, (_, at) => `item-${(at * at) % 97}\n`).join("");
const skippable = Buffer.from([0x5a, 0x2a, 0x4d, 0x18, 3, 0, 0, 0, 1, 2, 3]);
const read = (...parts) => readText(scratchFile(Buffer.concat(parts)), 1e7);
const windowOf = (power) => [0, (power - 10) << 3];

/** A frame of blocks that each stand for 128 KB of one letter. */
function repeating(blocks, header) {
  const block = (isLast) => [isLast ? 3 : 2, 0, 0x10, 0x61];
  const body = Array.from({ length: blocks }, (_, at) => block(at === blocks - 1)).flat();
  return Buffer.from([0x28, 0xb5, 0x2f, 0xfd, ...header, ...body]);
}

test("zstd's frames are joined, and the skippable ones skipped", () => {
  const parts = [skippable, squares, zstdFrame(""), skippable, zstdFrame("end\n"), skippable];
  expect(read(...parts) === `${text}end\n`).toBe(true);
});

test("a small file may declare the window of zstd --long", () => {
  expect(read(zstdFrame("a\n", windowOf(27)))).toBe("a\n");
});

test("zstd data that is cut anywhere is refused", () => {
  for (const length of [4, 5, 6, 8, 40, squares.length - 5, squares.length - 4, squares.length - 1])
    expect(() => read(squares.subarray(0, length))).toThrow(/cut short/);
});

test("damaged zstd data gives text or a clear error", () => {
  const path = scratchFile("");
  fc.assert(
    fc.property(fc.nat(squares.length - 1), fc.nat(255), (at, byte) => {
      writeFileSync(path, squares.with(at, byte));
      try {
        readText(path, 1e7);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { numRuns: 25 },
  );
});

test("a bomb is refused before most of it is handed on", () => {
  let length = 0;
  expect(() => {
    for (const chunk of textChunks(scratchFile(repeating(30_000, windowOf(17)))))
      length += chunk.length;
  }).toThrow(/500 times its size/);
  expect(length).toBeLessThan(5e6);
});

test("a small file that shrinks as much is read whole", () => {
  expect(read(repeating(40, windowOf(17))).length).toBe(40 * 128 * 1024 + 1);
});

test.each([
  ["a huge window", zstdFrame("a", windowOf(31)), /window is too large.*zstd -d --long=31/],
  ["a huge size", zstdFrame("a", [0xe0, 0, 0, 0, 0, 2, 0, 0, 0]), /limit of 4 GB/],
  ["another size than it declares", zstdFrame("abc", [0x20, 4]), /damaged/],
  ["a dictionary", zstdFrame("a", [1, 0x38, 7]), /dictionary/],
  ["something after its end", Buffer.concat([zstdFrame("a"), Buffer.from("more")]), /damaged/],
  ["a zip archive", zipSync({ "a.csv": new Uint8Array(1) }), /zip archive/],
  ["a packed tar archive", gzipSync(`${"a.csv".padEnd(257, "\0")}ustar\0`), /tar archive/],
])("%s is refused", (_, content, reason) => {
  expect(() => {
    for (const _chunk of textChunks(scratchFile(content)));
  }).toThrow(reason);
});
