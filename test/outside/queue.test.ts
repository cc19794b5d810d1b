// Runs where REDIS_TESTS is set, and redis-server is installed. Each test starts its own, on loopback.
// @module-tag slow

import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { addressOf } from "../../src/study/redis.js";
import { Turns } from "../../src/study/turns.js";
import { coopcache, copyOfBuild } from "../support/command.js";
import { cluster, launch, PASSWORD } from "../support/queue.js";

describe.runIf(process.env.REDIS_TESTS)("the queue", () => {
  const long = {
    scenario: { cacheSize: 10, duration: 1200 },
    vary: { scheme: ["hb", "vc"] },
    seeds: 12,
  };

  test("with three workers, one killed and Redis restarted empty in mid-sweep, the table is a local run's", async () => {
    const { redis, worker, sweep, stored, expectLocalResult } = await cluster(long);
    const server = await redis();
    const workers = await Promise.all([worker(), worker(), worker()]);
    const client = sweep();
    await stored(2);
    await workers[0].kill();
    await stored(4);
    await server.kill();
    await client.says("does not answer. The sweep waits");
    await redis();
    expect(await client.ended).toEqual([0, null]);
    expect(client.output).toContain("answers again");
    expectLocalResult();
    for (const { output } of [client, ...workers]) expect(output).not.toContain(PASSWORD);
  });

  test("a dead worker's run is retried, and a client that comes back finds what finished meanwhile", async () => {
    const { redis, worker, sweep, stored, expectLocalResult } = await cluster({
      ...long,
      seeds: 4,
    });
    await redis();
    const [doomed, client] = [await worker(), sweep()];
    await stored(2);
    await doomed.kill();
    const second = await worker();
    expect(await client.ended).toEqual([0, null]);
    second.child.kill("SIGTERM");
    expect(await second.ended).toEqual([0, null]);
    // With an empty store and no worker, only Redis can supply the runs.
    expect(await sweep("another").ended).toEqual([0, null]);
    expectLocalResult();
  });

  test("a worker needs the job's own plug-in and trace, and says so", async () => {
    const policy = 'require("coopcache").defineReplacement({ name: "mine", rank: () => 0 });';
    const study = {
      scenario: { replacement: "mine", mobilityTrace: "moves.txt", duration: 50 },
      plugins: ["mine.js"],
      seeds: 1,
    };
    const { cwd, redis, worker, sweep, expectLocalResult } = await cluster(study, {
      "mine.js": policy,
      "other.js": `${policy};`,
      "moves.txt": "0 0 0\n0 90 90",
    });
    await redis();
    for (const [file, reason] of [
      ["other.js", "plug-in files are not the job's"],
      ["mine.js", "lacks the job's mobilityTrace"],
    ]) {
      const [unfit, client] = [await worker("--plugin", file), sweep()];
      expect(await client.ended).toEqual([1, null]);
      for (const { output } of [unfit, client]) expect(output).toContain(reason);
      unfit.child.kill("SIGTERM");
      await unfit.ended;
    }
    writeFileSync(join(cwd, "renamed.txt"), readFileSync(join(cwd, "moves.txt")));
    await worker("--plugin", "mine.js", "--trace", "renamed.txt");
    expect(await sweep().ended).toEqual([0, null]);
    expectLocalResult();
  });

  test("a worker with another version of the model refuses, and says so", async () => {
    const { cwd, url, redis, sweep } = await cluster({ seeds: 1 });
    const copy = copyOfBuild();
    appendFileSync(join(copy, "dist/catalogue/schemes/hb.js"), "\n// changed");
    await redis();
    await launch(
      process.execPath,
      [join(copy, "bin/coopcache.js"), "worker", "--queue", url],
      cwd,
    ).says("Serving");
    const client = sweep();
    expect(await client.ended).toEqual([1, null]);
    expect(client.output).toMatch(/runs version \w+ of the model, and the job needs \w+/);
  });

  test("the jobs of a client that died, queued or in hand, do not hold up the next sweep", async () => {
    const endless = `require("coopcache").defineReplacement({ name: "endless", rank() { require("fs").writeFileSync("started", ""); for (;;); } });`;
    const study = { scenario: { replacement: "endless" }, plugins: ["endless.js"], seeds: 30 };
    const { cwd, redis, worker, sweep, expectLocalResult } = await cluster(study, {
      "endless.js": endless,
    });
    await redis();
    await worker("--plugin", "endless.js");
    const doomed = sweep();
    await vi.waitUntil(() => existsSync(join(cwd, "started")), { timeout: 60_000 });
    await doomed.kill();
    writeFileSync(
      join(cwd, "study.json"),
      JSON.stringify({ scenario: { duration: 20 }, seeds: 2 }),
    );
    expect(await sweep().ended).toEqual([0, null]);
    expectLocalResult();
  }, 60_000);

  test("a Redis that is out of memory ends the sweep, and says so", async () => {
    const { redis, sweep } = await cluster({ seeds: 2 });
    await redis("--maxmemory", "1");
    const client = sweep();
    expect(await client.ended).toEqual([1, null]);
    expect(client.output).toMatch(/Redis at [\d.:]+ is out of memory. Raise its maxmemory/);
  }, 60_000);

  test.each([
    ["idle", 0],
    ["at work", 2],
  ])(
    "a worker that is %s stops when told to, though Redis is down",
    async (_, runs) => {
      const { redis, worker, sweep, stored } = await cluster(long);
      const server = await redis();
      const serving = await worker();
      if (runs > 0) await (sweep() && stored(runs));
      await server.kill();
      serving.child.kill("SIGTERM");
      expect(await serving.ended).toEqual([0, null]);
    },
    60_000,
  );

  test("a Redis that is down, or a wrong password, gives one clear line without the password", async () => {
    const { cwd, url, redis, sweep } = await cluster({ seeds: 1 });
    const client = sweep();
    expect(await client.ended).toEqual([1, null]);
    expect(client.output).toMatch(
      /^coopcache: Cannot use Redis at 127.0.0.1:\d+: nothing is listening there.*\n$/,
    );
    await redis();
    const { stderr } = coopcache(["worker", "--queue", url.replace(PASSWORD, "wrong-one")], {
      cwd,
    });
    expect(stderr).toMatch(
      /^coopcache: Cannot use Redis at [\d.:]+ the password is wrong or missing.\n$/,
    );
  });
});

