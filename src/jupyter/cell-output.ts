import { setImmediate as nextTurn } from "node:timers/promises";
import type { CellWriter } from "../project/display.js";
import { setDisplayWriter } from "./tslab.js";

export type Publish = (type: string, content: object) => void;

/** Where one cell's text and displays go. */
export class CellOutput {
  private readonly pending = new Set<Promise<unknown>>();
  private readonly writer: CellWriter;

  constructor(private readonly publish: Publish) {
    const write: CellWriter = (content, isUpdate) =>
      publish(isUpdate ? "update_display_data" : "display_data", content);
    this.writer = Object.assign(write, { pending: this.pending });
  }

  /** Takes all that the process writes from now on, as Python's kernel does, even after the cell has ended. */
  capture(): void {
    setDisplayWriter(this.writer);
    for (const name of ["stdout", "stderr"] as const) {
      const decoder = new TextDecoder();
      process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
        const text = typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true });
        this.publish("stream", { name, text });
        const callback = rest.at(-1);
        if (typeof callback === "function") process.nextTick(callback);
        return true;
      };
    }
  }

  /** Waits for what the cell showed or saved without an `await`, and for the report of its failure. */
  async settled(): Promise<void> {
    do {
      await Promise.all(this.pending);
      await nextTurn();
    } while (this.pending.size > 0);
  }
}
