// Whether requests can be those of real clients for real items.
import { noteLookAlikes } from "../look-alikes.js";
import type { Notes } from "../notes.js";
import type { Table } from "../table.js";
import { columnOf, describePlaces, type Places, type Role } from "./columns.js";
import { Doubt, doubtful, rivalsAmong, unusedColumns } from "./doubts.js";
import type { IdTable } from "./ids.js";
import type { ReadOptions } from "./options.js";

/** Fewer requests than these may all differ by chance: under a bare "id", and under any name. */
const [LEAST_FOR_DOUBT, LEAST_FOR_WARNING] = [4, 20];

interface Choice {
  readonly table: Table;
  readonly places: Places;
  readonly options: ReadOptions;
  howToSay(role: Role, column: string | number): string;
}

/** Undefined unless the role's column is a weak guess, since a bare "id" may as well count the rows. */
export function doubtOfId(
  role: "item" | "node",
  nonsense: string,
  { table, places, options, howToSay }: Choice,
): Doubt | undefined {
  const column = describePlaces(places, table)[role];
  const others = [role === "item" ? "node" : "item", "size"] as const;
  const free = unusedColumns(table, places).filter((name) =>
    others.every((other) => columnOf([name], other) === undefined),
  );
  const isWeak = options.columns?.[role] === undefined && /^id$/i.test(String(column));
  // Items that never repeat may be a scan, if no other column can be meant.
  const hasChoice = role === "node" || free.length > 0;
  if (!(isWeak && hasChoice) && options.onTrial !== role) return undefined;
  const rivals = rivalsAmong(free, role);
  return new Doubt(nonsense, { role, column, rivals, howToSay: (named) => howToSay(role, named) });
}

export function checkIds(
  { items, nodes }: { items: IdTable; nodes: IdTable },
  choice: Choice,
  notes: Notes,
): void {
  const noRepeat = "no item is asked for twice";
  const neverRepeats = (ids: IdTable, least: number): boolean =>
    ids.length >= least && ids.isEachOnce;
  const doubt =
    (neverRepeats(items, LEAST_FOR_DOUBT) && doubtOfId("item", noRepeat, choice)) ||
    (neverRepeats(nodes, LEAST_FOR_DOUBT) && doubtOfId("node", "no node asks twice", choice));
  if (doubt) throw doubt;
  noteLookAlikes(notes, "nodes", nodes.ids());
  noteLookAlikes(notes, "items", items.ids());
  const hasWords = choice.table.sample.every(
    ({ fields }) => fields.length === 1 && /\s/.test(fields[0]),
  );
  if (neverRepeats(items, hasWords ? LEAST_FOR_DOUBT : LEAST_FOR_WARNING))
    notes.warn(
      `${doubtful("item", notes.columns.item, noRepeat)} No cache can hit. If another column or word is the item, name it as in ${choice.howToSay("item", 2)}.`,
    );
}
