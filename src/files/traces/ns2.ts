import { InputError, quote } from "../../base/errors.js";
import { hypot } from "../../base/math.js";
import { BadRow } from "../bad-rows.js";
import type { Notes } from "../notes.js";
import { NumberReader } from "../numbers.js";
import { readLines } from "../text.js";
import { offsetOf } from "./times.js";
import { type Movements, NodeRows, typicalStep } from "./waypoints.js";

export const NS2_LINE = /^\s*"?\$(node_|ns_?\s|god_)/i;

const COMMAND =
  /^\s*(?:\$ns_?\s+at\s+(\S+)\s+["{]\s*)?\\?\$node_\(([^\s)]+)\)\s+(setdest|set\s+[XY]_)\s+([^"}]*)(["}])?\s*$/i;
/** Commands that move nothing in the plane. */
const IRRELEVANT =
  /^\s*\$ns_?\s+(?!at\b)|\$god_|\$node_\([^\s)]+\)\s+(set\s+Z_|start|stop|reset|random-motion|color|label)/i;

/** Stands in a row's speed for a command that sets one coordinate. */
const [SET_X, SET_Y] = [-1, -2];
/** The time of a command outside any `at`, wherever in the file it stands. */
const BEFORE_START = Number.NEGATIVE_INFINITY;

const LEAST_STEPS = 3;
/** What a step may add to a vehicle's speed times its length: in m/s², and in metres. */
const [ACCELERATION, LANE_CHANGE] = [2, 7];

/** The Tcl statements that speak of a node's place. A line may hold several. */
function* statements(path: string): Generator<{ line: number; text: string }> {
  let line = 0;
  for (const whole of readLines(path)) {
    line++;
    for (const text of whole.replace(/(^|[\s;])#.*/, "").split(";")) {
      if (/\$node_\(/i.test(text) && !IRRELEVANT.test(text)) yield { line, text };
    }
  }
}

/** Reads an ns-2 movement file, as setdest, BonnMotion and SUMO write them. */
export function readNs2(path: string, notes: Notes): Movements {
  const numbers = new NumberReader();
  const commands = new NodeRows(4);
  let first = Number.POSITIVE_INFINITY;
  notes.readRows(statements(path), ({ line, text }) => {
    const [, when, id, verb, rest, closing] = COMMAND.exec(text) ?? [];
    const values = rest
      ?.trim()
      .split(/\s+/)
      .map((field) => numbers.require(field, line, "A coordinate or speed"));
    const isMove = verb?.toLowerCase() === "setdest";
    if (values?.length !== (isMove ? 3 : 1) || (when !== undefined && !closing)) {
      throw new BadRow(
        `line ${line}: Expected "set X_ VALUE" or "setdest X Y SPEED" for a node, not ${quote(text.trim())}.`,
      );
    }
    const time = when === undefined ? BEFORE_START : numbers.require(when, line, "The time");
    if (when !== undefined) first = Math.min(first, time);
    if (isMove && values[2] < 0)
      throw new BadRow(`line ${line}: The speed must be 0 or more, not ${values[2]}.`);
    if (isMove) commands.add(id, line, Math.max(0, time), ...values);
    else
      commands.add(
        id,
        line,
        Math.max(-1, time),
        values[0],
        values[0],
        /X_/i.test(verb) ? SET_X : SET_Y,
      );
  });
  notes.requireFewBad();
  const byId = commands.inOrder();
  const isStill = isEverySpeedZero([...byId.values()]);
  if (isStill)
    notes.warn(
      "Every speed in it is 0, so nobody moves, as in ns-2. To follow its points, give them as a table of time, node, x and y.",
    );
  const isSumo = !isStill && isSumoExport([...byId.values()]);
  notes.format = isSumo ? "SUMO ns-2" : "ns-2";
  const offset = Number.isFinite(first) ? offsetOf(first) : 0;
  const spans = new Map<string, number[]>();
  for (const [id, rows] of byId) {
    const track = isSumo ? stepsOf(rows) : toTrack(id, rows, offset);
    const start = rows.find((time, at) => at % 4 === 0 && time >= 0);
    // A node that is never told to move has no times to go by.
    spans.set(
      id,
      start === undefined
        ? [0, Number.POSITIVE_INFINITY]
        : [start - offset, track[track.length - 3]],
    );
    byId.set(id, track);
  }
  return isSumo
    ? { tracks: byId, sampling: "steps" }
    : { tracks: byId, sampling: "waypoints", offset, spans };
}

/** And yet some node is sent elsewhere. */
function isEverySpeedZero(all: readonly number[][]): boolean {
  const isSent = (rows: number[]): boolean => {
    const steps = stepsOf(rows);
    return steps.some((value, at) => at % 3 !== 0 && value !== rows[at % 3 === 1 ? 1 : 5]);
  };
  return (
    all.every((rows) => rows.every((speed, at) => at % 4 !== 3 || speed <= 0)) && all.some(isSent)
  );
}

/** A node's setdests as time, x, y. SUMO's say where a vehicle is, and not where it is going. */
const stepsOf = (rows: readonly number[]): number[] =>
  rows.filter((_, at) => at % 4 !== 3 && rows[at - (at % 4) + 3] >= 0);

/** SUMO starts each vehicle with a setdest to where it stands, and adds one at every step, within reach of the last. */
function isSumoExport(all: readonly number[][]): boolean {
  const startsInPlace = (rows: number[]): boolean =>
    rows[3] === SET_X &&
    rows[7] === SET_Y &&
    rows[11] >= 0 &&
    rows[9] === rows[1] &&
    rows[10] === rows[6];
  if (!all.every(startsInPlace) || !all.some((rows) => rows.length >= 4 * (2 + LEAST_STEPS)))
    return false;
  const step = typicalStep(all, 4, (rows, at) => (at < 12 ? 0 : rows[at] - rows[at - 4]));
  let [steps, regular] = [0, 0];
  for (const rows of all) {
    for (let at = 12; at < rows.length; at += 4, steps++) {
      const distance = hypot(rows[at + 1] - rows[at - 3], rows[at + 2] - rows[at - 2]);
      const reach =
        (Math.max(rows[at + 3], rows[at - 1]) + ACCELERATION * step) * step + LANE_CHANGE;
      if (Math.abs(rows[at] - rows[at - 4] - step) < step / 100 && distance <= reach) regular++;
    }
  }
  return regular >= 0.8 * steps;
}

/** Each command ends the leg in progress where the node then is. */
function toTrack(id: string, commands: readonly number[], origin: number): number[] {
  const track: number[] = [];
  let [x, y, since] = [Number.NaN, Number.NaN, 0];
  let leg: { x: number; y: number; arrival: number } | undefined;
  const mark = (time: number): void => {
    if (!Number.isNaN(x + y)) track.push(time, x, y);
  };
  const travelUntil = (time: number): void => {
    if (leg === undefined) return;
    const share = (time - since) / (leg.arrival - since);
    [x, y] =
      time >= leg.arrival ? [leg.x, leg.y] : [x + share * (leg.x - x), y + share * (leg.y - y)];
    mark(Math.min(time, leg.arrival));
    leg = undefined;
  };

  for (let at = 0; at < commands.length; at += 4) {
    const [when, toX, toY, speed] = commands.slice(at, at + 4);
    const time = Math.max(0, when - origin);
    travelUntil(time);
    if (when >= 0) mark(time);
    since = time;
    if (speed === SET_X) x = toX;
    else if (speed === SET_Y) y = toY;
    else if (Number.isNaN(x + y)) break;
    else if (speed > 0) leg = { x: toX, y: toY, arrival: time + hypot(toX - x, toY - y) / speed };
    if (speed < 0) mark(time);
  }
  travelUntil(Number.MAX_VALUE);
  if (track.length === 0)
    throw new InputError(
      `Node ${id} has no starting position. It needs both "set X_" and "set Y_".`,
    );
  return track;
}
