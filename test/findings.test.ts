// The rules that turn runs into findings, on made-up runs. No published claim has to come out any way.
import { describe, expect, test } from "vitest";
import { judge } from "../src/analysis/verdict.js";
import { casesOf } from "../src/papers/cases.js";
import { claim, over } from "../src/papers/claim.js";
import { findClaim } from "../src/papers/findings.js";
import { withDerived } from "../src/papers/overheads.js";
import { leads } from "../src/papers/tests/order.js";
import { falls, leadIsLarger, rises } from "../src/papers/tests/trend.js";
import { flatFrom, pairwiseWithin, ratioWithin, valuesAt } from "../src/papers/tests/value.js";

const SIZES = [10, 40, 70];
const sweep = { name: "made-up", axis: "cacheSize", by: "scheme" };
const source = { section: "§1", quotation: "it is better" };

/** A curve is one level, or a level for each size. Five seeds scatter it by up to 0.2%. */
function runsOf(readings, { metric = "hitRatio", evictions = 50 } = {}) {
  return Object.entries(readings).flatMap(([reading, curves]) =>
    Object.entries(curves).flatMap(([scheme, curve], index) =>
      SIZES.flatMap((cacheSize, point) =>
        [1, 2, 3, 4, 5].map((seed) => {
          const level = Array.isArray(curve) ? curve[point] : curve;
          const noise = 1 + 0.001 * (((seed * (index + 1) + point * point) % 5) - 2);
          const values = typeof level === "number" ? { [metric]: level * noise } : level;
          return withDerived({
            reading,
            scheme,
            cacheSize,
            seed,
            requests: 100,
            evictions,
            ...values,
          });
        }),
      ),
    ),
  );
}

function find(check, readings, { experiment = {}, details = {}, ...options } = {}) {
  const made = claim(
    "thesis-x",
    "It is so",
    { ...sweep, ...experiment },
    options.metric ?? "hitRatio",
    check,
    { ...source, ...details },
  );
  const load = () => runsOf(readings, options);
  return { ...findClaim(made, load), cases: casesOf(made, load) };
}

const beats = leads("higher", over("vc", "nc"));
const [ahead, level, behind] = [0.6, 0.5, 0.4].map((vc) => ({ vc, nc: 0.5 }));

describe("a finding", () => {
  test.each([
    ["holds", [ahead, ahead, ahead], "It holds under every reading."],
    ["fails", [behind, level, behind], "It holds under no reading."],
    [
      "holds-if",
      [behind, ahead, ahead],
      "It holds with small caches and in the fitted world (2 of the 3 verdicts that count).",
    ],
    [
      "holds-if",
      [behind, level, ahead],
      "It holds only in the fitted world (1 of the 3 verdicts that count).",
    ],
  ])("%s, case %#", (finding, [stated, small, reconstructed], words) => {
    expect(find(beats, { stated, "small-caches": small, reconstructed })).toMatchObject({
      finding,
      sentence: expect.stringContaining(words),
    });
  });

  test("opens with the outcome as written and its size, whatever the order of the runs", () => {
    expect(find(beats, { reconstructed: ahead, stated: behind }).sentence).toMatch(
      /^As written, it fails: VC's hit ratio is 20% below NC's\. .* In the fitted world, VC's hit ratio is 20% above NC's\.$/,
    );
  });

  test("no effect counts against a policy only where caches fill", () => {
    const found = (evictions) =>
      find(beats, { stated: level }, { evictions, experiment: { needsFullCaches: true } });
    expect(found(50).finding).toBe("fails");
    expect(found(0)).toMatchObject({
      finding: "unclear",
      sentence: expect.stringContaining("caches hardly ever fill"),
    });
  });

  test("a lead that needs no full cache fails if it is absent", () => {
    expect(find(beats, { stated: level }, { evictions: 0 }).finding).toBe("fails");
  });

  test.each([
    ["holds", [0.6, 0.6, 0.5]],
    ["unclear", [0.6, 0.5, 0.5]],
    ["fails", [0.6, 0.6, 0.4]],
  ])("%s with a lead of %j over 0.5", (finding, vc) => {
    expect(find(beats, { stated: { vc, nc: 0.5 } }).finding).toBe(finding);
  });

  test("two rivals are judged apart too, so a full reversal shows", () => {
    const found = find(leads("higher", over("vc", "gc", "nc")), {
      stated: { vc: 0.5, gc: 0.4, nc: 0.6 },
    });
    expect(found.cases.map(({ rival, verdict }) => [rival, verdict])).toEqual([
      [null, "mixed"],
      ["gc", "reproduced"],
      ["nc", "contradicted"],
    ]);
    expect(found).toMatchObject({
      finding: "fails",
      sentence: expect.stringContaining("it holds against GC but not against NC"),
    });
  });

  test("a claim that names no rival may pick one", () => {
    const found = find(
      leads("higher", over("vc", "gc", "nc")),
      { stated: { vc: 0.5, gc: 0.4, nc: 0.6 } },
      { details: { eitherRival: true } },
    );
    expect(found).toMatchObject({ finding: "holds-if", condition: "against GC" });
  });

  describe("on overhead", () => {
    const costs = (lookupOverhead, helloOverhead, status) => ({
      lookupOverhead,
      helloOverhead,
      overhead: lookupOverhead + helloOverhead + status,
    });
    const against = (vc) => ({ vc, nc: costs(100, 0, 0) });
    const cheaper = (readings) =>
      find(leads("lower", over("vc", "nc")), readings, { metric: "overhead" });

    test.each([
      [costs(50, 90, 0), "if hellos do not count or if only lookups count"],
      [costs(50, 0, 90), "if only lookups count"],
    ])("names the definitions under which it holds, case %#", (vc, condition) => {
      expect(cheaper({ stated: against(vc), reconstructed: against(vc) })).toMatchObject({
        finding: "holds-if",
        condition,
      });
    });

    test("names the reading too where it must", () => {
      expect(
        cheaper({ stated: against(costs(50, 0, 90)), reconstructed: against(costs(50, 0, 0)) }),
      ).toMatchObject({
        condition: "as written, if only lookups count; and in the fitted world",
        for: 4,
        against: 2,
      });
    });

    test("a table that does not tell hellos apart is judged under the other two", () => {
      const old = (overhead) => ({ overhead, lookupOverhead: 50 });
      expect(
        cheaper({ stated: { vc: old(60), nc: old(90) } }).cases.map(({ counted }) => counted),
      ).toEqual(["everything", "lookups"]);
    });
  });

  describe("in the fitted world", () => {
    const experiment = { fittedAt: 40 };

    test("the fitted point is no evidence, but under another reading it is", () => {
      const dip = { vc: [0.6, 0.4, 0.6], nc: 0.5 };
      const { cases } = find(beats, { stated: dip, reconstructed: dip }, { experiment });
      expect(cases.map(({ verdict, comparisons }) => [verdict, comparisons.length])).toEqual([
        ["mixed", 3],
        ["reproduced", 2],
      ]);
    });

    test("the fitted numbers give their error, and count for nothing", () => {
      const found = find(
        valuesAt(40, { vc: 0.5, nc: 0.5 }),
        { stated: { vc: 0.9, nc: 0.9 }, reconstructed: { vc: 0.505, nc: 0.465 } },
        { experiment, details: { isFitted: true } },
      );
      // Errors of 1% and 7%: √((1 + 49) / 2) = 5.
      expect(found).toMatchObject({
        finding: "fitted",
        for: 0,
        sentence: expect.stringContaining("its error is 5%"),
      });
    });
  });
});

