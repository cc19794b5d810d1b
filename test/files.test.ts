import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readResults, readResultTable, resultsCsv } from "../src/files/results.js";
import { readScenarioFile, readStudyFile } from "../src/files/settings.js";
import { readRequestList } from "../src/files/traces/request-list.js";
import { InputError } from "../src/index.js";
import { scratchFile } from "./support/command.js";
import { savedForms, survivesDamage } from "./support/saved-forms.js";

describe("result tables", () => {
  const csv = "scheme,seed,hitRatio\nhb,1,0.5\ne-lru,2,\nnc,3,-0.25\n";
  const rows = [
    { scheme: "hb", seed: 1, hitRatio: 0.5 },
    { scheme: "e-lru", seed: 2, hitRatio: null },
    { scheme: "nc", seed: 3, hitRatio: -0.25 },
  ];

  test.each(savedForms(csv, { table: true }))("%s", (_, content) => {
    expect(readResults(scratchFile(content))).toEqual(rows);
  });

  test("what is written reads back, and no text can run as a formula", () => {
    const awkward = ['<b>&_%=1,"x"', "=1+1", "'=1", "@a", "#a", "a;b", "two\nlines", "[0,20]"];
    const table = awkward.map((scheme, seed) => ({ scheme, seed, y: seed / -3 }));
    expect(resultsCsv(table)).not.toMatch(/^"?[=@]/m);
    expect(readResults(scratchFile(resultsCsv(table.slice(1))))).toEqual(table.slice(1));
    expect(readResults(scratchFile(resultsCsv(table)))[0].scheme).toBe(awkward[0]);
  });

  test.each([
    ["a,b\n1,2\n", /"seed" column/],
    ["seed,y\n1,2\n2\n3,4\n", /line 3: There are 1 fields/],
    ["seed,y\n1,abc\n", /line 2: y must be a number, not "abc"/],
    ["seed;y\n1;0,5\n2;1.234\n", /line 3: .* different decimal marks/],
    ['seed,y\n1,"2\n', /line 2: A quotation mark is never closed/],
  ])("%j names its fault", (content, message) => {
    expect(() => readResults(scratchFile(content), ["y"])).toThrow(message);
  });

  test("damage gives a result or a clear error", () => survivesDamage(csv, readResultTable));
});

describe("request lists", () => {
  const csv = "time,item\n0.5,012\n2.5,012\n1.5,12\n";

  test.each(savedForms(csv, { table: true }))("%s", (_, content) => {
    expect(readRequestList(scratchFile(content))).toMatchObject({
      items: [0, 1, 0],
      times: [0.5, 1.5, 2.5],
    });
  });

  test.each([
    ["7\n8\n7", undefined, [0, 1, 0]],
    ["a\nb\na\n", undefined, [0, 1, 0]],
    ["item\na\nb\n", undefined, [0, 1]],
    ["1 x 9\n2 y 9\n", "2", [0, 1]],
    ["when,what\n1,x\n2,x\n", "what", [0, 0]],
    ["when,what\n1,x\n2,x\n", "2", [0, 0]],
    ["item\n#news\n# a comment\n#news\n", undefined, [0, 0]],
    ["Up\nStar Wars\nThe Third Man\nStar Wars\n", undefined, [0, 1, 2, 1]],
  ])("%j with column %s", (content, column, items) => {
    expect(readRequestList(scratchFile(content), { columns: { item: column } }).items).toEqual(
      items,
    );
  });

  test("asks which column to use, and names a missing one", () => {
    expect(() => readRequestList(scratchFile("1,2\n3,4\n"))).toThrow(/--column/);
    expect(() => readRequestList(scratchFile(csv), { columns: { item: "itemm" } })).toThrow(
      /Did you mean "item"/,
    );
  });

  test("a long file is read across chunks, and a cut gzip is refused", () => {
    const text = Array.from({ length: 60_000 }, (_, i) => `é${i % 1000}`).join("\r\n");
    const { items } = readRequestList(scratchFile(text));
    expect([items.length, new Set(items).size]).toEqual([60_000, 1000]);
    expect(() => readRequestList(scratchFile(gzipSync(text).subarray(0, 2000)))).toThrow(/gzip/);
  });

  test("damage gives a result or a clear error", () => survivesDamage(csv, readRequestList));
});

describe("scenario and study files", () => {
  const yaml = "scheme: vc\ncacheSize: 30%\npause: [0, 2.5]\n";

  test.each([
    ...savedForms(yaml),
    ["JSON", '{\n\t"version": 1, "scheme": "vc", "CacheSize": "30%", "pause": [0, 2.5]}'],
  ])("%s", (_, content) => {
    expect(readScenarioFile(scratchFile(content))).toEqual({
      scheme: "vc",
      cacheSize: "30%",
      pause: [0, 2.5],
    });
  });

  test.each([
    ["a: 1\nb: [\n", /line \d: Not valid/],
    ["version: 2", /format version 2/],
    ["- 1", /keys and values/],
    ["scenario: {nodes: 1, Nodes: 2}", /nodes is set twice/],
  ])("%j names its fault", (content, message) => {
    expect(() => readStudyFile(scratchFile(content))).toThrow(message);
  });

  test("a missing file is bad input", () => {
    expect(() => readScenarioFile("no-such.yaml")).toThrow(
      new InputError("no-such.yaml: Cannot be read: there is no such file or folder."),
    );
  });

  test("damage gives a result or a clear error", () => survivesDamage(yaml, readScenarioFile));
});
