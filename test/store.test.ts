import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join, posix } from "node:path";
import { expect, test, vi } from "vitest";
import { defineReplacement, sweep } from "../src/index.js";
import { describeStore } from "../src/study/store.js";
import { bin, coopcache, copyOfBuild, SLOW, scratch } from "./support/command.js";

const scenario = { nodes: 10, width: 500, height: 500, cacheSize: 3, duration: 100 };

function project(study, files = {}) {
  const cwd = scratch({ "study.json": JSON.stringify({ scenario, ...study }), ...files });
  const store = join(cwd, "store");
  const args = (out, ...more) => [
    "sweep",
    "study.json",
    "--out",
    out,
    "--store",
    "store",
    "--json",
    ...more,
  ];
  return {
    cwd,
    store,
    args,
    run: (out, ...more) => coopcache(args(out, ...more), { cwd }),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
    write: (name, text) => writeFileSync(join(cwd, name), text),
    stored: () => describeStore(store)[0]?.runs ?? 0,
  };
}

test("a sweep computes only what is missing, and --fresh all of it", SLOW, () => {
  const { run, read, write } = project({ vary: { scheme: ["hb", "nc"] }, seeds: 2 });
  expect([
    run("a.csv").json.computed,
    run("b.csv").json.computed,
    run("c.csv", "--fresh").json.computed,
  ]).toEqual([4, 0, 4]);
  expect([read("b.csv"), read("c.csv")]).toEqual([read("a.csv"), read("a.csv")]);
  write(
    "study.json",
    JSON.stringify({
      scenario: { range: 250, ...scenario },
      vary: { scheme: ["nc", "hb", "vc"] },
      seeds: 3,
    }),
  );
  expect(run("d.csv").json).toMatchObject({ runs: 9, computed: 5 });
});

test("an edit to a trace or a plug-in recomputes just the runs that use it", SLOW, () => {
  const policy = (sign) =>
    `require("coopcache").defineReplacement({ name: "mine", rank: (entry) => ${sign}entry.serial });`;
  const { run, write } = project(
    {
      scenario: { duration: 50, mobilityTrace: "moves.txt" },
      plugins: ["mine.js"],
      vary: { replacement: ["lru", "mine"] },
      seeds: 2,
    },
    { "moves.txt": "0 0 0\n0 90 90", "mine.js": policy("+") },
  );
  expect(run("a.csv").json.computed).toBe(4);
  write("mine.js", policy("-"));
  expect(run("a.csv").json.computed).toBe(2);
  write("moves.txt", "0 0 0\n0 80 90");
  expect(run("a.csv").json.computed).toBe(4);
});

test(
  "a change to the model's code serves no old result, and pruning removes those alone",
  SLOW,
  () => {
    const { cwd, run, args, store } = project({ seeds: 2 });
    const copy = copyOfBuild();
    const runCopy = () =>
      JSON.parse(
        spawnSync(process.execPath, [join(copy, "bin/coopcache.js"), ...args("b.csv")], {
          cwd,
          encoding: "utf8",
        }).stdout,
      ).computed;
    run("a.csv");
    expect(runCopy()).toBe(0);
    appendFileSync(join(copy, "dist/catalogue/schemes/hb.js"), "\n// changed");
    expect(runCopy()).toBe(2);

    mkdirSync(join(store, "my-notes"));
    const shelves = (...flags) => coopcache(["store", "--store", store, "--json", ...flags]).json;
    expect(shelves()).toHaveLength(2);
    expect(shelves("--prune")).toMatchObject([{ current: true, runs: 2 }]);
    expect([shelves("--clear"), readdirSync(store)]).toEqual([[], ["my-notes"]]);
  },
);

test("every folder whose code a run loads is in the model's checksum", SLOW, () => {
  const copy = copyOfBuild();
  const files = new Set([
    "simulation/simulate.js",
    "catalogue/index.js",
    "files/traces/reader.js",
    "files/plugin-file.js",
  ]);
  for (const file of files) {
    const imports = readFileSync(join(copy, "dist", file), "utf8").matchAll(
      /(?:from|import) "(\.[^"]+)"/g,
    );
    for (const [, id] of imports) files.add(posix.join(posix.dirname(file), id));
  }
  const oneOfEachFolder = new Map([...files].map((file) => [posix.dirname(file), file]));
  expect(oneOfEachFolder.size).toBeGreaterThan(10);
  const version = () =>
    spawnSync(process.execPath, ["-p", 'require("./dist/study/job.js").modelVersion()'], {
      cwd: copy,
      encoding: "utf8",
    }).stdout;
  const versions = [version()];
  for (const file of oneOfEachFolder.values()) {
    appendFileSync(join(copy, "dist", file), "\n// changed");
    versions.push(version());
  }
  expect(new Set(versions).size).toBe(versions.length);
});

