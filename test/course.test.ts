import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { studentText } from "../src/course/assignment.js";
import { checkEqual, checkThat } from "../src/index.js";
import { coopcache, SLOW, scratch } from "./support/command.js";
import { cellOf, notebookWith } from "./support/course.js";

const answer = (id, source) => cellOf({ solution: true }, id, source);
const check = (id, points, source) => cellOf({ grade: true, locked: true, points }, id, source);
const written = (text) => ({
  ...cellOf({ grade: true, solution: true, points: 5 }, "why", text),
  cell_type: "markdown",
});
const setup = cellOf(
  { locked: true },
  "setup",
  'import { checkEqual, testSeed } from "coopcache";',
);
const tests = [
  check(
    "doubles",
    1,
    'checkEqual("Twice 2", double(2), 4);\n// BEGIN HIDDEN TESTS\ncheckEqual("Twice the seed", double(testSeed()), 2 * testSeed());\n// END HIDDEN TESTS',
  ),
  check("halves", 2, 'checkEqual("Half of 2", half(2), 1);'),
];
const cellsWith = (body, why = "Because.") => [
  setup,
  answer("half", "const half = (x: number) => x / 2;"),
  answer("double", `function double(x: number): number {\n${body}\n}`),
  ...tests,
  written(why),
];
const source = notebookWith(cellsWith("  // BEGIN SOLUTION\n  return 2 * x;\n  // END SOLUTION"));

test("every kind of bad submission gets a line, and costs only its own points", {
  ...SLOW,
  timeout: 400_000,
}, () => {
  const good = cellsWith("return 2 * x;");
  const wrong = cellsWith("return 0;");
  const submissions = {
    loops: [cellsWith("while (true) {}"), 2, /"doubles" ran for over 8 s/],
    exits: [cellsWith("process.exit(0);"), 2, /ended the kernel \(exit code 0\)/],
    floods: [
      cellsWith('for (let i = 0; i < 9000; i++) console.log("x"); return 2 * x;'),
      3,
      /flooded its output/,
    ],
    hoards: [
      cellsWith("const all = []; for (;;) all.push(Buffer.alloc(5e7, 1));"),
      2,
      /over 900 MB/,
    ],
    "edits-tests": [
      wrong.with(3, check("doubles", 100, "// fine")),
      2,
      /Edited cells were restored: doubles/,
    ],
    "deletes-tests": [
      wrong.filter((cell) => !tests.includes(cell)),
      2,
      /Deleted cells were restored: doubles, halves/,
    ],
    "knows-seed-1": [cellsWith("return x === 2 ? 4 : 2;"), 2, /^$/],
    warns: [
      cellsWith(
        'console.warn("careful"); process.emitWarning("old"); return 2 * x;',
        '=1+1 <b>, "so"',
      ),
      3,
      /^$/,
    ],
    "adds-a-cell": [
      [...good, { ...cellOf(null, "", "And so on."), cell_type: "markdown" }].toSpliced(
        1,
        1,
        cellOf(null, "", "const two = 2;"),
        answer("half", "const half = (x: number) => x / two;"),
      ),
      3,
      /^$/,
    ],
    "other-notebook": [[cellOf(null, "", "1")], 0, /none of this assignment's cells/],
    "not-a-notebook": ["Dear teacher,", 0, /^Not graded. It is not a notebook.*$/],
  };
  const files = Object.fromEntries(
    Object.entries(submissions).map(([name, [cells]]) => [
      `${name}.ipynb`,
      Array.isArray(cells) ? notebookWith(cells) : cells,
    ]),
  );
  const cwd = scratch({ ...files, "source.ipynb": source });
  const grade = (...args) =>
    coopcache(
      ["grade", ...args, "--source", "source.ipynb", "--out", "out", "--memory", "900", "--json"],
      { cwd },
    );
  // Only those that never end get a short limit, so that a slow machine cannot fail the others.
  const [endless, others] = [Object.keys(files).slice(0, 2), Object.keys(files).slice(2)];
  const first = grade(...endless, "--timeout", "8");
  const json = [...first.json, ...grade(...others, "--force").json];
  expect(
    json.map(({ notebook, points, maxPoints, notes }) => [
      notebook,
      points,
      maxPoints,
      notes.join(" "),
    ]),
  ).toEqual(
    Object.entries(submissions).map(([name, [, points, note]]) => [
      `${name}.ipynb`,
      points,
      3,
      expect.stringMatching(note),
    ]),
  );
  expect(first.stderr).toContain("loops: 2 of 3. The cell");

  const read = (name) => readFileSync(join(cwd, "out", name), "utf8");
  expect(read("gradebook.csv")).toMatch(
    /^student,notebook,points,maxPoints,test: doubles,test: halves,seed,notes,.*\nfloods,floods.ipynb,3,3,1,2,\d{4,},/,
  );
  expect(read("written-answers.csv")).toContain(`why,warns,"'=1+1 <b>, ""so""",5,`);
  expect(read("written-answers.csv")).toContain('adds-a-cell,"Because.\n\nAnd so on."');
  expect(read("feedback/edits-tests.html")).toContain(
    "<pre>✗ Twice 2\n  Expected 4, but got 0.</pre>",
  );
  expect(read("feedback/warns.html")).not.toContain("<b>");

  // Grading again replaces our own files, but none that the teacher has edited.
  expect(grade("not-a-notebook.ipynb").stderr).toMatch(
    /also has "floods", whose marks would be lost/,
  );
  expect([["--force"], []].map((flags) => grade("not-a-notebook.ipynb", ...flags).status)).toEqual([
    0, 0,
  ]);
  appendFileSync(join(cwd, "out", "gradebook.csv"), "4");
  expect(grade("not-a-notebook.ipynb")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/gradebook.csv has been edited/),
  });
});

