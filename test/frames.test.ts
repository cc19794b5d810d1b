// danfo's frames and Series, as we mend them. Statistics of `runs` are those that pandas gives.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { toRows } from "../src/analysis/table.js";
import { resultsCsv } from "../src/files/results.js";
import { InputError, inWords, means, sweep } from "../src/index.js";
import { richFormOn, showOn } from "../src/project/screen.js";
import { loadDanfo, toFrame } from "../src/study/frame.js";
import { root, SLOW, scratch } from "./support/command.js";

const danfo = loadDanfo();
const frameOf = (columns, ...values) => new danfo.DataFrame(values, { columns });
const runs = () =>
  frameOf(
    ["scheme", "seed", "hit", "delay", "life"],
    ["e-lru", 1, 0.1, 2, null],
    ["e-lru", 2, 0.4, null, null],
    ["e-lru", 3, 0.7, 6, null],
    ["simple", 1, 0.2, null, null],
    ["simple", 2, 0.3, null, null],
  );
const numbers = () => runs().loc({ columns: ["hit", "delay"] });
const near = (value) => {
  if (Array.isArray(value)) return value.map(near);
  return typeof value === "number" ? expect.closeTo(value, 12) : value;
};
const saved = (table) => resultsCsv(toRows(table));
const heading = (table) => saved(table).split("\n")[0];
const wordsOf = (bundle) =>
  bundle["text/plain"]
    .split("\n")
    .filter((line) => /\w/.test(line))
    .map((line) => line.trim().split(/\s+/).join(" "));