test("work that must be alone waits for all before it, and holds up all after it", async () => {
  const [turns, events] = [new Turns(), []];
  const take = (name, alone) =>
    turns.take(
      async () => {
        events.push(`${name} starts`);
        await new Promise(setImmediate);
        events.push(`${name} ends`);
        if (alone) throw new Error("This must not hold up the rest.");
      },
      { alone },
    );
  await Promise.allSettled([take("a", false), take("b", false), take("c", true), take("d", false)]);
  expect(events.join(", ")).toBe(
    "a starts, b starts, a ends, b ends, c starts, c ends, d starts, d ends",
  );
});

test.each([
  ["127.0.0.1:6379", /must start with redis:\/\//],
  [`http://:${PASSWORD}@127.0.0.1`, /must start with redis:\/\//],
  [`redis://:${PASSWORD}@`, /names no host/],
  [`redis://:${PASSWORD}@127.0.0.1:99999`, /port from 1 to 65535/],
  [`redis://:${PASSWORD}#1@127.0.0.1`, /in its password. Write them as %2F/],
  [`redis://127.0.0.1:1/${PASSWORD}`, /only a database's number/],
])("the URL %s is refused for its own fault, and not repeated", (url, fault) => {
  expect(() => addressOf(url)).toThrow(fault);
  expect(() => addressOf(url)).not.toThrow(PASSWORD);
});
