// Knows a table of who met whom, so that its refusal can say what it is.
import { foldName, InputError } from "../../base/errors.js";
import { nearlyAll } from "../bad-rows.js";
import type { Table } from "../table.js";
import { isTime } from "./times.js";

/** The ONE's events and reports. */
export const CONTACT_EVENT = /^\s*[\d.]+[\s,;]+(CONN[\s,;]|\S+ <-> \S+ (up|down))/i;

const PARTY =
  "(?:node|id|user|person|device|host|tag|agent|participant|vehicle|ind|mac|p|n)(?:id)?";
/** The folded headings of a contact's two sides. */
const SIDES = [
  [`(${PARTY})?[1ai](id)?`, `(${PARTY})?[2bj](id)?`],
  [
    `(source|src|from|sender|ego|u)(${PARTY})?`,
    `(target|dst|dest|destination|to|receiver|alter|v)(${PARTY})?`,
  ],
  [`${PARTY}.*`, ".*(seen|peer|other|partner|neighbou?r|encountered).*"],
].map((pair) => pair.map((pattern) => new RegExp(`^${pattern}$`)));

export class LooksLikeContacts extends InputError {}

const looksLikeContacts = (line: number): InputError =>
  new LooksLikeContacts(
    `line ${line}: It looks like a table of contacts, which say who met whom and have no positions. mobilityTrace needs positions. If it does hold them, name its columns with mobilityColumns.`,
  );

/** Two ids of one kind, such as 101 and 230, or p1 and p7. */
function arePair(one = "", other = ""): boolean {
  const [kind, otherKind] = [one, other].map((id) => /^([a-z_]*)\d{1,8}$/i.exec(id)?.[1]);
  return one !== other && kind !== undefined && kind === otherKind;
}

const isLabel = (field: string): boolean => !isTime(field);

/** With no header: a time, a pair and their groups, as SocioPatterns has; a start, an end and a pair; or a pair and its times, as Haggle has. */
const SHAPES: readonly ((fields: readonly string[]) => boolean)[] = [
  ([time, a, b, ...rest]) =>
    isTime(time) &&
    arePair(a, b) &&
    (rest.every(isLabel) || (rest.length === 2 && rest.every((field) => /^\d{1,2}$/.test(field)))),
  ([start, end, a, b]) => arePair(a, b) && Number(start) <= Number(end) && Number(start) > 1e8,
  ([a, b, start = "", end = start, ...rest]) =>
    arePair(a, b) &&
    isTime(start) &&
    !(Number(start) > Number(end)) &&
    !/\.\d{3}/.test(start) &&
    rest.length <= 2,
];

export function refuseContacts({ header, sample }: Table): void {
  const names = header?.fields.map(foldName) ?? [];
  const hasSides = SIDES.some(([one, other]) =>
    names.some(
      (name) => other.test(name) && names.some((rival) => rival !== name && one.test(rival)),
    ),
  );
  if (header && hasSides) throw looksLikeContacts(header.line);
  // KONECT's comments pass for a header, or for rows.
  const rows = sample.filter(({ fields }) => !fields[0].startsWith("%"));
  if (rows.length === 0 || (header && !header.fields[0].startsWith("%"))) return;
  if (SHAPES.some((fits) => nearlyAll(rows, ({ fields }) => fits(fields))))
    throw looksLikeContacts(rows[0].line);
}
