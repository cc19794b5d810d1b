// @module-tag slow
// Runs where NBGRADER_BIN names a folder with the commands of nbgrader.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeKernelSpec } from "../../src/jupyter/kernelspec.js";
import { notebookOf, scratch } from "../support/command.js";
import { cellOf } from "../support/course.js";

describe.runIf(process.env.NBGRADER_BIN)("with nbgrader", () => {
  const envIn = (HOME) => ({
    ...process.env,
    HOME,
    PATH: process.env.NBGRADER_BIN + delimiter + process.env.PATH,
  });

  test("nbgrader autograde fails the test that throws, and marks the one after it", () => {
    const role = { grade: false, solution: false, locked: false, task: false };
    const check = (id, points, code) =>
      cellOf({ ...role, grade: true, locked: true, points }, id, code);
    const cells = [
      cellOf(
        { ...role, solution: true },
        "answer",
        'import { checkEqual } from "coopcache";\n// BEGIN SOLUTION\nconst x: number = 1;\n// END SOLUTION',
      ),
      check("exact", 1, 'checkEqual("x", x, 1);'),
      check("positive", 2, 'checkEqual("x > 0", x > 0, true);'),
    ];
    const source = JSON.stringify({ ...JSON.parse(notebookOf()), cells });
    const cwd = scratch({
      "source/one/a.ipynb": source,
      "nbgrader_config.py": 'c.ClearSolutions.code_stub = {"typescript": "// YOUR CODE HERE"}',
    });
    writeKernelSpec(cwd);
    const nbgrader = (...args) => {
      const result = spawnSync("nbgrader", args, {
        cwd,
        env: { ...envIn(cwd), JUPYTER_PATH: cwd },
        encoding: "utf8",
      });
      expect(result.status, result.stderr).toBe(0);
    };
    nbgrader("generate_assignment", "one");
    cpSync(join(cwd, "release"), join(cwd, "submitted/ana"), { recursive: true });
    const submission = join(cwd, "submitted/ana/one/a.ipynb");
    writeFileSync(
      submission,
      readFileSync(submission, "utf8").replace("// YOUR CODE HERE", "const x: number = 5;"),
    );
    nbgrader("autograde", "one");
    nbgrader("export");
    expect(readFileSync(join(cwd, "grades.csv"), "utf8")).toMatch(/,ana,.*,2\.0,3\.0\s*$/);
  });
});