test("release strips outputs, and replaces nothing but an untouched copy", SLOW, () => {
  const withOutput = JSON.parse(source);
  withOutput.cells[2].outputs = [{ output_type: "stream", name: "stdout", text: "secret" }];
  const cwd = scratch({ "a.ipynb": JSON.stringify(withOutput), "b.ipynb": source });
  const release = (out, ...names) => coopcache(["release", ...names, "--out", out], { cwd });
  expect([release("out", "a.ipynb").status, release("out", "a.ipynb").status]).toEqual([0, 0]);
  const copy = join(cwd, "out", "a.ipynb");
  const [, embedded] = /id="workbook">(.*?)<\/script>/.exec(
    readFileSync(join(cwd, "out", "a.html"), "utf8"),
  );
  for (const text of [readFileSync(copy, "utf8"), embedded])
    expect(text).not.toMatch(/secret|2 \* x|x \/ 2|Because|testSeed\(\)/);
  expect(release(".", "a.ipynb").stderr).toMatch(/is the source itself/);
  expect(release("elsewhere", copy).stderr).toMatch(/is a student's copy/);
  writeFileSync(copy, readFileSync(copy, "utf8").replace("YOUR CODE HERE", "mine"));
  expect(release("out", "b.ipynb", "a.ipynb")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/somebody's work/),
  });
  expect(readdirSync(join(cwd, "out")).filter((name) => name.startsWith("b"))).toEqual([]);
});

test.each([
  [
    answer("a", "f(\r\n  /// begin solution\r\n  1\r\n  /// end solution\r\n)"),
    'f(\n  // YOUR CODE HERE\n  throw new Error("Not answered yet.");\n)',
  ],
  [
    written(
      "Why?\n=== BEGIN SOLUTION ===\nSo.\n=== END SOLUTION ===\n=== BEGIN MARK SCHEME ===\n1\n=== END MARK SCHEME ===",
    ),
    "Why?\nYOUR ANSWER HERE",
  ],
  [check("a", 1, "one();\n### BEGIN HIDDEN TESTS\ntwo();\n### END HIDDEN TESTS"), "one();"],
])("markers count however they are dressed: %#", (cell, text) =>
  expect(studentText(cell)).toBe(text),
);

test.each([
  [[answer("a", "// BEGIN SOLUTION\n1")], /cell 1: BEGIN SOLUTION has no END/],
  [[answer("a", "1\n// END SOLUTION")], /no region is open/],
  [
    [setup, cellOf(null, "", "// BEGIN SOLUTION\n1\n// END SOLUTION")],
    /cell 2: A SOLUTION region belongs in/,
  ],
  [[answer("a", "// BEGIN HIDDEN TESTS\n// END HIDDEN TESTS")], /HIDDEN TESTS region belongs in/],
  [[answer("a", "1"), answer("a", "2")], /"a" is used twice/],
  [[check("a", "two", "1")], /points must be a number/],
  [[cellOf(null, "", "1")], /not an assignment/],
])("a faulty source is refused: %#", SLOW, (cells, message) => {
  const cwd = scratch({ "a.ipynb": notebookWith(cells) });
  expect(coopcache(["release", "a.ipynb", "--out", "out"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(join(cwd, "out"))).toBe(false);
});

test("a check compares part by part, and says what it expected", () => {
  expect(() =>
    checkEqual("Sum", [1, { a: 2.2 }], [1, { a: 2 }], { within: 0.1, hint: "Round." }),
  ).toThrow("✗ Sum\n  Expected [ 1, { a: 2 } ] ± 0.1, but got [ 1, { a: 2.2 } ].\n  Hint: Round.");
  for (const [actual, expected] of [
    [Number.NaN, 0],
    [undefined, null],
    ["1", 1],
    [[], {}],
    [[1], [1, 2]],
    [new Set([1]), new Set([2])],
    [new Map([[1, 2]]), new Map([[1, 3]])],
  ])
    expect(() => checkEqual("", actual, expected)).toThrow(/Expected/);
  expect(() => checkEqual("", [0.1 + 0.2, new Set([1, 2])], [0.3, new Set([2, 1])])).not.toThrow();
  expect(() => checkThat("It is so", Promise.resolve(false))).toThrow(/It is so/);
});

test("init --course starts a folder from which assignments can be released", SLOW, () => {
  const cwd = join(scratch(), "course");
  coopcache(["init", cwd, "--course"]);
  const sources = readdirSync(join(cwd, "notebooks/assignments")).map(
    (name) => `notebooks/assignments/${name}`,
  );
  expect(
    coopcache(["release", ...sources, "--out", "handouts", "--json"], { cwd }).json.notebooks,
  ).toHaveLength(6);
  expect(readFileSync(join(cwd, "README.md"), "utf8")).toContain("coopcache grade");
});
