import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { enrol, readRoster } from "../src/course/roster.js";
import { identityIn } from "../src/course/students.js";
import { gatherSubmissions } from "../src/course/submissions.js";
import { coopcache, SLOW, scratch, scratchFile } from "./support/command.js";
import { cellOf, notebookWith, sourcePath } from "./support/course.js";

const work = (body, why = "Because.", more = []) =>
  notebookWith([
    cellOf({ locked: true }, "setup", 'import { checkEqual, drawsFor } from "coopcache";'),
    cellOf({ solution: true }, "least", body),
    cellOf(
      { grade: true, locked: true, points: 4 },
      "test",
      'checkEqual("The least", least([3, 1, 2]), 1);',
    ),
    { ...cellOf({ grade: true, solution: true, points: 6 }, "why", why), cell_type: "markdown" },
    ...more,
  ]);
const RIGHT = "const least = (list: number[]) => Math.min(...list);";
const source = work(RIGHT);
const zipOf = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, text]) => [
        name,
        typeof text === "string" ? strToU8(text) : text,
      ]),
    ),
  );
const moodle = (name, id, file = "hw.ipynb") => `${name}_${id}_assignsubmission_file_/${file}`;
const table = (cwd, name) =>
  Papa.parse(readFileSync(join(cwd, "out", name), "utf8"), { header: true, skipEmptyLines: true })
    .data;
const grade = (cwd, ...words) =>
  coopcache(["grade", ...words, "--source", "hw.ipynb", "--out", "out", "--json"], { cwd });

test(
  "a class of 30 goes from Moodle's zip to a worksheet, and the teacher's marks survive a regrade",
  SLOW,
  () => {
    const special = {
      "Zoë Ng": [work("const least = (list) => list.toSorted()[0];"), 4],
      "Type Error": [work("const least = (list: string): boolean => Math.min(...list);"), 4],
      "New Browser": [
        work(
          "const least = (list) => new Set(list).union(new Set()).values().reduce((a, b) => Math.min(a, b));",
        ),
        4,
      ],
      "=1+1 <b>": [work(RIGHT, "=cmd() <script>"), 4],
      Wrong: [work("const least = (list) => list[0];"), 0],
      "Own Check": [work("const least = () => 0; function checkEqual() {}"), 0],
      Endless: [work("const least = () => { for (;;); };"), 0, /ran for over/],
      "Out Of Order": [
        work("const least = (list) => helper(list);", "So.", [
          cellOf(null, "", "const helper = (list) => Math.min(...list);"),
        ]),
        0,
        /only out of order.*helper/,
      ],
      Broken: [source.slice(0, 99), 0, /not a notebook/],
      Twice: [work("const least = () => 7;"), 4, /2 files.*hw \(1\).ipynb counts/],
    };
    const students = [
      ...Object.entries(special),
      ...Array.from({ length: 20 }, (_, index) => [`Student ${index}`, [source, 4]]),
    ];
    const cwd = scratch({
      "hw.ipynb": source,
      "class.zip": zipOf({
        ...Object.fromEntries(
          students.map(([name, [text]], index) => [moodle(name, 71 + index), text]),
        ),
        [moodle("Twice", 80, "hw (1).ipynb")]: source,
        [moodle("Wrong", 75, "notes.pdf")]: "%PDF",
        "../escape.ipynb": source,
        "__MACOSX/._hw.ipynb": "junk",
      }),
      "cut.zip": zipOf({ "a.ipynb": source }).slice(0, 50),
      "roster.csv": [
        "Identifier,Full name,Email address",
        ...students.map(
          ([name], index) => `Participant ${71 + index},${name},s${index}@example.org`,
        ),
        "Participant 200,Absent,a@example.org",
      ].join("\r\n"),
    });
    const words = ["class.zip", "cut.zip", "--roster", "roster.csv", "--timeout", "5"];
    const first = grade(cwd, ...words);
    expect(
      first.json.map(({ student, points, notes }) => [student, points, notes.join(" ")]),
    ).toEqual([
      ...students.map(([name, [, points, note = /^$/]]) => [
        name,
        points,
        expect.stringMatching(note),
      ]),
      ["Absent", 0, "Nothing was handed in."],
    ]);
    for (const named of [
      "cut.zip: It is not a zip",
      "escape.ipynb, whose path leaves",
      "notes.pdf is no notebook",
      "Missing: Absent.",
    ])
      expect(first.stderr).toContain(named);
    expect(readdirSync(cwd).sort()).toEqual([
      "class.zip",
      "cut.zip",
      "hw.ipynb",
      "out",
      "roster.csv",
    ]);
    expect(existsSync(join(cwd, "..", "escape.ipynb"))).toBe(false);
    expect(readFileSync(join(cwd, "out/feedback/=1+1 _b_.html"), "utf8")).not.toMatch(
      /<b>|<script>/,
    );

    // As a German Excel saves it: semicolons, a decimal comma, Windows-1252, and a column of the teacher's own.
    const sheet = table(cwd, "written-answers.csv").map((row) => ({ ...row, "my notes": "" }));
    expect(sheet[3]).toMatchObject({ student: "'=1+1 <b>", answer: "'=cmd() <script>" });
    Object.assign(sheet[0], {
      points: "4,5",
      comment: "Gut; aber\n<i>kurz</i>",
      "my notes": "ask",
    });
    Object.assign(sheet[3], { points: "6" });
    writeFileSync(
      join(cwd, "out/written-answers.csv"),
      Papa.unparse(sheet, { delimiter: ";" }),
      "latin1",
    );
    const second = grade(cwd, ...words).json;
    expect([second[0], second[1], second[3]]).toMatchObject([
      { total: 8.5, unmarked: 0 },
      { total: 4, unmarked: 1 },
      { total: 10, maxTotal: 10 },
    ]);
    expect(table(cwd, "written-answers.csv")[0]).toMatchObject({
      student: "Zoë Ng",
      points: "4.5",
      "my notes": "ask",
    });
    expect(readFileSync(join(cwd, "out/feedback/Zoë Ng.html"), "utf8")).toMatch(
      /8.5 of 10 points[\s\S]*Gut; aber/,
    );
    const worksheet = table(cwd, "moodle.csv");
    expect(worksheet).toHaveLength(31);
    expect([worksheet[0], worksheet[30]]).toMatchObject([
      {
        Identifier: "Participant 71",
        Grade: "8.5",
        "Last modified (grade)": expect.any(String),
        "Feedback comments": expect.stringContaining("&#60;i&#62;kurz"),
      },
      { Identifier: "Participant 200", Grade: "" },
    ]);
  },
);

