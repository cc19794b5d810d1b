import { toCsv } from "../files/csv.js";
import { feedbackPage } from "./feedback.js";
import { canvasSheet, moodleSheet } from "./lms.js";
import { type Marks, sharingAnId } from "./marks.js";
import { distinctNames } from "./students.js";
import type { MoodleWords } from "./worksheet.js";

export const GRADEBOOK = "gradebook.csv";
export const WRITTEN = "written-answers.csv";
const [MOODLE, CANVAS] = ["moodle.csv", "canvas.csv"];
const LONGEST_FILE_NAME = 50;

/** A student's name may hold anything, and a file's may not. */
function feedbackFiles(students: readonly string[]): string[] {
  const safe = (name: string): string =>
    [...name.replace(/[\\/:*?"<>|\p{Cc}]|^\./gu, "_")].slice(0, LONGEST_FILE_NAME).join("");
  return distinctNames(students.map(safe)).map((name) => `feedback/${name}.html`);
}

/** The files that a grading replaces, and that must therefore be as we left them. */
export const reportNames = (students: readonly string[]): string[] => [
  GRADEBOOK,
  MOODLE,
  CANVAS,
  ...feedbackFiles(students),
];

/** Whether a grading writes files of this kind, and so removes those that are outdated. */
export const isReport = (name: string): boolean =>
  name === MOODLE || name === CANVAS || name.startsWith("feedback/");

/** The gradebook, each student's feedback, and the files for Moodle and Canvas where their ids are known. */
export function reports(
  all: readonly Marks[],
  title: string,
  seed: number,
  words: MoodleWords,
): Map<string, string> {
  const book = all.map((marks) => {
    const { student, team, grade, writtenPoints, unmarked, total, maxTotal } = marks;
    const { notebook, points, maxPoints, tests, notes, ids } = grade;
    return {
      student,
      notebook,
      points,
      maxPoints,
      ...Object.fromEntries(tests.map((test) => [`test: ${test.id}`, test.points])),
      seed,
      notes: notes.join(" "),
      writtenPoints,
      unmarked,
      total,
      maxTotal,
      studentId: ids.join(", "),
      sameIdAs: sharingAnId(marks, all).join(", "),
      ...(team !== undefined && { team }),
    };
  });
  const files = feedbackFiles(all.map(({ student }) => student));
  const contents = [
    [GRADEBOOK, toCsv(book)],
    [MOODLE, moodleSheet(all, words)],
    [CANVAS, canvasSheet(all, title)],
    ...all.map((marks, index) => [files[index], feedbackPage(title, marks)]),
  ];
  return new Map(contents.filter(([, text]) => text !== undefined) as [string, string][]);
}
