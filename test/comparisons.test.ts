import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compare, wilcoxon } from "../src/index.js";
import paired from "./fixtures/scipy-paired.json";
import ranked from "./fixtures/scipy-wilcoxon.json";
import { coopcache, SLOW, scratch } from "./support/command.js";

const runsOf = (samples, more = {}) =>
  Object.entries(samples).flatMap(([scheme, values]) =>
    values.map((y, seed) => ({ ...more, scheme, seed, y })),
  );
const options = { metric: "y", by: "scheme" };
const three = { all: [1, 2, 3], b: [2, 4, 6], c: [5, 7, 10] };

test.each(paired.paired)("compare's Wilcoxon test is scipy's, case %#", ({ baseline, others }) => {
  const runs = runsOf({
    baseline,
    ...Object.fromEntries(others.map(({ values }, i) => [`s${i}`, values])),
  });
  expect(
    compare(runs, { ...options, baseline: "baseline", test: "wilcoxon" }).map(({ p }) => p),
  ).toEqual(others.map(({ pWilcoxon }) => expect.closeTo(pWilcoxon, 12)));
});

test.each(ranked.cases)(
  "wilcoxon is scipy's with $differences.length pairs: $kind",
  ({ differences, statistic, p }) => {
    const result = wilcoxon(differences);
    expect(result.statistic).toBe(statistic);
    expect(result.p / p).toBeCloseTo(1, 8);
  },
);

test("wilcoxon takes pairs, and refuses what is not", () => {
  // The differences are 1, −2 and 3. Three of the eight sets of ranks add up to at most 2.
  expect(wilcoxon([2, 0, 6], [1, 2, 3])).toEqual({ n: 3, statistic: 2, p: 0.75, method: "exact" });
  expect(wilcoxon([4, 4], [4, 4]).p).toBe(1);
  expect(() => wilcoxon([1, 2], [1])).toThrow(/not pairs/);
  expect(() => wilcoxon([1, null])).toThrow(/finite numbers, but has null/);
});

test("all pairs come setting by setting, and Holm's adjustment covers them all", () => {
  const runs = [10, 20].flatMap((size) => runsOf(three, { size }));
  const rows = compare(runs, { ...options, pairs: "all" });
  expect(
    rows.map((row) => `${row.setting.size} ${row.value}-${row.baseline} ${row.baselineMean}`),
  ).toEqual([10, 20].flatMap((size) => [`${size} b-all 2`, `${size} c-all 2`, `${size} c-b 4`]));
  // c − b is 3, 3 and 4, so t = 10, and with two degrees of freedom p = 1 − t / √(t² + 2).
  expect(rows[2].pHolm).toBeCloseTo(6 * (1 - 10 / Math.sqrt(102)), 9);
});

test("the baseline's mean leaves out the seeds that have no pair", () => {
  const runs = runsOf({ a: [1, 3, 100], b: [2, 5, null] });
  expect(compare(runs, { ...options, baseline: "a" })[0].baselineMean).toBe(2);
});

test.each([
  [{}, /Give a baseline/],
  [{ pairs: "all", baseline: "b" }, /not both/],
  [{ pairs: "some" }, /must be "all"/],
  [{ baseline: "b", test: "wilcox" }, /Did you mean "wilcoxon"/],
])("compare refuses %j", (more, message) => {
  expect(() => compare(runsOf(three), { ...options, ...more })).toThrow(message);
});

test("the command compares all pairs by Wilcoxon's test", SLOW, () => {
  const cwd = scratch();
  const lines = runsOf(three).map((row) => Object.values(row).join(","));
  writeFileSync(join(cwd, "runs.csv"), ["scheme,seed,y", ...lines].join("\n"));
  const words = "compare runs.csv --metric y --by scheme --json".split(" ");
  const { stdout } = coopcache([...words, "--pairs", "all", "--test", "wilcoxon"], { cwd });
  expect(JSON.parse(stdout)).toMatchObject(Array(3).fill({ p: 0.25, pHolm: 0.75 }));
  expect(coopcache(words, { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--pairs all"),
  });
});
