// Starts tslab's kernel. Jupyter and `reproduce` both run this file, with a connection file.
import { createRequire } from "node:module";
import { floodGate, MEMORY_LIMIT_ENV, watchMemory } from "./kernel-limits.js";
import { mendShorthandProperties } from "./shorthand.js";

type Method = (this: object, ...parameters: unknown[]) => Promise<unknown>;

const tslabMain = createRequire(import.meta.url).resolve("tslab/dist/main.js");
const requireAsTslab = createRequire(tslabMain);
const zeromq = requireAsTslab("zeromq");

const megabytes = Number(process.env[MEMORY_LIMIT_ENV]);
if (megabytes) watchMemory(megabytes);
const isFlood = megabytes ? floodGate() : undefined;

// tslab does not await its sends, so a burst of output would lose messages, the idle status among
// them, and the client would hang. Each socket's calls are made to wait their turn.
const turns = new WeakMap<object, Promise<unknown>>();
for (const { prototype } of [zeromq.Publisher, zeromq.Router, zeromq.Reply]) {
  for (const name of ["bind", "send"]) {
    const original: Method = prototype[name];
    const inTurn: Method = function (...parameters) {
      if (
        name === "send" &&
        this instanceof zeromq.Publisher &&
        isFlood?.(parameters[0] as string[])
      )
        return Promise.resolve();
      if (name === "bind") Object.assign(this, { sendHighWaterMark: 0 });
      const call = (turns.get(this) ?? Promise.resolve()).then(() =>
        original.apply(this, parameters),
      );
      turns.set(
        this,
        call.catch(() => {}),
      );
      // A send can only fail once the socket has closed, and then there is nobody to tell.
      return name === "bind" ? call : (turns.get(this) as Promise<unknown>);
    };
    Object.defineProperty(prototype, name, { value: inTurn });
  }
}

// Under `reproduce`, do not outlive it, however it ends.
process.on("disconnect", () => process.exit(1));

requireAsTslab(tslabMain).startKernel({ configPath: process.argv[2], enableFindLocal: false });

mendShorthandProperties();
