import { amountOf, type Cell, distinct, numberIn, type Row } from "../analysis/table.js";
import type { Difference, Measurement } from "../analysis/verdict.js";

/** A value for each seed. A seed whose run has no such value is left out. */
export type Sample = ReadonlyMap<Cell, number>;

/** The margin of no effect, as a share of the comparator's mean. */
export const MARGIN = 0.01;
/** How far a measurement may lie from a published number, as a share of it. */
export const TOLERANCE = 0.1;

/** One experiment's runs under one reading: a curve for each alternative, along one swept key. */
export class Curves {
  /** The swept values in ascending order. */
  readonly points: Cell[];

  constructor(
    readonly rows: readonly Row[],
    readonly axis: string,
    private readonly by: string,
  ) {
    const order = (point: Cell): number =>
      Number.isNaN(amountOf(point)) ? Number.MAX_VALUE : amountOf(point);
    this.points = distinct(rows, axis).sort((a, b) => order(a) - order(b));
  }

  /** The runs whose columns have the given values. */
  where(values: Row): Curves {
    const rows = this.rows.filter((row) =>
      Object.entries(values).every(([name, value]) => row[name] === value),
    );
    return new Curves(rows, this.axis, this.by);
  }

  get first(): Cell {
    return this.points[0];
  }

  get last(): Cell {
    return this.points[this.points.length - 1];
  }

  /** The point with this number: "40%" for 40. */
  pointAt(amount: number): Cell {
    return this.points.find((point) => amountOf(point) === amount) ?? amount;
  }

  runs(curve: string, point: Cell): Row[] {
    return this.rows.filter((row) => row[this.by] === curve && row[this.axis] === point);
  }

  sample(curve: string, metric: string, point: Cell): Sample {
    return new Map(
      this.runs(curve, point).flatMap((row) => {
        const value = numberIn(row, metric);
        return value === null ? [] : [[row.seed, value]];
      }),
    );
  }

  /** How a comparison's label names a point. A size is bare, since its unit depends on the reading. */
  name(point: Cell): string {
    return `${this.axis} ${String(point).replace("%", "")}`;
  }
}

/** Applies a formula on each seed that all the samples have. */
export function paired(
  samples: readonly Sample[],
  formula: (...values: number[]) => number,
): Sample {
  const result = new Map<Cell, number>();
  for (const seed of samples[0].keys()) {
    if (!samples.every((sample) => sample.has(seed))) continue;
    const value = formula(...samples.map((sample) => sample.get(seed) as number));
    if (Number.isFinite(value)) result.set(seed, value);
  }
  return result;
}

export function difference(label: string, sample: Sample, comparator: Sample): Difference {
  const total = [...comparator.values()].reduce((sum, value) => sum + value, 0);
  const margin = comparator.size > 0 ? MARGIN * Math.abs(total / comparator.size) : 0;
  return { label, values: [...sample.values()], margin };
}

export function measurement(
  label: string,
  sample: Sample,
  band: readonly [number, number],
): Measurement {
  return { label, values: [...sample.values()], band };
}

export function around(published: number): [number, number] {
  return [published * (1 - TOLERANCE), published * (1 + TOLERANCE)];
}
