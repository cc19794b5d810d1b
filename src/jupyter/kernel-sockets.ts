// The kernel's sockets. They have a thread of their own, so that the heartbeat goes on, and output
// is delivered, while a cell computes.
import { parentPort, workerData } from "node:worker_threads";
import { Publisher, Reply, Router } from "zeromq";
import type { Channel, Connection, Parcel } from "./wire.js";

const { connection, closed }: { connection: Connection; closed: Int32Array } = workerData;
const options = { sendHighWaterMark: 0, linger: 500 };
const sockets = {
  shell: new Router(options),
  control: new Router(options),
  stdin: new Router(options),
  iopub: new Publisher(options),
  hb: new Reply({ linger: 0 }),
};

for (const [channel, socket] of Object.entries(sockets)) {
  const { transport, ip, [`${channel as Channel}_port` as const]: port } = connection;
  await socket.bind(`${transport}://${ip}${transport === "ipc" ? "-" : ":"}${port}`);
}

// A socket takes one message at a time.
let turn = Promise.resolve();
parentPort?.on("message", (parcel: Parcel | "close") => {
  turn = turn.then(async () => {
    if (parcel === "close") for (const socket of Object.values(sockets)) socket.close();
    else await sockets[parcel.channel].send([...parcel.frames]);
  });
});

async function forward(channel: "shell" | "control"): Promise<void> {
  for await (const frames of sockets[channel]) parentPort?.postMessage({ channel, frames });
}

async function echo(): Promise<void> {
  for await (const frames of sockets.hb) await sockets.hb.send(frames);
}

await Promise.all([forward("shell"), forward("control"), echo()]);
setImmediate(() => {
  Atomics.store(closed, 0, 1);
  Atomics.notify(closed, 0);
});
