import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { InputError } from "../../src/index.js";
import { scratchFile } from "./command.js";

/** A zstd frame of blocks that are stored as they are. `header` follows the magic number. */
export function zstdFrame(content, header = [0, 0x38]) {
  const bytes = Buffer.from(content);
  const parts = [Buffer.from([0x28, 0xb5, 0x2f, 0xfd, ...header])];
  for (let at = 0; at === 0 || at < bytes.length; at += 20) {
    const block = bytes.subarray(at, at + 20);
    parts.push(Buffer.from([8 * block.length + Number(at + 20 >= bytes.length), 0, 0]), block);
  }
  return Buffer.concat(parts);
}

/** The same content, as editors and spreadsheets save it. */
export function savedForms(text, { table = false } = {}) {
  const forms = [
    ["as it is", text],
    ["with a byte-order mark", `\ufeff${text}`],
    ["in UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["in big-endian UTF-16 with no mark", Buffer.from(text, "utf16le").swap16()],
    ["with CRLF", text.replaceAll("\n", "\r\n")],
    ["with CR", text.replaceAll("\n", "\r")],
    ["with blank rows", `\n${text.replaceAll("\n", "\n\n")}`],
    ["with a comment in a legacy code page", Buffer.from(`# café\n${text}`, "latin1")],
    ["gzipped", gzipSync(text)],
    ["packed with zstd", zstdFrame(text)],
  ];
  if (!table) return forms;
  return [
    ...forms,
    ["with semicolons and decimal commas", text.replaceAll(",", ";").replaceAll(".", ",")],
    ["with tabs", text.replaceAll(",", "\t")],
    ["with every field quoted", text.replace(/[^,\n]+/g, '"$&"')],
    ["with spaces after the commas", text.replaceAll(",", ", ")],
    ["with a header in capitals", text.replace(/.*/, (header) => header.toUpperCase())],
    ["with a title line", `My data\n${text}`],
    ["with a padded title and empty rows", `My data,,\n,,\n${text},,\n`],
  ];
}

/** Whatever is cut from the text or put into it, `read` returns or throws an InputError. */
export function survivesDamage(text, read) {
  const path = scratchFile("");
  const junk = fc.oneof(
    fc.constantFrom('"', ",", ";", "\n", "\0", "-", "1e999", "[", "&a", "*a", " "),
    fc.string({ unit: "binary" }),
  );
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(text.length), fc.nat(6), junk), { maxLength: 4 }),
      (edits) => {
        writeFileSync(
          path,
          edits.reduce((now, [at, cut, put]) => now.slice(0, at) + put + now.slice(at + cut), text),
        );
        try {
          read(path);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      },
    ),
  );
}
