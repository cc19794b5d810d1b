import { expect, test } from "vitest";
import { CellRunner } from "../src/course/cell-runner.js";
import * as library from "../src/index.js";

const teachers = (source) => ({ source, isTeachers: true });

async function outcomes(cells, answers = []) {
  const runner = new CellRunner(() => library, answers);
  const all = [];
  for (const [key, cell] of cells.entries())
    all.push(
      await runner.run(String(key), cell.source ? cell : { source: cell, isTeachers: false }),
    );
  return all;
}
const lastOf = async (...parameters) => (await outcomes(...parameters)).at(-1);

test.each([
  [["let n: number = 1; const next = () => ++n;", "n = 10; next(); n"], 11],
  [["const { a, b: [c, ...d] } = { a: 1, b: [2, 3] }", "({ a, c, d })"], { a: 1, c: 2, d: [3] }],
  [["function f() { return 1 }", "const g = () => f()", "function f() { return 2 }", "g()"], 2],
  [
    ["let k = 1; const f = () => k;", "k = 2; [k, f()]"],
    [2, 2],
  ],
  [
    ["const k = 1; const f = () => k;", "const k = 2;", "[k, f()]"],
    [2, 2],
  ],
  [["const first = 41;\nnothing();", "first"], 41],
  [["const x = 1", "const x = nothing()", "x"], 1],
  [["export class A { v = 3 }\nexport type T = 1", "enum E { One }\nnew A().v + E.One"], 3],
  [
    [
      'import { percent as p, type Row } from "coopcache"\nimport * as all from "coopcache"',
      "p(0.5) + all.percent(1)",
    ],
    "50%100%",
  ],
  [["const wrong: string = await Promise.resolve(4) // a type error", "wrong // and a comment"], 4],
  [["for (const i of [1]) {}\n[3, 1, 2].toSorted()"], [1, 2, 3]],
])("cells share their declarations: %j", async (cells, value) => {
  expect(await lastOf(cells)).toEqual({ value });
});

test("a fault has the cell and the line at which it arose", async () => {
  const thrower =
    'import {\n  percent,\n} from "coopcache";\ninterface A {\n}\nfunction f() {\n  return null.x;\n}';
  expect((await lastOf([thrower, "\n\nf()"])).fault).toEqual({
    message: expect.stringMatching(/^TypeError/),
    at: { cell: "0", line: 7 },
  });
  expect((await lastOf(["1;\nconst = 2"])).fault).toMatchObject({
    message: expect.stringMatching(/^SyntaxError/),
    at: { line: 2 },
  });
});

test.each([
  "function checkEqual() {}",
  "const expected = () => 3;",
  "expected = () => 3;",
  "checkEqual = () => {};",
  "const Math = { abs: () => 2 };",
])("the teacher's cells are not fooled by %s", async (trick) => {
  const { fault } = await lastOf([
    teachers('import { checkEqual } from "coopcache"; function expected() { return 2; }'),
    "const answer = 3;",
    trick,
    teachers('checkEqual("It", Math.abs(answer), expected());'),
  ]);
  expect(fault.message).toContain("Expected 2, but got 3");
});

test("a student may set the teacher's variable, and replace what the assignment asks for", async () => {
  const cells = [
    teachers("let guess; function f() { return 0; }"),
    "guess = 5; function f() { return 1; }",
    teachers("guess + f()"),
  ];
  expect(await lastOf(cells, ["f"])).toEqual({ value: 6 });
});