describe("a verdict", () => {
  const verdictOf = (check, curves) => find(check, { stated: curves }).cases[0];

  test("a reversal on the way counts against a trend, and is named", () => {
    expect(verdictOf(rises("nc"), { nc: [0.2, 0.3, 0.4] }).verdict).toBe("reproduced");
    expect(verdictOf(rises("nc"), { nc: [0.2, 0.5, 0.4] })).toMatchObject({
      verdict: "mixed",
      objections: ["NC's falls by 20% from size 40 to size 70"],
    });
    expect(verdictOf(falls("nc"), { nc: [0.4, 0.2, 0.2] }).verdict).toBe("reproduced");
  });

  test("a lead that is said to grow steadily may not shrink on the way", () => {
    const curves = { vc: [0.55, 0.9, 0.7], nc: 0.5 };
    const grows = (options) =>
      verdictOf(leadIsLarger("last", "higher", over("vc", "nc"), options), curves).verdict;
    expect([grows({}), grows({ steadily: true })]).toEqual(["reproduced", "mixed"]);
  });

  test.each([
    ["reproduced", [0.9, 0.5, 0.48]],
    ["mixed", [0.51, 0.5, 0.46]],
    ["contradicted", [0.9, 0.5, 0.3]],
  ])("flat from 40 on is %s for %j", (verdict, nc) => {
    expect(verdictOf(flatFrom(40, "nc"), { nc }).verdict).toBe(verdict);
  });

  test.each([
    [0.44, "reproduced"],
    [0.54, "reproduced"],
    [0.56, "contradicted"],
  ])("no extra cost: %d against 0.5 is %s", (vc, verdict) => {
    expect(verdictOf(ratioWithin(["vc", "nc"], [0, 1.1]), { vc, nc: 0.5 }).verdict).toBe(verdict);
  });

  test("most numbers outside their bands is not partly, and doing better is said", () => {
    const gains = pairwiseWithin(over("vc", "nc"), {
      name: "gain",
      formula: (a, b) => a - b,
      band: [0.05, 0.15],
      higherIsBetter: true,
    });
    expect(verdictOf(gains, { vc: [0.6, 0.6, 0.9], nc: 0.5 }).verdict).toBe("partly");
    expect(find(gains, { stated: { vc: [0.6, 0.8, 0.9], nc: 0.5 } })).toMatchObject({
      finding: "fails",
      sentence: expect.stringContaining("2 of the 3 numbers miss by being better than published"),
    });
  });

  test("it carries the least and the greatest relative change", () => {
    expect(verdictOf(beats, { vc: [0.55, 0.6, 0.75], nc: 0.5 }).size).toEqual([
      expect.closeTo(0.1, 3),
      expect.closeTo(0.5, 3),
    ]);
  });

  const near = (centre, label = "") => ({
    label,
    values: [centre - 0.1, centre, centre + 0.1],
    margin: 0.01,
  });

  test("a sure difference within the margin is a tie, beside others that are not", () => {
    const tiny = { label: "", values: [-0.004, -0.005, -0.006], margin: 0.05 };
    expect(judge([near(5), near(6), tiny])).toMatchObject({ verdict: "partly", against: 0 });
  });

  test("identical runs at several points count once", () => {
    expect(judge([near(5, "a"), near(5, "b"), near(5, "c"), near(-5, "d")])).toMatchObject({
      for: 1,
      against: 1,
    });
  });

  test("confirming every point needs no correction, and finding one against does", () => {
    // With 2 degrees of freedom, 95% reaches 0.248 here, and Bonferroni's for twenty reaches 1.15.
    const twenty = (sign) =>
      Array.from({ length: 20 }, (_, index) => near(sign * (0.3 + index / 100)));
    expect([judge(twenty(1)).verdict, judge(twenty(-1)).verdict]).toEqual([
      "reproduced",
      "inconclusive",
    ]);
  });
});
