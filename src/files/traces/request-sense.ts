// Whether requests can be those of real clients for real items.
import { foldName } from "../../base/errors.js";
import { noteLookAlikes } from "../look-alikes.js";
import type { Notes } from "../notes.js";
import type { Table } from "../table.js";
import { columnOf, describePlaces, MissingColumns, type Places, type Role } from "./columns.js";
import { Doubt, doubtful, isLikely, rivalsAmong, unusedColumns } from "./doubts.js";
import type { IdTable } from "./ids.js";
import type { ReadOptions } from "./options.js";

/** Fewer requests than these may all differ by chance: under a bare "id", and under any name. */
const [LEAST_FOR_DOUBT, LEAST_FOR_WARNING] = [4, 20];
/** A share of the rows. An export may hold a few twice. */
const MOST_REPEATS = 0.01;
/** Folded headings that say what was done, and not to what. */
const OUTCOME = /^(op|operation|method|action|status|result|response)(code|type)?$/;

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
  const free = unusedColumns(table, places).filter(
    (name) =>
      isLikely(name, role) ||
      (!OUTCOME.test(foldName(name)) &&
        others.every((other) => columnOf([name], other) === undefined)),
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
  const none = (ids: IdTable): string => (ids.repeats > 0 ? "hardly any" : "no");
  const [noRepeat, noReturn] = [
    `${none(items)} item is asked for twice`,
    `${none(nodes)} node asks twice`,
  ];
  const neverRepeats = (ids: IdTable, least: number): boolean =>
    ids.length >= least && ids.repeats <= MOST_REPEATS * ids.length;
  const doubt =
    (neverRepeats(items, LEAST_FOR_DOUBT) && doubtOfId("item", noRepeat, choice)) ||
    (neverRepeats(nodes, LEAST_FOR_DOUBT) && doubtOfId("node", noReturn, choice));
  if (doubt && doubt.guess?.role === "node" && doubt.guess.rivals.flat().length === 0)
    throw new MissingColumns(
      `${doubt.message} Or play it through one cache, with coopcache replay.`,
    );
  if (doubt) throw doubt;
  noteLookAlikes(notes, "nodes", nodes.ids());
  noteLookAlikes(notes, "items", items.ids());
  const hasWords = choice.table.sample.every(
    ({ fields }) => fields.length === 1 && /\s/.test(fields[0]),
  );
  if (neverRepeats(items, hasWords ? LEAST_FOR_DOUBT : LEAST_FOR_WARNING))
    notes.warn(
      `${doubtful("item", notes.columns.item, noRepeat)} No cache can help. If another column or word is the item, name it as in ${choice.howToSay("item", 2)}.`,
    );
}