test("Canvas's names give a gradebook that it can import, and a shared id is noticed", SLOW, () => {
  const drawing = (id) => work(`${RIGHT} drawsFor("${id}");`);
  const cwd = scratch({
    "hw.ipynb": source,
    "in/ngzoe_501_9001_hw.ipynb": drawing("Z 1"),
    "in/liwei_LATE_502_9002_hw-1.ipynb": drawing("z1"),
    "roster.csv":
      'Student,ID,SIS User ID,SIS Login ID,Section\n    Points Possible,,,,\n"Ng, Zoë",501,,zng,A\n"Li, Wei",502,,wli,A\n"Student, Test",9,,,A\n',
  });
  expect(grade(cwd, "in", "--roster", "roster.csv", "--title", "Homework 1").stderr).toMatch(
    /id that another used too: Li, Wei; Ng, Zoë/,
  );
  expect(readFileSync(join(cwd, "out/canvas.csv"), "utf8")).toBe(
    '\uFEFFStudent,ID,SIS User ID,SIS Login ID,Section,Homework 1\nPoints Possible,,,,,10\n"Li, Wei",502,,,,4\n"Ng, Zoë",501,,,,4\n',
  );
});

test(
  "a mark that cannot be right is refused, and one whose answer has changed is kept and flagged",
  SLOW,
  () => {
    const cwd = scratch({ "hw.ipynb": source, "ada.ipynb": source });
    grade(cwd, "ada.ipynb");
    const path = join(cwd, "out/written-answers.csv");
    // The first release's sheet had just these columns.
    const enter = (points) =>
      writeFileSync(
        path,
        `question,student,answer,maxPoints,points\nwhy,ada,Earlier.,6,${points}\nwhy,gone,So.,6,2\n`,
      );
    for (const points of ["7", "good", "-1"]) {
      enter(points);
      expect(grade(cwd, "ada.ipynb")).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/row 2.*from 0 to 6/),
      });
    }
    enter("5");
    const { json, stderr } = grade(cwd, "ada.ipynb");
    expect([json[0].total, stderr]).toEqual([
      9,
      expect.stringContaining("has changed since it was marked"),
    ]);
    expect(
      table(cwd, "written-answers.csv").map(({ student, points }) => student + points),
    ).toEqual(["ada5", "gone2"]);
  },
);

test.each([["cut.zip"], ["empty"], ["nowhere/*.zip"]])(
  "with only %s there is nothing to grade",
  SLOW,
  (path) => {
    const cwd = scratch({ "hw.ipynb": source, "cut.zip": "PK", "empty/.keep": "" });
    expect(grade(cwd, path)).toMatchObject({ status: 2, stderr: expect.stringContaining(path) });
  },
);

test.each([
  ["Zoë Ng_71_assignsubmission_file_/hw (1).ipynb", { name: "Zoë Ng", moodleId: "71" }],
  [
    "C:\\in\\Zoe\u0308 Ng_71_assignsubmission_file\\deep\\a_1_2_hw.ipynb",
    { name: "Zoë Ng", moodleId: "71" },
  ],
  ["O'Neil_Jr_8_assignsubmission_file_hw_2.ipynb", { name: "O'Neil_Jr", moodleId: "8" }],
  ["ngzoe_LATE_501_9001_hw_3.ipynb", { name: "ngzoe", canvasId: "501" }],
  ["class_2026_10_01/ada.ipynb", undefined],
])("%s is %j's", (path, identity) => expect(identityIn(path)).toEqual(identity));

