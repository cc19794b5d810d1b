import type { PluginFile } from "../files/plugin-file.js";
import type { Finished, Task } from "./runner.js";
import { onThreads } from "./threads.js";

export interface Order {
  readonly task: Task;
  readonly pluginFiles: readonly PluginFile[];
  readonly timeout: number | undefined;
}

export type Answer = Finished | { failure: string };

/** The run has a thread, so that this one is free to time it and to notice that the worker has gone. */
async function carryOut({ task, pluginFiles, timeout }: Order): Promise<Finished> {
  const thread = onThreads(pluginFiles, { workers: 1, timeout });
  try {
    return await thread.run(task);
  } finally {
    await thread.release();
  }
}

// `process.exit` would wait for a run that is stuck in a system call.
const end = (): void => void process.kill(process.pid, "SIGKILL");

process.on("disconnect", end).on("message", async (order: Order) => {
  const answer: Answer = await carryOut(order).catch(({ message }) => ({ failure: `${message}` }));
  process.send?.(answer, undefined, {}, (error) => error && end());
});
// A terminal and Slurm signal every process of a worker, which then lets its runs finish.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
if (!process.connected) end();
