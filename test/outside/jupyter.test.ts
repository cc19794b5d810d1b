// Runs where JUPYTER_TESTS is set, and `jupyter nbconvert` is installed.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeKernelSpec } from "../../src/notebook/kernelspec.js";
import { root, scratch } from "../support/command.js";

test.runIf(process.env.JUPYTER_TESTS)("Jupyter runs the tour to the committed outputs", () => {
  const folder = scratch();
  writeKernelSpec(folder);
  const tour = join(root, "notebooks", "00-tour.ipynb");
  const result = spawnSync(
    "jupyter",
    ["nbconvert", "--execute", "--to", "notebook", "--output-dir", folder, tour],
    {
      encoding: "utf8",
      env: { ...process.env, JUPYTER_PATH: folder },
    },
  );
  expect(result.status, result.stderr).toBe(0);
  const outputs = (path) =>
    JSON.parse(readFileSync(path, "utf8"))
      .cells.flatMap((cell) => cell.outputs ?? [])
      .map(({ data }) => data);
  expect(outputs(join(folder, "00-tour.ipynb"))).toEqual(outputs(tour));
});
