import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { minimise } from "../src/analysis/minimise.js";
// Under its own name, the linter takes it for a focused test.
import { fit as fitValues, simulate } from "../src/index.js";
import { scratch } from "./support/command.js";

const scenario = { radio: "graph", nodes: 8, width: 400, height: 400, items: 60, duration: 400 };
const quiet = { scenario, seeds: [1], store: false, progress: false, warnings: false };

const madeWith = (truth) =>
  ["simple", "nc"].flatMap((scheme) => {
    const run = simulate({ ...scenario, ...truth, scheme });
    return ["hitRatio", "meanDelay"].map((metric) => ({
      scenario: { scheme },
      metric,
      value: run[metric],
    }));
  });

test("the search follows a slanting valley to its lowest point", async () => {
  const error = ([x, y]) => 20 * (x - y - 0.2) ** 2 + (x + y - 0.94) ** 2;
  const best = await minimise(async (points) => points.map(error), [0.001, 0.001]);
  expect(best).toEqual([expect.closeTo(0.57, 2), expect.closeTo(0.37, 2)]);
});

test.each([false, true])("known values are recovered (log: %s)", async (log) => {
  const { best, error, warnings, targets } = await fitValues({
    ...quiet,
    free: {
      serverLatency: { from: 0.05, to: 1, log },
      cacheSize: { from: 1, to: 20, whole: true },
    },
    targets: madeWith({ serverLatency: 0.37, cacheSize: 7 }),
  });
  expect(best.cacheSize).toBe(7);
  expect(Math.abs(best.serverLatency - 0.37)).toBeLessThan(0.01);
  expect(error).toBeLessThan(0.02);
  expect(warnings).toEqual([]);
  expect(targets[3]).toMatchObject({ scheme: "nc", metric: "meanDelay" });
  expect(targets[3].fitted).toBe(simulate({ ...scenario, ...best, scheme: "nc" }).meanDelay);
});

test("a key that takes only whole numbers is tried at them, and the runs are stored", async () => {
  const store = scratch();
  const free = { nodes: { from: 2, to: 13 } };
  const { best } = await fitValues({ ...quiet, store, free, targets: madeWith({ nodes: 6 }) });
  expect(best).toEqual({ nodes: 6 });
  expect(readdirSync(store)).not.toEqual([]);
});

describe("doubts and mistakes", () => {
  const targets = madeWith({ serverLatency: 0.5 });
  const free = { serverLatency: { from: 0, to: 1 } };

  test.each([
    [{ free: { serverLatency: { from: 0, to: 0.2 } } }, /serverLatency, 0.2, lies on the edge/],
    [{ targets: [targets[1]] }, /free values \(1\) are as many as the targets \(1\)/],
    [{ free: { bandwidth: { from: 1e6, to: 2e6 } } }, /bandwidth changed no target/],
  ])("%j is warned of", async (change, message) => {
    const { warnings } = await fitValues({ ...quiet, free, targets, ...change });
    expect(warnings).toEqual([expect.stringMatching(message)]);
  });

  test.each([
    [{ free: { rnage: { from: 1, to: 2 } } }, /"rnage".*Did you mean "range"/],
    [{ free: { range: { from: 200, to: 200 } } }, /range of range is empty/],
    [{ free: { loss: { from: 0, to: 2 } } }, /range of loss/],
    [{ free: {} }, /free must give/],
    [{ targets: [] }, /targets must list/],
    [{ targets: undefined }, /targets must list/],
    [{ targets: [{ metric: "hitratio", value: 1 }] }, /Did you mean "hitRatio"/],
    [{ targets: [{ metric: "hitRatio", value: 0 }] }, /other than 0/],
    [{ targets: [{ ...targets[0], scenario: { serverLatency: 1 } }] }, /which is free/],
    [{ target: [] }, /Did you mean "targets"/],
    [{ scenario: { ...scenario, range: 0 } }, /meanDelay of target 2 was null/],
  ])("%j is refused", (change, message) =>
    expect(fitValues({ ...quiet, free, targets, ...change })).rejects.toThrow(message),
  );
});
