// From degrees to metres.
import { InputError } from "../../base/errors.js";
import { hypot } from "../../base/math.js";
import { BadRow } from "../bad-rows.js";
import type { Notes } from "../notes.js";
import { proj4 } from "../on-demand.js";
import type { NodeRows } from "./waypoints.js";

/** Metres a second. A fix that lies this far out, and straight back, is a receiver's error. */
export const IMPOSSIBLE_SPEED = 300;
/** Metres from the centre, at which the map stretches distances by 0.3%. */
const FLAT_ENOUGH = 500_000;
const MAX_DISTANCE = 5_000_000;

export const isPlace = (longitude: number, latitude: number): boolean =>
  Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360;

/** Adds a fix as time, longitude, latitude. */
export function addFix(
  rows: NodeRows,
  id: string | undefined,
  line: number,
  [time, longitude, latitude]: readonly number[],
  notes: Notes,
): void {
  if (!isPlace(longitude, latitude))
    throw new BadRow(
      `line ${line}: No place has the latitude ${latitude} and the longitude ${longitude}. If the columns are the other way round, or are x and y in metres, say so in mobilityColumns.`,
    );
  if (longitude === 0 && latitude === 0)
    notes.skip("fixes at (0, 0), which a receiver gives when it has none", line);
  else rows.add(id, line, time, longitude, latitude);
}

/** A value that one stray fix cannot move. */
function middleOf(tracks: readonly number[][], column: number): number {
  const middle = (values: readonly number[]): number =>
    Float64Array.from(values).sort()[values.length >> 1];
  return middle(tracks.map((track) => middle(track.filter((_, at) => at % 3 === column))));
}

function dropSpikes(track: number[], notes: Notes): void {
  const isTooFar = (a: number, b: number): boolean =>
    hypot(track[a + 1] - track[b + 1], track[a + 2] - track[b + 2]) >
    IMPOSSIBLE_SPEED * Math.max(1, track[b] - track[a]);
  let end = 0;
  for (let at = 0; at < track.length; at += 3) {
    const [before, after] = [end - 3, at + 3];
    // At either end, the two nearest fixes on the one side are the witnesses.
    const isSpike =
      (before >= 0 &&
        after < track.length &&
        isTooFar(before, at) &&
        isTooFar(at, after) &&
        !isTooFar(before, after)) ||
      (before < 0 &&
        after + 3 < track.length &&
        isTooFar(at, after) &&
        !isTooFar(after, after + 3)) ||
      (before >= 3 &&
        after === track.length &&
        isTooFar(before, at) &&
        !isTooFar(before - 3, before));
    if (isSpike) notes.skip("fixes that no vehicle could have reached in the time", undefined);
    else for (let column = 0; column < 3; column++) track[end++] = track[at + column];
  }
  track.length = end;
}

/** Turns degrees into metres east and north of the fixes' south-west corner, by a transverse Mercator map of WGS 84 through their middle. */
export function project(byId: Map<string, number[]>, notes: Notes): void {
  const tracks = [...byId.values()];
  const [longitude, latitude] = [1, 2].map((column) => middleOf(tracks, column));
  const map = proj4()(
    `+proj=tmerc +lon_0=${longitude} +lat_0=${latitude} +k=1 +x_0=0 +y_0=0 +datum=WGS84`,
  );
  // To the millimetre, since the last bits of the trigonometry differ between engines.
  const rounded = (metres: number): number =>
    Number.isFinite(metres) ? Math.round(1000 * metres) / 1000 + 0 : 2 * MAX_DISTANCE;
  let [farthest, west, south] = [0, MAX_DISTANCE, MAX_DISTANCE];
  for (const track of tracks) {
    for (let at = 0; at < track.length; at += 3) {
      const { x, y } = map.forward({ x: track[at + 1], y: track[at + 2] });
      [track[at + 1], track[at + 2]] = [rounded(x), rounded(y)];
    }
    dropSpikes(track, notes);
    for (let at = 0; at < track.length; at += 3) {
      farthest = Math.max(farthest, Math.abs(track[at + 1]), Math.abs(track[at + 2]));
      [west, south] = [Math.min(west, track[at + 1]), Math.min(south, track[at + 2])];
    }
  }
  for (const track of tracks)
    for (let at = 0; at < track.length; at += 3)
      [track[at + 1], track[at + 2]] = [
        rounded(track[at + 1] - west),
        rounded(track[at + 2] - south),
      ];
  const reach = `Some fixes lie over ${(farthest > MAX_DISTANCE ? MAX_DISTANCE : FLAT_ENOUGH) / 1000} km from the middle of the rest`;
  if (farthest > MAX_DISTANCE)
    throw new InputError(`${reach}, which no flat map can hold. Cut the trace to one region.`);
  if (farthest > FLAT_ENOUGH)
    notes.warn(
      `${reach}. The map stretches distances there, and the default server may stand far from everyone.`,
    );
}
