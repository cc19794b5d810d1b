import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import { removeScratch } from "../files/write.js";
import { kernelLauncher } from "./kernelspec.js";
import { CHANNELS, decode, encode, type WireMessage } from "./wire.js";

const LOOPBACK = "127.0.0.1";
/** In megabytes. With room for short-lived objects, drawing needs far fewer collections. */
const YOUNG_SPACE = "--min-semi-space-size=32";
const START_ATTEMPTS = 240;
const START_RETRY_MS = 500;

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Our kernel in a process of its own, driven over the Jupyter protocol. */
export class Kernel {
  /** Told of all that the kernel publishes. */
  onOutput: (message: WireMessage) => void = () => {};
  private readonly key = randomUUID();
  private readonly session = randomUUID();
  private readonly folder = mkdtempSync(join(tmpdir(), "coopcache-kernel-"));
  private readonly shell = new Dealer({ linger: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly waiting = new Map<string, (message: WireMessage) => void>();
  private readonly child: ChildProcess;
  /** Rejects when the process ends. */
  private readonly death: Promise<never>;

  static async start(cwd: string, env: Record<string, string>): Promise<Kernel> {
    const kernel = new Kernel(await freePorts(CHANNELS.length), cwd, env);
    try {
      // A subscriber misses what is published before it has connected, so ask until we hear.
      for (let attempt = 0; attempt < START_ATTEMPTS; attempt++) {
        if (await Promise.race([kernel.request("kernel_info_request", {}), sleep(START_RETRY_MS)]))
          return kernel;
      }
      throw new Error("The kernel did not start.");
    } catch (error) {
      kernel.stop();
      throw error;
    }
  }

  private constructor(ports: readonly number[], cwd: string, env: Record<string, string>) {
    const connectionFile = join(this.folder, "connection.json");
    const connection = {
      ...Object.fromEntries(CHANNELS.map((channel, index) => [`${channel}_port`, ports[index]])),
      transport: "tcp",
      ip: LOOPBACK,
      key: this.key,
      signature_scheme: "hmac-sha256",
    };
    writeFileSync(connectionFile, JSON.stringify(connection));
    this.child = spawn(process.execPath, [YOUNG_SPACE, kernelLauncher(), connectionFile], {
      cwd,
      env: { ...process.env, ...env },
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    let lastWords = "";
    this.child.stderr?.on("data", (chunk) => {
      lastWords = (lastWords + chunk).slice(-2000);
    });
    this.death = once(this.child, "close").then(([code, signal]) => {
      throw new Error(`The kernel died (${signal ?? `exit code ${code}`}). ${lastWords}`.trim());
    });
    this.death.catch(() => {});
    this.shell.connect(`tcp://${LOOPBACK}:${ports[0]}`);
    this.iopub.connect(`tcp://${LOOPBACK}:${ports[1]}`);
    this.iopub.subscribe();
    void this.listen(this.shell);
    void this.listen(this.iopub);
  }

  /** Runs one cell. False if it failed; rejects if the kernel dies. */
  async execute(code: string): Promise<boolean> {
    const reply = await this.request("execute_request", {
      code,
      silent: false,
      store_history: true,
      stop_on_error: false,
    });
    return reply.content.status === "ok";
  }

  /** A round trip, after which whatever the last cell set off at its very end has been published. */
  async flush(): Promise<void> {
    await this.request("kernel_info_request", {});
  }

  stop(): void {
    this.child.kill("SIGKILL");
    this.shell.close();
    this.iopub.close();
    removeScratch(this.folder);
  }

  /** Resolves with the reply, once the kernel has also published all of the request's output. */
  private async request(type: string, content: object): Promise<WireMessage> {
    const { id, frames } = encode(this.key, this.session, type, content);
    const answered = new Promise<WireMessage>((resolve) => {
      let reply: WireMessage | undefined;
      let idle = false;
      this.waiting.set(id, (message) => {
        if (message.type.endsWith("_reply")) reply = message;
        idle ||= message.content.execution_state === "idle";
        if (!reply || !idle) return;
        this.waiting.delete(id);
        resolve(reply);
      });
    });
    await this.shell.send(frames);
    return Promise.race([answered, this.death]);
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const message = decode(this.key, frames);
      if (message === undefined) continue;
      if (socket === this.iopub) this.onOutput(message);
      this.waiting.get(message.parentId ?? "")?.(message);
    }
  }
}
