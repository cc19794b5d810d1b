// The marks as Moodle and Canvas import them.
import { sheetCsv } from "../files/csv.js";
import { paragraph, summaryOf } from "./feedback.js";
import type { Marks } from "./marks.js";
import type { MoodleWords } from "./worksheet.js";

/** A blank row would erase the grade or the comment that is there. */
const toUpload = (all: readonly Marks[], id: "moodleId" | "canvasId"): Marks[] =>
  all.filter(({ identity, grade }) => identity[id] && grade.notebook !== null);

/** Moodle shows a comment as HTML. */
function commentOf(marks: Marks): string {
  const comments = marks.written.flatMap(({ id, comment }) => (comment ? `${id}: ${comment}` : []));
  return [summaryOf(marks), ...marks.grade.notes, ...comments].map(paragraph).join("");
}

/** An assignment's grading worksheet. Moodle needs the identifier, the grade and the time, even if that is empty. */
export function moodleSheet(all: readonly Marks[], words: MoodleWords): string | undefined {
  const header = [words.id, words.name, words.grade, words.most, words.modified, words.comments];
  const rows = toUpload(all, "moodleId").map((marks) => {
    const { identity, total, maxTotal } = marks;
    const id = words.participant + identity.moodleId;
    return [id, identity.name, total, maxTotal, "-", commentOf(marks)];
  });
  const table = [header, ...rows].map((row) => row.filter((_, at) => header[at] !== undefined));
  return rows.length > 0 ? sheetCsv(table) : undefined;
}

/** A gradebook with one assignment. Canvas needs these columns in this order, and finds each student by ID. */
export function canvasSheet(all: readonly Marks[], title: string): string | undefined {
  const rows = toUpload(all, "canvasId").map(({ identity, total }) => [
    identity.name,
    identity.canvasId,
    "",
    "",
    "",
    total,
  ]);
  if (rows.length === 0) return undefined;
  return sheetCsv([
    ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", title],
    ["Points Possible", "", "", "", "", all[0].maxTotal],
    ...rows,
  ]);
}
