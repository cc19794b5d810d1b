import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { claims } from "../src/papers/verdicts.js";

// The sources' texts may not be redistributed. They are read where they lie beside the reference data.
const folder = join(process.env.REFERENCE_DATA ?? "", "..", "papers");
const lettersOf = (text) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^a-z0-9]/g, "");

test("every claim names its section, and all but our own check quote their source briefly", () => {
  expect(claims.filter(({ section }) => !section)).toEqual([]);
  expect(claims.filter(({ quotation }) => !quotation).map(({ id }) => id)).toEqual([
    "thesis-eq6.5",
  ]);
  expect(claims.filter(({ quotation }) => quotation?.split(" ").length > 35)).toEqual([]);
});

test.runIf(process.env.REFERENCE_DATA && existsSync(folder))(
  "each quotation stands in a source, its parts in order",
  () => {
    const texts = readdirSync(folder)
      .filter((name) => name.endsWith(".txt"))
      .map((name) => lettersOf(readFileSync(join(folder, name), "utf8")));
    const isIn = (text, quotation) => {
      let from = 0;
      return quotation
        .split("…")
        .map(lettersOf)
        .every((part) => {
          from = text.indexOf(part, from);
          return from >= 0;
        });
    };
    const unfound = claims.filter(
      ({ quotation }) => quotation && !texts.some((text) => isIn(text, quotation)),
    );
    expect(unfound.map(({ id }) => id)).toEqual([]);
  },
);
