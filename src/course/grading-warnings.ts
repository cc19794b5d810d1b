// What a teacher should know before trusting a grading.
import { existsSync } from "node:fs";
import { quote } from "../base/errors.js";
import { WRITTEN } from "./gradebook.js";
import type { HandIn } from "./hand-ins.js";
import type { Marks } from "./marks.js";
import { lookalikesOf, type MarksSheet } from "./marks-sheet.js";
import type { Roster } from "./roster.js";
import type { Entry } from "./written-marks.js";

export function* aboutSheet(sheet: MarksSheet): Generator<string> {
  for (const heading of lookalikesOf(sheet))
    yield `In ${sheet.path}, the column "points" counts, and ${quote(heading)} does not.`;
  for (const ending of [".xlsx", ".ods", ".numbers"]) {
    const other = sheet.path.replace(/\.csv$/, ending);
    if (existsSync(other)) yield `Marks in ${other} do not count. Save it as ${WRITTEN}.`;
  }
}

export function* aboutFiles(
  entries: readonly Entry[],
  chosen: readonly (HandIn | undefined)[],
): Generator<string> {
  const torn = entries.filter(({ others }, at) => others.length > 0 && !chosen[at]);
  if (torn.length === 0) return;
  yield `These handed in several files that differ, and the latest counts: ${torn.map(({ label }) => label).join("; ")}. To count another, add --prefer and its path.`;
  if (
    torn.some(({ submission }) =>
      submission.files.every(({ owner }) => !owner.moodleId && !owner.canvasId),
    )
  )
    yield "If those files are different students', put a folder for each student into one folder, and grade that into a new --out.";
}

export function* aboutUpload(all: readonly Marks[], roster?: Roster): Generator<string> {
  const onPaper = all.filter(
    ({ grade, total, identity }) =>
      grade.notebook === null && total > 0 && (identity.moodleId || identity.canvasId),
  );
  if (onPaper.length > 0)
    yield `These have marks but no file, and so no row to upload: ${onPaper.map(({ student }) => student).join("; ")}. Enter their totals in Moodle or Canvas yourself.`;
  if (roster?.worksheet === undefined) return;
  const [{ maxTotal }] = all;
  const { words, most = maxTotal } = roster.worksheet;
  if (words === undefined)
    yield "The roster lacks Moodle's columns or their order, so moodle.csv is in English. For your own language, give the worksheet as Moodle wrote it.";
  if (most !== maxTotal)
    yield `The maximum grade in Moodle is ${most}, and ours is ${maxTotal}. Set Moodle's to ours before you upload.`;
}
