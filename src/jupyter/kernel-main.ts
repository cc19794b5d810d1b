// Starts the kernel. Jupyter and `reproduce` both run this file, with a connection file.
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { builtFile } from "../files/package.js";
import { watchInterrupts } from "../project/interrupt.js";
import { Executor } from "./executor.js";
import { offerPackages } from "./kernel-package.js";
import { KernelServer } from "./kernel-server.js";
import type { Connection } from "./wire.js";

// Under `reproduce`, do not outlive it, however it ends.
process.on("disconnect", () => process.exit(1));
// A cell's own line can lie deep in a stack.
Error.stackTraceLimit = 50;

const connection: Connection = JSON.parse(readFileSync(process.argv[2], "utf8"));
const sockets = new Worker(builtFile("jupyter/kernel-sockets.js"), { workerData: connection });
sockets.on("error", ({ message }: Error) => {
  process.stderr.write(`The kernel's sockets failed: ${message}\n`);
  process.exit(1);
});

offerPackages();
watchInterrupts();
const executor = new Executor();
process.on("SIGINT", () => executor.interrupt());

const reportAs = (kind: string) => (thrown: unknown) =>
  process.stderr.write(`${kind}: ${executor.sources.errorOf(thrown).traceback.join("\n")}\n`);
process.on("uncaughtException", reportAs("UncaughtException"));
process.on("unhandledRejection", reportAs("UnhandledPromiseRejection"));

const server = new KernelServer(executor, connection.key, (parcel) => sockets.postMessage(parcel));
sockets.on("message", (parcel) => server.receive(parcel));
