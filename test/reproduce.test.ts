import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { chooseNotebooks } from "../src/notebook/reproduce.js";
import { inOrder } from "../src/notebook/schedule.js";
import { coopcache, notebookOf, root, scratch } from "./support/command.js";

function project(...cells) {
  const cwd = scratch({
    "notebooks/01-mine.ipynb": notebookOf(...cells),
    "data/runs.csv": "earlier",
  });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules", "coopcache"), "junction");
  return { cwd, read: (name) => readFileSync(join(cwd, name), "utf8") };
}

test("a notebook runs in the real kernel to the same files twice, and --out leaves the project alone", () => {
  const { cwd, read } = project(
    'import { lineFigure, publish, save, seedCount, sweep } from "coopcache";\nconst scenario = { nodes: 5, duration: 50 };',
    "const runs = await sweep({ scenario, vary: { range: [600, 900] }, seeds: seedCount(9) });",
    'await save(runs, "runs");\nawait publish("range", lineFigure(runs, { x: "range", y: "hitRatio" }));',
    "for (let i = 0; i < 3000; i++) console.log(i);",
  );
  const source = read("notebooks/01-mine.ipynb");
  expect(coopcache(["reproduce", "--seeds", "2", "--out", "out"], { cwd }).status).toBe(0);
  expect([read("notebooks/01-mine.ipynb"), read("data/runs.csv")]).toEqual([source, "earlier"]);

  const { cells } = JSON.parse(read("out/notebooks/01-mine.ipynb"));
  expect(cells[1].outputs).toMatchObject([
    { data: { "text/plain": [expect.stringMatching(/ 4\/4 runs$/)] } },
  ]);
  expect(Object.keys(cells[2].outputs[0].data)).toEqual([
    "application/vnd.plotly.v1+json",
    "image/png",
    "image/svg+xml",
    "text/plain",
  ]);
  expect(cells[3].outputs[0].text).toHaveLength(3000);

  expect(coopcache(["reproduce", "mine", "--seeds", "2", "--fresh"], { cwd }).status).toBe(0);
  for (const name of [
    "notebooks/01-mine.ipynb",
    "data/runs.csv",
    "data/runs.manifest.json",
    "figures/range.svg",
    "figures/range.pdf",
    "figures/range.png",
  ]) {
    expect(read(name)).toBe(read(`out/${name}`));
  }
});

test.each([
  ["a throw", 'throw new Error("boom");', /boom/],
  ["a type error", 'const n: number = "one";', /not assignable/],
  ["an unawaited rejection", 'void Promise.reject(new Error("late"));', /late/],
  ["a dead kernel", "process.exit(3);", /kernel died \(exit code 3\)/],
])("%s stops it, names the cell, and leaves the files whole", (_, code, message) => {
  const { cwd, read } = project(
    'import { save } from "coopcache";\nawait save([{ seed: 1 }], "runs");\nawait save([{ seed: 1 }], "new");',
    code,
  );
  const source = read("notebooks/01-mine.ipynb");
  const { status, stderr } = coopcache(["reproduce"], { cwd });
  expect(status).toBe(1);
  expect(stderr).toMatch(/01-mine.ipynb, cell 2/);
  expect(stderr).toMatch(message);
  expect([
    read("notebooks/01-mine.ipynb"),
    read("data/runs.csv"),
    existsSync(join(cwd, "data/new.csv")),
  ]).toEqual([source, "earlier", false]);
});

test("a notebook that is edited while it runs is not overwritten", () => {
  const { cwd, read } = project('require("node:fs").appendFileSync("01-mine.ipynb", " ");');
  const source = read("notebooks/01-mine.ipynb");
  expect(coopcache(["reproduce"], { cwd }).stderr).toMatch(/was edited while it ran/);
  expect(read("notebooks/01-mine.ipynb")).toBe(`${source} `);
});

test("by default the thesis's notebooks are chosen, with --all every one, and the summary is last", () => {
  const numbers = (...choice) =>
    chooseNotebooks(...choice).map((path) => basename(path).slice(0, 2));
  const thesis = ["00", "04", "05", "06", "06", "07", "08"];
  expect(numbers([], false)).toEqual([...thesis, "90", "91", "99"]);
  expect(numbers([], true)).toEqual([
    ...thesis,
    "10",
    "11",
    "12",
    "13",
    "20",
    "30",
    "90",
    "91",
    "99",
  ]);
  expect(numbers(["summary", "lim"], false)).toEqual(["12", "99"]);
});

test("only independent notebooks overlap, two at a time, and a failure starts no more", async () => {
  const events = [];
  const run = async (name) => {
    events.push(`+${name}`);
    await sleep(1);
    events.push(`-${name}`);
    if (name === "D") throw new Error(name);
  };
  await expect(inOrder([..."abcDE"], (name) => name >= "a", run)).rejects.toThrow("D");
  expect(events.join(" ")).toBe("+a +b -a +c -b -c +D -D");
});
