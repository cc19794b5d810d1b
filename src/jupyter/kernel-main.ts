// Starts the kernel. Jupyter and `reproduce` both run this file, with a connection file.
import { readFileSync, writeSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import { builtFile } from "../files/package.js";
import { ENV } from "../project/folders.js";
import { watchInterrupts } from "../project/interrupt.js";
import { CellTypes } from "./cell-types.js";
import { Executor } from "./executor.js";
import { offerPackages } from "./kernel-package.js";
import { KernelServer } from "./kernel-server.js";
import type { Handler } from "./tslab.js";
import type { Connection } from "./wire.js";

const CLOSING_MS = 2000;

// Under `reproduce`, do not outlive it, however it ends.
process.on("disconnect", () => process.exit(1));
// A cell's own line can lie deep in a stack.
Error.stackTraceLimit = 50;

const connection: Connection = JSON.parse(readFileSync(process.argv[2], "utf8"));
const closed = new Int32Array(new SharedArrayBuffer(4));
const sockets = new Worker(builtFile("jupyter/kernel-sockets.js"), {
  workerData: { connection, closed },
});
// zeromq aborts the process if its thread is ended with a socket open.
process.on("exit", () => {
  sockets.postMessage("close");
  Atomics.wait(closed, 0, 0, CLOSING_MS);
});
sockets.on("error", ({ message }: Error) => {
  writeSync(2, `The kernel's sockets failed: ${message}\n`);
  process.exit(1);
});

// Most of the compiler's and Plotly's code runs too briefly to repay being optimised, so V8 is made to wait longer.
if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=1000000");

offerPackages();
watchInterrupts();
let types = process.env[ENV.checked] ? undefined : new CellTypes();
const executor = new Executor(types);
process.on("SIGINT", () => executor.interrupt());

const reportAs = (kind: string) => (thrown: unknown) =>
  process.stderr.write(`${kind}: ${executor.sources.errorOf(thrown).traceback.join("\n")}\n`);
process.on("uncaughtException", reportAs("UncaughtException"));
process.on("unhandledRejection", reportAs("UnhandledPromiseRejection"));

function compiler(): Handler {
  types ??= new CellTypes();
  return types.handler;
}
const server = new KernelServer(executor, compiler, connection.key, (parcel) =>
  sockets.postMessage(parcel),
);
sockets.on("message", (parcel) => server.receive(parcel));
