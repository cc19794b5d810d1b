// Reads the list of a class.
import { InputError } from "../base/errors.js";
import { readSheet } from "../files/sheet.js";
import { type Identity, lettersOf, wordsOf } from "./students.js";
import { participantNumber, type Worksheet, worksheetOf } from "./worksheet.js";

export interface Enrolled extends Identity {
  readonly aliases: readonly string[];
  /** Where the headings are translated, also the other texts that could be a team's name. */
  readonly teams: readonly string[];
  /** Of the name and the aliases, as `lettersOf` gives them. */
  readonly spellings: readonly string[];
  /** False under blind marking. */
  readonly isNamed: boolean;
}

export interface Roster {
  readonly students: readonly Enrolled[];
  readonly worksheet?: Worksheet;
  /** Whether a column is headed as the teams'. */
  readonly hasTeams?: boolean;
}

// Headings, as `lettersOf` gives them.
const NAME = /^(fullname|student|studentname|name|vollstandigername|nomcomplet|nombrecompleto)$/;
const GIVEN = /^(firstname|givenname|vorname|prenom|nombre|nome|voornaam|imie)$/;
const FAMILY =
  /^(lastname|surname|familyname|nachname|nom|nomdefamille|apellidos?|cognome|sobrenome|achternaam|nazwisko)$/;
const TEAM = /^(group|team|gruppe|groupe|grupo|gruppo|groep)(s|n|en|name)?$/;
const IDENTIFIER = /^identifier$/;
const ALIAS = /(\b|_)id\b|e-?mail|login|user ?name/i;

const ADDRESS = /^\S+@\S+\.\S+$/;
/** Canvas and spreadsheets add rows that are nobody. */
const NOBODY = /^(|pointspossible|studenttest|teststudent|total|average)$/;

type Fields = readonly string[];

const isHeader = (fields: Fields): boolean =>
  fields.some((field) => [NAME, FAMILY, IDENTIFIER].some((one) => one.test(lettersOf(field))));

/** Under headings that we do not know, the names are the texts before the addresses. */
function namesBeforeAddresses(header: Fields, rows: readonly Fields[]): number[] {
  const all = (at: number, pattern: RegExp): boolean =>
    rows.every((fields) => pattern.test(fields[at] ?? ""));
  const addressAt = header.findIndex((_, at) => all(at, ADDRESS));
  return header.flatMap((_, at) => (at < addressAt && all(at, /^\D+$/) ? at : [])).slice(0, 2);
}

/** "Zoë Ng", "Ng, Zoe" and Canvas's "ngzoe" are one name. */
function spellingsOf(name: string, aliases: Fields): string[] {
  const words = wordsOf(name);
  const turns = words.map((_, at) => [...words.slice(at), ...words.slice(0, at)].join(""));
  return [...turns, ...aliases.map(lettersOf)];
}

function fromTable(header: Fields, rows: readonly Fields[]): Roster {
  const under = (pattern: RegExp): number[] =>
    header.flatMap((name, at) => (pattern.test(lettersOf(name)) ? at : []));
  const worksheet = worksheetOf(header, rows);
  const [given, family, whole] = [GIVEN, FAMILY, NAME].map((one) => under(one).slice(0, 1));
  const nameAt =
    [
      // Beside a first name, "name" is the family's.
      given.length > 0 && family.length === 0 && /^name$/i.test(header[whole[0]] ?? "")
        ? [...given, ...whole]
        : whole,
      [...given, ...family],
      worksheet ? [worksheet.nameAt ?? worksheet.idAt] : namesBeforeAddresses(header, rows),
    ].find((places) => places.length > 0) ?? [];
  const isCanvas =
    header.some((name) => /^(student|lastname)$/i.test(name)) &&
    under(/^(section|sisloginid|sisuserid)$/).length > 0;
  const [canvasAt] = under(isCanvas ? /^id$/ : /^canvasuserid$/);
  const hasTeams = under(TEAM).length > 0;
  const teamsAt = hasTeams ? under(TEAM) : (worksheet?.detailsAt ?? []);

  const students = rows.flatMap((fields) => {
    const texts = (places: readonly number[]): string[] => places.flatMap((at) => fields[at] || []);
    const name = texts(nameAt).join(" ");
    if (NOBODY.test(lettersOf(name))) return [];
    const aliases = fields
      .filter((text, at) => text && (ALIAS.test(header[at] ?? "") || ADDRESS.test(text)))
      .flatMap((alias) => [alias, alias.split("@")[0]]);
    return {
      name,
      isNamed: nameAt[0] !== worksheet?.idAt,
      moodleId: worksheet && participantNumber(fields[worksheet.idAt] ?? ""),
      canvasId: /^\d+/.exec(fields[canvasAt] ?? "")?.[0],
      aliases,
      spellings: spellingsOf(name, aliases),
      teams: texts(teamsAt).flatMap((text) => [text, ...text.split(", ")]),
    };
  });
  return { students, worksheet, hasTeams };
}

/** A line may hold one comma, as in "Ng, Zoë". */
function fromList(rows: readonly Fields[]): Roster {
  const lines = rows.map((fields) => fields.filter(Boolean));
  const isName = (line: Fields): boolean =>
    line.length === 1 || (line.length === 2 && !/[\d@]/.test(line.join("")));
  const names = lines.every(isName) ? lines.map((line) => line.join(", ")) : [];
  return {
    students: names.map((name) => ({
      name,
      isNamed: true,
      aliases: [],
      spellings: spellingsOf(name, []),
      teams: [],
    })),
  };
}

/** Moodle's grading worksheet or list of participants, Canvas's gradebook or groups, a table with a column of names, or a name on each line. */
export function readRoster(path: string): Roster {
  const sheet = readSheet(path, isHeader);
  const rows = sheet.rows.map(({ fields }) =>
    fields.map((field) => field.trim().replace(/\s+/g, " ").normalize()),
  );
  // With headings in another language, the header is the first row that fills several columns.
  const at = rows.findIndex((fields) => fields.filter(Boolean).length > 1);
  const translated = at < 0 || rows[at].some((field) => ADDRESS.test(field)) ? [] : rows.slice(at);
  const readings =
    sheet.header.length > 0
      ? [fromTable(sheet.header, rows)]
      : [fromTable(translated[0] ?? [], translated.slice(1)), fromList(rows)];
  const roster = readings.find(({ students }) => students.length > 0);
  if (roster === undefined)
    throw new InputError(
      `${path} has no names that can be read. Give Moodle's grading worksheet, Canvas's gradebook, a table with a column "name", or a name on each line.`,
    );
  // A student in two sections or groups may be listed twice.
  const students = new Map<string | Enrolled, Enrolled>();
  for (const student of roster.students) {
    const id = student.moodleId ?? student.canvasId ?? student;
    const teams = [...(students.get(id)?.teams ?? []), ...student.teams];
    students.set(id, { ...student, teams });
  }
  return { ...roster, students: [...students.values()] };
}
