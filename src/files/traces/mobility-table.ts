// Movement in a table: in metres or in degrees, a fix or a trip to a row.
import { foldName, InputError } from "../../base/errors.js";
import { MOBILITY_COLUMNS } from "../../scenario/trace-keys.js";
import type { Notes } from "../notes.js";
import { NO_VALUE, NumberReader } from "../numbers.js";
import type { Table } from "../table.js";
import { withLines } from "../text.js";
import {
  columnOf,
  describePlaces,
  openTrace,
  type Places,
  requireWidth,
  timeField,
} from "./columns.js";
import { Doubt, doubtful, rivalsAmong, TooManyIds, unusedColumns } from "./doubts.js";
import { fixesIn, withPointsSplit } from "./geometry.js";
import { addFix } from "./gps.js";
import { IdWatch } from "./id-watch.js";
import { formatOf, isOneVehicle, placesOfMovement } from "./mobility-columns.js";
import type { ReadOptions } from "./options.js";
import { TimeReader } from "./times.js";
import { hasOneFixEach, isInSeveralPlaces } from "./track-sense.js";
import { type Movements, NodeRows } from "./waypoints.js";

const GEOLIFE = { title: /^Geolife trajectory/i, headerLines: 6 };
/** These have a row for each vehicle at each step, for as long as it is on the road. */
const STEPWISE = ["SUMO CSV", "NGSIM", "highD"];
/** Seconds between the fixes of one of Porto's trips. */
const POLYLINE_STEP = 15;

/** Blanks GeoLife's preamble. Lines keep their numbers. */
function* withoutPreamble(lines: Iterable<string>, onGeoLife: () => void): Generator<string> {
  let [line, preamble] = [0, 0];
  for (const text of lines) {
    if (++line === 1 && GEOLIFE.title.test(text)) {
      preamble = GEOLIFE.headerLines;
      onGeoLife();
    }
    yield line <= preamble ? "" : text;
  }
}

/** Gathers the rows of one table, or of a folder's. */
export class TableReader {
  readonly rows = new NodeRows(3);
  private readonly clock: TimeReader;
  private sampling: Movements["sampling"] | undefined = undefined;
  private isInDegrees = false;
  /** The columns that could name the node instead. */
  private rivals: (string | null)[][] = [];
  /** Whether a file that was taken for one node holds several. */
  private isShared = false;

  constructor(
    paths: readonly string[],
    private readonly options: ReadOptions,
    private readonly notes: Notes,
  ) {
    this.clock = new TimeReader(paths, notes);
  }

  /** `vehicle` is the node of the rows that name none. */
  read(path: string, vehicle: string, isInFolder: boolean): void {
    const { notes, options } = this;
    withLines(path, (lines) => {
      let format: string | undefined;
      const body = withoutPreamble(lines, () => {
        format = "GeoLife";
      });
      const opened = openTrace(body, MOBILITY_COLUMNS, options, notes);
      if (opened.sample.length === 0) {
        if (isInFolder) notes.skip("empty files", undefined, { isLoss: false });
        else if (opened.header) throw new InputError("It has a header but no row.");
        return;
      }
      const table = withPointsSplit(opened);
      format ??= formatOf(table);
      const places = placesOfMovement(table, format, options, isInFolder);
      const isInDegrees = places.longitude !== undefined;
      const isStepwise = STEPWISE.includes(format as string);
      this.expect(isStepwise ? "steps" : isInDegrees ? "fixes" : "waypoints", isInDegrees);
      notes.format = format ?? (isInDegrees ? "GPS" : "table");
      notes.columns = describePlaces(places, table);
      this.rivals = rivalsAmong(unusedColumns(table, places), "node");
      if (places.node !== undefined && (isInFolder || isOneVehicle(table, places)))
        this.rivals.push([null]);
      this.addRows(table, places, vehicle);
    });
  }

  /** Notes what kind of rows a file is about to add. */
  expect(sampling: Movements["sampling"], isInDegrees: boolean): void {
    if (this.sampling && (sampling !== this.sampling || isInDegrees !== this.isInDegrees))
      throw new InputError("It has other columns than the files before it.");
    [this.sampling, this.isInDegrees] = [sampling, isInDegrees];
  }

