// Sets our speed against its peers' and against itself. Only the ratios carry over to another machine.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { toGrid } from "../dist/analysis/format.js";
import { markdownTable } from "../dist/files/layout.js";
import { sweep } from "../dist/index.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8" });
const probe = (work) => JSON.parse(node(here("probe.js"), JSON.stringify(work)));
const rate = ({ requests, seconds }) => requests / seconds;

const rows = [];
function report(work, ratio, goal, target) {
  const met = goal === "at least" ? ratio >= target : ratio <= target;
  rows.push({ Work: work, Ratio: ratio, Target: `${goal} ${target}`, Met: met ? "yes" : "no" });
  console.error(`${work}: ${ratio.toFixed(2)}`);
}

function ns3Rate() {
  const folder = mkdtempSync(join(tmpdir(), "coopcache-bench-"));
  try {
    const program = join(folder, "ns3");
    const libraries = [
      "core",
      "network",
      "internet",
      "mobility",
      "wifi",
      "aodv",
      "propagation",
    ].map((name) => `-lns3-${name}`);
    const { status } = spawnSync("g++", [
      "-std=c++17",
      "-O2",
      here("ns3.cc"),
      "-o",
      program,
      ...libraries,
    ]);
    if (status !== 0) return undefined;
    const [requests, seconds] = execFileSync(program, { encoding: "utf8" }).split(" ").map(Number);
    return requests / seconds;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function wallSeconds(tries, work) {
  let least = Number.POSITIVE_INFINITY;
  for (let count = 0; count < tries; count++) {
    const start = performance.now();
    await work();
    least = Math.min(least, (performance.now() - start) / 1000);
  }
  return least;
}

const standard = { replacement: "lru", cacheSize: 30 };
const hb = probe({ scenario: standard });
const ns3 = ns3Rate();
if (ns3)
  report("hb with LRU, over ns-3's requests for each CPU second", rate(hb) / ns3, "at least", 3000);
else console.error("ns-3 is skipped: it needs g++ and Debian's libns3-dev.");

for (const scheme of ["cep", "nc", "copn", "ccn", "gcc", "gc", "vc"]) {
  report(
    `${scheme}, over hb's rate`,
    rate(probe({ scenario: { scheme, cacheSize: 30 } })) / rate(hb),
    "at least",
    0.25,
  );
}

const [peer, lru, eLru] = ["package", "lru", "e-lru"].map((replacement) => probe({ replacement }));
if (peer.hits !== lru.hits) throw new Error("The two LRU caches disagree.");
report("One LRU cache, over lru-cache's time", lru.seconds / peer.seconds, "at most", 1);
report("E-LRU, over LRU's time", eLru.seconds / lru.seconds, "at most", 3);

for (const [nodes, duration] of [
  [500, 900],
  [5000, 300],
]) {
  const side = 1000 * Math.sqrt(nodes / 50);
  const large = probe({
    scenario: { ...standard, nodes, width: side, height: side, servers: nodes / 50, duration },
  });
  report(
    `${nodes} nodes, over 50 nodes' time for each transmission`,
    large.seconds / large.transmissions / (hb.seconds / hb.transmissions),
    "at most",
    2,
  );
  report(`${nodes} nodes, peak memory over 1 GB`, large.megabytes / 1000, "at most", 1);
}

const long = probe({ scenario: { ...standard, duration: 36_000 } });
report("Ten times the duration, over the time", long.seconds / hb.seconds, "at most", 11);
report(
  "Ten times the duration, over the peak memory",
  long.megabytes / hb.megabytes,
  "at most",
  1.1,
);

const onWorkers = (workers) =>
  wallSeconds(4, () =>
    sweep({ scenario: standard, seeds: 30, workers, store: false, progress: false }),
  );
report(
  "Two workers, over one's speed (wall time)",
  (await onWorkers(1)) / (await onWorkers(2)),
  "at least",
  1.8,
);

const tiny = await wallSeconds(10, () =>
  node(here("../bin/coopcache.js"), "simulate", "--set", "nodes=2", "--set", "duration=10"),
);
report(
  "A tiny simulate, over a bare start of Node (wall time)",
  tiny / (await wallSeconds(10, () => node("-e", "0"))),
  "at most",
  5,
);

console.log(markdownTable(toGrid(rows)));
const peerRate = ns3 ? `, and ns-3 ${Math.round(ns3)}` : "";
console.log(`\nhb with LRU ran ${Math.round(rate(hb))} requests for each CPU second${peerRate}.`);
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}.`);
