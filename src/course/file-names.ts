// What the words in the name of a file or a folder say.
import { lettersOf, wordsOf } from "./students.js";

const setOf = (words: string): Set<string> => new Set(words.split(" "));

/** Of a folder that holds many students' work. */
const CLASS_WORDS = setOf(
  "in inbox incoming all class course students submissions submitted subs handins uploads downloads desktop documents tmp early late extra sec section week batch moodle canvas abgaben entregas",
);
const EARLY_WORDS = setOf(
  "draft old backup scratch wip first entwurf brouillon borrador bozza rascunho",
);
const LATE_WORDS = setOf(
  "final new latest last fixed corrected revised updated resubmit resubmitted resubmission finale endfassung",
);
/** Of a notebook, or of a folder around it, that anybody could have named so. */
const WORK_WORDS = setOf(
  "hw homework work assignment exercise lab ps pset problem set sheet task project notebook notebooks untitled solution solutions answer answers submission main src code my the copy version v attempt try second really aufgabe blatt devoir tarea",
);
const TEAM_WORDS = setOf(
  "team teams group grp pair squad gruppe groupe equipe binome grupo equipo gruppo squadra groep grupa zespoł skupina grupp grup ryhma csoport nhom группа команда група ομαδα مجموعة קבוצה",
);
const TEAM_SIGNS = /小组|小組|第.+[组組]|グループ|チーム|그룹|모둠|กลุ่ม/u;

/** What browsers, file managers and Jupyter add to a second file of the same name. */
const COPY_MARK = /(?: ?\((\d+)\)|-Copy(\d+)|(?: -)? copy(?: (\d+))?)$/i;

/** A path into a zip has slashes even on Windows. */
export const namesIn = (path: string): string[] => path.split(/[/\\]/);

export const stemOf = (name: string): string => name.replace(/\.(ipynb|zip)$/i, "");

export const withoutCopyMark = (name: string): string =>
  stemOf(name) === name ? name : stemOf(name).replace(COPY_MARK, "") || stemOf(name);

/** "myHw2" has three. */
const piecesOf = (name: string): string[] =>
  wordsOf(name.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L})/gu, " "));

/** A letter or a small number, as in "week 3". A longer number may be a student's. */
const isTag = (word: string): boolean => /^([a-z]|\d\d?)$/.test(word);

function isMadeOf(name: string, isKnown: (word: string) => boolean): boolean {
  const words = piecesOf(withoutCopyMark(name));
  return words.some(isKnown) && words.every((word) => isKnown(word) || isTag(word));
}

export const namesAClass = (name: string): boolean =>
  isMadeOf(name, (word) => CLASS_WORDS.has(word));

/** Whether a name speaks only of the work, as "hw (1).ipynb" does, and so names nobody. */
export function namesNobody(name: string, source: string): boolean {
  const own = piecesOf(stemOf(source)).filter((word) => !isTag(word));
  const lists = [CLASS_WORDS, EARLY_WORDS, LATE_WORDS, WORK_WORDS, new Set(own)];
  return (
    lettersOf(withoutCopyMark(name)) === lettersOf(stemOf(source)) ||
    isMadeOf(name, (word) => lists.some((list) => list.has(word)))
  );
}

/** A last word may be a family name, as "Grupp" is. */
export const namesATeam = (name: string): boolean =>
  TEAM_SIGNS.test(name) ||
  /^(team|group|gruppe)$/.test(piecesOf(name).at(-1) ?? "") ||
  piecesOf(name)
    .slice(0, -1)
    .some((word) => TEAM_WORDS.has(word));

/** 1 for a path that calls itself final, and -1 for a draft. */
export function stageOf(path: string): number {
  const has = (list: Set<string>): number => Number(piecesOf(path).some((word) => list.has(word)));
  return has(LATE_WORDS) - has(EARLY_WORDS);
}

/** The number of a copy or a version: 2 for "hw (2)", "hw-2" and "hw_v2". */
export function copyNumberOf(name: string): number {
  const found = COPY_MARK.exec(stemOf(name)) ?? /(\d+)$/.exec(stemOf(name));
  return found ? Number(found.slice(1).find(Boolean) ?? 1) : 0;
}
