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
  readonly words: MoodleWords;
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

export const participantNumber = (field: string): string | undefined => /\d+$/.exec(field)?.[0];

export function worksheetOf(
  header: readonly string[],
  rows: readonly (readonly string[])[],
): Worksheet | undefined {
  const column = (at: number): string[] => rows.map((fields) => fields[at] ?? "");
  const places = header.map((_, at) => at);
  const headed = header.findIndex((name) => /^identifier$/i.test(name));
  const idAt = Math.max(0, headed);
  const prefixes = new Set(column(idAt).map((field) => ID.exec(field)?.[1]));
  const [participant] = prefixes;
  if (headed < 0 && (prefixes.size !== 1 || participant === undefined)) return undefined;

  // The grade, which may be empty, stands before the maximum, which is the same for all.
  const mostAt = places.findLast(
    (at) =>
      at > idAt + 2 &&
      new Set(column(at)).size === 1 &&
      NUMBER.test(column(at)[0]) &&
      column(at - 1).every((field) => field === "" || NUMBER.test(field)),
  );
  const isTime = (at: number): boolean => column(at).every((field) => TIME.test(field));
  const modifiedAt = places.findLast((at) => at > idAt + 2 && isTime(at));
  const isWhole = mostAt !== undefined && modifiedAt !== undefined && mostAt < modifiedAt;
  if (headed < 0 && !isWhole && !PARTICIPANT.test(participant ?? "")) return undefined;

  const second = idAt + 1;
  const isBlind =
    second === header.length ||
    STATUS.test(lettersOf(header[second]).normalize()) ||
    mostAt === second + 2 ||
    new Set(column(second)).size < rows.length / 2;
  const nameAt = isBlind ? undefined : second;

  const isTranslated = header[idAt].toLowerCase() !== "identifier" || !header.includes("Grade");
  const end = mostAt === undefined ? header.length : mostAt - 1;
  return {
    idAt,
    nameAt,
    detailsAt: isTranslated ? places.slice(second + 1, end) : [],
    most: mostAt === undefined ? undefined : Number(column(mostAt)[0].replace(",", ".")),
    words:
      isWhole && isTranslated && participant !== undefined
        ? {
            participant,
            id: header[idAt],
            name: isBlind ? undefined : header[second],
            grade: header[mostAt - 1],
            most: header[mostAt],
            modified: header[modifiedAt],
            comments: header[modifiedAt + 1] || undefined,
          }
        : IN_ENGLISH,
  };
}
