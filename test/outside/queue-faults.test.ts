// Runs where REDIS_TESTS is set, and redis-server is installed. Each test starts its own, on loopback.
// @module-tag slow

import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { holdersKey, QUEUE_NAME, replyKey } from "../../src/study/redis.js";
import { cluster, PASSWORD, until } from "../support/queue.js";

const POLICIES = `
const fs = require("fs");
const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
let isFirst = true;
const acts = {
  held() {
    if (!fs.existsSync("go")) fs.writeFileSync("held", "");
    while (!fs.existsSync("go")) pause(10);
  },
  slow() {
    if (isFirst) pause(500);
    isFirst = false;
  },
  exits: () => process.exit(0),
  killed: () => process.kill(process.pid, "SIGKILL"),
  greedy() {
    for (const kept = []; ; ) kept.push(new Array(1e5).fill(0.5));
  },
  // As a cluster does to a job that takes too much memory.
  fatal() {
    process.kill(process.ppid, "SIGKILL");
    for (;;) pause(1000);
  },
};
for (const [name, act] of Object.entries(acts))
  require("coopcache").defineReplacement({ name, rank: () => (act(), 0) });
`;

const bull = (name) => `bull:${QUEUE_NAME}:${name}`;
const OK = [0, null];
const FAILED = [1, null];

/** A running Redis, and a tiny study of these policies. */
async function clusterFor(replacement, seeds = 1) {
  const scenario = { nodes: 10, cacheSize: 2, duration: 60 };
  const parts = await cluster(
    { scenario, vary: { replacement }, plugins: ["policies.js"], seeds },
    { "policies.js": POLICIES },
  );
  await parts.redis();
  const [held, go] = ["held", "go"].map((name) => join(parts.cwd, name));
  return {
    ...parts,
    admin: parts.administrator(),
    worker: (...more) => parts.worker("--plugin", "policies.js", ...more),
    held: () => until(() => existsSync(held)),
    hold: () => [held, go].map((path) => rmSync(path, { force: true })),
    letGo: () => writeFileSync(go, ""),
  };
}

describe.runIf(process.env.REDIS_TESTS)("when runs or workers die", () => {
  test("a run that exits, is killed or fills the heap fails by name, and costs no worker and no other run", async () => {
    vi.stubEnv("NODE_OPTIONS", "--max-old-space-size=150");
    onTestFinished(() => vi.unstubAllEnvs());
    const { worker, sweep, storedRuns, letGo } = await clusterFor([
      "held",
      "killed",
      "exits",
      "greedy",
    ]);
    const [serving, client] = [await worker("--workers", "2"), sweep()];
    await until(() => serving.output.match(/died \(SIGKILL\)/g)?.length >= 2);
    letGo();
    expect(await client.ended).toEqual(FAILED);
    expect(client.output).toContain("3 of 4 runs failed");
    expect(client.output).toMatch(
      /"killed","seed":1} failed: .* died in each of 3 tries \(SIGKILL\)/,
    );
    expect(client.output).toMatch(/"exits","seed":1} failed: .*exit/);
    expect(client.output).toMatch(/"greedy","seed":1} failed: .*memory/);
    expect(storedRuns()).toBe(1);
    expect(serving.child).toMatchObject({ exitCode: null, signalCode: null });
  });

  test("a run that takes its whole worker down fails by name, and its neighbour does not", async () => {
    const { worker, sweep, storedRuns } = await clusterFor(["slow", "fatal"]);
    const client = sweep();
    for (let starts = 0; starts < 8 && client.child.exitCode === null; starts++)
      await Promise.race([(await worker("--workers", "2")).ended, client.ended]);
    expect(client.child.exitCode).toBe(1);
    await client.ended;
    expect(client.output).toContain("1 of 2 runs failed");
    expect(client.output).toMatch(/"fatal","seed":1} failed: 5 workers died while they ran it/);
    expect(storedRuns()).toBe(1);
  });

  test("a sweep says when its workers have left or frozen, and its run outlives four deaths and any planned stop", async () => {
    const { admin, worker, sweep, held, hold, letGo, expectLocalResult } = await clusterFor([
      "held",
    ]);
    const [first, client] = [await worker(), sweep()];
    const saysAnew = (text) => {
      client.output = "";
      return client.says(text);
    };
    await held();
    first.child.kill("SIGSTOP");
    await until(() => /No worker is serving[^\n]*\n$/.test(client.output));
    // This waits for its output to close, and so for the process of its endless run too.
    await first.kill();
    const [holders] = await admin.keys(holdersKey("*"));
    await admin.sadd(holders, "second", "third", "fourth");

    hold();
    const [stopped] = await Promise.all([worker(), saysAnew("A worker has come")]);
    await held();
    stopped.child.kill("SIGTERM");
    await until(async () => (await admin.scard(holders)) === 4);
    await stopped.kill();
    await until(() => /No worker is serving[^\n]*\n$/.test(client.output));

    letGo();
    await worker();
    expect(await client.ended).toEqual(OK);
    expectLocalResult();
  });

  test("the sweep's timeout holds on the workers", async () => {
    const { worker, sweep } = await clusterFor(["held"]);
    await worker();
    const client = sweep("store", "--timeout", "1");
    expect(await client.ended).toEqual(FAILED);
    expect(client.output).toContain('"held","seed":1} failed: It had not ended after 1 s');
  });
});

