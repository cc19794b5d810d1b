// Gives each submission the names and ids under which its marks are handed back.
import { InputError, quote } from "../base/errors.js";
import { namesATeam, namesIn } from "./file-names.js";
import type { Complain } from "./hand-ins.js";
import { hasSmallId, moodleIdentity } from "./lms-names.js";
import type { Enrolled, Roster } from "./roster.js";
import { IDS, isSameName, type Match, RosterMatcher, twoWays, WORKSHEET } from "./roster-match.js";
import { hashKey, keyOf, lettersOf } from "./students.js";
import type { Submission } from "./submissions.js";

const isFromMoodle = ({ files }: Submission): boolean =>
  files.some(({ path }) => moodleIdentity(namesIn(path)));

/** A name such as "ann_1_2_hw" is Canvas's only if the roster agrees. */
function settled(one: Submission, roster: readonly Enrolled[], complain: Complain): Submission {
  const { readings = [], name } = one;
  const fitting = readings.filter((reading) =>
    roster.some(
      (student) =>
        student.canvasId === reading.canvasId &&
        (!hasSmallId(reading) || isSameName(reading.name, student)),
    ),
  );
  if (fitting.length === 1) return { ...one, ...fitting[0] };
  if (readings.length > 0)
    complain(
      `${quote(name)} could be a plain name, or Canvas's for user ${readings.map(({ canvasId }) => canvasId).join(" or ")}, so canvas.csv has no row for it. If it is Canvas's, give its gradebook as --roster.`,
    );
  return one;
}

/** In a team's folder Moodle puts the team's number, which may also be some participant's. */
function withoutTeamNumbers(
  all: readonly Submission[],
  team: Submission | undefined,
  complain: Complain,
): Submission[] {
  if (team === undefined) return [...all];
  complain(
    `${quote(team.name)} ${looksLikeTeam(team) ? "looks like" : "is not on the roster, and may be"} a group's name. A group's number is no participant's, so there is no moodle.csv. Give ${WORKSHEET}.`,
  );
  return all.map((one) => ({ ...one, moodleId: undefined }));
}

const looksLikeTeam = (one: Submission): boolean =>
  isFromMoodle(one) && (one.moodleId === undefined || namesATeam(one.name));

function withoutRoster(all: readonly Submission[], complain: Complain): Submission[] {
  const team = all.find(looksLikeTeam);
  const names = new Set(all.filter(isFromMoodle).map(({ name }) => name));
  if (!team && names.size > 1 && [...names].every((name) => /^[\p{Script=Latin}\d]+$/u.test(name)))
    complain(
      `Each name is one word, as a group's may be, but is taken for a student's. If groups handed in, do not upload moodle.csv, but give ${WORKSHEET}.`,
    );
  return withoutTeamNumbers(all, team, complain);
}

/** The same at every grading with this roster, whatever the files are called. */
const rosterKey = ({ moodleId, canvasId, name }: Enrolled): string =>
  hashKey("enrolled", moodleId ?? canvasId ?? name);

function joined(one: Submission, { students, team }: Match, earlier?: Submission): Submission {
  const files = [...(earlier?.files ?? []), ...one.files];
  const keys = [...(earlier?.keys ?? []), ...one.keys];
  if (team !== undefined) {
    // Canvas names a group's files after whichever member handed them in, and members change teams.
    const byMember = files.flatMap(({ owner }) => (owner.canvasId ? keyOf(owner) : []));
    const named = one.moodleId ? [] : [hashKey("team", lettersOf(team))];
    const own = [...named, ...keys.filter((key) => !byMember.includes(key))];
    return { name: team, keys: own, files, members: students };
  }
  const [student] = students;
  const [moodleId, canvasId] = IDS.map((id) => student[id] ?? one[id] ?? earlier?.[id]);
  // By name alone, a student could be taken for a namesake who has left.
  const isByName = IDS.every((id) => !student[id]) && (moodleId || canvasId);
  const enrolled = isByName ? [] : [rosterKey(student)];
  return { ...student, moodleId, canvasId, keys: [...keys, ...enrolled], files };
}

/** Each submission on the roster with its students, and each that is not with none. */
function matched(
  all: readonly Submission[],
  matcher: RosterMatcher,
  complain: Complain,
): [Submission, readonly Enrolled[]][] {
  const found = new Map<Enrolled | Submission | string, [Submission, readonly Enrolled[]]>();
  for (const one of all) {
    const match = matcher.matchOf(one);
    const alias = one.files.find(({ owner }) => owner.name !== one.files[0].owner.name)?.owner;
    if (alias && (match.team ?? matcher.teamOf(alias.name).team))
      throw twoWays(
        one.name,
        `the same as ${quote(alias.name)}, which has its number, or another`,
        "Grade one download at a time.",
      );
    const who = match.team ?? match.students[0];
    const [earlier] = found.get(who) ?? [];
    const isNamesake = (match.team ? (["moodleId"] as const) : IDS).some((id) =>
      earlier?.files.some(({ owner }) => one[id] && owner[id] && one[id] !== owner[id]),
    );
    if (isNamesake && match.team)
      throw twoWays(
        one.name,
        "either of two teams",
        "Give them names of their own, in the roster and in the folders' names.",
      );
    if (isNamesake) complain(`Two students are called ${one.name}, and the roster has one.`);
    if (who === undefined || isNamesake) found.set(one, [one, []]);
    else found.set(who, [joined(one, match, earlier), match.students]);
  }
  return [...found.values()];
}

/** The submissions with the roster's names and ids, and then an empty one for each student who is missing. */
export function enrol(
  submissions: readonly Submission[],
  roster: Roster | undefined,
  complain: Complain,
): Submission[] {
  const all = submissions.map((one) => settled(one, roster?.students ?? [], complain));
  if (roster === undefined) return withoutRoster(all, complain);
  const matcher = new RosterMatcher(roster, all, complain);
  const found = matched(all, matcher, complain);
  const missing = roster.students.flatMap((student) => {
    const [one, other] = found.filter(([, students]) => students.includes(student));
    if (other)
      throw new InputError(
        `${student.name} has a part in both ${one[0].files[0].path} and ${other[0].files[0].path}, so nothing was graded. Put the files in one folder, or correct the roster's groups.`,
      );
    return one ? [] : { ...student, keys: [rosterKey(student)], files: [] };
  });
  if (roster.worksheet) {
    // A number that this assignment's worksheet lacks is no participant's.
    const known = found.map(([one, [first]]) => (first ? one : { ...one, moodleId: undefined }));
    return [...known, ...missing];
  }
  const isStranger = (one: Submission): boolean =>
    !matcher.isHidden(one) && !roster.students.some((student) => isSameName(one.name, student));
  const moodle = found.map(([one]) => one).filter(isFromMoodle);
  const team = moodle.every(isStranger) ? moodle[0] : moodle.filter(isStranger).find(looksLikeTeam);
  return [
    ...withoutTeamNumbers(
      found.map(([one]) => one),
      team,
      complain,
    ),
    ...missing,
  ];
}
