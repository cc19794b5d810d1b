import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { coopcache, scratch } from "./support/command.js";
import { mistaken, sourcePath, untouched } from "./support/course.js";

// The assignment, its points, a slip that a student might make, and the tests that should catch it.
test.each([
  [
    "1-replacement",
    10,
    "Math.max(...entries.map(gap))",
    "Math.min(...entries.map(gap))",
    { "e-lru-gap": 2, "e-lru-ties": 1 },
  ],
  ["2-placement", 10, "count !== null && ", "", { "distance-to-copy": 3 }],
  ["3-zone-search", 10, "allFailed *= ", "allFailed = ", { "cost-expected": 3 }],
  ["4-backbone", 10, "x === u || ", "", { "rule-1": 2 }],
  ["5-speed-up", 10, "alone.meanServerDelay", "together.meanServerDelay", { "terms-measured": 3 }],
  [
    "6-referee",
    12,
    "low >= -margin && high <= margin",
    "low <= 0 && high >= 0",
    { "verdict-rules": 3 },
  ],
])(
  "%s: full marks for the source, none for the handout, and the right loss for a slip",
  (name, most, right, wrong, lost) => {
    const handout = untouched(name);
    const cwd = scratch({ "blank.ipynb": handout, "slip.ipynb": mistaken(name, right, wrong) });
    const source = sourcePath(name);
    const [model, blank, slip] = coopcache(
      [
        "grade",
        source,
        "blank.ipynb",
        "slip.ipynb",
        "--source",
        source,
        "--out",
        "out",
        "--seed",
        "4242",
        "--json",
      ],
      { cwd },
    ).json;
    expect(model).toMatchObject({ points: most, maxPoints: most, notes: [] });
    expect(blank).toMatchObject({ points: 0, maxPoints: most, notes: [] });
    for (const { message } of blank.tests) expect(message).toContain("Not answered yet");
    const failed = slip.tests.filter(({ points }) => points === 0);
    expect(Object.fromEntries(failed.map(({ id, maxPoints }) => [id, maxPoints]))).toEqual(lost);
    expect(slip.points).toBe(Object.values(lost).reduce((left, points) => left - points, most));
    expect(readFileSync(join(cwd, "out/feedback/slip.html"), "utf8")).toMatch(
      /Expected .* but got .*\n\s+Hint: /,
    );
    expect(handout).not.toMatch(/SOLUTION|HIDDEN|1 point\)|One point/);
    expect(handout).not.toContain(right);
  },
);
