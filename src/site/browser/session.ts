// Runs a page's cells in a worker, always as if from top to bottom, since that is how they are graded.
import type { CellCode } from "../../course/cell-runner.js";
import type { Bundle } from "../../project/screen.js";
import type { CellOrder, CellReply, WorkbookData } from "./workbook-data.js";

/** An `outdated` cell has run, but it or one above it has changed since. */
export type CellState = "waiting" | "running" | "passed" | "failed" | "stopped" | "outdated";

export interface RunnableCell extends CellCode {
  readonly key: string;
  readonly name: string;
  readonly isCheck: boolean;
  state: CellState;
  clear(): void;
  show(output: Bundle): void;
  showFault(message: string, place?: { cell: RunnableCell; line: number }): void;
  focusLine(line: number): void;
}

export interface SessionHost {
  /** The cells of code, from the top. */
  cells(): readonly RunnableCell[];
  startWorker(receive: (reply: CellReply) => void): {
    postMessage(order: CellOrder): void;
    terminate(): void;
  };
  onState(isBusy: boolean, words: string): void;
}

const isDue = ({ state }: RunnableCell): boolean => state === "waiting" || state === "outdated";

export class Session {
  private worker: ReturnType<SessionHost["startWorker"]> | undefined;
  private running: { cell: RunnableCell; isOutdated: boolean } | undefined;
  /** The cells that were asked for. Those before them run first, if they have not yet. */
  private readonly wanted = new Set<RunnableCell>();
  private readonly declared = new WeakMap<RunnableCell, readonly string[]>();

  constructor(
    private readonly data: Pick<WorkbookData, "answers" | "excerpts">,
    private readonly host: SessionHost,
  ) {}

  run(cells: readonly RunnableCell[]): void {
    for (const cell of cells) this.wanted.add(cell);
    // What still runs on code that has since changed is of no use, and may never end.
    if (this.running?.isOutdated) this.endWorker();
    if (this.running === undefined) this.next();
  }

  /** The cell has changed, so it and those after it no longer count as run. */
  outdate(from: RunnableCell): void {
    const cells = this.from(from);
    const hadRun = !cells.every(isDue);
    for (const cell of cells) {
      if (cell === this.running?.cell) this.running.isOutdated = true;
      else if (!isDue(cell)) cell.state = "outdated";
    }
    if (hadRun && this.running === undefined) this.host.onState(false, this.score() ?? "");
  }

  stop(): void {
    this.wanted.clear();
    this.running?.cell.showFault(
      "Stopped. If it would never have ended, look for a loop in it, or in a function that it calls.",
    );
    this.endWorker();
    this.host.onState(false, "Stopped.");
  }

  private endWorker(): void {
    const { running } = this;
    this.worker?.terminate();
    if (running) running.cell.state = running.isOutdated ? "outdated" : "stopped";
    this.worker = this.running = undefined;
    this.forget(this.host.cells());
  }

  private from(cell: RunnableCell): RunnableCell[] {
    const cells = this.host.cells();
    return cells.slice(Math.max(0, cells.indexOf(cell)));
  }

  private forget(cells: readonly RunnableCell[]): void {
    for (const cell of cells)
      if (cell.state === "passed" || cell.state === "failed") cell.state = "outdated";
  }

  private score(): string | undefined {
    const checks = this.host.cells().filter(({ isCheck }) => isCheck);
    if (checks.length === 0) return undefined;
    const passed = checks.filter(({ state }) => state === "passed").length;
    const due = checks.filter(isDue).length;
    return `Checks passed: ${passed} of ${checks.length}.${due > 0 ? ` Not yet run: ${due}.` : ""}`;
  }

  /** A stopped cell may never end, so it runs again unasked only if a cell up to the goal uses one of its names. */
  private isNeeded(cell: RunnableCell, goal: RunnableCell): boolean {
    if (cell.state !== "stopped") return isDue(cell);
    const later = this.from(cell).slice(1);
    const code = later.slice(0, later.indexOf(goal) + 1).map(({ source }) => source);
    const words = new Set(code.join("\n").match(/[\p{ID_Continue}$]+/gu));
    return this.declared.get(cell)?.some((name) => words.has(name)) ?? true;
  }

  private next(): void {
    const { wanted, data, host } = this;
    const cells = host.cells();
    const goal = cells.find((one) => wanted.has(one));
    const cell = goal && cells.find((one) => one === goal || this.isNeeded(one, goal));
    if (cell === undefined) {
      host.onState(false, this.score() ?? "Done.");
      return;
    }
    wanted.delete(cell);
    this.declared.delete(cell);
    this.forget(this.from(cell));
    cell.state = "running";
    cell.clear();
    this.running = { cell, isOutdated: false };
    host.onState(true, "Running…");
    this.worker ??= host.startWorker((reply) => this.receive(reply));
    const { key, source, isTeachers } = cell;
    const after = cells.slice(0, cells.indexOf(cell)).map((one) => one.key);
    const { answers, excerpts } = data;
    this.worker.postMessage({ key, cell: { source, isTeachers }, after, answers, excerpts });
  }

  private receive(reply: CellReply): void {
    if (this.running === undefined) return;
    const { cell, isOutdated } = this.running;
    if ("output" in reply) cell.show(reply.output);
    else if ("progress" in reply) this.host.onState(true, reply.progress);
    else if ("declares" in reply) this.declared.set(cell, reply.declares);
    else {
      const { fault } = reply;
      if (fault) {
        const cells = this.host.cells();
        const origin = cells.find(({ key }) => key === fault.at?.cell);
        const notes = cells
          .slice(0, cells.indexOf(cell))
          .filter(({ state, isCheck }) => state === "stopped" && !isCheck)
          .map(({ name }) => `\nIt ran without ${name}, which was stopped.`);
        const place = origin && { cell: origin, line: fault.at?.line ?? 1 };
        cell.showFault(fault.message + notes.join(""), place);
      }
      cell.state = isOutdated ? "outdated" : fault ? "failed" : "passed";
      this.running = undefined;
      this.next();
    }
  }
}
