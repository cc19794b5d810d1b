import { InputError } from "../base/errors.js";
import type { Understanding } from "../scenario/traces.js";
import { areFew, areHopeless, BadRow } from "./bad-rows.js";

const UNREADABLE = "rows that cannot be read";

/** Gathers how a file is being understood. */
export class Notes {
  format = "table";
  columns: Record<string, string | number> = {};
  /** In a folder, the file that is being read. */
  file = "";
  private readonly skipped = new Map<
    string,
    { reason: string; count: number; first: string; isLoss: boolean }
  >();
  private readonly warnings = new Set<string>();
  private rows = 0;
  private badRows = 0;
  /** The first bad row's fault, after its place. */
  private firstFault = "";

  constructor(private readonly path: string) {}

  warn(text: string): void {
    this.warnings.add(text);
  }

  /** `reason` names what is skipped, in the plural. A loss is warned of; padding is not. */
  skip(reason: string, line: number | undefined, { isLoss = true } = {}): void {
    const earlier = this.skipped.get(reason);
    if (earlier) earlier.count++;
    else
      this.skipped.set(reason, {
        reason,
        count: 1,
        first: [this.file, line && `line ${line}`].filter(Boolean).join(", "),
        isLoss,
      });
  }

  /** Runs `read` for one row, which is skipped if it is bad. `read` must keep nothing of it before that shows. */
  readRow(read: () => void): void {
    try {
      read();
      this.rows++;
    } catch (error) {
      if (!(error instanceof BadRow)) throw error;
      this.skipBad(error);
    }
  }

  readRows<Row>(rows: Iterable<Row>, read: (row: Row) => void): void {
    for (const row of rows) this.readRow(() => read(row));
  }

  skipBad({ message }: BadRow): void {
    this.rows++;
    this.badRows++;
    this.firstFault ||= this.file ? `${this.file}: ${message}` : message;
    this.skip(UNREADABLE, Number(/^line (\d+)/.exec(message)?.[1]));
    if (areHopeless(this.badRows, this.rows)) this.requireFewBad();
  }

  requireFewBad(): void {
    if (!areFew(this.badRows, this.rows))
      throw new InputError(
        `${this.firstFault} Too many rows cannot be read to skip them: ${this.badRows} of ${this.rows}.`,
      );
  }

  /** The refusal of a file from which nothing is left, with what it did hold. */
  nothingLeft(what: string): InputError {
    const held = [...this.skipped.values()].map(({ reason, count }) => `${count} ${reason}`);
    return new InputError(
      held.length > 0 ? `It has nothing but ${held.join(", and ")}.` : `It has no ${what}.`,
    );
  }

  summary(): Understanding {
    const skipped = [...this.skipped.values()];
    const losses = skipped
      .filter(({ isLoss }) => isLoss)
      .map(({ reason, count, first }) => {
        const fault = reason === UNREADABLE ? this.firstFault.replace(/^.*?line \d+:/, "") : "";
        return `Skipped ${reason}: ${count}${first && `, the first at ${first}`}.${fault}`;
      });
    return {
      format: this.format,
      columns: this.columns,
      skipped: skipped.map(({ isLoss: _, ...rest }) => rest),
      warnings: [...this.warnings, ...losses].map((text) => `${this.path}: ${text}`),
    };
  }
}