async function shown(value) {
  const bundles = [];
  await showOn({ display: (bundle) => bundles.push(bundle) }, value);
  return wordsOf(bundles[0]);
}
function inNode(code, cwd = root) {
  const { stdout, stderr } = spawnSync(process.execPath, ["-e", code], { cwd, encoding: "utf8" });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

describe("statistics", () => {
  test("describe skips missing values", () => {
    const expected = [
      [5, 5, 2, 0],
      [1.8, 0.34, 4, null],
      [0.83666002653408, 0.23021728866443, 2.82842712474619, null],
      [1, 0.1, 2, null],
      [2, 0.3, 4, null],
      [3, 0.7, 6, null],
      [0.7, 0.053, 8, null],
    ];
    expect(runs().describe().values).toEqual(near(expected));
    for (const [at, name] of ["seed", "hit", "delay", "life"].entries())
      expect(runs().column(name).describe().values).toEqual(near(expected.map((row) => row[at])));
  });

  test("a sweep describes itself, and has no remote delay where nothing is remote", async () => {
    const frame = await sweep({
      scenario: { scheme: "simple", duration: 200 },
      seeds: 2,
      workers: 1,
      progress: false,
      warnings: false,
    });
    expect(toRows(frame.describe())[0]).toMatchObject({ hitRatio: 2, lifetime: 0 });
    expect(frame.groupby(["seed"]).col(["meanRemoteDelay"]).mean().values).toEqual([
      [1, null],
      [2, null],
    ]);
  });

  test("a summary of too few values is missing", () => {
    const frame = runs().loc({ columns: ["life", "delay"] });
    expect(frame.median({ axis: 0 }).values).toEqual([null, 4]);
    expect(frame.head(1).std({ axis: 0 }).values).toEqual([null, null]);
    expect(frame.column("life").mean()).toBeNaN();
    expect(frame.column("delay").argMin()).toBe(0);
    expect(new danfo.Series([1, Infinity, 2]).mean()).toBe(Infinity);
  });

  test("valueCounts keeps each value as its label", () => {
    const counts = (values) => saved(new danfo.Series(values).valueCounts());
    expect(counts([1.5, 1.25, null, 1.5, 0])).toBe("value,count\n0,1\n1.25,1\n1.5,2\n");
    expect(counts(["5%", "25%", "5%"])).toBe("value,count\n5%,2\n25%,1\n");
  });

  test("a column's type comes from all of its rows", () => {
    const frame = toFrame([...Array(600).fill(10), "20%"].map((size) => ({ size, tiny: 1e-7 })));
    expect(frame.dtypes).toEqual(["string", "float32"]);
    expect(frame.describe().columns).toEqual(["tiny"]);
  });
});

describe("groups", () => {
  test("skip missing values", () => {
    const groups = runs().groupby(["scheme"]);
    const delay = ["mean", "count", "sum", "std", "var", "min", "max", "median"];
    expect(groups.agg({ delay }).values).toEqual(
      near([
        ["e-lru", 4, 2, 8, 2.82842712474619, 8, 2, 6, 4],
        ["simple", null, 0, 0, null, null, null, null, null],
      ]),
    );
    const sums = groups.col(["delay"]).cumSum().column("delay_cumsum");
    expect(sums.values).toEqual([2, null, 8, null, null]);
  });

  test("stay apart when their keys hold hyphens", () => {
    const frame = frameOf(["a", "b", "x"], ["e-lru", "v", 1], ["e", "lru-v", 2], ["e-lru", "w", 3]);
    const groups = frame.groupby(["a", "b"]);
    expect(groups.sum().values).toEqual([
      ["e-lru", "v", 1],
      ["e-lru", "w", 3],
      ["e", "lru-v", 2],
    ]);
    expect(groups.getGroup(["e", "lru-v"]).values).toEqual([["e", "lru-v", 2]]);
    expect(groups.size().shape[0]).toBe(3);
    expect(() => groups.getGroup(["e", "v"])).toThrow(/No group/);
    expect(() => frame.groupby(["A"])).toThrow(/Did you mean "a"/);
  });

  test("give the mean of each pair of keys, after any sort and query", () => {
    const key = fc.constantFrom("a", "a-a", "-", "", "a-", "constructor", 1, "1", -1);
    const row = fc.record({ a: key, b: key, x: fc.option(fc.integer({ min: -9, max: 9 })) });
    const rows = fc.array(fc.tuple(row, fc.integer({ min: 0, max: 5 })), { maxLength: 40 });
    fc.assert(
      fc.property(rows, (drawn) => {
        const all = [...drawn, [{ a: "z", b: "z", x: 1 }, 5]].map(([r, n]) => ({ ...r, n }));
        const expected = {};
        for (const { a, b, x } of all.filter(({ n }) => n > 1)) {
          const name = JSON.stringify([a, b]);
          expected[name] = [...(expected[name] ?? []), ...(x === null ? [] : [x])];
        }
        const sorted = toFrame(all).sortValues("n", { ascending: false });
        const kept = sorted.query(sorted.column("n").gt(1));
        const found = kept.groupby(["a", "b"]).col(["x"]).mean().values;
        expect(found).toHaveLength(Object.keys(expected).length);
        for (const [a, b, mean] of found) {
          const xs = expected[JSON.stringify([a, b])];
          expect(mean).toEqual(near(xs.length ? xs.reduce((p, q) => p + q) / xs.length : null));
        }
      }),
    );
  });
});

describe("arithmetic", () => {
  const delays = (frame) => frame.column("delay").values;

  test("has full precision", () => {
    const frame = frameOf(["x", "y"], [0.1, 16777217]);
    expect(frame.mul(3).values).toEqual([[0.1 * 3, 50331651]]);
    expect(frame.gt(16777216).values).toEqual([[false, true]]);
    expect(frame.sub([0.1, 1]).values).toEqual([[0, 16777216]]);
    expect(numbers().add([1, 2, 3, 4, 5], { axis: 0 }).values[2]).toEqual([3.7, 9]);
    expect(() => frame.add([1, 2, 3])).toThrow(/1 by 2, but the operand is 1 by 3/);
    expect(() => runs().mul(2)).toThrow(/"scheme" holds text/);
  });

  test("leaves a missing value missing", () => {
    const delay = runs().column("delay");
    expect(delay.mul(1000).values).toEqual([2000, null, 6000, null, null]);
    expect(runs().column("seed").add(delay).values).toEqual([3, null, 9, null, null]);
    expect(delays(numbers().mod(-4))).toEqual([-2, null, -2, null, null]);
    for (const result of [delay.abs().values, delays(numbers().abs())])
      expect(result).toEqual([2, null, 6, null, null]);
    for (const result of [delay.cumSum().values, delays(numbers().cumSum({ axis: 0 }))])
      expect(result).toEqual([2, null, 8, null, null]);
    for (const result of [delay.asType("string").values, delays(runs().asType("delay", "string"))])
      expect(result).toEqual(["2", null, "6", null, null]);
    for (const result of [delay.lt(3).values, delays(numbers().lt(3))])
      expect(result).toEqual([true, false, false, false, false]);
    expect(numbers().diff(1).column("hit").values).toEqual(near([null, 0.3, 0.3, -0.5, 0.1]));
    expect(numbers().pctChange(1).column("hit").values).toEqual(
      near([null, 3, 0.75, -0.71428571428571, 0.5]),
    );
  });

  test("works in place", () => {
    const frame = numbers();
    frame.mul(2, { inplace: true });
    expect(delays(frame)).toEqual([4, null, 12, null, null]);
  });
});

describe("rows", () => {
  test("missing values sort last, and text sorts upwards", () => {
    expect(runs().sortValues("delay").index).toEqual([0, 2, 1, 3, 4]);
    expect(runs().column("delay").sortValues().index).toEqual([0, 2, 1, 3, 4]);
    expect(runs().column("delay").sortValues({ ascending: false }).index).toEqual([2, 0, 1, 3, 4]);
    expect(new danfo.Series(["b", "c", "a"]).sortValues().values).toEqual(["a", "b", "c"]);
  });

  test("are found by a label, and columns by their gaps", () => {
    expect(
      numbers()
        .describe()
        .loc({ rows: ["max"] }).values,
    ).toEqual([[0.7, 6]]);
    expect(runs().dropNa({ axis: 0 }).columns).toEqual(["scheme", "seed", "hit"]);
    expect(() => runs().loc({ columns: ["hits"] })).toThrow(/Did you mean "hit"/);
  });

  test("a sample can hold any row", async () => {
    const seen = new Set();
    const frame = runs().tail(4);
    for (let seed = 1; seed <= 40; seed++) seen.add((await frame.sample(1, { seed })).iat(0, 2));
    expect([...seen].sort()).toEqual([0.2, 0.3, 0.4, 0.7]);
  });

  test("nothing that is done to a derived frame changes its source", () => {
    const frame = runs();
    frame.fillNa([0], { columns: ["delay"] });
    frame.asType("hit", "string");
    frame.copy().hit = [0, 0, 0, 0, 0];
    frame.column("hit").values.sort();
    danfo.concat({ dfList: [frame, runs()], axis: 0 });
    expect(frame.values).toEqual(runs().values);
    expect(frame.column("hit").values).toEqual([0.1, 0.4, 0.7, 0.2, 0.3]);
  });
});

describe("labels", () => {
  const byHit = () => numbers().setIndex({ column: "hit", drop: true });

  test("are shown and saved", async () => {
    expect((await shown(numbers().describe())).slice(0, 3)).toEqual([
      "statistic hit delay",
      "count 5 2",
      "mean 0.34 4",
    ]);
    expect(heading(runs().describe())).toBe("statistic,seed,hit,delay,life");
    expect(saved(numbers().head(2).T)).toBe("column,0,1\nhit,0.1,0.4\ndelay,2,\n");
    expect(saved(numbers().max({ axis: 0 }))).toBe("column,value\nhit,0.7\ndelay,6\n");
    expect(Object.values(inWords(numbers().describe())[0])).toEqual(["count", 5, 2]);
  });

  test("that are numbers outlast sorts, queries and arithmetic", () => {
    const sorted = byHit().sortValues("delay", { ascending: false });
    const derived = sorted.query(sorted.column("delay").gt(0)).mul(2);
    expect(saved(derived)).toBe("hit,delay\n0.7,12\n0.1,4\n");
    expect(saved(derived.column("delay").cumSum())).toBe("hit,delay\n0.7,12\n0.1,16\n");
    expect(saved(new danfo.DataFrame({ x: [1, 2] }, { index: [10, 30] }).tail(1))).toBe(
      "index,x\n30,2\n",
    );
    expect(heading(byHit().resetIndex())).toBe("delay");
    expect(heading(numbers().setIndex({ column: "hit" }))).toBe("hit,delay");
  });

  test("are not the places that rows once had", async () => {
    const frame = runs();
    const derived = [
      frame.query(frame.column("hit").gt(0.2)),
      frame.sortValues("hit"),
      frame.iloc({ rows: [3, 1] }),
      frame.tail(2).copy(),
      frame.drop({ index: [0] }),
      await frame.sample(3),
    ];
    for (const table of derived) expect(heading(table)).toBe("scheme,seed,hit,delay,life");
  });

  test("do not become a setting of runs, unless they were one", async () => {
    const named = runs().setIndex({ index: [..."abcde"] });
    expect(heading(named)).toBe("scheme,seed,hit,delay,life,index");
    expect(means(named, ["hit"])).toHaveLength(2);
    expect((await shown(named))[0]).toBe("index scheme seed hit delay life");
    const first = runs().iloc({ rows: [0, 3] });
    expect(means(first.setIndex({ column: "scheme", drop: true }), ["hit"])).toEqual([
      { scheme: "e-lru", hit: 0.1 },
      { scheme: "simple", hit: 0.2 },
    ]);
  });

  test("a Series shows and saves, also as a cell's last value", async () => {
    const counts = runs().column("scheme").valueCounts();
    const lines = ["scheme count", "e-lru 3", "simple 2"];
    expect(await shown(counts)).toEqual(lines);
    expect(wordsOf(await richFormOn({}, counts))).toEqual(lines);
    expect(await shown(runs().column("hit").tail(2))).toEqual(["hit", "0.2", "0.3"]);
    expect(saved(runs().column("delay").head(3))).toBe("delay\n2\nNA\n6\n");
  });
});

describe("writing", () => {
  test("toCSV gives a parser its text back, from a derived frame too", () => {
    const text = fc.string({ unit: fc.constantFrom(...'a,;"\n -') });
    const rows = fc.array(fc.tuple(text, text), { minLength: 1 });
    fc.assert(
      fc.property(rows, fc.constantFrom(",", ";"), (values, sep) => {
        const frame = frameOf(["a,b", "c"], ...values);
        for (const csv of [frame.copy().toCSV({ sep }), danfo.toCSV(frame, { sep })]) {
          const { data } = Papa.parse(csv.slice(0, -1), { delimiter: sep, newline: "\n" });
          expect(data).toEqual([["a,b", "c"], ...values]);
        }
      }),
    );
  });

  test("a derived frame writes files, with labels and gaps in its CSV", async () => {
    const path = join(scratch(), "table");
    const frame = runs().loc({ columns: ["delay", "life"] });
    frame.describe().head(2).toCSV({ filePath: path });
    expect(readFileSync(`${path}.csv`, "utf8")).toBe("statistic,delay,life\ncount,2,0\nmean,4,\n");
    expect(frame.head(1).toJSON()).toEqual([{ delay: 2, life: null }]);
    numbers()
      .head(1)
      .toExcel({ filePath: `${path}.xlsx` });
    expect((await danfo.readExcel(`${path}.xlsx`)).values).toEqual([[0.1, 2]]);
  });
});

test("a forgotten await is named", () => {
  const promise = Promise.resolve(runs());
  for (const use of [toRows, inWords, (table) => means(table, ["hit"])]) {
    expect(() => use(promise)).toThrow(InputError);
    expect(() => use(promise)).toThrow(/"await" missing/);
  }
});

test(
  "simulate loads no danfo, and danfo loads its slow packages only when they are called",
  SLOW,
  () => {
    const stages = inNode(`
    const names = ["danfojs-node", "mathjs", "xlsx", "request"];
    const loaded = () => names.filter((name) =>
      Object.keys(require.cache).some((path) => path.split(/[\\\\/]/).includes(name)));
    (async () => {
      (await import("./dist/index.js")).simulate({ duration: 200 });
      const stages = [loaded()];
      const first = await import("./dist/study/frame.js");
      const frame = first.toFrame([{ x: 1 }, { x: 1 }, { x: 4 }]);
      frame.describe().mul(2);
      const { mul } = Object.getPrototypeOf(frame);
      const second = await import("./dist/study/frame.js?again");
      stages.push(second.loadDanfo().DataFrame.prototype.mul === mul, loaded());
      console.log(JSON.stringify([...stages, frame.column("x").mode(), loaded()]));
    })();`);
    expect(stages).toEqual([[], true, ["danfojs-node"], [1], ["danfojs-node", "mathjs"]]);
  },
);

test("metrics are numbers to a cell's compiler, and plain rows still fit", SLOW, () => {
  const good = `
    import * as ss from "simple-statistics";
    import { means, type Row, select, sweep } from "coopcache";
    const runs = await sweep({});
    let rows = means(runs, ["hitRatio"]);
    rows.map((r) => r.hitRatio * 100);
    select(runs, { scheme: "nc" }).map((r) => r.meanDelay * 1000);
    ss.sampleCorrelation(runs.column("hitRatio").values, runs["meanDelay"].values);
    let column = runs.column("hitRatio");
    column = column.mul(100);
    rows = [] as Row[];
    const csv: string = runs.query(runs.column("scheme").eq("nc")).toCSV();`;
  const bad = "rows[0].hitRatio.length; column.values.map((value) => value.length);";
  const errors = inNode(
    `const converter = require("tslab/dist/converter.js").createConverter();
    const first = converter.convert("", ${JSON.stringify(good)});
    const second = converter.convert(first.declOutput, ${JSON.stringify(bad)});
    converter.close();
    console.log(JSON.stringify([first, second].map((cell) => cell.diagnostics.map((d) => d.messageText))));`,
    join(root, "notebooks"),
  );
  expect(errors).toEqual([[], Array(2).fill("Property 'length' does not exist on type 'number'.")]);
});
