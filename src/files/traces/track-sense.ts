// Whether tracks can be those of real nodes.
import { cos, hypot } from "../../base/math.js";
import { IMPOSSIBLE_SPEED } from "./gps.js";
import type { Movements } from "./waypoints.js";

const METRES_PER_DEGREE = 100_000;
/** Metres. A receiver may report several times within one second of its clock. */
const SAME_PLACE = 30;
/** Shares of all rows. A table in metres may hold jumps, such as those round a torus. */
const [MOST_LEAPS, MOST_JUMPS] = [0.2, 0.35];
const LEAST_NODES = 3;
/** A share of the time that some files cover. One device's files may overlap a little. */
const MOST_OVERLAP = 0.1;
/** The most that the steps of one steady track differ by, as a factor. */
const UNEVEN = 1.5;

export interface Span {
  readonly from: number;
  readonly to: number;
}

export function areSimultaneous(spans: readonly Span[]): boolean {
  let [end, covered, overlap] = [Number.NEGATIVE_INFINITY, 0, 0];
  for (const { from, to } of spans.toSorted((a, b) => a.from - b.from)) {
    overlap += Math.max(0, Math.min(end, to) - from);
    covered += Math.max(0, to - Math.max(end, from));
    end = Math.max(end, to);
  }
  return overlap > MOST_OVERLAP * covered;
}

/** Metres from an earlier row. */
function stepTo(
  track: readonly number[],
  at: number,
  isInDegrees = false,
  before = at - 3,
): number {
  const [across, up] = [track[at + 1] - track[before + 1], track[at + 2] - track[before + 2]];
  return isInDegrees
    ? METRES_PER_DEGREE * hypot(across * cos((track[at + 2] * Math.PI) / 180), up)
    : hypot(across, up);
}

/**
 * A clock that is coarser than the fixes gives several the same time. Their steps then add up to
 * the way from one tick to the next, which those between different nodes do not.
 */
function hasCoarseClock({ tracks, isInDegrees }: Movements): boolean {
  const ratios: number[] = [];
  for (const track of tracks.values()) {
    for (let [first, at, way] = [0, 3, 0]; at < track.length; at += 3) {
      if (track[at] === track[first]) way += stepTo(track, at, isInDegrees);
      else {
        const rows = (at - first) / 3;
        if (way > 0)
          ratios.push(stepTo(track, at, isInDegrees, first) / ((way * rows) / (rows - 1)));
        [first, way] = [at, 0];
      }
    }
  }
  const median = Float64Array.from(ratios).sort()[ratios.length >> 1];
  return median > 1 / UNEVEN && median < UNEVEN;
}

/** Whether a row is somewhere that the row before it rules out. */
function isLeap(track: readonly number[], at: number, timeScale: number): boolean {
  const metres = stepTo(track, at, true);
  const seconds = (track[at] - track[at - 3]) * Math.max(1, timeScale);
  return seconds === 0 ? metres > SAME_PLACE : seconds >= 1 && metres > IMPOSSIBLE_SPEED * seconds;
}

/** A node that rests and then jumps is meant to. */
function isJump(track: readonly number[], at: number): boolean {
  const stays = (row: number): boolean =>
    track[row + 1] === track[row - 2] && track[row + 2] === track[row - 1];
  return track[at] === track[at - 3] && !stays(at) && !stays(at - 3);
}

export function isInSeveralPlaces(movements: Movements, timeScale = 1): boolean {
  const { tracks, isInDegrees } = movements;
  let [rows, clashes, ties] = [0, 0, 0];
  for (const track of tracks.values()) {
    rows += track.length / 3;
    for (let at = 3; at < track.length; at += 3) {
      if (!(isInDegrees ? isLeap(track, at, timeScale) : isJump(track, at))) continue;
      clashes++;
      if (track[at] === track[at - 3]) ties++;
    }
  }
  // One stray fix makes two leaps.
  const most = isInDegrees ? Math.max(2, MOST_LEAPS * rows) : Math.max(1, MOST_JUMPS * rows);
  return clashes > most && (clashes - ties > most || !hasCoarseClock(movements));
}

/** Nodes that are all given at one time are a still layout, which is meant. So are still nodes beside one that moves. */
export function hasOneFixEach({ tracks }: Movements): boolean {
  const lone = [...tracks.values()].filter((track) => track.length === 3);
  const rows = [...tracks.values()].reduce((sum, track) => sum + track.length / 3, 0);
  return (
    lone.length >= Math.max(LEAST_NODES, 0.9 * rows) && lone.some(([time]) => time !== lone[0][0])
  );
}
