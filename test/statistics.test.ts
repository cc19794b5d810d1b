import { describe, expect, test } from "vitest";
import { holm } from "../src/analysis/student.js";
import { criticalT } from "../src/analysis/t-distribution.js";
import { judge } from "../src/analysis/verdict.js";
import { compare, derive, means, simulate, speedUpModel } from "../src/index.js";
import { Curves } from "../src/papers/evidence.js";
import { leads } from "../src/papers/tests/order.js";
import { leadIsLarger } from "../src/papers/tests/trend.js";
import scipy from "./fixtures/scipy-paired.json";

const runsOf = (samples, more = {}) =>
  Object.entries(samples).flatMap(([scheme, values]) =>
    values.map((y, seed) => ({ ...more, scheme, seed, y })),
  );
const options = { metric: "y", by: "scheme", baseline: "base" };

describe("against scipy 1.10.1", () => {
  test.each(scipy.paired)("paired differences, case %#", ({ baseline, others }) => {
    const runs = runsOf({
      base: baseline,
      ...Object.fromEntries(others.map(({ values }, i) => [`s${i}`, values])),
    });
    compare(runs, options).forEach((row, i) => {
      for (const key of ["difference", "low", "high", "p", "pHolm"])
        expect(Math.abs(row[key] - others[i][key])).toBeLessThan(1e-6);
    });
  });

  test.each(scipy.tQuantiles)("t at $p with $df degrees of freedom", ({ df, p, t }) => {
    expect(Math.abs(criticalT(2 * (1 - p), df) - t)).toBeLessThan(1e-6);
  });
});

describe("compare", () => {
  test("pairs by seed whatever the order, and drops pairs with a null", () => {
    const [row] = compare(
      runsOf({ base: [1, 10, null, 100], a: [2, 12, 5, 103, 7] }).reverse(),
      options,
    );
    expect(row).toMatchObject({ value: "a", n: 3, difference: 2, effectSize: 2 });
  });

  test("identical runs give [0, 0] and p = 1; one pair gives no interval", () => {
    expect(compare(runsOf({ base: [1, 2], a: [1, 2], b: [3] }), options)).toMatchObject([
      { low: 0, high: 0, p: 1, pHolm: 1 },
      { n: 1, difference: 2, low: null, p: null, pHolm: null },
    ]);
  });

  test("keeps apart settings that a joined key would merge", () => {
    const runs = [
      ...runsOf({ base: [0, 0], a: [1, 1] }, { u: "x-y", v: "z" }),
      ...runsOf({ base: [0, 0], a: [5, 5] }, { u: "x", v: "y-z" }),
    ];
    expect(compare(runs, options).map(({ difference }) => difference)).toEqual([1, 5]);
  });

  test("refuses a repeated seed and an unknown baseline", () => {
    const runs = runsOf({ base: [1, 2], a: [1, 2] });
    expect(() => compare([...runs, runs[0]], options)).toThrow(/Two rows have/);
    expect(() => compare(runs, { ...options, baseline: "bas" })).toThrow(/Did you mean "base"/);
  });

  test("means skip nulls, and derive turns them into null", () => {
    const runs = runsOf({ base: [2, null, 4], a: [1, 1, 1] });
    expect(means(runs, ["y"])).toEqual([
      { scheme: "base", y: 3 },
      { scheme: "a", y: 1 },
    ]);
    expect(
      derive(runs, { ...options, metrics: { r: (a, base) => a.y / base.y } }).map(({ r }) => r),
    ).toEqual([0.5, null, 0.25]);
  });

  test("Holm's adjustment never falls", () => {
    expect(holm([0.04, null, 0.01, 0.03])).toEqual([0.06, null, 0.03, 0.06]);
  });
});

