// Movement in a table: in metres, from SUMO, or in degrees, as one file or a folder of them.
import { basename, join } from "node:path";
import { foldName, InputError, quote, within } from "../../base/errors.js";
import { MOBILITY_COLUMNS } from "../../scenario/trace-keys.js";
import { withLines } from "../lines.js";
import { NumberReader } from "../numbers.js";
import type { FileRecord } from "../records.js";
import type { Table } from "../table.js";
import {
  describePlaces,
  missingColumns,
  openTrace,
  type Places,
  placesIn,
  requireWidth,
  timeField,
  widthOf,
} from "./columns.js";
import { addFix, project } from "./gps.js";
import type { Notes, ReadOptions } from "./notes.js";
import { isClockTime, TimeReader } from "./times.js";
import { type Movements, NodeRows } from "./waypoints.js";

const GEOLIFE = {
  title: /^Geolife trajectory/i,
  headerLines: 6,
  places: { latitude: 0, longitude: 1, date: 5, time: 6 },
};
const NO_VALUE = /^(na|nan|null|)$/i;
/** Columns that surely name no vehicle. */
const MEASUREMENT = /^(alt|ele|height|speed|head|bear|course|accura|hdop|sat|z$|$)/i;
/** A folder's index, notes and labels. */
const NO_TRACK = /(^|\/)([._]|readme|licen[cs]e|labels\.txt)|\.(pdf|md|html?)$/i;

const REMEDY =
  "Say which is which with mobilityColumns, as in {node: 1, time: 2, x: 3, y: 4}, or with longitude and latitude for degrees.";

/** GPS logs with no header, where the numbers allow only one reading: only a longitude can pass 90. */
function placesByShape(table: Table): Places {
  const columns = Array.from({ length: widthOf(table) }, (_, index) =>
    table.sample.map(({ fields }) => fields[index] ?? ""),
  );
  const where = (test: (values: string[]) => boolean): number[] =>
    [...columns.keys()].filter((index) => test(columns[index]));
  const sizeOf = (field: string): number => Math.abs(Number(field.replace(",", ".")));
  const times = where((values) => values.every(isClockTime));
  const degrees = where(
    (values) =>
      values.every((field) => sizeOf(field) <= 180) &&
      values.some((field) => /[.,]\d{3}/.test(field)),
  );
  const longitudes = degrees.filter((index) => columns[index].some((field) => sizeOf(field) > 90));
  if (times.length !== 1 || degrees.length !== 2 || longitudes.length !== 1) return {};
  const [[time], [longitude]] = [times, longitudes];
  const places = { time, longitude, latitude: degrees.find((index) => index !== longitude) };
  return columns.length === 4 && !Object.values(places).includes(0)
    ? { ...places, node: 0 }
    : places;
}

/** Whether the file, which has no column for the node, can only be one vehicle's. */
function isOneVehicle(table: Table, places: Places): boolean {
  const unused = (_: string, index: number): boolean => !Object.values(places).includes(index);
  if (places.longitude === undefined) return false;
  if (table.header)
    return table.header.fields.filter(unused).every((name) => MEASUREMENT.test(name));
  // Cabspotting's third column says whether the cab has a fare.
  return table.sample.every(({ fields }) =>
    fields.every((field, index) => !unused(field, index) || (index === 2 && /^[01]$/.test(field))),
  );
}

/** Makes two columns of POINT(a b), and blanks GeoLife's preamble. Lines keep their numbers. */
function* tidied(lines: Iterable<string>, notes: Notes): Generator<string> {
  let [line, preamble] = [0, 0];
  for (const text of lines) {
    if (++line === 1 && GEOLIFE.title.test(text))
      [preamble, notes.format] = [GEOLIFE.headerLines, "GeoLife"];
    if (line <= preamble) yield "";
    else
      yield text.includes("POINT")
        ? text.replace(/([\t;,|])"?POINT ?\((\S+) (\S+)\)"?/, "$1$2$1$3")
        : text;
  }
}

class TableReader {
  private readonly rows = new NodeRows(3);
  private readonly clock: TimeReader;
  private sampling: Movements["sampling"] | undefined = undefined;

  constructor(
    paths: readonly string[],
    private readonly options: ReadOptions,
    private readonly notes: Notes,
  ) {
    this.clock = new TimeReader(paths);
  }

  /** `vehicle` is the node that a file of a folder stands for. */
  read(path: string, vehicle?: string): void {
    const { notes } = this;
    withLines(path, (lines) => {
      const table = openTrace(tidied(lines, notes), MOBILITY_COLUMNS, this.options, notes);
      if (table.sample.length === 0) return notes.skip("empty files", undefined, { isLoss: false });
      const places = this.placesOf(table, vehicle !== undefined);
      notes.columns = describePlaces(places, table);
      const isSumo = foldName(String(notes.columns.time)) === "timesteptime";
      const sampling = places.longitude === undefined ? (isSumo ? "steps" : "waypoints") : "fixes";
      if (sampling !== (this.sampling ?? sampling))
        throw new InputError("It has other columns than the files before it.");
      this.sampling = sampling;
      if (notes.format === "table" && sampling !== "waypoints")
        notes.format = isSumo ? "SUMO CSV" : "GPS";
      this.addRows(table, places, vehicle ?? basename(path).replace(/(\.\w+)+$/, ""), isSumo);
    });
  }

