import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Redis } from "ioredis";
import { expect, onTestFinished, vi } from "vitest";
import { describeStore } from "../../src/study/store.js";
import { bin, coopcache, scratch } from "./command.js";

export const PASSWORD = "open-sesame";

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });

/** Starts a program, in which the queue's waits are a tenth as long. */
export function launch(command, args, cwd) {
  const env = { ...process.env, COOPCACHE_QUEUE_TICK_MS: "100" };
  const child = spawn(command, args, { cwd, env });
  const program = { child, output: "", ended: once(child, "close") };
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (text) => {
      program.output += text;
    });
  onTestFinished(() => child.kill("SIGKILL"));
  const says = (text) => until(() => program.output.includes(text));
  const kill = () => child.kill("SIGKILL") && program.ended;
  return Object.assign(program, { says, kill });
}

/** A folder with a study in it, and the means to start a Redis on loopback, workers and sweeps there. */
export async function cluster(study, files = {}) {
  const cwd = scratch({ "study.json": JSON.stringify(study), ...files });
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const urlOf = (user) => `redis://${user}:${PASSWORD}@127.0.0.1:${port}`;
  const url = urlOf("");
  const started = async (program, text) => (await program.says(text)) && program;
  const command = (...args) => launch(process.execPath, [bin, ...args], cwd);
  const storedRuns = () => describeStore(join(cwd, "store"))[0]?.runs;
  return {
    cwd,
    url,
    urlOf,
    redis: (...more) =>
      started(
        launch(
          "redis-server",
          ["--port", port, "--bind", "127.0.0.1", "--save", "", "--requirepass", PASSWORD, ...more],
          cwd,
        ),
        "Ready to accept",
      ),
    administrator() {
      const connection = new Redis(url).on("error", () => {});
      onTestFinished(() => connection.disconnect());
      return connection;
    },
    worker: (...more) =>
      started(command("worker", "--queue", url, "--workers", "1", ...more), "Serving"),
    sweep: (store = "store", ...more) =>
      command(
        "sweep",
        "study.json",
        "--out",
        "queued.csv",
        "--store",
        store,
        "--queue",
        url,
        ...more,
      ),
    storedRuns,
    stored: (least) => until(() => storedRuns() >= least),
    expectLocalResult() {
      coopcache(["sweep", "study.json", "--out", "local.csv", "--store", "local"], { cwd });
      for (const ending of [".csv", ".manifest.json"]) {
        expect(readFileSync(join(cwd, `queued${ending}`), "utf8")).toBe(
          readFileSync(join(cwd, `local${ending}`), "utf8"),
        );
      }
    },
  };
}
