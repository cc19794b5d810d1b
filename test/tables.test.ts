// A form of a table that one reader takes, they all take.
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { csvOf } from "../src/files/csv.js";
import { readResults } from "../src/files/results.js";
import { readSheet } from "../src/files/sheet.js";
import { readMobilityTrace } from "../src/files/traces/mobility.js";
import { readRequestTrace } from "../src/files/traces/request-trace.js";
import { scratchFile } from "./support/command.js";
import { savedForms, survivesDamage } from "./support/saved-forms.js";

const sheetOf = (content) =>
  readSheet(scratchFile(content), (fields) => fields.some((field) => /^name$/i.test(field)));
const fieldsOf = (content) => sheetOf(content).rows.map(({ fields }) => fields);

function forms(csv) {
  const [header, ...rows] = csv.trimEnd().split("\n");
  const quoted = (line) => line.replace(/[^,]*[a-z][^,]*/gi, '"$&"');
  const byR = [quoted(header), ...rows.map((row, at) => `"${at + 1}",${quoted(row)}`)].join("\n");
  const numbered = (from) => rows.map((row, at) => `${at + from},${row}`).join("\n");
  return [
    ...savedForms(csv, { table: true }),
    ["with sep=", `sep=~\n${csv.replaceAll(",", "~")}`],
    ["with bars", csv.replaceAll(",", "|")],
    ["with spaces", csv.replaceAll(",", "  ")],
    ["with trailing delimiters", csv.replaceAll("\n", ",\n")],
    ["with trailing delimiters on the rows alone", `${header}\n${rows.join(",\n")},\n`],
    ["with the header again", `${header}\n${rows.join(`\n\ufeff${header}\n`)}`],
    ["with the header behind a mark", `# ${csv}`],
    ["under notes that have other delimiters", `a;b;c\nd;e\nf;g;h\ni;j\nk;l\n${csv}`],
    ["from R's write.table", byR.replaceAll(",", " ")],
    ["from R's write.table, with commas", byR],
    ["from R, unquoted, with tabs", `${header}\n${numbered(1)}`.replaceAll(",", "\t")],
    ["from R's write.csv", `"",${byR}`],
    ["with pandas' index", `,${header}\n${numbered(0)}`],
    ["gzipped in two parts", Buffer.concat([gzipSync(`${header}\n`), gzipSync(rows.join("\n"))])],
  ];
}

function namesAndPoints(path) {
  const { header, rows } = readSheet(path, (fields) => fields.some((one) => /^name$/i.test(one)));
  const columns = ["name", "points"].map((name) =>
    header.findIndex((one) => one.toLowerCase() === name),
  );
  return rows.map(({ fields }) => columns.map((at) => fields[at].trim()).join(" "));
}

describe.each([
  [
    "a mobility trace",
    "time,node,x,y\n0,a,1.5,2\n9,a,30,4\n0,b,5,6\n",
    (path) => readMobilityTrace(path).tracks.map(String),
    ["0,1.5,2,9,30,4", "0,5,6"],
  ],
  [
    "a request trace",
    "time,node,item\n0.5,a,p\n1.5,b,q\n2.5,a,p\n",
    (path) => {
      const { times, nodeIds, items } = readRequestTrace(path);
      return [times, nodeIds, items].map(String);
    },
    ["0.5,1.5,2.5", "a,b", "0,1,0"],
  ],
  [
    "a table of runs",
    "scheme,seed,hitRatio\nhb,1,0.5\nnc,1,0.25\nnc,2,1\n",
    (path) => readResults(path).map((row) => Object.entries(row).join(" ")),
    [
      "scheme,hb seed,1 hitRatio,0.5",
      "scheme,nc seed,1 hitRatio,0.25",
      "scheme,nc seed,2 hitRatio,1",
    ],
  ],
  [
    "a sheet",
    "name,team,points\nAda,red,5\nBo,blue,3\nCy,red,4\n",
    namesAndPoints,
    ["Ada 5", "Bo 3", "Cy 4"],
  ],
])("%s", (_, csv, read, expected) => {
  test.each(forms(csv))("%s", (_, content) => {
    expect(read(scratchFile(content))).toEqual(expected);
  });
});

describe("a sheet", () => {
  test("keeps every heading, note and field, and numbers its rows as a spreadsheet does", () => {
    const long = "line\n\n# more\n".repeat(2000);
    expect(
      sheetOf(
        `sep=,\nMarks,,\n\n# ask Bo\n name ,,TA,TA\n Ada ,"${long}","1,200"\n,,\n# Bo,a,b,c,extra\n`,
      ),
    ).toEqual({
      header: ["name", "", "TA", "TA"],
      above: [["Marks", "", ""], ["# ask Bo"]],
      rows: [
        { line: 5, fields: [" Ada ", long, "1,200"] },
        { line: 7, fields: ["# Bo", "a", "b", "c", "extra"] },
      ],
    });
  });

  test("gives back any text that a CSV holds", () => {
    const text = fc.string({ unit: fc.constantFrom(...'",;\t\n #\\|a1') });
    fc.assert(
      fc.property(fc.array(fc.tuple(text, text), { minLength: 1 }), (rows) => {
        expect(fieldsOf(csvOf(["name", "note"], rows))).toEqual(
          rows.filter((fields) => fields.join("").trim() !== ""),
        );
      }),
    );
  });

  test.each([
    ["Ada Quill\nBo Marsh", [["Ada Quill"], ["Bo Marsh"]]],
    ["My name list\nAda Quill", [["My name list"], ["Ada Quill"]]],
    [
      "Ada Quill;7\nBo Marsh;8",
      [
        ["Ada Quill", "7"],
        ["Bo Marsh", "8"],
      ],
    ],
    ["name\nQuill, Ada\nMarsh, Bo", [["Quill, Ada"], ["Marsh, Bo"]]],
    ['name,size\n"Bo" Marsh,5" disk', [['"Bo" Marsh', '5" disk']]],
  ])("%j has the rows %j", (content, rows) => {
    expect(fieldsOf(content)).toEqual(rows);
  });

  test("a note at the end of each row is not taken for R's row names", () => {
    expect(sheetOf("id,name\n1,Ada,late\n2,Bo,ill").header).toEqual(["id", "name"]);
  });

  test.each(['name,note\nAda,"good\nBo,fine', 'name,note\nAda,"good\nBo,"fine"\n'])(
    "an open quotation mark swallows no row of %j",
    (content) => {
      const path = scratchFile(content);
      expect(() => readSheet(path, (fields) => fields.includes("name"))).toThrow(
        `${path}: row 2: A quotation mark is never closed.`,
      );
    },
  );

  test("damage gives a result or a clear error", () =>
    survivesDamage('name,note\nAda,"a\nb"\n', (path) =>
      readSheet(path, (all) => all.includes("name")),
    ));
});
