import { inspect, types } from "node:util";
import type { Diagnostic } from "./tslab.js";

/** An error as the Jupyter protocol reports it. */
export interface CellError {
  readonly ename: string;
  readonly evalue: string;
  /** What front ends show, line by line. */
  readonly traceback: string[];
}

interface Place {
  /** What a stack calls the cell. */
  readonly address: string;
  readonly line?: number;
}

export const INTERRUPTION = "The cell was interrupted.";
const INTERRUPTED = /^(Script execution was interrupted|The cell was interrupted)/;
const CELL_FRAME = /(coopcache-cell-\d+):(\d+)/;
const HIDDEN_FRAME =
  /evalmachine|interruptibly\.js|[\\/]tslab[\\/]|[\\/]dist[\\/]jupyter[\\/]|[ (]node:|\(<anonymous>\)|\(index \d+\)/;
/** Any copy of this package: the cell's need not be the kernel's. */
const OUR_FRAME =
  /[\\/]dist[\\/](analysis|base|cache|catalogue|course|files|network|notebook|papers|plot|plugins|project|scenario|simulation|study)[\\/]/;
const MOST_FRAMES = 12;
const MOST_QUOTED = 100;

function quoted(cell: string, source: string, line: number): string {
  const code = (source.split("\n")[line - 1] ?? "").trim();
  const cut = code.length > MOST_QUOTED ? `${code.slice(0, MOST_QUOTED)}…` : code;
  return `    in ${cell}, line ${line}: ${cut}`;
}

export function compileError(diagnostics: readonly Diagnostic[], source: string): CellError {
  const messages = diagnostics.map(
    ({ fileName, start, messageText }) =>
      `${fileName ? `${fileName} ` : ""}${start.line + 1}:${start.character + 1} - ${messageText}`,
  );
  const [{ fileName, start }] = diagnostics;
  const place = fileName ? [] : [quoted("this cell", source, start.line + 1)];
  const hint = messages.some((message) => message.includes("'Promise<"))
    ? ["Is an `await` missing? A sweep needs one: const runs = await sweep(…)"]
    : [];
  return {
    ename: "CompileError",
    evalue: messages.join("\n"),
    traceback: [...messages, ...place, ...hint],
  };
}

/** The cells that have run, so that an error can quote their lines. */
export class CellSources {
  private readonly cells = new Map<string, { label: string; source: string }>();

  /** Returns the cell's address. */
  add(label: string, source: string): string {
    const address = `coopcache-cell-${this.cells.size}`;
    this.cells.set(address, { label, source });
    return address;
  }

  /**
   * What we throw on purpose says all in its message, and only the cells' lines follow it. Anything
   * else keeps the frames that can help. `running` is the statement that the running cell had reached.
   */
  errorOf(thrown: unknown, running?: Place): CellError {
    const isError = thrown instanceof Error || types.isNativeError(thrown);
    const { name: ename, message: evalue } = isError ? thrown : new Error(inspect(thrown));
    if (INTERRUPTED.test(evalue)) {
      const words =
        "Interrupted. A sweep keeps its stored runs, and goes on from them when the cell runs again.";
      return { ename: "KeyboardInterrupt", evalue: words, traceback: [words] };
    }
    const framesOf = (error: unknown): string[] =>
      String((error as Error | undefined)?.stack).match(/^\s+at .*/gm) ?? [];
    const frames = isError ? framesOf(thrown) : [];
    const isOurs = ename === "InputError" || (ename === "Error" && OUR_FRAME.test(frames[0] ?? ""));
    // A fault in a cell's plug-in comes wrapped in one of ours.
    const causes = isError ? framesOf(thrown.cause).filter((frame) => CELL_FRAME.test(frame)) : [];
    const lines = [...causes, ...frames].flatMap((frame) => {
      const [, address, line] = CELL_FRAME.exec(frame) ?? [];
      if (address) return this.quote({ address, line: Number(line) }, running);
      return isOurs || HIDDEN_FRAME.test(frame) ? [] : [frame];
    });
    const shown = [...new Set(lines)].slice(0, MOST_FRAMES);
    if (running && !shown.some((line) => line.startsWith("    in this cell")))
      shown.push(...this.quote(running, running));
    const first = isError ? `${isOurs ? "" : `${ename}: `}${evalue}` : `Uncaught ${evalue}`;
    return { ename, evalue, traceback: [first, ...shown] };
  }

  private quote({ address, line }: Place, running?: Place): string[] {
    const cell = this.cells.get(address);
    if (cell === undefined || line === undefined) return [];
    return [quoted(address === running?.address ? "this cell" : cell.label, cell.source, line)];
  }
}
