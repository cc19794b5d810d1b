// Makes a trace of what a reader found, whatever the format was.
import { InputError } from "../../base/errors.js";
import { hypot } from "../../base/math.js";
import type { MobilityTrace, Track } from "../../scenario/traces.js";
import { noteLookAlikes } from "../look-alikes.js";
import type { Notes } from "../notes.js";
import { project } from "./gps.js";
import type { ReadOptions } from "./options.js";
import { clockOf, noteDayNumbers, offsetOf } from "./times.js";
import { lengthScaleOf, noteTimeUnit } from "./units.js";
import { dropRests, type Movements, typicalInterval, typicalStep } from "./waypoints.js";

const MAX_COORDINATE = 1e7;
/** A GPS device is off if it is silent for this many seconds, and for this many of its usual intervals. */
const [SILENT_SECONDS, SILENT_INTERVALS] = [600, 10];
/** Nothing in a study moves at a centimetre a second, but a car covers far less than 0.01 degrees in one. */
const CRAWL = 0.01;
const DEGREES_REMEDY =
  "If they are degrees, name their columns in mobilityColumns, as in {longitude: x, latitude: y}. If they are kilometres, set lengthScale to 1000.";

function extent(tracks: readonly Track[], column: number): [number, number] {
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const track of tracks) {
    for (let at = column; at < track.length; at += 3) {
      least = Math.min(least, track[at]);
      most = Math.max(most, track[at]);
    }
  }
  return [least, most];
}

/** From the first waypoint to the last, less the gaps that are longer than `longestGap`. */
function spansOf(track: Track, longestGap: number): number[] {
  const spans = [track[0]];
  for (let at = 3; at < track.length; at += 3)
    if (track[at] - track[at - 3] > longestGap) spans.push(track[at - 3], track[at]);
  return [...spans, track[track.length - 3]];
}

function checkMetres(tracks: readonly Track[], edges: readonly number[], notes: Notes): void {
  const [left, right, bottom, top] = edges;
  const span = Math.max(right - left, top - bottom);
  const farthest = Math.max(...edges.map(Math.abs));
  if (span > 0 && span < 2 && Math.max(Math.abs(left), Math.abs(bottom)) > 2)
    throw new InputError(
      `Coordinates must be in metres, but all lie within 2 of each other. ${DEGREES_REMEDY}`,
    );
  const speed = (track: Track, at: number): number =>
    hypot(track[at + 1] - track[at - 2], track[at + 2] - track[at - 1]) /
    (track[at] - track[at - 3]);
  if (farthest <= 180 && typicalStep(tracks, 3, speed) < CRAWL)
    notes.warn(
      `Its coordinates are read as metres, and then its nodes hardly move. ${DEGREES_REMEDY}`,
    );
}

/** Numbers the nodes in the natural order of their ids (2 before 10), and finds their times and their area. */
export function assemble(movements: Movements, options: ReadOptions, notes: Notes): MobilityTrace {
  const { tracks: byId, sampling, isInDegrees } = movements;
  const { timeScale = 1 } = options;
  notes.requireFewBad();
  if (byId.size === 0) throw notes.nothingLeft("node");
  if (isInDegrees) project(byId, notes);
  const lengthScale = lengthScaleOf(options, notes);
  noteTimeUnit(options, notes);
  const { compare } = new Intl.Collator("en", { numeric: true });
  const ids = [...byId.keys()].sort((a, b) => compare(a, b) || (a < b ? -1 : 1));
  noteLookAlikes(notes, "nodes", ids);
  const tracks = ids.map((id) => byId.get(id) as number[]);
  const offset = movements.offset === undefined ? offsetOf(extent(tracks, 0)[0], timeScale) : 0;
  const clock = clockOf(movements.offset ?? offset, timeScale);
  for (const track of tracks)
    for (let at = 0; at < track.length; at += 3) {
      track[at] = (track[at] - offset) * timeScale;
      track[at + 1] *= lengthScale;
      track[at + 2] *= lengthScale;
    }
  const [start, end] = extent(tracks, 0);
  if (!Number.isFinite(end - start)) throw new InputError("Its times are too large to be seconds.");
  noteDayNumbers(start, end, notes);
  const [left, right, bottom, top] = [1, 2].flatMap((column) => extent(tracks, column));
  if (!(Math.max(right - left, top - bottom, -left, right, -bottom, top) <= MAX_COORDINATE))
    throw new InputError(
      `Coordinates must be in metres, within ${MAX_COORDINATE} of the origin and of each other. lengthScale converts another unit.`,
    );
  // Whoever sets lengthScale, or names a unit in a heading, has said what the unit is.
  if (!isInDegrees && options.lengthScale == null && lengthScale === 1)
    checkMetres(tracks, [left, right, bottom, top], notes);

  const step = sampling === "steps" ? typicalInterval(tracks) : Number.POSITIVE_INFINITY;
  const longestGap = (track: Track): number =>
    sampling === "fixes"
      ? Math.max(SILENT_SECONDS * clock.pace, SILENT_INTERVALS * typicalInterval([track]))
      : 1.5 * step;
  const spans = tracks.map(
    (track, node) =>
      movements.spans?.get(ids[node])?.map((time) => time * timeScale) ??
      spansOf(track, longestGap(track)),
  );
  tracks.forEach(dropRests);
  return {
    ...notes.summary(),
    ...clock,
    start,
    end,
    ids,
    tracks,
    spans,
    comesAndGoes: sampling !== "waypoints",
    left,
    bottom,
    width: Math.max(1, right - left),
    height: Math.max(1, top - bottom),
  };
}
