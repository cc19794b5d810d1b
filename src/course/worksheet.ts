// Moodle's grading worksheet. Its headings are translated, so its columns are found by their places and values.
import { lettersOf } from "./students.js";

/** What an upload must repeat in the worksheet's own language. */
export interface MoodleWords {
  /** What stands before a participant's number. */
  readonly participant: string;
  readonly id: string;
  readonly name?: string;
  readonly grade: string;
  readonly most: string;
  readonly modified: string;
  readonly comments?: string;
}

export const IN_ENGLISH: MoodleWords = {
  participant: "Participant ",
  id: "Identifier",
  name: "Full name",
  grade: "Grade",
  most: "Maximum Grade",
  modified: "Last modified (grade)",
  comments: "Feedback comments",
};

export interface Worksheet {
  /** Unknown if columns were moved or deleted. */
  readonly words?: MoodleWords;
  /** The assignment's maximum in Moodle. */
  readonly most?: number;
  /** Columns, counted from 0. Blind marking leaves out the names. */
  readonly idAt: number;
  readonly nameAt?: number;
  /** Those between the name and the grade, among which is the team's, if there are teams. */
  readonly detailsAt: readonly number[];
}

const ID = /^(\D+?)(\d+)$/;
const NUMBER = /^\d+([.,]\d+)?$/;
const TIME = /^-$|\d{4}.*\d[:.h]\s?\d\d|\d[:.h]\d\d.*\d{4}/;
const PARTICIPANT = /^(participant|partecipante|teilnehmer|deelnemer|deltag|uczestnik|участник)/i;
const STATUS =
  /^(status|statut|estado|estat|stato|stan|stav|tila|durum|allapot|статус|состояние|状态|狀態|ステータス|상태)$/;

type Fields = readonly string[];

export const participantNumber = (field: string): string | undefined => /\d+$/.exec(field)?.[0];

/** The maximum is the same for all, and follows the grade, which may be empty. The time of the grade comes later. */
function gradeColumns(rows: readonly Fields[], places: readonly number[]): number[] {
  const all = (at: number, isRight: (field: string) => boolean): boolean =>
    rows.every((fields) => isRight(fields[at] ?? ""));
  const mostAt = places.findLast(
    (at) =>
      all(at, (field) => field === rows[0][at] && NUMBER.test(field)) &&
      all(at - 1, (field) => field === "" || NUMBER.test(field)),
  );
  const modifiedAt = places.findLast((at) => all(at, (field) => TIME.test(field)));
  return mostAt !== undefined && modifiedAt !== undefined && mostAt < modifiedAt
    ? [mostAt, modifiedAt]
    : [];
}

export function worksheetOf(header: Fields, all: readonly Fields[]): Worksheet | undefined {
  const places = header.map((_, at) => at);
  const headed = (name: string): number =>
    header.findIndex((one) => lettersOf(one) === lettersOf(name));
  const hasId = (fields: Fields, at: number): boolean => ID.test(fields[at] ?? "");
  const isIds = (at: number): boolean =>
    all.some((fields) => hasId(fields, at) && PARTICIPANT.test(fields[at]));
  const known = [headed(IN_ENGLISH.id), places.findIndex(isIds)].find((at) => at >= 0);
  const idAt = known ?? 0;
  // A spreadsheet may have added a total.
  const rows = all
    .filter((fields) => hasId(fields, idAt))
    .map((fields) =>
      fields.map((field) => field.replace(/[０-９．]/g, (wide) => wide.normalize("NFKC"))),
    );
  const [participant, other] = new Set(rows.map((fields) => ID.exec(fields[idAt])?.[1]));
  const [mostAt, modifiedAt] =
    participant && !other ? gradeColumns(rows, places.slice(idAt + 3)) : [];
  if (known === undefined && mostAt === undefined) return undefined;

  const second = idAt + 1;
  const isBlind =
    second === header.length ||
    STATUS.test(lettersOf(header[second]).normalize()) ||
    mostAt === second + 2 ||
    new Set(rows.map((fields) => fields[second])).size < rows.length / 2;
  const most = Number.parseFloat(rows[0]?.[mostAt ?? headed(IN_ENGLISH.most)]?.replace(",", "."));
  const found = { idAt, nameAt: isBlind ? undefined : second, most: most >= 0 ? most : undefined };
  const isEnglish =
    headed(IN_ENGLISH.id) >= 0 && (mostAt === undefined || headed(IN_ENGLISH.grade) >= 0);
  if (isEnglish) return { ...found, detailsAt: [], words: IN_ENGLISH };
  if (mostAt === undefined) return { ...found, detailsAt: places.slice(second + 1) };
  const words = {
    participant: participant as string,
    id: header[idAt],
    name: isBlind ? undefined : header[second],
    grade: header[mostAt - 1],
    most: header[mostAt],
    modified: header[modifiedAt],
    comments: header[modifiedAt + 1] || undefined,
  };
  return { ...found, detailsAt: places.slice(second + 1, mostAt - 1), words };
}
