// One grading of a class, from the handed-in files to the folder of results.
import { existsSync } from "node:fs";
import { basename, join, resolve, sep } from "node:path";
import { InputError, quote } from "../base/errors.js";
import { hasContent } from "../files/checksum.js";
import { OwnedFolder } from "../files/owned-folder.js";
import { expandPatterns } from "../files/patterns.js";
import { writeAtomically } from "../files/write.js";
import { type Assignment, readAssignment } from "./assignment.js";
import { ClassList } from "./class-list.js";
import { enrol } from "./enrol.js";
import { isReport, reportNames, reports, WRITTEN } from "./gradebook.js";
import { aboutFiles, aboutSheet, aboutUpload } from "./grading-warnings.js";
import type { Complain, HandIn } from "./hand-ins.js";
import type { Limits } from "./limited-run.js";
import { type Marks, marksOf } from "./marks.js";
import { keepCopy, type MarksSheet, readMarksSheet, sheetText } from "./marks-sheet.js";
import { type Roster, readRoster } from "./roster.js";
import { rowsOf } from "./sheet-rows.js";
import { labelsOf } from "./students.js";
import { gatherSubmissions, type Submission } from "./submissions.js";
import { gradeFiles } from "./versions.js";
import { IN_ENGLISH } from "./worksheet.js";
import { checkMarks, type Entry, placeRows } from "./written-marks.js";

export interface Grading {
  readonly source: string;
  readonly out: string;
  readonly roster?: string;
  readonly title: string;
  /** Files that count in place of their students' latest. */
  readonly prefer: readonly string[];
  readonly force?: boolean;
  readonly limits: Limits;
  readonly seed: number;
  readonly workers: number;
  readonly complain: Complain;
  onGraded(entry: Entry): void;
}

function classOf(
  paths: readonly string[],
  options: Grading,
  list: ClassList,
  roster?: Roster,
): Submission[] {
  if (roster === undefined && list.hasTeams())
    throw new InputError(
      `The grading in ${options.out} has teams, whose members only the roster knows. Give --roster again, or choose another --out.`,
    );
  const problems = new Set<string>();
  const found = gatherSubmissions(expandPatterns(paths), {
    source: options.source,
    own: [options.out, options.roster ?? []].flat(),
    recall: (path) => list.ownerOf(path),
    known: list.names(),
    enrolled: new Set(roster?.students.flatMap(({ spellings }) => spellings)),
    complain: (problem) => problems.add(problem),
  });
  if (found.length === 0)
    throw new InputError(["There is nothing to grade.", ...[...problems].slice(0, 3)].join(" "));
  for (const problem of problems) options.complain(problem);
  return list.withEarlierKeys(enrol(found, roster, options.complain));
}

/** The end of a path is enough, if only one file has it. */
function preferred(wanted: string, all: readonly Submission[]): HandIn {
  const [whole, end] = [resolve(wanted), join(sep, wanted)].map((path) => path.normalize());
  const found = all
    .flatMap(({ files }) => files)
    .filter(
      ({ path }) => resolve(path).normalize() === whole || resolve(path).normalize().endsWith(end),
    );
  if (found.length === 1) return found[0];
  throw new InputError(
    `--prefer ${quote(wanted)} fits ${found.length === 0 ? "no" : "more than one"} handed-in file. Give its path as the student's note has it.`,
  );
}

/** One who is still on the roster stays in the gradebook, as missing. */
function requireEveryone(
  leftOut: readonly string[],
  all: readonly Submission[],
  { out, complain }: Grading,
): void {
  const labels = labelsOf(all).filter((_, at) => all[at].files.length === 0);
  const lost = leftOut.find((label) => !labels.includes(label));
  if (lost !== undefined)
    throw new InputError(
      `The gradebook in ${out} also has ${quote(lost)}, whose marks would be lost. Grade the whole class, choose another --out, or use --force. If that student has a new name, use --force, and then copy the marks from the end of ${WRITTEN}.`,
    );
  if (leftOut.length > 0)
    complain(
      `The gradebook loses the points of these, whose files are not among those given: ${leftOut.join("; ")}. To have them back, grade the whole class.`,
    );
}

function checkedSheet({ out, source }: Grading, assignment: Assignment): MarksSheet {
  const sheet = readMarksSheet(join(out, WRITTEN));
  checkMarks(sheet, assignment, basename(source));
  return sheet;
}

export async function gradeClass(paths: readonly string[], options: Grading): Promise<Marks[]> {
  const { source, out, force, limits, seed, complain } = options;
  const roster = options.roster === undefined ? undefined : readRoster(options.roster);
  const list = new ClassList(out);
  const submissions = classOf(paths, options, list, roster);
  const assignment = readAssignment(source);
  const labels = labelsOf(submissions);
  const wanted = options.prefer.map((path) => preferred(path, submissions));
  const chosen = submissions.map(
    (one) => wanted.findLast((file) => one.files.some((own) => own === file)) ?? list.chosenOf(one),
  );
  const folder = new OwnedFolder(out, force);
  folder.requireReplaceable(
    reportNames(labelsOf(submissions.flatMap((one) => one.members ?? one))),
  );
  if (!force) requireEveryone(list.leftOutOf(submissions), submissions, options);
  checkedSheet(options, assignment);

  const entries: Entry[] = [];
  const waiting = submissions.entries();
  async function gradeInTurn(): Promise<void> {
    for (const [at, submission] of waiting) {
      const graded = await gradeFiles(submission.files, chosen[at], assignment, limits, seed);
      entries[at] = { ...graded, submission, label: labels[at] };
      options.onGraded(entries[at]);
    }
  }
  await Promise.all(
    Array.from({ length: Math.min(options.workers, submissions.length) }, gradeInTurn),
  );

  // Read again, since the teacher may have gone on marking meanwhile.
  const sheet = checkedSheet(options, assignment);
  const placed = placeRows(sheet, entries, (key) => list.labelOf(key), complain);
  const all = marksOf(entries, placed);
  const text = sheetText(sheet, rowsOf(sheet, entries, placed, basename(source), complain));
  if (!hasContent(sheet.path, text)) {
    if (existsSync(sheet.path)) keepCopy(sheet.path);
    writeAtomically(sheet.path, text);
  }
  list.save(submissions, labels, chosen);
  const words = roster?.worksheet?.words ?? IN_ENGLISH;
  folder.write(reports(all, options.title, seed, words), { dropOthers: isReport });

  for (const warning of [
    ...aboutSheet(sheet),
    ...aboutFiles(entries, chosen),
    ...aboutUpload(all, roster),
  ])
    complain(warning);
  return all;
}
