// Runs where REFERENCE_DATA names a folder of other programs' files, which we may not redistribute.
// @module-tag slow
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulate, topology } from "../../src/index.js";

const folder = process.env.REFERENCE_DATA;
const scenarioOf = (name) => ({ mobilityTrace: join(folder, "mobility", name) });

test.runIf(folder).each([
  ["ns3-default.ns_movements", 2],
  ["ns3-bonnmotion.ns_movements", 1],
  ["inet-bonnmotion_scenario.movements", 100],
  ["one-biodrn-ext_position_100.txt", 80],
])("%s loads with %i nodes, and runs", (name, nodes) => {
  const run = simulate({ ...scenarioOf(name), duration: 200 });
  expect(run.scenario.nodes).toBe(nodes);
  expect(run.requests).toBeGreaterThan(10 * nodes);
});

test.runIf(folder)("BonnMotion's two formats give the same distances", () => {
  const distances = (name, at) => {
    const { positions } = topology(scenarioOf(name), at);
    return positions.flatMap(([x, y]) => positions.map(([u, v]) => Math.hypot(x - u, y - v)));
  };
  for (const at of [0, 1, 150, 333, 599, 900]) {
    expect(distances("bonnmotion-rwp_10.ns_movements", at)).toEqual(
      distances("bonnmotion-rwp_10.movements.gz", at).map((d) => expect.closeTo(d, 6)),
    );
  }
});