describe.runIf(process.env.REDIS_TESTS)("when Redis fails", () => {
  test("a sweep gives the same table whichever keys are lost", async () => {
    const { cwd, admin, worker, sweep, held, hold, letGo, expectLocalResult } = await clusterFor(
      ["held"],
      3,
    );
    await worker();
    const lose = async (pattern) =>
      expect(await admin.del(await admin.keys(pattern))).toBeGreaterThan(0);
    const losses = [
      () => lose(bull("wait")),
      () => lose(bull("active")),
      () => lose(bull("run-*")),
      () => Promise.all(["events", "meta", "id"].map((name) => lose(bull(name)))),
      () => admin.flushall(),
      async () =>
        admin.set(replyKey((await admin.lindex(bull("wait"), 0)).slice("run-".length)), '{"metr'),
    ];
    const tables = new Set();
    for (const [index, loss] of losses.entries()) {
      hold();
      const client = sweep(`store-${index}`, "--fresh");
      await held();
      await until(async () => (await admin.llen(bull("wait"))) >= 2);
      await loss();
      letGo();
      expect(await client.ended, `${loss}`).toEqual(OK);
      tables.add(readFileSync(join(cwd, "queued.csv"), "utf8"));
    }
    expect(tables.size).toBe(1);
    expectLocalResult();
  });

  test("a sweep whose jobs are lost again and again stops, and says why", async () => {
    const { admin, sweep } = await clusterFor(["lru"]);
    const client = sweep();
    await until(
      async () => (await admin.del(bull("wait"))) === 0 && client.child.exitCode !== null,
    );
    expect(await client.ended).toEqual(FAILED);
    expect(client.output).toMatch(/keeps losing the sweep's jobs.*noeviction/);
  });

  test("a Redis that fills up in mid-sweep stops it, and the same worker serves once there is room", async () => {
    const { cwd, admin, worker, sweep, held, letGo } = await clusterFor(["held"], 2);
    const [serving, client] = [await worker(), sweep()];
    await held();
    await admin.config("SET", "maxmemory", "1");
    expect(await client.ended).toEqual(FAILED);
    for (const program of [client, serving]) await program.says("is out of memory");
    expect(existsSync(join(cwd, "queued.csv"))).toBe(false);
    letGo();
    await admin.config("SET", "maxmemory", "0");
    expect(await sweep().ended).toEqual(OK);
  });

  test.each([
    ["&* +@all -@admin", 1],
    ["resetchannels +@all -@admin -@dangerous", 0],
  ])(
    "a user with %s can sweep and serve, and each is warned %i times of eviction",
    async (rights, warnings) => {
      const { admin, urlOf, worker, sweep } = await clusterFor(["lru"], 2);
      await admin.acl("SETUSER", "ann", "on", `>${PASSWORD}`, "~*", ...rights.split(" "));
      await admin.config("SET", "maxmemory-policy", "allkeys-lru");
      const client = sweep("store", "--queue", urlOf("ann"));
      await client.says("No worker is serving");
      const serving = await worker("--queue", urlOf("ann"));
      expect(await client.ended).toEqual(OK);
      for (const { output } of [client, serving]) {
        const lines = output
          .split("\n")
          .filter((line) => /evict|NOPERM|INFO|this user/i.test(line));
        expect(lines).toEqual(
          Array(warnings).fill(
            expect.stringContaining("Start it with --maxmemory-policy noeviction"),
          ),
        );
      }
    },
  );

  test("a worker that may not take jobs says so, does not count as serving, and serves when its advice is followed", async () => {
    const { admin, urlOf, worker, sweep } = await clusterFor(["lru"]);
    await admin.acl("SETUSER", "ann", "on", `>${PASSWORD}`, "~*", "+@all", "-@scripting");
    const [serving, client] = [await worker("--queue", urlOf("ann")), sweep()];
    await serving.says("does not let this user");
    await client.says("No worker is serving");
    await admin.acl("SETUSER", "ann", ...serving.output.match(/Give it (.*)\./)[1].split(" "));
    expect(await client.ended).toEqual(OK);
  });
});
