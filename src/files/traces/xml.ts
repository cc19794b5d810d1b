// SUMO's floating car data, and GPX. The parser streams, and neither fetches nor expands an entity that a file declares.
import { basename } from "node:path";
import { InputError } from "../../base/errors.js";
import { hypot } from "../../base/math.js";
import { BadRow } from "../bad-rows.js";
import type { Notes } from "../notes.js";
import { NumberReader } from "../numbers.js";
import { saxes } from "../on-demand.js";
import { textChunks } from "../text.js";
import { addFix, isPlace } from "./gps.js";
import type { ReadOptions } from "./options.js";
import { TimeReader } from "./times.js";
import { type Movements, NodeRows, typicalStep } from "./waypoints.js";

type Attributes = Readonly<Record<string, string>>;

interface Listener {
  open(name: string, attributes: Attributes, line: number): void;
  close?(name: string, text: string, line: number): void;
}

/** About a kilometre a second. */
const IMPOSSIBLE_DEGREES = 0.01;

function couldBeDegrees(tracks: readonly number[][]): boolean {
  const speed = (track: readonly number[], at: number): number =>
    hypot(track[at + 1] - track[at - 2], track[at + 2] - track[at - 1]) /
    (track[at] - track[at - 3]);
  return (
    tracks.every((track) =>
      track.every((_, at) => at % 3 > 0 || isPlace(track[at + 1], track[at + 2])),
    ) && !(typicalStep(tracks, 3, speed) > IMPOSSIBLE_DEGREES)
  );
}

function fcdListener(asksForDegrees: boolean, { columns }: ReadOptions, notes: Notes) {
  const [vehicles, persons] = [new NodeRows(3), new NodeRows(3)];
  const [numbers, clock] = [new NumberReader(), new TimeReader([])];
  const isToldDegrees = (columns?.longitude ?? columns?.latitude) != null;
  const isSwapped = columns?.longitude === "y" || columns?.latitude === "x";
  const [across, up] = isSwapped ? ["y", "x"] : ["x", "y"];
  let time: number | undefined;
  notes.format = "SUMO FCD XML";
  return {
    open(name: string, attributes: Attributes, line: number): void {
      if (name === "timestep") time = clock.read(attributes.time ?? "", line, numbers);
      if (name !== "vehicle" && name !== "person") return;
      notes.readRow(() => {
        if (time === undefined)
          throw new BadRow(`line ${line}: A ${name} stands outside any timestep.`);
        const rows = name === "vehicle" ? vehicles : persons;
        const x = numbers.require(attributes[across], line, across);
        const y = numbers.require(attributes[up], line, up);
        if (isToldDegrees) addFix(rows, attributes.id, line, [time, x, y], notes);
        else rows.add(attributes.id, line, time, x, y);
      });
    },
    finish(): Movements {
      // As in SUMO's own ns-2 export, persons are left out, unless they are all that there is.
      const hasVehicles = vehicles.byId.size > 0;
      if (hasVehicles) for (const _ of persons.byId) notes.skip("persons", undefined);
      const tracks = (hasVehicles ? vehicles : persons).inOrder();
      const mayBeDegrees = asksForDegrees && (columns?.x ?? columns?.y) == null;
      const isInDegrees = isToldDegrees || (mayBeDegrees && couldBeDegrees([...tracks.values()]));
      if (mayBeDegrees && !isInDegrees)
        notes.warn(
          "It was written with --fcd-output.geo, but cannot be in degrees. It is read as metres, which SUMO writes for a net with no projection. To confirm that, use mobilityColumns: {x: x, y: y}.",
        );
      notes.columns = {
        time: "time",
        node: "id",
        ...(isInDegrees ? { longitude: across, latitude: up } : { x: "x", y: "y" }),
      };
      return { tracks, sampling: "steps", isInDegrees };
    },
  };
}

