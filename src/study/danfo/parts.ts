// The parts of danfo that we mend. They are not its public interface, so its version is pinned.
import { type Danfo, requireHere } from "./load.js";

export type Label = string | number;

export interface Options {
  axis?: number;
  inplace?: boolean;
}

/** What a frame and a Series share. A frame's `Item` is a row, and a Series' is a value. */
export interface Data<Item = unknown> {
  readonly $isSeries: boolean;
  readonly values: Item[];
  readonly index: Label[];
  readonly columns: string[];
  readonly dtypes: string[];
  readonly config: object;
  $setValues(values: Item[], checkLength?: boolean, checkWidth?: boolean): void;
  $setIndex(index: Label[]): void;
  $setColumnNames(columns: string[]): void;
  $setDtypes(dtypes: string[] | undefined): void;
}

export type Grid = Data<unknown[]>;

interface Class<Item> {
  new (
    values: Item[],
    options?: { index?: Label[]; columns?: string[]; dtypes?: string[]; config?: object },
  ): Data<Item>;
  readonly prototype: Data<Item>;
}

export interface Parts {
  readonly danfo: Danfo;
  /** The classes of derived frames and Series. Those that danfo exports extend them. */
  readonly Frame: Class<unknown[]>;
  readonly Series: Class<unknown>;
  readonly groupby: object;
  readonly indexing: object;
  readonly operations: object;
  readonly csv: object;
}

export function partsOf(danfo: Danfo): Parts {
  const part = (path: string) => requireHere(`danfojs-node/dist/danfojs-base/${path}.js`);
  return {
    danfo,
    Frame: part("core/frame").default,
    Series: part("core/series").default,
    groupby: part("aggregators/groupby").default.prototype,
    indexing: part("core/indexing"),
    operations: part("core/math.ops"),
    csv: part("io/node/io.csv"),
  };
}

/** Replaces a method. `mended` gets the object, danfo's own method, and the arguments. */
export function mend<Self, Args extends unknown[], Result>(
  owner: object,
  name: string,
  mended: (
    self: Self,
    original: (self: Self, ...args: unknown[]) => Result,
    ...args: Args
  ) => Result,
): void {
  const method: (this: Self, ...args: unknown[]) => Result = Reflect.get(owner, name);
  if (typeof method !== "function") throw new Error(`This danfo has no ${name}. We need 1.1.2.`);
  const original = (self: Self, ...args: unknown[]): Result => method.apply(self, args);
  Reflect.set(owner, name, function (this: Self, ...args: Args): Result {
    return mended(this, original, ...args);
  });
}

/** Replaces a getter. `mended` gets what danfo's own gives. */
export function mendGetter<Value>(
  owner: object,
  name: string,
  mended: (value: Value) => Value,
): void {
  const get = Object.getOwnPropertyDescriptor(owner, name)?.get;
  if (!get) throw new Error(`This danfo has no ${name}. We need 1.1.2.`);
  Object.defineProperty(owner, name, {
    get() {
      return mended(get.call(this));
    },
  });
}

/** The same rows and columns with other values: in `data` itself, or else in a new one. */
export function withValues<Item>(
  Kind: Class<Item>,
  data: Data<Item>,
  values: Item[],
  inplace = false,
): Data<Item> | undefined {
  const { index, columns, config } = data;
  if (!inplace) return new Kind(values, { index: [...index], columns: [...columns], config });
  data.$setValues(values);
  return undefined;
}

export const byColumn = ({ columns, values }: Pick<Grid, "columns" | "values">): unknown[][] =>
  columns.map((_, column) => values.map((row) => row[column]));
