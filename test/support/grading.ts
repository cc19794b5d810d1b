import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import Papa from "papaparse";
import { gradeClass } from "../../src/course/grading.js";
import { scratch } from "./command.js";
import { cellOf, notebookWith } from "./course.js";

/** An assignment with no code, so that grading it starts no process. */
export const essay = (answer = "Because.", id = "why") =>
  notebookWith([
    { ...cellOf({ grade: true, solution: true, points: 100 }, id, answer), cell_type: "markdown" },
  ]);

/** A file's content may be `[text, { mtime }]`. */
export const zipOf = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => {
        const [text, options = {}] = Array.isArray(content) ? content : [content];
        return [name, [typeof text === "string" ? strToU8(text) : text, options]];
      }),
    ),
  );

export const moodle = (name, id, file = "hw.ipynb") =>
  `${name}_${id}_assignsubmission_file_/${file}`;

/** A teacher's folder, with source.ipynb and these files. */
export function course(files = {}) {
  const folder = scratch({ "source.ipynb": essay("The model answer."), ...files });
  const at = (path) => join(folder, path);
  const sheet = at("out/written-answers.csv");
  const text = (name) => readFileSync(at(`out/${name}`), "utf8").replace("\uFEFF", "");
  const table = (name) =>
    existsSync(at(`out/${name}`))
      ? Papa.parse(text(name), { header: true, skipEmptyLines: true }).data
      : undefined;

  async function grade(paths, { roster, ...options } = {}) {
    const warnings = [];
    const all = await gradeClass([paths].flat().map(at), {
      source: at("source.ipynb"),
      out: at("out"),
      roster: roster && at(roster),
      title: "Essay",
      prefer: [],
      limits: { seconds: 30, megabytes: 1500 },
      seed: 1,
      workers: 1,
      complain: (warning) => warnings.push(warning),
      onGraded() {},
      ...options,
    });
    const totals = Object.fromEntries(all.map(({ student, total }) => [student, total]));
    return { all, totals, names: Object.keys(totals), warnings: warnings.join("\n") };
  }

  /** Changes the sheet's rows as a teacher would. */
  function edit(change) {
    writeFileSync(sheet, Papa.unparse(change(table("written-answers.csv"))));
  }
  const mark = (points) =>
    edit((rows) => rows.map((row) => ({ ...row, points: points[row.student] ?? row.points })));
  return { at, sheet, text, table, grade, edit, mark };
}
