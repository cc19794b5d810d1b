import { type ChildProcess, fork } from "node:child_process";
import { builtFile } from "../files/package.js";
import type { Answer, Order } from "./run-process.js";

/** The process ended before its run did. */
export interface Death {
  /** A signal's name, an exit code, or why the process could not start. */
  readonly death: string;
}

/**
 * Gives each run under way a process to itself, so that a crash has one suspect and no other victim.
 * BullMQ's sandbox would move all of a job's handling there, and leave an endless run behind a killed worker.
 */
export class Processes {
  private readonly idle = new Set<ChildProcess>();
  /** Each settles when its run ends. */
  readonly underWay = new Set<Promise<unknown>>();

  async run(order: Order, signal: AbortSignal): Promise<Answer | Death> {
    signal.throwIfAborted();
    const [child = this.start()] = this.idle;
    this.idle.delete(child);
    const kill = (): boolean => child.kill("SIGKILL");
    signal.addEventListener("abort", kill);
    const run = ask(child, order);
    this.underWay.add(run);
    const outcome = await run;
    this.underWay.delete(run);
    signal.removeEventListener("abort", kill);
    if ("death" in outcome || signal.aborted) kill();
    else this.idle.add(child);
    return outcome;
  }

  /** They end with the worker, however it ends. */
  private start(): ChildProcess {
    const child = fork(builtFile("study/run-process.js"), { serialization: "advanced" });
    const forget = (): boolean => this.idle.delete(child);
    return child.on("exit", forget).on("error", forget);
  }
}

function ask(child: ChildProcess, order: Order): Promise<Answer | Death> {
  return new Promise((resolve) => {
    const end = (outcome: Answer | Death): void => {
      child.off("message", end).off("exit", onExit).off("error", onError);
      resolve(outcome);
    };
    const onExit = (code: number | null, signal: string | null): void =>
      end({ death: signal ?? `exit code ${code}` });
    const onError = ({ message }: Error): void => end({ death: message });
    child.on("message", end).on("exit", onExit).on("error", onError);
    if (child.connected) child.send(order);
  });
}
