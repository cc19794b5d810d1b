import { detached } from "../text.js";
import { TooManyIds } from "./doubts.js";

/** Below the most that a Map can hold. */
const MAX_IDS = 10_000_000;

/** One column's ids, which are text (012 is not 12), as numbers in order of first appearance. */
export class IdTable {
  private readonly known = new Map<string, number>();
  private readonly numbers: number[] = [];

  constructor(private readonly what: string) {}

  add(id: string, line: number): number {
    const number = this.known.get(id) ?? this.known.size;
    if (number === this.known.size) this.known.set(detached(id), number);
    if (this.known.size > MAX_IDS)
      throw new TooManyIds(`line ${line}: The file passes the limit of ${MAX_IDS} ${this.what}s.`);
    this.numbers.push(number);
    return number;
  }

  /** How many times an id has come again. */
  get repeats(): number {
    return this.numbers.length - this.known.size;
  }

  get length(): number {
    return this.numbers.length;
  }

  ids(): string[] {
    return [...this.known.keys()];
  }

  /** The column in another order of rows, numbered afresh; and for each new number, the former one. */
  inOrder(order: ArrayLike<number> | undefined): { numbers: number[]; formerly: number[] } {
    if (order === undefined) return { numbers: this.numbers, formerly: [...this.known.values()] };
    const renamed = new Int32Array(this.known.size).fill(-1);
    const formerly: number[] = [];
    const numbers = Array.from(order, (row) => {
      const former = this.numbers[row];
      if (renamed[former] < 0) renamed[former] = formerly.push(former) - 1;
      return renamed[former];
    });
    return { numbers, formerly };
  }
}

/** The rows in order of time, ties as they stand; undefined if they are in order already. */
export function timeOrder(times: readonly number[]): Uint32Array | undefined {
  if (times.every((time, row) => row === 0 || times[row - 1] <= time)) return undefined;
  return Uint32Array.from(times.keys()).sort((a, b) => times[a] - times[b] || a - b);
}
