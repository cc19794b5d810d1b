// Arithmetic and comparisons in full precision, in which a missing value stays missing.
// danfo works on frames through 32-bit tensors, and takes null for 0.
import { isMissing } from "../../analysis/table.js";
import { InputError } from "../../base/errors.js";
import { pow } from "../../base/math.js";
import {
  byColumn,
  type Data,
  type Grid,
  mend,
  type Options,
  type Parts,
  withValues,
} from "./parts.js";

type Operation<Result> = (a: number, b: number) => Result;
/** The other operand's value at a row and a column. */
type Operand = (row: number, column: number) => unknown;

const ARITHMETIC: Readonly<Record<string, Operation<number>>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  divNoNan: (a, b) => (b === 0 ? 0 : a / b),
  pow,
  // As in danfo's frames and in pandas, it has the divisor's sign.
  mod: (a, b) => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b),
};

/** These set a value against an operand, or against the value some steps before it. */
const CHANGES: Readonly<Record<string, Operation<number>>> = {
  diff: (a, b) => a - b,
  pctChange: (a, b) => a / b - 1,
};

const COMPARISONS: Readonly<Record<string, Operation<boolean>>> = {
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
};

const RUNNING: Readonly<Record<string, Operation<number>>> = {
  sum: (a, b) => a + b,
  prod: (a, b) => a * b,
  min: Math.min,
  max: Math.max,
};

const numberOf = (value: unknown): number => (isMissing(value) ? Number.NaN : Number(value));
const absolute = (value: unknown): unknown => (isMissing(value) ? null : Math.abs(Number(value)));

/** A running sum, product, least or greatest, which passes over missing values and leaves them in place. */
export function running(values: readonly unknown[], kind: string): (number | null)[] {
  let soFar: number | undefined;
  return values.map((value) => {
    if (isMissing(value)) return null;
    soFar = soFar === undefined ? Number(value) : RUNNING[kind](soFar, Number(value));
    return soFar;
  });
}

/** A frame's method works along `axis`, on numbers. */
export function checkedAxis(data: Data, method: string, options?: Options): number {
  const text = data.columns.find((_, column) => data.dtypes[column] === "string");
  if (text !== undefined)
    throw new InputError(`${method} needs numbers, but column "${text}" holds text.`);
  const axis = options?.axis ?? 1;
  if (axis !== 0 && axis !== 1) throw new InputError(`axis must be 0 or 1, not ${axis}.`);
  return axis;
}

export function mendArithmetic({ Frame, Series, operations }: Parts): void {
  const [frame, series] = [Frame.prototype, Series.prototype];
  const listOf = (other: unknown): unknown => (other instanceof Series ? other.values : other);

  /** A list lies along `axis`, and whatever has one row or one column is repeated to fit. */
  function operandOf(self: Grid, other: unknown, axis: number): Operand {
    if (typeof other === "number") return () => other;
    const list = listOf(other);
    let cells: unknown[][];
    if (other instanceof Frame) cells = other.values;
    else if (Array.isArray(list)) cells = axis === 0 ? list.map((value) => [value]) : [list];
    else throw new InputError("The operand must be a number, a list, a Series or a DataFrame.");
    const [height, width] = [cells.length, cells[0]?.length ?? self.columns.length];
    if (![1, self.values.length].includes(height) || ![1, self.columns.length].includes(width))
      throw new InputError(
        `The frame is ${self.values.length} by ${self.columns.length}, but the operand is ${height} by ${width}.`,
      );
    return (row, column) => cells[row % height][column % width];
  }

  // danfo's steps go down the rows under axis 1, and along the columns under axis 0.
  const earlier = ({ values }: Grid, steps: number, axis: number): Operand =>
    axis === 1
      ? (row, column) => values[row - steps]?.[column]
      : (row, column) => values[row][column - steps];

  for (const [name, operation] of Object.entries({ ...ARITHMETIC, ...CHANGES, ...COMPARISONS })) {
    mend(frame, name, (self: Grid, _, other: unknown, options?: Options) => {
      const axis = checkedAxis(self, name, options);
      const operand =
        name in CHANGES && typeof other === "number"
          ? earlier(self, other, axis)
          : operandOf(self, other, axis);
      const values = self.values.map((cells, row) =>
        cells.map((cell, column) => {
          const [a, b] = [numberOf(cell), numberOf(operand(row, column))];
          if (name in COMPARISONS) return operation(a, b);
          const result = isMissing(a) || isMissing(b) ? null : operation(a, b);
          return isMissing(result) ? null : result;
        }),
      );
      return withValues(Frame, self, values, options?.inplace && !(name in COMPARISONS));
    });
  }

  const eitherMissing = (self: Data, other: unknown, row: number): boolean => {
    const list = listOf(other);
    return isMissing(self.values[row]) || (Array.isArray(list) && isMissing(list[row]));
  };
  mend(
    operations,
    "_genericMathOp",
    (self: object, original, call: { ndFrame: Data; other: unknown }): unknown[] =>
      original(self, call).map((value, row) =>
        eitherMissing(call.ndFrame, call.other, row) ? null : value,
      ),
  );
  mend(series, "boolOps", (self: Data, original, other: unknown, name: string): Data => {
    const result = original(self, other, name);
    result.$setValues(
      result.values.map((value, row) => (eitherMissing(self, other, row) ? name === "ne" : value)),
    );
    return result;
  });

  mend(series, "abs", (self: Data, _, options?: Options) => {
    checkedAxis(self, "abs");
    return withValues(Series, self, self.values.map(absolute), options?.inplace);
  });
  mend(frame, "abs", (self: Grid, _, options?: Options) => {
    const values = self.values.map((row) => row.map(absolute));
    return withValues(Frame, self, values, options?.inplace);
  });

  mend(series, "cumOps", (self: Data, _, kind: string, options: Options) => {
    checkedAxis(self, `A running ${kind}`);
    return withValues(Series, self, running(self.values, kind), options.inplace);
  });
  mend(frame, "cumOps", (self: Grid, _, kind: string, axis: number, inplace: boolean) => {
    const isAcross = checkedAxis(self, `A running ${kind}`, { axis }) === 1;
    const lines = (isAcross ? self.values : byColumn(self)).map((line) => running(line, kind));
    const values = isAcross ? lines : self.values.map((_, row) => lines.map((line) => line[row]));
    return withValues(Frame, self, values, inplace);
  });
}
