// Finds out which column of a table is which.
import { foldName, InputError, unknownName } from "../../base/errors.js";
import { BadRow } from "../bad-rows.js";
import type { Notes } from "../notes.js";
import type { FileRecord } from "../records.js";
import { openTable, type Table } from "../table.js";
import type { ReadOptions } from "./options.js";
import { isTime, isTimeOfDay } from "./times.js";
import { withoutLength } from "./units.js";

/** What people call each column, best first. */
// biome-ignore format: a table
const NAMES = {
  time: "time timestamp times seconds t timesteptime globaltime relativeunix",
  date: "date datetime basedatetime unixtime ts",
  node: "node nodeid client clientid user userid host vehicle vehicleid id taxi taxiid cab cabid car bus device deviceid mmsi personid ip clientip remoteaddr carid busid agentid pedestrianid trackid trajectoryid tripid",
  item: "item itemid object objectid objid key content contentid url lbn movieid videoid productid songid articleid pageid fileid id uri hashedhostpathquery hashedpathquery",
  size: "size bytes itemsize objsize responsesize",
  count: "opcount",
  blocks: "",
  x: "x posx vehiclex personx localx xcenter",
  y: "y posy vehicley persony localy ycenter",
  longitude: "longitude lon lng long locationlong",
  latitude: "latitude lat locationlat",
};

export type Role = keyof typeof NAMES;
/** Columns by their index. */
export type Places = { [R in Role]?: number };

const MAX_LINES_BEFORE_HEADER = 10;
/** Seconds, metres, bytes and degrees. Other lengths are converted, and any other unit would be misread. */
const UNIT = /\s?[([](s|sec|seconds|m|metres|meters|b|bytes|deg|°|utc)[)\]]$/i;

/** The best-named column that is not taken; undefined if there is none. */
export function columnOf(
  header: readonly string[],
  role: Role,
  taken: readonly number[] = [],
): number | undefined {
  const isLength = role === "x" || role === "y";
  const folded = header.map((name) =>
    foldName((isLength ? withoutLength(name) : name).replace(UNIT, "")),
  );
  return NAMES[role]
    .split(" ")
    .map((name) => (name ? folded.indexOf(name) : -1))
    .find((index) => index >= 0 && !taken.includes(index));
}

const isNumber = (column: string | number): boolean => /^\d+$/.test(String(column));

function indexOfName(header: readonly string[], name: string): number {
  return header.includes(name)
    ? header.indexOf(name)
    : header.map(foldName).indexOf(foldName(name));
}

/** How much a row looks like the header: 0 for not at all. */
function headerScore(
  rows: readonly FileRecord[],
  at: number,
  roles: readonly Role[],
  names: readonly string[],
): number {
  const { fields } = rows[at];
  if (at >= MAX_LINES_BEFORE_HEADER) return 0;
  const given = names.filter((name) => indexOfName(fields, name) >= 0).length;
  const known = new Set(roles.flatMap((role) => columnOf(fields, role) ?? [])).size;
  // In one column of ids, a heading can stand only at the top, or under a title.
  if (fields.length === 1 && at > 1) return 0;
  if (given > 0 || known > 1) return 100 * given + known;
  if (fields.some(isTime)) return 0;
  const isAboveNumbers = fields.length > 1 && rows[at + 1]?.fields.some(isTime);
  if (known === 1 && (at === 0 || fields.length === 1 || isAboveNumbers)) return 1;
  return at === 0 && isAboveNumbers ? 0.5 : 0;
}

const SPELLED_OUT: Readonly<Record<string, string>> = { tab: "\t", "\\t": "\t", space: " " };

/** Parts a table into its header, if it has one, and its rows. Titles above the header are skipped. */
export function openTrace(
  lines: Iterable<string>,
  roles: readonly Role[],
  options: ReadOptions,
  notes: Notes,
): Table {
  const given = options.delimiter && (SPELLED_OUT[options.delimiter] ?? options.delimiter);
  const columns = Object.values(options.columns ?? {}).filter((column) => column != null);
  const names = columns.filter((column) => !isNumber(column)).map(String);
  const table = openTable(lines, {
    delimiter: given ?? undefined,
    // Whoever asks for a third column of bare lines means their third word.
    fallback: columns.some((column) => Number(column) > 1) ? " " : undefined,
    onBroken: (fault) => notes.skipBad(fault),
    headerScore: (rows, at) => headerScore(rows, at, roles, names),
  });
  for (const { line } of table.above) notes.skip("lines above the table", line, { isLoss: false });
  return table;
}

export const widthOf = ({ header, sample }: Table): number =>
  Math.max(
    0,
    ...(header ? [header] : sample).map(
      ({ fields }) => fields.findLastIndex((field) => field !== "") + 1,
    ),
  );

function placeOf(column: string | number, table: Table): number {
  const [header, width] = [table.header ?? table.sample[0], widthOf(table)];
  const index = isNumber(column)
    ? Number(column) - 1
    : indexOfName(table.header?.fields ?? [], String(column));
  if (index >= 0 && index < width) return index;
  throw new InputError(
    `line ${header.line}: ${isNumber(column) ? `The column must be from 1 to ${width}, not ${column}.` : unknownName("column", column, header.fields).message}`,
  );
}

/** The user's word comes first, then the header's names, then `usual`: where the format has its columns. */
export function placesIn(
  table: Table,
  roles: readonly Role[],
  { columns }: ReadOptions,
  usual: Places = {},
): Places {
  const places: Places = {};
  for (const role of roles) {
    const column = columns?.[role] ?? undefined;
    if (column !== undefined) places[role] = placeOf(column, table);
  }
  for (const role of roles.filter((other) => columns?.[other] === undefined)) {
    const taken = Object.values(places);
    const index = columnOf(table.header?.fields ?? [], role, taken) ?? usual[role];
    if (index !== undefined && !taken.includes(index)) places[role] = index;
  }
  const { date, time, ...others } = places;
  const holds = (index: number, test: (field: string) => boolean): boolean =>
    table.sample.some(({ fields }) => test(fields[index] ?? ""));
  if (date === undefined || (time !== undefined && holds(time, isTimeOfDay))) return places;
  // With no time of day to go with it, the date is the whole time, or of no use.
  const whole = time ?? (holds(date, isTime) ? date : undefined);
  return whole === undefined ? others : { time: whole, ...others };
}

export const describePlaces = (places: Places, { header }: Table): Notes["columns"] =>
  Object.fromEntries(
    Object.entries(places).map(([role, index]) => [role, header?.fields[index] || index + 1]),
  );

export function timeField(fields: readonly string[], { date, time }: Places): string {
  const field = fields[time as number] ?? "";
  return date === undefined ? field : `${fields[date]} ${field}`;
}

/** An unquoted delimiter inside a field would shift the fields after it. */
export function requireWidth({ line, fields }: FileRecord, { header }: Table): void {
  const width = header?.fields.length ?? fields.length;
  if (fields.length > width && fields.slice(width).some((field) => field !== ""))
    throw new BadRow(
      `line ${line}: There are ${fields.length} fields, but the header has ${width}.`,
    );
}

/** The file may be sound, and of another kind. */
export class MissingColumns extends InputError {}

export function missingColumns(
  { header, sample }: Table,
  missing: readonly string[],
  remedy: string,
): InputError {
  const lack = header ? "The header has no column" : "There is no header to name the column";
  return new MissingColumns(
    `line ${(header ?? sample[0]).line}: ${lack} for ${missing.join(" or ")}. ${remedy}`,
  );
}
