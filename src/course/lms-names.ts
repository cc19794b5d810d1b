// The names that Moodle and Canvas give to the files of a download.
import { namesNobody, withoutCopyMark } from "./file-names.js";
import type { Identity } from "./students.js";

/** The first match counts, since the student's own file name may follow. Those in no team have no number. */
const MOODLE = /^(.+?)(?:_(\d+))?_assignsubmission_/;
const ANONYMOUS = /^(?:LATE_)?anon_([A-Za-z\d]{5})_(\d+)_/;
/** The user's id and the file's. A date is no pair of ids. */
const CANVAS_IDS =
  /(?<!_(?:19|20)\d\d)_(?:late_)?(?!(?:19|20)\d\d_\d\d?_\d\d?(?!\d))(\d+)(?=_(\d+)_.*\.\w+$)/gi;
/** Smaller numbers are more often a week's or a part's. */
const LEAST_CANVAS_ID = 100;

export function moodleIdentity(parts: readonly string[]): Identity | undefined {
  const found = parts.map((part) => MOODLE.exec(part)).find(Boolean);
  return found ? { name: found[1].trim(), moodleId: found[2] } : undefined;
}

export const hasSmallId = ({ canvasId }: Identity): boolean => Number(canvasId) < LEAST_CANVAS_ID;

function canvasReadings(name: string): (Identity & { fileId: number })[] {
  return Array.from(name.matchAll(CANVAS_IDS), (found) => ({
    name: name.slice(0, found.index),
    canvasId: found[1],
    fileId: Number(found[2]),
  })).filter(
    (reading) =>
      /^\S+$/.test(reading.name) && (!hasSmallId(reading) || !namesNobody(reading.name, "")),
  );
}

/** Canvas writes the name as one word, the user's id, the file's id, and then the file's own name. */
export function canvasIdentity(name: string): Identity | undefined {
  const anonymous = ANONYMOUS.exec(name);
  if (anonymous) return { name: anonymous[1] };
  const all = canvasReadings(name);
  const readings = all.map(({ name, canvasId }) => ({ name, canvasId }));
  if (all.length === 0) return undefined;
  const isSure = !hasSmallId(all[0]) || (all.length === 1 && all[0].fileId >= LEAST_CANVAS_ID);
  return isSure ? readings[0] : { name: withoutCopyMark(name), readings };
}

/** Canvas numbers files in the order of their upload. */
export const canvasFileId = (name: string): number =>
  Number(ANONYMOUS.exec(name)?.[2] ?? canvasReadings(name)[0]?.fileId ?? 0);
