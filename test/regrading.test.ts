// A class changes in any order between gradings, and each mark stays with its student.
import { mkdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { course, essay, moodle, zipOf } from "./support/grading.js";

/** Two are namesakes, who differ in their ids and logins. */
const NAMES = ["Ann Lee", "Bo Marsh", "Ann Lee", "Łukasz Żak", "Cy Thorn"];
const LOGINS = ["alee", "bmarsh", "annlee2", "łżak", "cthorn"];
const FILES = ["hw", "hw (1)", "final", "my answers", "Untitled3", "lru versus lfu", "cthorn"];

/** Where a student's file lies, and how a roster lists the class. */
const SYSTEMS = {
  moodle: {
    pathOf: (who, file) => moodle(NAMES[who], 11 + who, `${file}.ipynb`),
    roster: [
      "Identifier,Full name",
      ...NAMES.map((name, who) => `Participant ${11 + who},${name}`),
    ],
  },
  canvas: {
    pathOf: (who, file, id) =>
      `${NAMES[who].split(" ").reverse().join("").toLowerCase()}_${501 + who}_${9000 + id}_${file}.ipynb`,
    roster: ["Student,ID,Section", ...NAMES.map((name, who) => `${name},${501 + who},A`)],
  },
  folders: {
    pathOf: (who, file) => `${LOGINS[who]}/${file}.ipynb`,
    roster: ["name,login", ...NAMES.map((name, who) => `${name},${LOGINS[who]}`)],
  },
  files: {
    pathOf: (who, file) => `${LOGINS[who]}${["", " (1)", "-Copy1"][FILES.indexOf(file) % 3]}.ipynb`,
    roster: ["name,login", ...NAMES.map((name, who) => `${name},${LOGINS[who]}`)],
  },
};

const change = fc.record({
  kind: fc.constantFrom("hand in", "hand in", "rename", "replace"),
  who: fc.nat(NAMES.length - 1),
  file: fc.constantFrom(...FILES),
  // Few texts, so that students often write the same.
  answer: fc.constantFrom("Yes.", "No.", "It depends."),
});
const round = fc.record({
  changes: fc.array(change, { minLength: 1, maxLength: 4 }),
  given: fc.constantFrom("folder", "files", "zip", "second zip"),
  hasRoster: fc.boolean(),
  marked: fc.subarray([...NAMES.keys()], { minLength: 2 }),
});

async function play(system, first, rounds) {
  const { pathOf, roster } = SYSTEMS[system];
  const { at, grade, edit } = course({ "roster.csv": roster.join("\n") });
  /** By path. */
  const files = new Map();
  const marks = new Map();
  let clock = 0;

  function apply({ kind, who, file, answer }) {
    const [oldPath, old] = [...files].findLast(([, one]) => one.who === who) ?? [];
    if (kind !== "hand in") files.delete(oldPath);
    const mtime = new Date(2026, 0, ++clock);
    const path = pathOf(who, file, clock);
    files.delete(path);
    files.set(path, kind === "rename" && old ? old : { who, answer, mtime });
  }

  function download(given) {
    const contents = [...files].map(([path, { answer, mtime }]) => [
      path,
      [essay(answer), { mtime }],
    ]);
    if (given.endsWith("zip")) {
      const name = given === "zip" ? "cv.zip" : `cv (${clock}).zip`;
      writeFileSync(at(name), zipOf(Object.fromEntries(contents)));
      return name;
    }
    rmSync(at("in"), { recursive: true, force: true });
    for (const [path, [text, { mtime }]] of contents) {
      mkdirSync(dirname(at(`in/${path}`)), { recursive: true });
      writeFileSync(at(`in/${path}`), text);
      utimesSync(at(`in/${path}`), mtime, mtime);
    }
    return given === "folder" ? "in" : contents.map(([path]) => `in/${path}`);
  }

  for (const [who, file] of first.entries()) apply({ kind: "hand in", who, file, answer: "Yes." });
  for (const { changes, given, hasRoster, marked } of rounds) {
    if (clock > first.length) changes.forEach(apply);
    const { all } = await grade(download(given), { roster: hasRoster ? "roster.csv" : undefined });
    const present = all.filter(({ grade }) => grade.notebook !== null);
    const whose = ({ grade }) =>
      [...files].find(([path]) => grade.notebook.endsWith(`/${path}`))[1].who;
    const latest = new Map([...files.values()].map(({ who, answer }) => [who, answer]));
    const got = present.map((one) => {
      const [{ answer, points, comment }] = one.written;
      return [whose(one), answer, points, comment];
    });
    const right = [...latest].map(([who, answer]) => [
      who,
      answer,
      ...(marks.get(who) ?? [null, ""]),
    ]);
    expect(got.sort()).toEqual(right.sort());

    edit((rows) =>
      rows.reverse().map((row) => {
        const who = whose(present.find(({ student }) => student === row.student));
        if (!marked.includes(who)) return row;
        marks.set(who, [++clock, `For ${LOGINS[who]}`]);
        return { ...row, points: clock, comment: marks.get(who)[1] };
      }),
    );
  }
}

test.each(Object.keys(SYSTEMS))("no mark is lost or moves, with names from %s", (system) =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom(...FILES), { minLength: 2, maxLength: 3 }),
      fc.array(round, { minLength: 3, maxLength: 4 }),
      (first, rounds) => play(system, first, rounds),
    ),
    { numRuns: fc.readConfigureGlobal().numRuns / 10, endOnFailure: true },
  ),
);
