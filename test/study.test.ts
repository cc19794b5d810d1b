import { expect, test } from "vitest";
import { toRows } from "../src/analysis/table.js";
import { simulate, sweep } from "../src/index.js";
import { progressBar } from "../src/study/progress.js";

const study = {
  scenario: { nodes: 10, width: 500, height: 500, duration: 120 },
  vary: { scheme: ["vc", "gc"], pause: [5, [0, 20]], range: [0, 250] },
  seeds: 2,
  progress: false,
  store: false,
};

test("a sweep gives the runs of simulate, in order, whatever the number of workers", async () => {
  const frame = await sweep({ ...study, workers: 1 });
  const rows = toRows(frame);
  expect(frame.columns.slice(0, 5)).toEqual(["scheme", "pause", "range", "seed", "requests"]);
  expect(rows).toHaveLength(16);
  expect(rows[0].meanDelay).toBeNull();
  const { scenario: _, ...metrics } = simulate({
    ...study.scenario,
    scheme: "gc",
    pause: [0, 20],
    seed: 2,
  });
  expect(rows[15]).toEqual({ scheme: "gc", pause: "[0,20]", range: 250, seed: 2, ...metrics });
  for (const workers of [2, 3]) expect(toRows(await sweep({ ...study, workers }))).toEqual(rows);
});

test("named cases set several keys at once", async () => {
  const policy = { plain: { cacheSize: 0 }, 20: { cacheSize: 20, scheme: "nc" } };
  const rows = toRows(await sweep({ ...study, vary: { policy }, seeds: [4] }));
  expect(rows.map((row) => [row.policy, row.hitRatio])).toEqual([
    [20, simulate({ ...study.scenario, ...policy[20], seed: 4 }).hitRatio],
    ["plain", 0],
  ]);
});

test.each([
  [{ vary: { ttl: [1], mine: { a: { ttl: 2 } } } }, /both set ttl/],
  [{ vary: { mine: { a: { tll: 2 } } } }, /Did you mean "ttl"/],
  [{ very: {} }, /Did you mean "vary"/],
  [{ vary: { nodes: 5 } }, /vary.nodes must be a list/],
  [{ vary: { nodes: [5, 5] } }, /lists 5 twice/],
  [{ vary: { scheme: ["hb", "hbb"] } }, /Did you mean "hb"/],
  [{ vary: { minSpeed: [1, 3] } }, /minSpeed must be/],
  [{ vary: { seed: [1] } }, /under seeds/],
  [{ seeds: 0 }, /seeds must be a count/],
  [{ seeds: 1e6, vary: { nodes: [1, 2] } }, /limit/],
  [{ workers: 0 }, /workers must be/],
])("%j is refused before any run", async (bad, message) => {
  await expect(sweep(bad)).rejects.toThrow(message);
});

test("the bar shows the time left until it is full", () => {
  expect(progressBar({ done: 1, total: 4, secondsLeft: 300 })).toMatch(
    /^█{6}░{18} 1\/4 runs, 5 min left$/,
  );
  expect(progressBar({ done: 4, total: 4, secondsLeft: 0 })).toMatch(/runs$/);
});