describe("verdicts", () => {
  const near = (centre) => ({
    label: "",
    values: [centre - 0.1, centre, centre + 0.1],
    margin: 0.01,
  });
  const constant = (value) => ({ label: "", values: [value, value], margin: 0.01 });
  const banded = (centre) => ({ label: "", values: near(centre).values, band: [9, 11] });

  test.each([
    ["no-effect", [constant(0), constant(0.01)]],
    ["reproduced", [near(5), near(6)]],
    ["mixed", [near(5), near(-5), near(0)]],
    ["partly", [near(5), near(0)]],
    ["contradicted", [near(-5), near(0)]],
    ["inconclusive", [near(0)]],
    ["inconclusive", [{ ...near(5), values: [5] }]],
    ["inconclusive", []],
    ["reproduced", [banded(10)]],
    ["partly", [banded(10), banded(20)]],
    ["contradicted", [banded(11), banded(20)]],
    ["inconclusive", [banded(11)]],
  ])("%s, case %#", (verdict, evidence) => {
    expect(judge(evidence).verdict).toBe(verdict);
  });

  test("intervals widen with the size of the set", () => {
    // scipy: t = 31.599 at 0.9995 with 2 degrees of freedom, and 0.05 / 50 / 2 = 0.0005.
    const [{ high }] = judge(
      Array.from({ length: 50 }, (_, index) => near(index / 1000)),
    ).comparisons;
    expect(high).toBeCloseTo((31.599054577 * 0.1) / Math.sqrt(3), 6);
  });

  test("an inconclusive claim says how many seeds would settle it", () => {
    // With mean = deviation, t(n − 1) / √n first falls below 1 at n = 7.
    expect(judge([near(0.1)]).seedsToSettle).toBe(7);
  });

  test("a shrinking deficit does not pass for a growing lead", () => {
    const verdict = (first, last) => {
      const rows = [first, last].flatMap((lead, x) =>
        runsOf({ a: [10 + lead, 20 + lead], b: [10, 20] }, { x }),
      );
      return judge(
        leadIsLarger("last", "higher", [["a", "b"]]).evidence(new Curves(rows, "x", "scheme"), "y"),
      ).verdict;
    };
    expect([verdict(1, 5), verdict(-5, -1), verdict(5, 1), verdict(3, 3)]).toEqual([
      "reproduced",
      "contradicted",
      "contradicted",
      "no-effect",
    ]);
  });

  test("a scheme against itself on other seeds shows a difference about 5% of the time", () => {
    const trials = 400;
    let next = 0;
    const sample = (cacheSize) =>
      Array.from(
        { length: 5 },
        () =>
          simulate({
            nodes: 5,
            width: 300,
            height: 300,
            items: 30,
            duration: 150,
            cacheSize,
            seed: next++,
          }).hitRatio,
      );
    const claimed = Array.from({ length: trials }, () => {
      const rows = [2, 6].flatMap((x) => runsOf({ a: sample(x), b: sample(x) }, { x }));
      return judge(leads("higher", [["a", "b"]]).evidence(new Curves(rows, "x", "scheme"), "y"))
        .verdict;
    }).filter((verdict) => !["inconclusive", "no-effect"].includes(verdict)).length;
    // 5% of 400 is 20, with a standard deviation of 4.4.
    expect(claimed).toBeLessThanOrEqual(29);
    expect(claimed).toBeGreaterThan(5);
  });
});

test("the speed-up model, by hand", () => {
  const terms = {
    cooperativeHitRate: 0.5,
    serverTime: 100,
    cacheTime: 30,
    hitOverhead: 10,
    missOverhead: 20,
    localHitRate: 0.2,
    localTime: 5,
  };
  const model = speedUpModel(terms);
  expect(model).toEqual({
    timeWithout: 81,
    timeWith: 65,
    speedUp: 81 / 65,
    approximateSpeedUp: 1.25,
    upperBound: 2,
    breakEvenHitRate: 0.25,
  });
  expect(speedUpModel({ ...terms, cooperativeHitRate: 0.25 }).speedUp).toBe(1);
  expect(speedUpModel({ ...terms, cacheTime: 95 }).breakEvenHitRate).toBeNull();
  expect(() => speedUpModel({ ...terms, cooperativeHitRate: 2 })).toThrow(
    /cooperativeHitRate must be from 0 to 1/,
  );
});
