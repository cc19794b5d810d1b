// A folder of tables or GPX files, in which the paths say who is who.
import { join } from "node:path";
import { InputError, within } from "../../base/errors.js";
import type { Notes } from "../notes.js";
import { TooManyIds } from "./doubts.js";
import { TableReader } from "./mobility-table.js";
import type { ReadOptions } from "./options.js";
import { areSimultaneous, type Span } from "./track-sense.js";
import type { Movements } from "./waypoints.js";
import { addGpx, isXml } from "./xml.js";

/** A folder's index, notes, labels and pictures. */
const NO_TRACK =
  /(^|\/)([._]|readme|licen[cs]e|labels\.txt|thumbs\.db|desktop\.ini)|\.(pdf|md|html?|docx?|jpe?g|png|svg|py|r|sh|ipynb)$/i;
const OTHER_FORMAT = /\.(fit|tcx|km[lz]|(geo)?json|xlsx?|zip)(\.gz)?$/i;
/** Starts the id of rows that name no node, before their file's path. No field can hold it. */
const BY_PATH = "\0";
/** GeoLife keeps each person's files in a folder of this name. */
const ONE_PERSON = "Trajectory";

/** The rows of a file, or of one of its tracks. */
interface Piece extends Span {
  readonly id: string;
  readonly path: readonly string[];
}

const withoutExtension = (name: string): string => name.replace(/\.[a-z]\w*(\.gz|\.zst)?$/i, "");

function pieceOf(id: string, rows: readonly number[]): Piece {
  const [from, to] = [rows[0], rows[rows.length - 3]];
  return { id, path: id.slice(1).split("/"), from, to };
}

function byName(pieces: readonly Piece[], depth: number): Piece[][] {
  const groups = new Map<string, Piece[]>();
  for (const piece of pieces) {
    const name = piece.path[depth];
    if (!groups.get(name)?.push(piece)) groups.set(name, [piece]);
  }
  return [...groups.values()];
}

/** Each entry of a folder is one node, unless what it holds was recorded at the same time. */
function nodesAmong(pieces: readonly Piece[], top: number, depth = top): [string, Piece[]][] {
  return byName(pieces, depth).flatMap((group): [string, Piece[]][] => {
    const { path } = group[0];
    const isOne =
      path.slice(depth, depth + 2).includes(ONE_PERSON) ||
      group.every((piece) => piece.path.length <= depth + 1) ||
      !areSimultaneous(group);
    return isOne
      ? [[path.slice(top, depth + 1).join("/"), group]]
      : nodesAmong(group, top, depth + 1);
  });
}

/** How many folders only wrap the rest, as an archive's do. A piece's path ends in its file and its track. */
function wrappersOf(pieces: readonly Piece[]): number {
  for (let depth = 0; ; depth++) {
    const isWrapper =
      byName(pieces, depth).length === 1 &&
      pieces.every(
        ({ path }) => path.length > depth + 2 && !path.slice(depth, depth + 2).includes(ONE_PERSON),
      ) &&
      (pieces.some(({ path }) => path.length > depth + 3) || areSimultaneous(pieces));
    if (!isWrapper) return depth;
  }
}

function nameNodes(tracks: Map<string, number[]>): void {
  const pieces = [...tracks].flatMap(([id, rows]) =>
    id.startsWith(BY_PATH) ? pieceOf(id, rows) : [],
  );
  for (const [name, group] of nodesAmong(pieces, wrappersOf(pieces))) {
    const rows = tracks.get(name) ?? [];
    for (const { id } of group) {
      for (const value of tracks.get(id) as number[]) rows.push(value);
      tracks.delete(id);
    }
    tracks.set(name, rows);
  }
}

/** `names` start from the folder. */
export function readFolder(
  folder: string,
  names: readonly string[],
  options: ReadOptions,
  notes: Notes,
): Movements {
  const isTrack = (name: string): boolean => !NO_TRACK.test(name) && !OTHER_FORMAT.test(name);
  const paths = names.filter(isTrack).map((name) => join(folder, name));
  const reader = new TableReader(paths, options, notes);
  const read = (name: string): void => {
    const path = join(folder, name);
    const idOf = (track: number): string => `${BY_PATH}${withoutExtension(name)}/${track}`;
    if (isXml(path)) {
      reader.expect("fixes", true);
      addGpx(path, reader.rows, idOf, notes);
      return;
    }
    try {
      reader.read(path, idOf(1), true);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof TooManyIds) throw error;
      throw new InputError(`${error.message} If it is no track, move it out of the folder.`);
    }
  };
  return reader.gather(() => {
    for (const name of names) {
      notes.file = name;
      if (isTrack(name)) within(name, () => read(name));
      else if (NO_TRACK.test(name))
        notes.skip("files that are no track, by their names", undefined, { isLoss: false });
      else notes.skip("files that are neither tables nor GPX", undefined);
    }
    notes.file = "";
    nameNodes(reader.rows.inOrder());
  });
}
