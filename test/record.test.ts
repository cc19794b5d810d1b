// The record stands in for runs only while it is right, and no experiment damages it.
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { readResults, resultsCsv } from "../src/files/results.js";
import { findings, lineFigure, loadRuns, save, show, sweep } from "../src/index.js";
import { findFrom } from "../src/papers/findings.js";
import { claims } from "../src/papers/verdicts.js";
import { manifestPath, writeResults } from "../src/study/manifest.js";
import { runPlan } from "../src/study/run.js";
import { planStudy } from "../src/study/study.js";
import { coopcache, copyOfBuild, notebookOf, root, SLOW, scratch } from "./support/command.js";

const TABLE = "data/thesis-4-cache-size.csv";
const textOf = (...path) => readFileSync(join(...path), "utf8");
const edit = (path, from, to) => {
  expect(textOf(path).replace(from, to)).not.toBe(textOf(path));
  writeFileSync(path, textOf(path).replace(from, to));
};

/** A project with chapter 4's part of the record. */
function withRecord(folder = scratch()) {
  for (const name of ["data/record.json", TABLE, manifestPath(TABLE), "figures/thesis-4.1.svg"])
    cpSync(join(root, name), join(folder, name));
  return folder;
}

describe("a sweep", () => {
  const scenario = { nodes: 4, duration: 100, range: 600 };
  const study = { scenario, vary: { scheme: ["hb", "nc"], cacheSize: [1, 5] }, seeds: 4 };

  async function run(wanted, options = {}) {
    const said = [];
    const outcome = await runPlan(planStudy(wanted), {
      store: false,
      workers: 1,
      onWarning: (text) => said.push(text),
      onRecord: (text) => said.push(text),
      ...options,
    });
    return { ...outcome, said };
  }

  async function recordOf(change = (rows) => rows) {
    const path = join(scratch(), "small.csv");
    writeResults(path, change((await run(study)).rows), planStudy(study));
    return [path];
  }

  test("computes one seed of each setting, reads the others, and stores only what it computed", async () => {
    const [record, store] = [await recordOf(), scratch()];
    const first = await run(study, { record, store });
    expect(first).toMatchObject({
      computed: 4,
      read: 12,
      said: [expect.stringMatching(/spot check/)],
    });
    expect(await run(study, { record, store })).toMatchObject({ computed: 0, stored: 4, read: 12 });
    expect(await run(study, { store })).toMatchObject({ computed: 12, stored: 4 });
    const fresh = await run(study, { record, store, fresh: true });
    expect(fresh).toMatchObject({ computed: 16, read: 0, said: [] });
    expect(resultsCsv(first.rows)).toBe(resultsCsv(fresh.rows));
  });

  test("gives the rows that it would compute, whichever of them the record holds", async () => {
    const record = await recordOf();
    const some = (...values) => fc.shuffledSubarray(values, { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(some(1, 2, 5), some(1, 2, 3, 4, 5), async (cacheSize, seeds) => {
        const other = { scenario: { ...scenario, scheme: "nc" }, vary: { cacheSize }, seeds };
        const { rows, read } = await run(other, { record });
        const [sizes, held] = [
          cacheSize.filter((size) => size !== 2),
          seeds.filter((seed) => seed < 5),
        ];
        expect(read).toBe(sizes.length * Math.max(0, held.length - 1));
        expect(resultsCsv(rows)).toBe(resultsCsv((await run(other)).rows));
      }),
      { numRuns: 8 },
    );
  });

  test("computes every run if one setting differs in its last bit, and says which", async () => {
    const nudged = (row) => ({ ...row, energy: row.energy * (1 + Number.EPSILON) });
    const record = await recordOf((rows) => rows.map((row, at) => (at >= 12 ? nudged(row) : row)));
    const { rows, ...outcome } = await run(study, { record });
    expect(outcome).toMatchObject({ computed: 16, read: 0 });
    expect(outcome.said).toEqual([
      expect.stringMatching(/not used.*"nc","cacheSize":5.* gives energy/),
    ]);
    expect(rows).toEqual((await run(study)).rows);
  });

  test.each([
    ["a table that was edited", ".csv", /\n(hb,1,4,)\d+/, "\n$1999", /small.csv has been edited/],
    ["a manifest with other seeds", ".manifest.json", /\n {4}4\n/, "5", /lists other runs/],
    ["a manifest that is cut short", ".manifest.json", /"seeds".*/s, "", /cannot be used/],
  ])("does not use %s", async (_, ending, from, to, reason) => {
    const record = await recordOf();
    edit(record[0].replace(".csv", ending), from, to);
    expect(await run(study, { record })).toMatchObject({
      computed: 16,
      said: [expect.stringMatching(reason)],
    });
  });

  test("uses a record that git checked out with Windows' line endings", async () => {
    const record = await recordOf();
    edit(record[0], /\n/g, "\r\n");
    expect((await run(study, { record })).read).toBe(12);
  });
});

test("after a change to a policy, the record is refused", SLOW, () => {
  const cwd = withRecord(copyOfBuild());
  const study = {
    scenario: {
      scheme: "hb",
      range: 100,
      width: 400,
      height: 400,
      reading: "small-caches",
      cacheSize: "10%",
    },
    vary: { replacement: ["lru", "e-lru"] },
    seeds: 3,
  };
  writeFileSync(join(cwd, "study.json"), JSON.stringify(study));
  const sweepTo = (out) =>
    coopcache(["sweep", "study.json", "--out", out, "--json"], {
      cwd,
      bin: join(cwd, "bin/coopcache.js"),
    });
  expect(sweepTo("before.csv").json).toMatchObject({ computed: 2, read: 4 });
  expect(sweepTo(TABLE).stderr).toMatch(/part of the record/);
  edit(join(cwd, "dist/catalogue/policies/e-lru.js"), /rank\((.*)\) \{/, "rank($1) { return 0;");
  const after = sweepTo("after.csv");
  expect(after.json).toMatchObject({ computed: 6, read: 0 });
  expect(after.stderr).toMatch(/record is not used.*spot check: the run \{"replacement":"e-lru"/);
  expect(textOf(cwd, "after.csv")).not.toBe(textOf(cwd, "before.csv"));
});

test("only its own notebook rewrites the record, and --seeds says so", SLOW, () => {
  const saving = notebookOf(
    'import { save, seedCount, sweep } from "coopcache";',
    'await save(await sweep({ scenario: { nodes: 2, duration: 9 }, seeds: seedCount(3), warnings: false }), "thesis-4-cache-size");',
  );
  const cwd = withRecord(scratch({ "copy.ipynb": saving, "04-replacement-e-lru.ipynb": saving }));
  expect(coopcache(["reproduce", "copy.ipynb"], { cwd }).stderr).toMatch(/copy: This is a trial/);
  expect(textOf(cwd, TABLE)).toBe(textOf(root, TABLE));
  expect(readResults(join(cwd, "trials", TABLE))).toHaveLength(3);
  const { stdout, stderr } = coopcache(
    ["reproduce", "04-replacement-e-lru.ipynb", "--seeds", "2", "--fresh"],
    { cwd },
  );
  expect(stderr).toMatch(
    /--seeds replaces the record.*To get it back[\s\S]*The record has changed: data/,
  );
  expect(stdout).toMatch(/Computed 2 runs, and read 0 from the record.\n$/);
  expect(readResults(join(cwd, TABLE))).toHaveLength(2);
});

describe("a save under one of the record's names", () => {
  afterEach(() => {
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  });

  test("is a trial if it differs, which this process then reads, until it saves the same again", async () => {
    const project = withRecord();
    vi.stubEnv("COOPCACHE_OUT", project);
    let said = "";
    for (const stream of [process.stdout, process.stderr])
      vi.spyOn(stream, "write").mockImplementation((text) => {
        said += text;
        return true;
      });
    const remarked = async () => {
      said = "";
      await show("Plain.", { remark: "Remarked." });
      return said;
    };
    const published = loadRuns("thesis-4-cache-size");
    const runs = await sweep({
      scenario: { nodes: 5, duration: 100, range: 600 },
      vary: { replacement: ["lru", "e-lru"], cacheSize: [1, 2] },
      seeds: 2,
    });
    await save(runs, "thesis-4-cache-size");
    await save(
      lineFigure(runs, { x: "cacheSize", y: "hitRatio", by: "replacement" }),
      "thesis-4.1",
    );
    expect(said.match(/This is a trial/g)).toHaveLength(1);
    for (const name of [TABLE, manifestPath(TABLE), "figures/thesis-4.1.svg"]) {
      expect(textOf(project, name)).toBe(textOf(root, name));
      expect(textOf(project, "trials", name)).not.toBe(textOf(root, name));
    }
    expect(existsSync(join(project, "figures/thesis-4.1.png"))).toBe(false);
    expect(loadRuns("thesis-4-cache-size").shape[0]).toBe(8);
    expect(findings("thesis-4")[0].sentence).not.toMatch(/small caches/);
    expect(said.match(/reads your trial/g)).toHaveLength(2);
    expect(await remarked()).toBe("Plain.\n");

    await save(published, "thesis-4-cache-size");
    expect(loadRuns("thesis-4-cache-size").shape).toEqual(published.shape);
    expect(await remarked()).toBe("Plain.\n\nRemarked.\n");
  });

  test("replaces the file, as any other name does, in a project of the user's own", async () => {
    const project = scratch({ "data/all-schemes.csv": "earlier" });
    vi.stubEnv("COOPCACHE_OUT", project);
    await save([{ seed: 1 }], "all-schemes");
    expect(textOf(project, "data/all-schemes.csv")).toBe("seed\n1\n");
  });
});

test("a trial that lacks some of the published settings still gets whole sentences", () => {
  const tables = new Map();
  const read = (name) =>
    tables.get(name) ?? tables.set(name, readResults(join(root, "data", `${name}.csv`))).get(name);
  // Each setting's column loses some of its values, and there are fewer seeds.
  const thinned = (rows, masks, seeds) => {
    const columns = Object.keys(rows[0]);
    const kept = columns.slice(0, columns.indexOf("seed")).map((column, at) => {
      const values = [...new Set(rows.map((row) => row[column]))];
      const some = values.filter((_, place) => (masks[at] >> place) & 1);
      return (row) => some.length === 0 || some.includes(row[column]);
    });
    return rows.filter((row) => row.seed <= seeds && kept.every((keeps) => keeps(row)));
  };
  const masks = fc.array(fc.nat(127), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(
      fc.constantFrom(...claims.map(({ id }) => id)),
      masks,
      fc.integer({ min: 1, max: 3 }),
      (id, ...cut) => {
        for (const { sentence } of findFrom((name) => thinned(read(name), ...cut), id))
          expect(sentence).not.toMatch(/undefined|NaN|null|Infinity| {2}|: [.;]| [.,]/);
      },
    ),
  );
});
