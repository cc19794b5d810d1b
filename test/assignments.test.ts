import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { readAssignment } from "../src/course/assignment.js";
import { CellRunner } from "../src/course/cell-runner.js";
import { SEED_ENV } from "../src/course/checks.js";
import { isTeachers } from "../src/course/roles.js";
import * as library from "../src/index.js";
import { sourceOf } from "../src/jupyter/cells.js";
import { coopcache, SLOW, scratch } from "./support/command.js";
import { sourcePath, untouched } from "./support/course.js";
import { WRONG_ANSWERS } from "./support/wrong-answers.js";

/** Runs an assignment's parts in this process, with some answers replaced. */
async function run(name, seed, keep, answers = {}) {
  vi.stubEnv(SEED_ENV, String(seed));
  const quiet = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllEnvs();
    quiet.mockRestore();
  });
  const shown = {};
  let current = "";
  const show = async (value) => {
    shown[current] ??= value;
  };
  const runner = new CellRunner(() => ({ ...library, show }), []);
  const failed = [];
  for (const { id, kind, cell } of readAssignment(sourcePath(name)).parts.filter(keep)) {
    if (cell.cell_type !== "code") continue;
    current = id;
    const { fault } = await runner.run(id, {
      source: answers[id] ?? sourceOf(cell),
      isTeachers: isTeachers(kind),
    });
    if (fault) failed.push({ id, kind, message: fault.message });
  }
  return { failed, shown };
}

const isCommon = ({ id }) => !id.startsWith("your-");

describe.each(Object.entries(WRONG_ANSWERS))("%s", (name, slips) => {
  const { parts } = readAssignment(sourcePath(name));

  test("the source gets full marks, and the handout none", SLOW, () => {
    const handout = untouched(name);
    const cwd = scratch({ "blank.ipynb": handout });
    const source = sourcePath(name);
    const [model, blank] = coopcache(
      [
        "grade",
        source,
        "blank.ipynb",
        "--source",
        source,
        "--out",
        "out",
        "--seed",
        "4242",
        "--json",
      ],
      { cwd },
    ).json;
    expect(model).toMatchObject({
      points: model.maxPoints,
      maxTotal: model.maxPoints + 8,
      unmarked: 2,
      notes: [],
    });
    expect(readFileSync(join(cwd, "out/feedback/source.html"), "utf8")).not.toContain(
      "Errors in other cells",
    );
    expect(blank).toMatchObject({ total: 0, unmarked: 0, notes: [] });
    for (const { message } of blank.tests) expect(message).toContain("Not answered yet");
    expect(handout).not.toMatch(/SOLUTION|HIDDEN|1 point\)|One point/);
  });

  test("the source also passes the type checker of Jupyter's kernel, and runs there", SLOW, () => {
    const cwd = scratch();
    const { status, stderr } = coopcache(["reproduce", sourcePath(name), "--out", "out"], { cwd });
    expect(status, stderr).toBe(0);
  });

  test("the solutions pass on other seeds too", { tags: ["long"] }, async () => {
    for (const seed of [1, 77, 987_654_321])
      expect((await run(name, seed, isCommon)).failed).toEqual([]);
  });

  test("every answer cell has several wrong answers here", () => {
    for (const { id } of parts.filter(({ kind, id }) => kind === "answer" && id !== "student-id"))
      expect(slips.filter(([cell]) => cell === id).length, id).toBeGreaterThanOrEqual(3);
  });

  test.each(slips)("a wrong %s loses points (%#)", async (id, right, wrong) => {
    const at = parts.findIndex((part) => part.id === id);
    const solution = sourceOf(parts[at].cell);
    expect(solution.replace(right, wrong)).not.toBe(solution);
    // Its own tests are those before the next answer.
    const end = parts.findIndex(({ kind }, place) => place > at && kind === "answer");
    const keep = (part, place) =>
      isCommon(part) && (place <= at ? part.kind !== "test" : end < 0 || place < end);
    const { failed } = await run(name, 4242, keep, { [id]: solution.replace(right, wrong) });
    expect(failed[0]).toMatchObject({ kind: "test", message: expect.stringMatching(/^✗/) });
  });
});

const last = (rows) => rows.at(-1);

// biome-ignore format: a table
test.each([
  ["1-replacement", (rows) => rows[0]["E-LRU's hits"] > rows[0]["LRU's hits"] && last(rows)["E-LRU's hits"] < 0.9 * last(rows)["LRU's hits"]],
  ["2-placement", (rows) => last(rows).different < Math.max(...rows.map(({ different }) => different)) * 0.8],
  ["3-zone-search", ([hb, , four, ccn]) => four.lookupOverhead > 0.7 * hb.lookupOverhead && four.overhead > hb.overhead && ccn.energy > 0.8 * hb.energy],
  ["4-backbone", (rows) => last(rows).Marked > 0.9 * last(rows).Nodes && last(rows).Backbone < 3 * rows[0].Backbone],
  ["5-speed-up", (rows) => last(rows).Measured > 1.5 * last(rows).Model],
  ["6-referee", (rows) => last(rows).from === 0 && last(rows).to === 0 && rows[0]["E-LRU's lead"] > 0],
])("%s gives each student another scenario, with the same surprise", async (name, isSurprise) => {
  const scenarios = new Set();
  const count = Number(process.env.FUZZ_RUNS ?? 3);
  for (let student = 0; student < count; student++) {
    const answers = { "student-id": `const studentId = () => "s${student}";` };
    const { failed, shown } = await run(name, 1, ({ kind }) => kind !== "test", answers);
    expect(failed).toEqual([]);
    expect(isSurprise(shown["your-run"]), JSON.stringify(shown["your-run"])).toBe(true);
    scenarios.add(JSON.stringify(shown["your-run"]));
  }
  expect(scenarios.size).toBe(count);
});

test("6-referee's formula agrees with the simulator, and the page shows what hb holds", async () => {
  const answers = { "student-id": 'const studentId = () => "s1234567";' };
  const { shown } = await run("6-referee", 1, ({ kind }) => kind !== "test", answers);
  const [formula, simple, hb] = shown["your-occupancy"].map(({ Items }) => Items);
  expect(Math.abs(formula - simple)).toBeLessThanOrEqual(2);
  expect([formula, hb < 0.8 * formula]).toEqual([40, true]);
});