  /** Runs `readAll`, and doubts the nodes that come of it. */
  gather(readAll: () => void): Movements {
    const { notes, options } = this;
    try {
      readAll();
    } catch (error) {
      if (error instanceof TooManyIds && this.isGuess())
        throw this.doubt(`it passes the limit of ${this.rows.byId.size - 1} nodes`);
      throw error;
    }
    notes.requireFewBad();
    const { sampling = "waypoints", isInDegrees } = this;
    const movements = { tracks: this.rows.inOrder(), sampling, isInDegrees };
    // Where nodes stay, one waypoint may be all that a node needs.
    const needsMore =
      sampling !== "waypoints" ||
      options.onTrial === "node" ||
      (this.isGuess() && /^id$/i.test(String(notes.columns.node)));
    const nonsense =
      this.isShared || isInSeveralPlaces(movements, options.timeScale)
        ? "one node is in several places at once"
        : needsMore && hasOneFixEach(movements) && "each node has only one fix";
    if (nonsense && this.isGuess()) throw this.doubt(nonsense);
    if (nonsense) notes.warn(doubtful("node", notes.columns.node, nonsense));
    return movements;
  }

  private isGuess(): boolean {
    const { columns, onTrial } = this.options;
    if (onTrial === "node") return true;
    const heading = foldName(String(this.notes.columns.node));
    const isSure =
      /^node(id)?$/.test(heading) || (this.notes.format !== "table" && this.notes.format !== "GPS");
    return columns?.node === undefined && !isSure;
  }

  private doubt(nonsense: string): Doubt {
    return new Doubt(nonsense, {
      role: "node",
      column: this.notes.columns.node,
      rivals: this.rivals,
      mayBeNone: true,
      howToSay: (column) => `mobilityColumns: {node: ${column}}`,
    });
  }

  private addRows(table: Table, places: Places, vehicle: string): void {
    const { rows, notes } = this;
    const numbers = new NumberReader(table);
    const { node, longitude } = places;
    const [first, second] =
      longitude === undefined ? (["x", "y"] as const) : (["longitude", "latitude"] as const);
    const [across, up] = [places[first], places[second]] as number[];
    const [person, hasGaps] = ["person_id", "MISSING_DATA"].map(
      (name) => table.header?.fields.indexOf(name) ?? -1,
    );
    const isSumo = notes.format === "SUMO CSV";
    const isPolyline = notes.format === "Porto" && across === up;
    const isUnsettled = node === undefined && this.options.columns?.node === undefined;
    const passedOver = isUnsettled ? columnOf(table.header?.fields ?? [], "node") : undefined;
    const watch = new IdWatch();
    notes.readRows(table.rows, (record) => {
      const { line, fields } = record;
      requireWidth(record, table);
      const isEmpty =
        (isSumo || longitude !== undefined) &&
        NO_VALUE.test(fields[across] ?? (isSumo ? "" : "cut")) &&
        NO_VALUE.test(fields[up] ?? "");
      if (isEmpty && !isSumo) return notes.skip("rows with no fix", line);
      if (isEmpty && fields[person]) return notes.skip("rows of persons", line);
      if (isEmpty) return notes.skip("time steps with no vehicle", line, { isLoss: false });
      const id = node === undefined ? vehicle : fields[node];
      const time = this.clock.read(timeField(fields, places), line, numbers);
      if (isPolyline) {
        // Nothing says where the gaps are, so the fixes after one would get wrong times.
        if (/^true$/i.test(fields[hasGaps])) return notes.skip("trips with missing data", line);
        const fixes = fixesIn(fields[across] ?? "", line);
        if (fixes.length === 0) notes.skip("trips with no fix", line);
        for (const [at, fix] of fixes.entries())
          addFix(rows, id, line, [time + POLYLINE_STEP * at, ...fix], notes);
        return;
      }
      const x = numbers.require(fields[across], line, first);
      const y = numbers.require(fields[up], line, second);
      if (passedOver !== undefined) watch.add(fields[passedOver], time, x, y);
      if (longitude === undefined) rows.add(id, line, time, x, y);
      else addFix(rows, id, line, [time, x, y], notes);
    });
    this.isShared ||= watch.showsSeveralNodes;
  }
}
