// Whether tracks can be those of real nodes.
import { hypot } from "../../base/math.js";
import { IMPOSSIBLE_SPEED } from "./gps.js";
import type { Movements } from "./waypoints.js";

const METRES_PER_DEGREE = 100_000;
/** Metres. A receiver may report several times within one second of its clock. */
const SAME_PLACE = 30;
/** Shares of all rows. A table in metres may hold jumps, such as those round a torus. */
const [MOST_LEAPS, MOST_JUMPS] = [0.2, 0.35];
const LEAST_NODES = 3;

/** Whether a row is somewhere that the row before it rules out. */
function isLeap(track: readonly number[], at: number, timeScale: number): boolean {
  const metres =
    METRES_PER_DEGREE * hypot(track[at + 1] - track[at - 2], track[at + 2] - track[at - 1]);
  const seconds = (track[at] - track[at - 3]) * Math.max(1, timeScale);
  return seconds === 0 ? metres > SAME_PLACE : seconds >= 1 && metres > IMPOSSIBLE_SPEED * seconds;
}

/** A node that rests and then jumps is meant to. */
function isJump(track: readonly number[], at: number): boolean {
  const stays = (row: number): boolean =>
    track[row + 1] === track[row - 2] && track[row + 2] === track[row - 1];
  return track[at] === track[at - 3] && !stays(at) && !stays(at - 3);
}

export function isInSeveralPlaces({ tracks, isInDegrees }: Movements, timeScale = 1): boolean {
  let [rows, clashes] = [0, 0];
  for (const track of tracks.values()) {
    rows += track.length / 3;
    for (let at = 3; at < track.length; at += 3)
      if (isInDegrees ? isLeap(track, at, timeScale) : isJump(track, at)) clashes++;
  }
  // One stray fix makes two leaps.
  return clashes > (isInDegrees ? Math.max(2, MOST_LEAPS * rows) : Math.max(1, MOST_JUMPS * rows));
}

/** Nodes that are all given at one time are a still layout, which is meant. */
export function hasOneFixEach({ tracks }: Movements): boolean {
  const lone = [...tracks.values()].filter((track) => track.length === 3);
  return (
    lone.length >= Math.max(LEAST_NODES, 0.9 * tracks.size) &&
    lone.some(([time]) => time !== lone[0][0])
  );
}
