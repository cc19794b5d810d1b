// Nothing that a teacher types into the sheet of marks is lost, or goes to another student.
import { readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import Papa from "papaparse";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { readAssignment } from "../src/course/assignment.js";
import { releasedCopy } from "../src/course/release.js";
import { root, scratchFile } from "./support/command.js";
import { cellOf, notebookWith } from "./support/course.js";
import { course, essay, moodle, zipOf } from "./support/grading.js";
import { withWarnings } from "./support/warnings.js";

async function graded() {
  const own = course({ "in/ann.ipynb": essay("Ann's."), "in/bob.ipynb": essay("Bob's.") });
  await own.grade("in");
  const grid = () => Papa.parse(own.text("written-answers.csv"), { skipEmptyLines: true }).data;
  const save = (rows) => writeFileSync(own.sheet, Papa.unparse(rows));
  own.mark({ ann: 5, bob: 7 });
  return { ...own, grid, save };
}

test("the teacher's columns and rows stay where they are, whatever their headings", async () => {
  const { grade, grid, save } = await graded();
  const [header, ann, bob] = grid();
  const blank = header.map(() => "");
  const typed = [
    ["Marked in January"],
    ["TA", ...header, "", "TA", "Note", "2026", "__proto__", ""],
    ["first", ...ann, "no heading", "second", " mine ", "-2", "#1", "far out"],
    ["", ...bob.with(header.indexOf("note"), "ask him"), "", "1,200", "a\n\n# b", "", "", ""],
    ["", ...blank.with(0, "check the late ones"), "", "", "", "", "", ""],
  ];
  save(typed.with(1, typed[1].slice(0, -1)));
  for (const _ of [1, 2]) {
    expect(await grade("in")).toMatchObject({ totals: { ann: 5, bob: 7 }, warnings: "" });
    expect(grid()).toEqual(typed);
  }
});

test.each(["points", "comment", "key"])("a second column %s is refused", async (name) => {
  const { grade, grid, save, sheet } = await graded();
  save(grid().map((row, at) => [...row, at === 0 ? name : "1"]));
  const before = readFileSync(sheet, "utf8");
  await expect(grade("in")).rejects.toThrow(`two columns "${name}"`);
  expect(readFileSync(sheet, "utf8")).toBe(before);
});

test("points are read as spreadsheets and keyboards write them", async () => {
  const { grade, mark } = await graded();
  mark({ ann: "４．５", bob: "7,5E+00" });
  expect((await grade("in")).totals).toEqual({ ann: 4.5, bob: 7.5 });
});

test("headings are read in any case, and a lookalike of points is named", async () => {
  const { grade, grid, save } = await graded();
  const [header, ...rows] = grid();
  save([header.map((name) => name.toUpperCase()), ...rows]);
  expect((await grade("in")).totals).toEqual({ ann: 5, bob: 7 });
  expect(grid()[0]).toHaveLength(header.length);
  save([["Points", ...header], ...rows.map((row) => ["1", ...row])]);
  expect(await grade("in")).toMatchObject({
    totals: { ann: 5, bob: 7 },
    warnings: expect.stringContaining('"Points" does not'),
  });
});

test("a changed answer keeps its mark, the teacher's note and the text that was marked", async () => {
  const { grade, edit, at, table, sheet } = await graded();
  edit((rows) => rows.map((row) => ({ ...row, note: "seen", run: "typed over" })));
  const before = readFileSync(sheet, "utf8");
  writeFileSync(at("in/ann.ipynb"), essay("Better."));
  expect((await grade("in")).warnings).toMatch(/answer of ann to why has changed/);
  expect(table("written-answers.csv")[0]).toMatchObject({
    answer: "Better.",
    earlierAnswer: "Ann's.",
    points: "5",
    note: "seen The answer has changed since it was marked.",
  });
  await grade("in");
  expect(readdirSync(at("out/earlier"))).toEqual(["written-answers-1.csv"]);
  expect(readFileSync(at("out/earlier/written-answers-1.csv"), "utf8")).toBe(before);
});

test("keys that have slipped against the names are refused, and the advice works", async () => {
  const { grade, edit } = await graded();
  edit(([ann, bob]) => [
    { ...bob, key: ann.key },
    { ...ann, key: bob.key },
  ]);
  await expect(grade("in")).rejects.toThrow(/row 2 names "bob", but has the key of "ann"/);
  edit((rows) => rows.map((row) => ({ ...row, key: "" })));
  expect((await grade("in")).totals).toEqual({ ann: 5, bob: 7 });
});

test("answers in other alphabets are told apart", async () => {
  const { grade, mark, edit, at, table } = course({
    "in/ann.ipynb": essay("Да."),
    "in/bob.ipynb": essay("Не."),
  });
  await grade("in");
  mark({ ann: 9, bob: 1 });
  for (const answer of ["Ну.", "Нет."]) {
    writeFileSync(at("in/bob.ipynb"), essay(answer));
    expect((await grade("in")).warnings).toMatch(/^The answer of bob to why has changed[^\n]*$/);
    expect(table("written-answers.csv")[1].earlierAnswer).toBe("Не.");
  }
  rmSync(at("out/.coopcache-class.json"));
  edit(([ann, bob]) => [{ ...bob, key: ann.key }]);
  await expect(grade("in")).rejects.toThrow(/names "bob", but has the key of "ann"/);
});

test("a row that was copied for another student is noticed", async () => {
  const { grade, edit, at } = await graded();
  writeFileSync(at("r.csv"), "ann\nbob\nCy Thorn\n");
  edit(([ann, bob]) => [ann, { ...bob, student: "Cy Thorn" }]);
  await expect(grade("in", { roster: "r.csv" })).rejects.toThrow(
    /"Cy Thorn", but has the key of "bob"/,
  );
  expect((await grade("in")).warnings).toMatch(/key of "bob", for whom it counts/);
});

test("marks outlive a question's name that a spreadsheet has changed, and a deleted column", async () => {
  const { grade, edit, at } = await graded();
  edit((rows) => rows.map((row) => ({ ...row, question: "01-Feb" })));
  expect(await grade("in")).toMatchObject({ totals: { ann: 5, bob: 7 }, warnings: "" });
  edit((rows) => rows.map(({ answer, ...row }) => row));
  writeFileSync(at("out/written-answers.xlsx"), "");
  expect(await grade("in")).toMatchObject({
    totals: { ann: 5, bob: 7 },
    warnings: expect.stringMatching(/^Marks in .*xlsx do not count[^\n]*$/),
  });
});

test("a student who is away keeps the mark for their return", async () => {
  const { grade, at } = await graded();
  rmSync(at("in/bob.ipynb"));
  expect((await grade("in", { force: true })).warnings).toMatch(/mark of bob .* counts for nobody/);
  expect(readdirSync(at("out/feedback"))).toEqual(["ann.html"]);
  writeFileSync(at("in/bob.ipynb"), essay("Bob's."));
  expect((await grade("in")).totals).toEqual({ ann: 5, bob: 7 });
});

test("the teacher hears of points that leave the gradebook, and of marks that no upload has", async () => {
  const { grade, mark, table } = course({
    [`in/${moodle("Ann Lee", 1)}`]: essay(),
    [`late/${moodle("Bo Marsh", 2)}`]: essay(),
    "r.csv": "Identifier,Full name\nParticipant 1,Ann Lee\nParticipant 2,Bo Marsh\n",
  });
  await grade("in", { roster: "r.csv" });
  mark({ "Ann Lee": 5 });
  const { warnings } = await grade("late", { roster: "r.csv" });
  expect(warnings).toMatch(/loses the points of.*Ann Lee.*\n.*no row to upload: Ann Lee/);
  expect(table("moodle.csv")).toMatchObject([{ Identifier: "Participant 2" }]);
  expect((await grade(["in", "late"], { roster: "r.csv" })).totals).toEqual({
    "Ann Lee": 5,
    "Bo Marsh": 0,
  });
});

test("a comment keeps its lines and stays text, in Moodle and in the feedback", async () => {
  const { grade, edit, table, text } = course({ [`in/${moodle("Ann Lee", 1)}`]: essay() });
  await grade("in");
  edit(([row]) => [{ ...row, comment: "- good\r\n- <b>short" }]);
  for (const _ of [1, 2]) await grade("in");
  const html = "- good<br>- &#60;b&#62;short";
  expect(table("moodle.csv")).toMatchObject([
    { "Last modified (grade)": "-", "Feedback comments": expect.stringContaining(html) },
  ]);
  expect(text("feedback/Ann Lee.html")).toContain(html);
});

test.each([
  ["{", /is damaged. Delete it/],
  ['{"version": 2}', /later release/],
])("the class's list %s is refused", async (content, message) => {
  const { grade, at } = await graded();
  writeFileSync(at("out/.coopcache-class.json"), content);
  await expect(grade("in")).rejects.toThrow(message);
  rmSync(at("out/.coopcache-class.json"));
  expect((await grade("in")).totals).toEqual({ ann: 5, bob: 7 });
});

// What commit bc1d3a3 left in --out, after the answer "Answer N." had been given N.5 points.
const EARLIER = JSON.parse(
  readFileSync(join(root, "test/fixtures/gradings-version-1.json"), "utf8"),
);

test.each(Object.keys(EARLIER))("marks of version 1 all count: %s", async (name) => {
  const { paths, given, files } = EARLIER[name];
  const answers = paths.map((path, at) => [path, essay(`Answer ${at + 1}.`)]);
  const { grade, table, at } = course({ ...files, ...Object.fromEntries(answers) });
  // The gradebook has the paths as they were given.
  const cwd = vi.spyOn(process, "cwd").mockReturnValue(at(""));
  onTestFinished(() => cwd.mockRestore());
  for (const _ of [1, 2]) {
    const { all, warnings } = await grade(given, { roster: files["roster.csv"] && "roster.csv" });
    const right = paths.map((path, at) => [path, at + 1.5, `- Comment ${at + 1}\nin two lines`]);
    const got = all.map(({ grade, total, written }) => [
      relative(at(""), grade.notebook),
      total,
      written[0].comment,
    ]);
    expect(got.sort()).toEqual(right.sort());
    expect(
      table("written-answers.csv")
        .map(({ answer, TA }) => answer + TA)
        .sort(),
    ).toEqual(paths.map((_, at) => `Answer ${at + 1}.Note ${at + 1}`));
    expect(readdirSync(at("out/feedback"))).toHaveLength(paths.length);
    expect(warnings).not.toMatch(/mark/);
  }
});

describe("of several files", () => {
  const [monday, friday] = [new Date(2026, 5, 1), new Date(2026, 5, 5)];
  const [long, short] = [essay("A long and winding draft."), essay("Short.")];
  const counted = async (files) => {
    const { all } = await course({ "a.zip": zipOf(files) }).grade("a.zip");
    return all.map(({ written }) => written[0].answer);
  };

  test.each([
    ["hw.ipynb", "hw (1).ipynb"],
    ["hw (9).ipynb", "hw (10).ipynb"],
    ["hw.ipynb", "hw-Copy1.ipynb"],
    ["hw_v1.ipynb", "hw_v2.ipynb"],
    ["my_draft.ipynb", "hw.ipynb"],
    ["hw (1).ipynb", "Final.ipynb"],
    ["old/hw.ipynb", "hw.ipynb"],
  ])("%s comes before %s, unless it is days newer", async (early, late) => {
    const [first, second] = [early, late].map((name) => moodle("Ann Lee", 1, name));
    const at = (mtime) => ({ [second]: [short, { mtime: monday }], [first]: [long, { mtime }] });
    expect(await counted(at(monday))).toEqual(["Short."]);
    expect(await counted(at(friday))).toEqual(["A long and winding draft."]);
  });

  test("Canvas's later upload counts", async () =>
    expect(await counted({ "a_501_9002_a.ipynb": short, "a_501_9001_b.ipynb": long })).toEqual([
      "Short.",
    ]));

  test.each([essay("YOUR ANSWER HERE"), essay("Another's.", "other"), "%PDF"])(
    "a later one with no work on this assignment does not count: %#",
    async (late) =>
      expect(await counted({ "ann/hw.ipynb": short, "ann/hw (1).ipynb": late })).toEqual([
        "Short.",
      ]),
  );

  test("a choice between two downloads lasts, and passes to a third", async () => {
    const zip = (text) => zipOf({ [moodle("Ann Lee", 1)]: text });
    const third = zipOf({
      [moodle("Ann Lee", 1)]: short,
      [moodle("Ann Lee", 1, "final.ipynb")]: long,
    });
    const { grade, at } = course({
      "d.zip": zip(long),
      "d (1).zip": zip(short),
      "d (2).zip": third,
    });
    const both = ["d.zip", "d (1).zip"];
    await grade(both, { prefer: [at(`d (1).zip/${moodle("Ann Lee", 1)}`)] });
    for (const given of [both, "d (2).zip"])
      expect((await grade(given)).all[0].written[0].answer).toBe("Short.");
  });

  test("the teacher sees how they differ, and a choice lasts", async () => {
    const { grade, at, table } = course({ "in/ann/hw.ipynb": short, "in/ann/work.ipynb": long });
    utimesSync(at("in/ann/work.ipynb"), monday, monday);
    const { all, warnings } = await grade("in");
    expect(all[0].grade.notes[0]).toMatch(
      /hw.ipynb counts.*work.ipynb \(with other written answers\)/,
    );
    expect(warnings).toMatch(/several files that differ.*ann.*--prefer/);
    expect(table("written-answers.csv")).toMatchObject([
      { answer: "Short.", otherAnswers: expect.stringMatching(/work.ipynb:\nA long/) },
    ]);
    await expect(grade("in", { prefer: ["c.ipynb"] })).rejects.toThrow(/fits no handed-in file/);
    for (const prefer of [["ann/work.ipynb"], []]) {
      expect((await grade("in", { prefer })).warnings).toBe("");
      expect(table("written-answers.csv")[0].answer).toMatch(/^A long/);
    }
  });
});

test("a handout's own pictures are no answer and no edit", async () => {
  const prose = (role, id, text) => ({
    ...cellOf(role, id, `${text}![A net](net.png)`),
    cell_type: "markdown",
  });
  const source = notebookWith([
    prose({ locked: true }, "given", ""),
    prose({ grade: true, solution: true, points: 1 }, "why", "BEGIN SOLUTION\nSo.\nEND SOLUTION\n"),
    prose(null, "", "More: "),
  ]);
  const { grade, at } = course({ "source.ipynb": source, "net.png": "png" });
  writeFileSync(at("ann.ipynb"), JSON.stringify(releasedCopy(at("source.ipynb"))));
  expect((await grade("ann.ipynb")).all[0].grade).toMatchObject({
    notes: [],
    hasWork: false,
    written: [{ answer: "" }],
  });
});

test("a cell that is graded but has no points gets a warning, and one with 0 none", () => {
  const cells = [
    cellOf({ grade: true }, "forgot", "1"),
    cellOf({ grade: true, points: 0 }, "meant", "1"),
    cellOf({ grade: true, solution: true }, "essay", "1"),
  ];
  expect(withWarnings(() => readAssignment(scratchFile(notebookWith(cells)))).warnings).toEqual([
    expect.stringMatching(/"forgot" has no "points".*worth 0/),
    expect.stringContaining('"essay"'),
  ]);
});
