import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { filesIn } from "../src/course/hand-ins.js";
import { coopcache, root, SLOW, scratch, scratchFile } from "./support/command.js";
import { cellOf, notebookWith, sourcePath } from "./support/course.js";
import { moodle, zipOf } from "./support/grading.js";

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
    expect(worksheet).toHaveLength(30);
    expect([worksheet[0], worksheet[29]]).toMatchObject([
      {
        Identifier: "Participant 71",
        Grade: "8.5",
        "Last modified (grade)": "-",
        "Feedback comments": expect.stringContaining("&#60;i&#62;kurz"),
      },
      { Identifier: "Participant 100" },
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

test("a file that unpacks beyond the limit is never unpacked, and costs the others nothing", () => {
  const path = scratchFile(
    zipOf({ "big.ipynb": new Uint8Array(51e6), "ok.ipynb": source }),
    "a.zip",
  );
  const [big, fine] = filesIn(path, [], () => {});
  expect(big.read).toThrow(/limit of 50 MB/);
  expect(fine.read().cells).toHaveLength(4);
});

test(
  "marks follow a student through a spreadsheet's code page and a new roster, but not to another assignment",
  SLOW,
  () => {
    const cwd = scratch({
      "hw.ipynb": source,
      "other.ipynb": source,
      "in/łukasz żak.ipynb": work(RIGHT, ""),
      "in/łukasz żak (1).ipynb": work(RIGHT, "Γ"),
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

describe("the cases", SLOW, () => {
  const folder = join(root, "test/fixtures/cases");
  function graded(path, roster) {
    const cwd = scratch({ "hw.ipynb": readFileSync(join(folder, "27-source.ipynb")) });
    const { json, stderr } = grade(
      cwd,
      join(folder, path),
      ...(roster ? ["--roster", join(folder, roster)] : []),
    );
    const read = (name) => existsSync(join(cwd, "out", name)) && table(cwd, name);
    const totals = Object.fromEntries(json.map(({ student, total }) => [student, total]));
    return { json, stderr, totals, moodle: read("moodle.csv"), canvas: read("canvas.csv") };
  }

  test("27: a team's folder has the team's number", () => {
    const { moodle } = graded("27-moodle-teams.zip", "27-moodle-teams.csv");
    expect(Object.fromEntries(moodle.map(({ Identifier, Grade }) => [Identifier, Grade]))).toEqual({
      "Participant 11": "5",
      "Participant 12": "3",
      "Participant 13": "5",
      "Participant 14": "3",
    });
  });

  test("28: anonymous names hold no user id", () => {
    const { totals, canvas } = graded("28-canvas-anonymous.zip");
    expect([totals, canvas]).toEqual([{ aB3xZ: 5, Qr7Tk: 3 }, false]);
  });

  test("29: Canvas names a group's file after one member", () =>
    expect(graded("29-canvas-groups.zip", "29-canvas-groups.csv")).toMatchObject({
      stderr: expect.stringMatching(/"teamred" is not the name of user 501.*may be a group's/),
      canvas: [{ ID: "" }, { ID: "501", hw: "5" }],
    }));

  test("30: a worksheet in German", () =>
    expect(graded("30-moodle-german.zip", "30-moodle-german.csv")).toMatchObject({
      totals: { "Ada Quill": 5 },
      stderr: expect.stringContaining("Missing: Bo Marsh."),
      moodle: [{ ID: "Teilnehmer/in11", Bewertung: "5", "Zuletzt geändert (Bewertung)": "-" }],
    }));

  test("31: blind marking", () =>
    expect(graded("31-moodle-blind.zip", "31-moodle-blind.csv")).toMatchObject({
      stderr: expect.stringContaining("Missing: Participant 112."),
      moodle: [{ Identifier: "Participant 111", Grade: "5" }],
    }));

  test("32: an answer that was turned into Markdown", () =>
    expect(graded("32-cell-type.ipynb").json).toMatchObject([
      { total: 5, notes: [expect.stringMatching(/type was changed.*twice/)] },
    ]));
});

test(
  "a later file counts though it has fewer points, until the teacher prefers the other",
  SLOW,
  () => {
    const cwd = scratch({
      "hw.ipynb": source,
      "ann/hw.ipynb": work(RIGHT, ""),
      "ann/hw (1).ipynb": work("const least = () => 7;", "Thus."),
    });
    expect(grade(cwd, "ann").json).toMatchObject([
      { points: 0, unmarked: 1, notes: [expect.stringContaining("with 4 points from the tests")] },
    ]);
    expect(grade(cwd, "ann", "--prefer", "ann/hw.ipynb").json).toMatchObject([{ points: 4 }]);
  },
);