  finish(): Movements {
    const { sampling = "waypoints" } = this;
    const tracks = this.rows.inOrder();
    return { tracks: sampling === "fixes" ? project(tracks, this.notes) : tracks, sampling };
  }

  private placesOf(table: Table, isInFolder: boolean): Places {
    const { options } = this;
    const isGeoLife = this.notes.format === "GeoLife";
    const usual = isGeoLife ? GEOLIFE.places : table.header ? {} : placesByShape(table);
    const { x, y, longitude, latitude, ...rest } = placesIn(
      table,
      MOBILITY_COLUMNS,
      options,
      usual,
    );
    const isInDegrees =
      options.columns?.longitude != null ||
      ((x ?? y) === undefined && (longitude ?? latitude) !== undefined);
    const places: Places = { ...rest, ...(isInDegrees ? { longitude, latitude } : { x, y }) };
    // Within one vehicle's file, a bare "id" may as well count its rows.
    if (
      isInFolder &&
      options.columns?.node === undefined &&
      /^id$/i.test(table.header?.fields[places.node ?? -1] ?? "")
    )
      delete places.node;
    const mayLackNode =
      isInFolder || isGeoLife || options.columns?.node === null || isOneVehicle(table, places);
    const missing = [
      ...(mayLackNode ? [] : ["node"]),
      "time",
      ...(isInDegrees ? ["longitude", "latitude"] : ["x", "y"]),
    ].filter((role) => places[role as keyof Places] === undefined);
    if (missing.length === 0) return places;
    if (widthOf(table) > 2 || table.header) throw missingColumns(table, missing, REMEDY);
    throw new InputError(
      `line ${table.sample[0].line}: It is no mobility trace that we know (it starts ${quote(table.sample[0].fields.join(" "))}). The formats are ` +
        'ns-2, BonnMotion, the ONE, SUMO, GPX, and a table with the header "time,node,x,y". For another table, set delimiter and mobilityColumns.',
    );
  }

  private addRows(table: Table, places: Places, vehicle: string, isSumo: boolean): void {
    const { rows, notes } = this;
    const numbers = new NumberReader(table.delimiter);
    const { node, longitude } = places;
    const [first, second] =
      longitude === undefined ? (["x", "y"] as const) : (["longitude", "latitude"] as const);
    const [across, up] = [places[first], places[second]] as number[];
    const person = table.header?.fields.indexOf("person_id") ?? -1;
    const isEmpty = ({ fields }: FileRecord): boolean =>
      NO_VALUE.test(fields[across] ?? "") && NO_VALUE.test(fields[up] ?? "");
    for (const record of table.rows) {
      const { line, fields } = record;
      requireWidth(record, table);
      if (isSumo && isEmpty(record)) {
        notes.skip(fields[person] ? "rows of persons" : "time steps with no vehicle", line, {
          isLoss: Boolean(fields[person]),
        });
      } else if (longitude !== undefined && isEmpty(record)) notes.skip("rows with no fix", line);
      else {
        const id = node === undefined ? vehicle : fields[node];
        const time = this.clock.read(timeField(fields, places), line, numbers);
        const [x, y] = [
          numbers.require(fields[across], line, first),
          numbers.require(fields[up], line, second),
        ];
        if (longitude === undefined) rows.add(id, line, time, x, y);
        else addFix(rows, id, line, [time, x, y], notes);
      }
    }
  }
}

export function readTable(path: string, options: ReadOptions, notes: Notes): Movements {
  const reader = new TableReader([path], options, notes);
  reader.read(path);
  return reader.finish();
}

/** Each file, or each folder of files, is one vehicle. `names` start from the folder. */
export function readFolder(
  folder: string,
  names: readonly string[],
  options: ReadOptions,
  notes: Notes,
): Movements {
  const paths = names.filter((name) => !NO_TRACK.test(name)).map((name) => join(folder, name));
  const reader = new TableReader(paths, options, notes);
  for (const name of names) {
    notes.file = name;
    const vehicle = name.includes("/")
      ? name.split("/")[0]
      : name.replace(/\.[a-z]\w*(\.gz)?$/i, "");
    if (NO_TRACK.test(name))
      notes.skip("files that are no track, by their names", undefined, { isLoss: false });
    else within(name, () => reader.read(join(folder, name), vehicle));
  }
  notes.file = "";
  return reader.finish();
}
