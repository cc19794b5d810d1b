import { runInNewContext } from "node:vm";

/** Only Node itself can break into code that does not yield, such as a run, when the user interrupts. */
export function interruptibly<T>(action: () => T): T {
  try {
    return runInNewContext("action()", { action }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    // Node kept the signal from its listeners.
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED")
      process.emit("SIGINT");
    throw error;
  }
}
