// Who on the roster a handed-in name stands for. A name that can be read in two ways is refused.
import { InputError, quote } from "../base/errors.js";
import { namesATeam } from "./file-names.js";
import type { Complain } from "./hand-ins.js";
import type { Enrolled, Roster } from "./roster.js";
import { type Identity, lettersOf, wordsOf } from "./students.js";

/** Nobody, one student, or a team. */
export interface Match {
  readonly students: readonly Enrolled[];
  /** As the roster spells it. */
  readonly team?: string;
}

export const IDS = ["moodleId", "canvasId"] as const;
export const WORKSHEET = "this assignment's grading worksheet as --roster";

export const isSameName = (handedIn: string, student: Enrolled): boolean =>
  student.spellings.includes(lettersOf(handedIn));

export const twoWays = (name: string, readings: string, advice: string): InputError =>
  new InputError(`${quote(name)} could be ${readings}, so nothing was graded. ${advice}`);

export class RosterMatcher {
  /** Whether the roster or the files show that students hand in as teams. */
  private readonly hasTeams: boolean;

  constructor(
    private readonly roster: Roster,
    private readonly handedIn: readonly Identity[],
    private readonly complain: Complain,
  ) {
    this.hasTeams = roster.hasTeams || handedIn.some(({ name }) => this.teamOf(name).team);
  }

  matchOf(one: Identity): Match {
    const { students } = this.roster;
    const id = IDS.find((key) => one[key] && students.some((student) => student[key]));
    const named = students.filter((student) => isSameName(one.name, student));
    const found = id ? students.filter((student) => student[id] === one[id]) : named;
    const team = this.teamOf(one.name);
    const namesake = found.find((student) => named.includes(student));
    if (team.team !== undefined && namesake === undefined) return team;
    if (team.students.some((member) => member !== namesake))
      throw twoWays(
        one.name,
        "that student or the team of that name",
        "Rename the team in the roster, and in the files' names if they are the team's.",
      );
    if (found.length === 1) {
      if (namesake === undefined && !this.isHidden(one)) this.checkName(one, found[0], named[0]);
      return { students: found };
    }
    this.complain(
      found.length > 1
        ? `${one.name} could be several students on the roster, so it is graded under its own name. To settle it, put the student's id or login in place of the name, and add --force.`
        : `${one.name} is not on the roster.`,
    );
    return { students: [] };
  }

  /** Under blind marking, Moodle calls everyone by one word. */
  isHidden({ name }: Identity): boolean {
    const words = ["Participant", this.roster.worksheet?.words?.participant ?? ""].map(lettersOf);
    return (
      words.some((word) => word !== "" && lettersOf(name).endsWith(word)) ||
      (this.handedIn.length > 1 && this.handedIn.every((other) => other.name === name))
    );
  }

  teamOf(name: string): Match {
    const isIt = (team: string): boolean => lettersOf(team) === lettersOf(name);
    const students = this.roster.students.filter(({ teams }) => teams.some(isIt));
    const spellings = new Set(students.flatMap(({ teams }) => teams.filter(isIt)));
    const [team, other] = spellings;
    // "Team 1.1" and "Team 11" are two teams, and "Red" and "red" one.
    const distinct = new Set([...spellings].map((one) => wordsOf(one).join(" ")));
    if (distinct.size < 2) return { students, team };
    if (!spellings.has(name))
      throw twoWays(
        name,
        `the team ${quote(team)} or ${quote(other)}`,
        "Spell it in the files' names as the roster does.",
      );
    return { students: students.filter(({ teams }) => teams.includes(name)), team: name };
  }

  /** The id is `student`'s, but the name is not. */
  private checkName(
    { name, moodleId, canvasId }: Identity,
    student: Enrolled,
    named?: Enrolled,
  ): void {
    const number = moodleId ? `participant ${moodleId}` : `user ${canvasId}`;
    const who = student.isNamed ? `${number} (${student.name})` : number;
    const roster = moodleId ? WORKSHEET : "this course's gradebook as --roster";
    if (named) throw twoWays(name, `${who} or ${named.name}`, `Give ${roster}.`);
    // Older Moodles give each member a copy, with the team's name before their own.
    if (student.isNamed && lettersOf(name).endsWith(lettersOf(student.name))) return;
    const isAlike =
      student.isNamed && wordsOf(student.name).some((word) => wordsOf(name).includes(word));
    if (moodleId && (namesATeam(name) || this.hasTeams))
      throw twoWays(
        name,
        `${who} or a group that the roster lacks`,
        `Download the submissions again, and give ${roster}, with its column of groups.`,
      );
    if (isAlike || !student.isNamed) return;
    this.complain(
      `${quote(name)} is not the name of ${who}, and may be a group's. That student alone gets its mark. To give it to every member, add a column "Group" to the roster.`,
    );
  }
}
