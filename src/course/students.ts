// Who a student is, and what to call them.
import { sha256 } from "../files/checksum.js";

export interface Identity {
  readonly name: string;
  /** The number of a participant in one Moodle assignment, or of a team. */
  readonly moodleId?: string;
  readonly canvasId?: string;
  /** Logins, student numbers and addresses, from a roster. */
  readonly aliases?: readonly string[];
  /** The Canvas users that a plain name could also stand for. Only a roster can tell. */
  readonly readings?: readonly Identity[];
}

/** Plain letters, which no spreadsheet changes. Sheets of marks hold them, so the recipe is fixed. */
export const hashKey = (...parts: (string | undefined)[]): string =>
  `s${sha256(JSON.stringify(parts)).slice(0, 10)}`;

export const keyOf = ({ name, moodleId, canvasId }: Identity): string =>
  hashKey(moodleId || canvasId ? "" : name, moodleId, canvasId);

/** In sheets from earlier releases, a Canvas user's key also covers the name. */
export const keysOf = (one: Identity): string[] =>
  one.canvasId ? [keyOf(one), hashKey(one.name, undefined, one.canvasId)] : [keyOf(one)];

/** A name's words, whatever its case, accents and punctuation. */
export const wordsOf = (name: string): string[] =>
  name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

export const lettersOf = (name: string): string => wordsOf(name).join("");

/** Distinct even on a disk that ignores case. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let count = 2; taken.has(unique.toLowerCase()); count++) unique = `${name}-${count}`;
    taken.add(unique.toLowerCase());
    return unique;
  });
}

/** Labels are for people to read, and nothing hangs on them. Namesakes are told apart by their ids. */
export function labelsOf(students: readonly Identity[]): string[] {
  return distinctNames(
    students.map((student) => {
      const { name, moodleId, canvasId, aliases } = student;
      const id = moodleId ?? canvasId ?? aliases?.[0];
      const hasNamesake = students.some((other) => other !== student && other.name === name);
      return hasNamesake && id ? `${name} (${id})` : name;
    }),
  );
}
