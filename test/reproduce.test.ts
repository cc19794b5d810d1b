import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { JobProgress } from "../src/jupyter/job-progress.js";
import { chooseNotebooks } from "../src/jupyter/reproduce.js";
import { inOrder } from "../src/jupyter/schedule.js";
import { coopcache, notebookOf, root, SLOW, scratch } from "./support/command.js";

function project(...cells) {
  const cwd = scratch({
    "notebooks/01-mine.ipynb": notebookOf(...cells),
    "data/runs.csv": "earlier",
  });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules", "coopcache"), "junction");
  return { cwd, read: (name) => readFileSync(join(cwd, name), "utf8") };
}

test(
  "a notebook runs in the real kernel to the same files twice, and --out leaves the project alone",
  SLOW,
  () => {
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
  },
);

test.each([
  ["a throw", 'throw new Error("boom");', /boom/],
  ["a type error", 'const n: number = "one";', /not assignable/],
  ["an unawaited rejection", 'void Promise.reject(new Error("late"));', /late/],
  ["a dead kernel", "process.exit(3);", /kernel died \(exit code 3\)/],
])("%s stops it, names the cell, and leaves the files whole", SLOW, (_, code, message) => {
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

test("a notebook that is marked as checked is checked again once its code changes", SLOW, () => {
  const { cwd, read } = project("const n: number = 1;");
  const path = join(cwd, "notebooks/01-mine.ipynb");
  const mark = { coopcache: { checked: "" } };
  writeFileSync(
    path,
    JSON.stringify({ ...JSON.parse(read("notebooks/01-mine.ipynb")), metadata: mark }),
  );
  expect(coopcache(["reproduce", path, "--out", "out"], { cwd }).status).toBe(0);
  const marked = read("out/notebooks/01-mine.ipynb");
  expect(marked).toMatch(/"checked": "\w{16}"/);
  writeFileSync(path, marked.replace("n: number", "n: string"));
  expect(coopcache(["reproduce"], { cwd }).stderr).toMatch(/not assignable/);
});

test("a notebook that is edited while it runs is not overwritten", SLOW, () => {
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
    "21",
    "22",
    "30",
    "31",
    "80",
    "90",
    "91",
    "99",
  ]);
  expect(numbers(["summary", "lim"], false)).toEqual(["12", "99"]);
});

test("the job's progress follows its notebooks' saved runs, and its time left the recent pace", () => {
  const sweepOf = (runs) => ({
    cell_type: "code",
    outputs: [{ data: { "text/plain": [`████ ${runs}/${runs} runs`] } }],
  });
  const job = new JobProgress([
    { cells: [sweepOf(1e6)] },
    { cells: [sweepOf(1e6)], metadata: { coopcache: { secondsPerRun: 0.3 } } },
  ]);
  // The first notebook, a quarter of the work, is all in the store.
  job.reach(0);
  expect([job.share, job.secondsLeft(1)]).toEqual([expect.closeTo(0.25, 3), null]);
  job.reach(1, 0, { done: 2e5, total: 1e6 });
  expect(job.secondsLeft(101)).toBeCloseTo(400, 0);
  job.reach(1);
  expect(job.share).toBe(1);
});

test(
  "a rerun shows one bar for the job, and ends with the findings and the site's path",
  SLOW,
  () => {
    const cwd = scratch({
      "notebooks/04-replacement-e-lru.ipynb": notebookOf("1"),
      "notebooks/05-mine.ipynb": notebookOf("2"),
    });
    const { stdout, stderr } = coopcache(["reproduce"], { cwd });
    const shares = [...stderr.matchAll(/[█░]{24} (\d+)%/g)].map(([, share]) => Number(share));
    expect([shares[0], shares.includes(50), shares]).toEqual([
      0,
      true,
      shares.toSorted((a, b) => a - b),
    ]);
    expect(stdout).toMatch(
      /Findings\n {2}Chapter 4.*\n {4}Of 5 claims.*\n.*\n\nThe site is at file:.*index.html\n$/,
    );
  },
);

test("npm start first says where the committed results are", SLOW, () => {
  const { prestart } = JSON.parse(readFileSync(join(root, "package.json"), "utf8")).scripts;
  const { stderr } = spawnSync(prestart.split("&&")[0], {
    cwd: root,
    shell: true,
    encoding: "utf8",
  });
  const paths = [...stderr.matchAll(/ {2}(\/.*)/g)].map(([, path]) => path);
  expect(paths.map(existsSync)).toEqual([true, true, true]);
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