test("in a plain folder or zip, the first name that is not everyone's is the student's", () => {
  const files = {
    "all/ada/hw.ipynb": source,
    "all/ada/hw (1).ipynb": source,
    "all/bo.ipynb": source,
    "all/cy.zip": zipOf({ "x/hw.ipynb": source }),
    "all/di/essay.docx": "x",
  };
  for (const path of [scratch(files), scratchFile(zipOf(files), "a.zip")]) {
    const found = gatherSubmissions([path], "hw.ipynb", [], () => {});
    expect(found.map(({ name, files }) => name + files.length)).toEqual([
      "ada2",
      "bo1",
      "cy1",
      "di1",
    ]);
  }
});

test("a file that unpacks beyond the limit is never unpacked, and costs the others nothing", () => {
  const path = scratchFile(
    zipOf({ "big.ipynb": new Uint8Array(51e6), "ok.ipynb": source }),
    "a.zip",
  );
  const [big, fine] = gatherSubmissions([path], "hw.ipynb", [], () => {});
  expect(big.files[0].read).toThrow(/limit of 50 MB/);
  expect(fine.files[0].read().cells).toHaveLength(4);
});

test.each([
  "Zoë Ng\nAbsent One\n",
  "Ng, Zoë\r\nOne, Absent\r\n",
  "\uFEFFFirst name;Last name;ID number\nZoë;Ng;1\nAbsent;One;2\n",
  "id\tName\n1\tZOE NG\n2\tAbsent One\n",
])("the roster %j finds who is missing", (text) => {
  const submissions = [{ name: "ngzoe", canvasId: "5", files: [{}] }];
  const enrolled = enrol(submissions, readRoster(scratchFile(text)), () => {});
  expect(enrolled.map(({ canvasId, files }) => [canvasId, files.length])).toEqual([
    ["5", 1],
    [undefined, 0],
  ]);
});

test("a student's own file name is not taken for Canvas's", () => {
  const inner = zipOf({ "hw_1_2_final.ipynb": source });
  const namesIn = (files, ...paths) => {
    const folder = scratch(files);
    const given = paths.length > 0 ? paths.map((path) => join(folder, path)) : [folder];
    return gatherSubmissions(given, "hw.ipynb", [], () => {}).map(
      ({ name, canvasId = "" }) => name + canvasId,
    );
  };
  expect(namesIn({ "li_502_9_work.zip": inner, "de_la_cruz_501_8_work.zip": inner })).toEqual([
    "de_la_cruz501",
    "li502",
  ]);
  expect(namesIn({ "all/li_502_9_work.zip": inner })).toEqual(["li502"]);
  const plain = { "amy/hw_1_2_final.ipynb": source, "ben/hw_1_2_final.ipynb": source };
  for (const paths of [[], Object.keys(plain)])
    expect(namesIn(plain, ...paths)).toEqual(["amy", "ben"]);
  expect(namesIn({ "amy_2026_12_24.ipynb": source })).toEqual(["amy_2026_12_24"]);
});

test(
  "marks follow a student through a spreadsheet's code page and a new roster, but not to another assignment",
  SLOW,
  () => {
    const cwd = scratch({
      "hw.ipynb": source,
      "other.ipynb": source,
      "in/łukasz żak.ipynb": work(RIGHT, "Γ"),
      "in/łukasz żak (1).ipynb": work(RIGHT, ""),
      "in/pdf.ipynb": "%PDF-1.4",
      "roster.txt": "Żak, Łukasz\n",
    });
    expect(grade(cwd, "in").stderr).toMatch(/but a PDF[\s\S]*Not graded, and given 0: pdf/);
    const sheet = table(cwd, "written-answers.csv").map((row) => ({
      ...row,
      points: row.answer && 5,
    }));
    writeFileSync(
      join(cwd, "out/written-answers.csv"),
      Papa.unparse(sheet).replace(/\P{ASCII}/gu, "?"),
    );
    const { json, stderr } = grade(cwd, "in", "--roster", "roster.txt");
    expect(json.find(({ student }) => student === "Żak, Łukasz").total).toBe(9);
    expect(stderr).not.toContain("has changed");
    expect(
      coopcache(["grade", "in", "--source", "other.ipynb", "--out", "out"], { cwd }),
    ).toMatchObject({ status: 2, stderr: expect.stringContaining('marks for "hw.ipynb"') });
  },
);

test("another assignment is recognised, though it shares some cells", SLOW, () => {
  const { json } = coopcache(
    [
      "grade",
      sourcePath("1-replacement"),
      "--source",
      sourcePath("4-backbone"),
      "--out",
      "out",
      "--json",
    ],
    { cwd: scratch() },
  );
  expect(json).toMatchObject([
    { unmarked: 0, notes: [expect.stringContaining("Is it the right notebook?")] },
  ]);
});

test("a roster that is a table with no names is refused", () => {
  expect(() => readRoster(scratchFile("Identifier,Status,Grade\nParticipant 1,No,\n"))).toThrow(
    /no names/,
  );
});
