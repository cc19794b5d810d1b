// Finds out what a table of movement holds, and where.
import { foldName, InputError, quote } from "../../base/errors.js";
import { MOBILITY_COLUMNS } from "../../scenario/trace-keys.js";
import { nearlyAll } from "../bad-rows.js";
import type { FileRecord } from "../records.js";
import type { Table } from "../table.js";
import { missingColumns, type Places, placesIn, widthOf } from "./columns.js";
import { refuseContacts } from "./contacts.js";
import { unusedColumns } from "./doubts.js";
import type { ReadOptions } from "./options.js";
import { isClockTime } from "./times.js";

const GEOLIFE_PLACES = { latitude: 0, longitude: 1, date: 5, time: 6 };
/** Columns that surely name no vehicle. */
const MEASUREMENT = /^(alt|ele|height|speed|head|bear|course|accura|hdop|sat|z$)/i;
const SUMO_ATTRIBUTES = ["angle", "type", "pos", "lane", "edge", "slope"];

const REMEDY =
  "Say which is which with mobilityColumns, as in {node: 1, time: 2, x: 3, y: 4}, or with longitude and latitude for degrees.";

/** The program or the data set that a header is known from. */
export function formatOf({ header, sample, delimiter }: Table): string | undefined {
  const names = header?.fields.map(foldName) ?? [];
  const has = (...wanted: string[]): boolean => wanted.every((name) => names.includes(name));
  // Under --output.column-header plain or auto, SUMO's names are anyone's.
  const isPlainSumo =
    has("time", "id", "x", "y") &&
    (SUMO_ATTRIBUTES.filter((name) => has(name)).length > 2 ||
      (delimiter === ";" &&
        header?.fields.join().startsWith("time,id,x,y") &&
        sample.every(({ fields }) => /^\d+\.\d\d$/.test(fields[0]))));
  if (has("timesteptime") || isPlainSumo) return "SUMO CSV";
  if (has("vehicleid", "localx", "localy") && (has("globaltime") || has("frameid"))) return "NGSIM";
  // Its original text files have no header.
  const isNgsim = ({ fields }: FileRecord): boolean =>
    [18, 24].includes(fields.length) && /^\d+ \d+ \d+ 11\d{11}$/.test(fields.slice(0, 4).join(" "));
  if (!header && nearlyAll(sample, isNgsim)) return "NGSIM";
  if (has("frame") && (has("id", "xvelocity") || has("trackid", "xcenter"))) return "highD";
  return has("polyline") ? "Porto" : undefined;
}

/** GPS logs with no header, where the numbers allow only one reading: only a longitude can pass 90. */
function placesByShape(table: Table): Places {
  const columns = Array.from({ length: widthOf(table) }, (_, index) =>
    table.sample.map(({ fields }) => fields[index] ?? ""),
  );
  const where = (test: (values: string[]) => boolean): number[] =>
    [...columns.keys()].filter((index) => test(columns[index]));
  const sizeOf = (field: string): number => Math.abs(Number(field.replace(",", ".")));
  const times = where((values) => nearlyAll(values, isClockTime));
  const degrees = where(
    (values) =>
      nearlyAll(values, (field) => sizeOf(field) <= 180) &&
      values.some((field) => /[.,]\d{3}/.test(field)),
  );
  const longitudes = degrees.filter((index) =>
    columns[index].some((field) => sizeOf(field) > 90 && sizeOf(field) <= 180),
  );
  if (times.length !== 1 || degrees.length !== 2 || longitudes.length !== 1) return {};
  const [[time], [longitude]] = [times, longitudes];
  const places = { time, longitude, latitude: degrees.find((index) => index !== longitude) };
  return columns.length === 4 && !Object.values(places).includes(0)
    ? { ...places, node: 0 }
    : places;
}

/** Whether no column that is left could name a vehicle. */
export function isOneVehicle(table: Table, places: Places): boolean {
  if (places.longitude === undefined) return false;
  if (table.header) return unusedColumns(table, places).every((name) => MEASUREMENT.test(name));
  const used = Object.values(places);
  // Cabspotting's third column says whether the cab has a fare.
  return nearlyAll(table.sample, ({ fields }) =>
    fields.every((field, at) => used.includes(at) || (at === 2 && /^[01]$/.test(field))),
  );
}

function usualPlaces(table: Table, format: string | undefined): Places {
  if (format === "GeoLife") return GEOLIFE_PLACES;
  if (table.header === undefined) return placesByShape(table);
  const line = table.header.fields.map(foldName).indexOf("polyline");
  return format === "Porto" ? { longitude: line } : {};
}

export function placesOfMovement(
  table: Table,
  format: string | undefined,
  options: ReadOptions,
  isInFolder: boolean,
): Places {
  const { columns } = options;
  const found = placesIn(table, MOBILITY_COLUMNS, options, usualPlaces(table, format));
  // One column holds both.
  if (format === "Porto") found.latitude ??= found.longitude;
  const { x, y, longitude, latitude, ...rest } = found;
  const isInDegrees =
    (columns?.longitude ?? columns?.latitude) != null ||
    ((x ?? y) === undefined && (longitude ?? latitude) !== undefined);
  const places: Places = { ...rest, ...(isInDegrees ? { longitude, latitude } : { x, y }) };
  // Within one vehicle's file, a bare "id" may as well count its rows, and a trip's starts afresh.
  const isCount = /^(track|trajectory|trip)?id$/.test(
    foldName(table.header?.fields[places.node ?? -1] ?? ""),
  );
  if (isInFolder && columns?.node === undefined && isCount && format === undefined)
    delete places.node;
  const mayLackNode =
    isInFolder || format === "GeoLife" || columns?.node === null || isOneVehicle(table, places);
  const missing = [
    ...(mayLackNode ? [] : ["node"]),
    "time",
    ...(isInDegrees ? ["longitude", "latitude"] : ["x", "y"]),
  ].filter((role) => places[role as keyof Places] === undefined);
  if (missing.length === 0) return places;
  if (missing.includes("x") && !columns) refuseContacts(table);
  if (widthOf(table) > 2 || table.header) throw missingColumns(table, missing, REMEDY);
  throw new InputError(
    `line ${table.sample[0].line}: It is no mobility trace that we know (it starts ${quote(table.sample[0].fields.join(" "))}). The formats are ` +
      'ns-2, BonnMotion, the ONE, SUMO, GPX, and a table with the header "time,node,x,y". For another table, set delimiter and mobilityColumns.',
  );
}
