import { InputError } from "../../base/errors.js";
import { MAX_NODES } from "../../scenario/key.js";
import { BadRow } from "../bad-rows.js";
import { detached } from "../text.js";
import { TooManyIds } from "./doubts.js";

const MAX_ROWS = 30_000_000;

/** What a reader makes of a file. Times are still the file's own, less any `offset`. */
export interface Movements {
  /** By the node's id: time, x, y, time, x, y, … in order of time. */
  readonly tracks: Map<string, number[]>;
  /** What its rows say about presence. A node is in each of SUMO's steps, and a GPS device reports while it is on. */
  readonly sampling: "steps" | "fixes" | "waypoints";
  /** Then x is the longitude, and y the latitude. */
  readonly isInDegrees?: boolean;
  readonly offset?: number;
  /** By the node's id, where the track does not show them. */
  readonly spans?: Map<string, number[]>;
}

/** Rows of numbers for each node, gathered from a file's lines in any order. */
export class NodeRows {
  readonly byId = new Map<string, number[]>();
  private count = 0;

  /** Each row has `width` numbers, and the first is a time. */
  constructor(private readonly width: number) {}

  add(id: string | undefined, line: number, ...row: number[]): void {
    if (!id) throw new BadRow(`line ${line}: The node is missing.`);
    let rows = this.byId.get(id);
    if (rows === undefined) {
      rows = [];
      this.byId.set(detached(id), rows);
    }
    for (const value of row) rows.push(value);
    if (++this.count > MAX_ROWS || this.byId.size > MAX_NODES) {
      throw new (this.count > MAX_ROWS ? InputError : TooManyIds)(
        `line ${line}: The trace passes the limit of ${MAX_NODES} nodes or ${MAX_ROWS} waypoints.`,
      );
    }
  }

  /** Each node's rows by time. Rows of the same time keep the file's order. */
  inOrder(): Map<string, number[]> {
    const { width, byId } = this;
    for (const [id, rows] of byId) {
      if (rows.every((time, at) => at % width !== 0 || !(rows[at - width] > time))) continue;
      const starts = new Uint32Array(rows.length / width).map((_, row) => row * width);
      starts.sort((a, b) => rows[a] - rows[b] || a - b);
      byId.set(
        id,
        rows.map((_, at) => rows[starts[Math.floor(at / width)] + (at % width)]),
      );
    }
    return byId;
  }
}

const SAMPLE = 100_000;

/** The median of a positive measure of the step from each row to the next, over a sample of them. NaN if there is none. */
export function typicalStep(
  tracks: Iterable<readonly number[]>,
  width: number,
  measure: (rows: readonly number[], at: number) => number,
): number {
  const values: number[] = [];
  for (const rows of tracks) {
    for (let at = width; at < rows.length && values.length < SAMPLE; at += width) {
      const value = measure(rows, at);
      if (value > 0) values.push(value);
    }
  }
  return Float64Array.from(values).sort()[(values.length - 1) >> 1] ?? Number.NaN;
}

export const typicalInterval = (tracks: Iterable<readonly number[]>): number =>
  typicalStep(tracks, 3, (rows, at) => rows[at] - rows[at - 3]);

/** The middle one of three waypoints at the same place says nothing, and is dropped. */
export function dropRests(track: number[]): void {
  let end = 0;
  for (let at = 0; at < track.length; at += 3) {
    const [time, x, y] = [track[at], track[at + 1], track[at + 2]];
    const rests =
      end >= 6 &&
      track[end - 2] === x &&
      track[end - 1] === y &&
      track[end - 5] === x &&
      track[end - 4] === y;
    if (!rests) end += 3;
    track[end - 3] = time;
    track[end - 2] = x;
    track[end - 1] = y;
  }
  track.length = end;
}