function gpxListener(rows: NodeRows, idOf: (track: number) => string, notes: Notes): Listener {
  const [numbers, clock] = [new NumberReader(), new TimeReader([])];
  let [tracks, point, time]: [number, Attributes?, string?] = [0];
  notes.format = "GPX";
  notes.columns = { time: "time", longitude: "lon", latitude: "lat" };
  return {
    open(name, attributes) {
      if (name === "trk" || name === "rte") tracks++;
      if (name === "trkpt" || name === "rtept") [point, time] = [attributes, undefined];
    },
    close(name, text, line) {
      if (name === "time") time = text.trim();
      if (name === "wpt") notes.skip("marked places, which are no track", line, { isLoss: false });
      if (name !== "trkpt" && name !== "rtept") return;
      if (!time) return notes.skip("points with no times, as in a planned route", line);
      notes.readRow(() => {
        const fix = [
          clock.read(time as string, line, numbers),
          numbers.require(point?.lon, line, "lon"),
          numbers.require(point?.lat, line, "lat"),
        ];
        addFix(rows, idOf(tracks), line, fix, notes);
      });
    },
  };
}

/** `listenerFor` gets the root's name and the comments above it. */
function parse(path: string, listenerFor: (root: string, comments: string) => Listener): void {
  const parser = new (saxes().SaxesParser)();
  let listener: Listener | undefined;
  let [text, comments, linesAbove, isStart] = ["", "", 0, true];
  const line = (): number => parser.line + linesAbove;
  parser.on("error", ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, "");
    const hint = /unclosed/.test(cause) ? " Was the file cut short?" : "";
    throw new InputError(`line ${line()}: It is not well-formed XML: ${cause}.${hint}`);
  });
  parser.on("comment", (comment) => {
    if (listener === undefined) comments += comment;
  });
  parser.on("opentag", ({ name, attributes }) => {
    text = "";
    if (listener) return listener.open(name, attributes, line());
    listener = listenerFor(name, comments);
    if (listener.close)
      parser.on("text", (found) => {
        text = found;
      });
  });
  parser.on("closetag", ({ name }) => listener?.close?.(name, text, line()));
  for (const chunk of textChunks(path)) {
    // XML allows nothing before its declaration, but editors leave blank lines there.
    const content: string = isStart ? chunk.trimStart() : chunk;
    linesAbove += chunk.slice(0, chunk.length - content.length).split("\n").length - 1;
    isStart &&= content === "";
    parser.write(content);
  }
  parser.close();
}

export const XML_START = /^\s*<[?!a-z]/i;

export function isXml(path: string): boolean {
  const [start] = textChunks(path);
  return XML_START.test(start);
}

/** Adds the tracks of a folder's GPX file. */
export function addGpx(
  path: string,
  rows: NodeRows,
  idOf: (track: number) => string,
  notes: Notes,
): void {
  parse(path, (root) => {
    if (root === "gpx") return gpxListener(rows, idOf, notes);
    throw new InputError(
      `It is XML of the kind <${root}>, but a folder may hold only tables and GPX. Move it out, or give it as the trace by itself.`,
    );
  });
}

export function readXml(path: string, options: ReadOptions, notes: Notes): Movements {
  const fixes = new NodeRows(3);
  let fcd: ReturnType<typeof fcdListener> | undefined;
  parse(path, (root, comments) => {
    if (root === "gpx")
      return gpxListener(fixes, (track) => `${basename(path, ".gpx")}-${track}`, notes);
    if (root !== "fcd-export")
      throw new InputError(
        `It is XML of the kind <${root}>, but only <fcd-export> and <gpx> hold positions. SUMO writes the first with --fcd-output.`,
      );
    // SUMO copies its settings into a comment.
    fcd = fcdListener(/<fcd-output\.geo value="true"/.test(comments), options, notes);
    return fcd;
  });
  return fcd?.finish() ?? { tracks: fixes.inOrder(), sampling: "fixes", isInDegrees: true };
}