test("a cell's plug-in is not stored, but the baseline beside it is", async () => {
  const store = scratch();
  const replacement = ["lru", defineReplacement({ name: "in-a-cell", rank: () => 0 })];
  await sweep({
    scenario,
    vary: { replacement },
    seeds: 2,
    store,
    progress: false,
    warnings: false,
  });
  expect(describeStore(store)).toMatchObject([{ runs: 2 }]);
});

test("a torn or altered line costs only its own run", SLOW, () => {
  const { run, read, store } = project({ seeds: 4 });
  run("a.csv");
  const log = join(
    store,
    readdirSync(store, { recursive: true }).find((name) => name.endsWith(".log")),
  );
  writeFileSync(log, readFileSync(log, "utf8").replace('"requests":', '"requests":9'));
  truncateSync(log, readFileSync(log).length - 20);
  expect(run("b.csv").json.computed).toBe(2);
  expect(read("b.csv")).toBe(read("a.csv"));
});

test("a store that cannot be written costs a warning, not the results", SLOW, () => {
  const { run, read } = project({ seeds: 2 }, { store: "a file, not a folder" });
  expect(run("a.csv")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/cannot be stored/),
  });
  expect(read("a.csv").trim().split("\n")).toHaveLength(3);
});

test.skipIf(process.platform === "win32")(
  "when space runs out in mid-line, the runs before it are kept",
  SLOW,
  () => {
    const { cwd, args, run, stored, read } = project({ seeds: 20 });
    // A limit on a file's size cuts a write short just as a full disk does.
    const limited = ["-c", 'trap "" XFSZ; ulimit -f 8; exec "$@"', "bash", process.execPath, bin];
    expect(
      spawnSync("bash", [...limited, ...args("a.csv")], { cwd, encoding: "utf8" }).stderr,
    ).toMatch(/cannot be stored/);
    const kept = stored();
    expect(kept).toBeGreaterThan(5);
    expect(kept).toBeLessThan(20);
    expect(run("b.csv").json.computed).toBe(20 - kept);
    run("c.csv", "--fresh");
    expect(read("b.csv")).toBe(read("c.csv"));
  },
);

test(
  "after SIGKILL, two sweeps sharing the store give the same file, and recompute no finished run",
  SLOW,
  async () => {
    const { cwd, args, run, read, stored } = project({
      scenario: { cacheSize: 10, duration: 1200 },
      seeds: 60,
    });
    const start = (out) => spawn(process.execPath, [bin, ...args(out, "--workers", "1")], { cwd });
    const victim = start("a.csv");
    await vi.waitUntil(() => stored() >= 5, { timeout: 60_000, interval: 5 });
    victim.kill("SIGKILL");
    await once(victim, "close");
    const finished = stored();
    expect([finished < 60, existsSync(join(cwd, "a.csv"))]).toEqual([true, false]);

    const counts = await Promise.all(
      ["a.csv", "b.csv"].map(
        async (out) => JSON.parse((await start(out).stdout.toArray()).join("")).computed,
      ),
    );
    for (const computed of counts) expect(computed).toBeLessThanOrEqual(60 - finished);
    expect(run("c.csv").json.computed).toBe(0);
    run("d.csv", "--fresh");
    for (const name of ["a.csv", "b.csv", "c.csv"]) expect(read(name)).toBe(read("d.csv"));
  },
);

test(
  "a run that throws and one that never ends are reported, and the others are kept",
  SLOW,
  () => {
    const plugin = `require("coopcache").defineScheme({ name: "odd", parameters: { fault: "" }, search: (node, { fault }) => (query) => {
    if (fault === "throws") throw new Error("oops");
    while (fault === "hangs");
    node.askServer(query);
  } });`;
    const { run, stored } = project(
      {
        plugins: ["odd.js"],
        vary: { scheme: ["odd"], fault: ["throws", "a", "hangs", "b"] },
        seeds: 1,
      },
      { "odd.js": plugin },
    );
    const { status, stderr } = run("a.csv", "--timeout", "8");
    expect([status, stored()]).toEqual([1, 2]);
    expect(stderr).toMatch(
      /2 of 4 runs failed[\s\S]*"throws".*oops[\s\S]*"hangs".*had not ended after 8 s/,
    );
  },
);
