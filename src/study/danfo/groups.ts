// danfo names a group by its keys joined with hyphens, so ("e-lru", "a") and ("e", "lru-a") are one.
import { isMissing } from "../../analysis/table.js";
import { InputError, quote, unknownName } from "../../base/errors.js";
import { running } from "./arithmetic.js";
import { byColumn, type Grid, mend, type Parts } from "./parts.js";
import { summary } from "./statistics.js";

/** Each group's columns, under the group's name. */
type Groups = Record<string, Record<string, unknown[]>>;

interface Groupby {
  readonly data: unknown[][];
  readonly columnName: string[];
  readonly colIndex: number[];
  colDict: Groups;
  keyToValue: Record<string, unknown[]>;
  toDataFrame(groups: Groups): Grid;
}

/** Unlike JSON, this tells infinity from a missing value. */
const identityOf = (keys: readonly unknown[]): string =>
  JSON.stringify(keys.map((key) => (isMissing(key) ? null : [typeof key, String(key)])));

function listsBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const lists = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const list = lists.get(key);
    if (list) list.push(item);
    else lists.set(key, [item]);
  }
  return lists;
}

export function mendGroups({ Frame, groupby }: Parts): void {
  // danfo would put every row in one group.
  mend(Frame.prototype, "groupby", (self: Grid, original, columns: string[]): unknown => {
    const unknown = columns.find((name) => !self.columns.includes(name));
    if (unknown !== undefined) throw unknownName("column", unknown, self.columns);
    return original(self, columns);
  });

  mend(groupby, "group", (self: Groupby) => {
    const keysOf = (row: unknown[]): unknown[] => self.colIndex.map((column) => row[column]);
    [self.colDict, self.keyToValue] = [{}, {}];
    for (const values of listsBy(self.data, (row) => identityOf(keysOf(row))).values()) {
      const keys = keysOf(values[0]);
      // The names stay danfo's, since `groups` shows them, except where two would be the same.
      let name = keys.join("-");
      while (name in self.colDict) name += "'";
      const cells = byColumn({ columns: self.columnName, values });
      self.keyToValue[name] = keys;
      self.colDict[name] = Object.fromEntries(
        self.columnName.map((column, at) => [column, cells[at]]),
      );
    }
    return self;
  });

  // danfo's order: by the first key, with whole numbers ascending and the rest as they come.
  mend(groupby, "colKeyDict", (self: Groupby, _, groups: Groups) => {
    const lists = listsBy(Object.keys(groups), (name) => String(self.keyToValue[name][0]));
    return Object.values(Object.fromEntries(lists)).flat();
  });

  mend(groupby, "getGroup", (self: Groupby, _, keys: unknown[]) => {
    const named = (spell: (keys: unknown[]) => string): string | undefined =>
      Object.keys(self.colDict).find((name) => spell(self.keyToValue[name]) === spell(keys));
    // In danfo, "10" also finds the group of 10.
    const name = named(identityOf) ?? named((some) => identityOf(some.map(String)));
    if (name === undefined) throw new InputError(`No group has the keys ${quote(keys)}.`);
    return self.toDataFrame({ [name]: self.colDict[name] });
  });

  mend(
    groupby,
    "groupMathLog",
    (self: Groupby, original, values: unknown[], name: string): unknown[] => {
      if (name.startsWith("cum")) return running(values, name.slice("cum".length));
      // The others are right once the gaps are gone, and keep a flag or a date as it is.
      if (!["mode", "min", "max"].includes(name)) return [summary(values, name)];
      const present = values.filter((value) => !isMissing(value));
      return present.length > 0 ? original(self, present, name) : [null];
    },
  );
}
