// What can be tried of Windows elsewhere: its shells, its paths, its line endings and its locks.
import fs, { existsSync, readFileSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join, win32 } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { linkPackage } from "../src/cli/init.js";
import { readAssignment } from "../src/course/assignment.js";
import { gradeNotebook } from "../src/course/grade.js";
import { Layout } from "../src/course/layout.js";
import { OwnedFolder } from "../src/files/owned-folder.js";
import { globOf } from "../src/files/patterns.js";
import { kernelSpecPath, writeKernelSpec } from "../src/jupyter/kernelspec.js";
import { coopcache, notebookOf, SLOW, scratch, scratchFile } from "./support/command.js";
import { cellOf, notebookWith } from "./support/course.js";

const assignment = notebookWith([
  cellOf({ solution: true }, "answer", "const one = 1;"),
  cellOf({ grade: true, locked: true, points: 2 }, "test", 'if (one !== 1) throw new Error("no");'),
]);
const toCrlf = (path) => writeFileSync(path, readFileSync(path, "utf8").replaceAll("\n", "\r\n"));

test(
  "a pattern that no shell has expanded is, and Excel is told that the names are UTF-8",
  SLOW,
  () => {
    const cwd = scratch({
      "source.ipynb": assignment,
      "in (2)/Zoë.ipynb": assignment,
      "in (2)/李.ipynb": assignment,
    });
    const grade = (pattern) =>
      coopcache(["grade", pattern, "--source", "source.ipynb", "--out", "out", "--json"], { cwd });
    expect(grade("nowhere/*.ipynb")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/No file matches/),
    });
    for (const pattern of ["in (2)/*.ipynb", join(cwd, "in*", "*.ipynb")])
      expect(grade(pattern).json).toMatchObject([
        { student: "Zoë", points: 2 },
        { student: "李", points: 2 },
      ]);
    expect(readFileSync(join(cwd, "out/gradebook.csv"), "utf8")).toMatch(/^\uFEFFstudent,/);
    expect(
      coopcache(["release", "s*.ipynb", "--out", "handouts", "--json"], { cwd }).json.notebooks,
    ).toHaveLength(1);
  },
);

test("backslashes and drives", () => {
  expect(globOf("..\\class (A)\\*.ipynb", "win32")).toBe("../class \\(A\\)/*.ipynb");
  const files = ["C:\\ana\\a.ipynb", "D:\\in\\bo\\a.ipynb"].map((path) => ({
    parts: path.split(win32.sep),
  }));
  const layout = new Layout(files, {
    teachers: [["C:", "a.ipynb"]],
    known: new Set(),
    enrolled: new Set(),
  });
  expect(files.map((file) => layout.namingOf(file).name)).toEqual(["ana", "bo"]);
});

test("init leaves a command that cmd and PowerShell can run, and the kernel is interrupted by a message", async () => {
  const folder = scratch();
  await linkPackage(folder, "win32");
  expect(readFileSync(join(folder, "node_modules/.bin/coopcache.cmd"), "utf8")).toContain(
    "..\\coopcache\\bin\\coopcache.js",
  );
  for (const name of ["coopcache", "coopcache.ps1"])
    expect(existsSync(join(folder, "node_modules/.bin", name))).toBe(true);
  writeKernelSpec(folder, "win32");
  expect(JSON.parse(readFileSync(kernelSpecPath(folder), "utf8")).interrupt_mode).toBe("message");
});

test("a folder that is still busy at the clean-up costs no marks", async () => {
  const path = scratchFile(assignment);
  vi.stubEnv("TMPDIR", scratch());
  const busy = vi.spyOn(fs, "rmSync").mockImplementation(() => {
    throw Object.assign(new Error("resource busy or locked"), { code: "EBUSY" });
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    busy.mockRestore();
    syncBuiltinESMExports();
    vi.unstubAllEnvs();
  });
  const grade = await gradeNotebook(
    { path, read: () => readAssignment(path).notebook },
    readAssignment(path),
    { seconds: 60, megabytes: 1500 },
    1,
  );
  expect(busy).toHaveBeenCalled();
  expect(grade).toMatchObject({ points: 2, notes: [] });
});

test(
  "a checkout's CRLF is no edit of a table, a trace or a plug-in, but a changed digit is",
  SLOW,
  () => {
    const study = {
      scenario: { mobilityTrace: "moves.txt", replacement: "mine", duration: 9 },
      plugins: ["mine.js"],
      seeds: 1,
    };
    const cwd = scratch({
      "study.json": JSON.stringify(study),
      "moves.txt": "0 0 0\n0 90 90\n",
      "mine.js": 'require("coopcache")\n.defineReplacement({ name: "mine", rank: () => 0 });\n',
    });
    const sweep = (file) => coopcache(["sweep", file, "--out", "a.csv"], { cwd });
    sweep("study.json");
    for (const name of ["a.csv", "a.manifest.json", "moves.txt", "mine.js"])
      toCrlf(join(cwd, name));
    expect(sweep("a.manifest.json")).toMatchObject({
      status: 0,
      stderr: expect.not.stringMatching(/changed/),
    });
    writeFileSync(
      join(cwd, "a.csv"),
      readFileSync(join(cwd, "a.csv"), "utf8").replace("\n1,", "\r\n2,"),
    );
    expect(sweep("study.json").status).toBe(2);

    new OwnedFolder(cwd).write(new Map([["book.csv", "a\nb\n"]]));
    toCrlf(join(cwd, "book.csv"));
    new OwnedFolder(cwd).write(new Map([["book.csv", "c\n"]]));
    expect(readFileSync(join(cwd, "book.csv"), "utf8")).toBe("c\n");
  },
);

test("the flags that npm keeps, when PowerShell drops the --, still count", SLOW, () => {
  const cwd = scratch({ "notebooks/10-paper.ipynb": notebookOf("process.env.COOPCACHE_SEEDS") });
  const start = (flags) =>
    coopcache(["reproduce", "--json"], {
      cwd,
      env: { ...process.env, npm_lifecycle_event: "start", ...flags },
    });
  const [written] = start({ npm_config_all: "true", npm_config_seeds: "3" }).json.notebooks;
  expect(JSON.parse(readFileSync(written, "utf8")).cells[0].outputs[0].data["text/plain"]).toEqual([
    "3",
  ]);
  expect(start({ npm_config_seeds: "true" })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--seeds=VALUE/),
  });
});
