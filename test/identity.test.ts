// Whose file is this, and who gets its mark?
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { canvasIdentity, moodleIdentity } from "../src/course/lms-names.js";
import { readRoster } from "../src/course/roster.js";
import { root, scratchFile } from "./support/command.js";
import { course, essay, moodle, zipOf } from "./support/grading.js";

const filesAt = (paths) => Object.fromEntries(paths.map((path) => [path, essay(path)]));
const worksheet = (name) => readFileSync(join(root, "test/fixtures/cases", name), "utf8");
const grades = (rows) => rows?.map((row) => Object.values(row).slice(0, 3).join());

test.each([
  ["Zoë Ng_71_assignsubmission_file_/hw (1).ipynb", { name: "Zoë Ng", moodleId: "71" }],
  [
    "in/Zoë Ng_71_assignsubmission_file/deep/a_100_200_hw.ipynb",
    { name: "Zoë Ng", moodleId: "71" },
  ],
  ["O'Neil_Jr_8_assignsubmission_file_hw_2.ipynb", { name: "O'Neil_Jr", moodleId: "8" }],
  ["Bo_2_assignsubmission_file_Al_1_assignsubmission_file_a.ipynb", { name: "Bo", moodleId: "2" }],
  ["Default group_assignsubmission_file/a.ipynb", { name: "Default group" }],
])("Moodle's %s is %j's", (path, identity) =>
  expect(moodleIdentity(path.split("/"))).toEqual(identity),
);

test.each([
  ["ngzoe_LATE_501_9001_hw_3.ipynb", { name: "ngzoe", canvasId: "501" }],
  ["ngzoe_501_9001_1_replacement.ipynb", { name: "ngzoe", canvasId: "501" }],
  ["LATE_anon_12345_9003_week_1_2_final.ipynb", { name: "12345" }],
  ["amy_2026_12_24_final.ipynb", undefined],
  ["week_1_2_final.ipynb", undefined],
  ["project1_501_9001_hw.ipynb", { name: "project1", canvasId: "501" }],
])("Canvas's %s is %j's", (name, identity) => expect(canvasIdentity(name)).toEqual(identity));

describe("plain paths", () => {
  const layouts = [
    ["in/ada.ipynb in/bo.ipynb", "ada bo"],
    ["in/Ada.ipynb in/ada.ipynb", "Ada ada-2"],
    ["in/ada.ipynb in/ada_(1).ipynb in/ada_(2).ipynb in/bo.ipynb", "ada bo"],
    ["in/ada.ipynb in/hw.ipynb in/hw_(1).ipynb", "ada hw hw_(1)"],
    ["in/ada/hw.ipynb", "ada"],
    ["in/ada/sums.ipynb", "ada"],
    ["in/ada/draft.ipynb in/ada/final.ipynb", "ada"],
    ["in/week3/ada.ipynb", "ada"],
    ["in/ada/hw.ipynb in/bo/hw_(1).ipynb in/cy/whatever.ipynb", "ada bo cy"],
    ["in/ada/one.ipynb in/ada/two.ipynb in/bo/hw.ipynb", "ada bo"],
    ["in/ada/source/source.ipynb in/bo/source/source.ipynb", "ada bo"],
    ["in/ada/caching/lru.ipynb in/bo/caching/lru.ipynb", "ada bo"],
    ["in/ada/hw.ipynb in/bo.ipynb in/late/cy.ipynb in/late/di.ipynb", "ada bo cy di"],
    ["in/export/ada.ipynb in/export/bo.ipynb", "ada bo"],
    ["in/export/submission1.ipynb in/export/submission2.ipynb", "submission1 submission2"],
    ["in/s1/hw.ipynb in/s2/hw.ipynb in/1234567/hw.ipynb", "1234567 s1 s2"],
    ["in/ada/cache_100_200_run.ipynb in/bo/cache_100_200_run.ipynb", "ada bo"],
  ];
  const listed = (text) => text.split(" ").map((one) => one.replace("_(", " ("));

  test.each(layouts)("%s are from %s, however they are given", async (layout, names) => {
    const paths = listed(layout);
    const entries = [...new Set(paths.map((path) => path.split("/").slice(0, 2).join("/")))];
    for (const given of [paths, "in", entries, "in.zip"]) {
      const { grade } = course({ ...filesAt(paths), "in.zip": zipOf(filesAt(paths)) });
      expect((await grade(given)).names.sort(), String(given)).toEqual(listed(names).sort());
    }
  });

  test("files of one name in two folders are two students', and a doubt is told", async () => {
    const paths = ["in/north/ada.ipynb", "in/north/bo.ipynb", "in/south/cy.ipynb"];
    const { names, warnings } = await course(filesAt(paths)).grade(paths);
    expect(names.slice(0, 2)).toEqual(["north-ada", "north-bo"]);
    expect(warnings).toMatch(/in north are taken for different students.*grade the folder in/);
    expect((await course(filesAt(paths)).grade("in")).names).toEqual(["north", "south"]);
    const twins = ["secA/ada.ipynb", "secB/ada.ipynb", "secB/bo.ipynb"];
    expect((await course(filesAt(twins)).grade(twins)).names).toEqual([
      "secA-ada",
      "secB-ada",
      "bo",
    ]);
  });

  test("two students' zips of one name stay apart", async () => {
    const zip = zipOf(filesAt(["hw.ipynb"]));
    const { grade } = course({ "in/hw.zip": zip, "in/hw (1).zip": zip, "in/cy.ipynb": essay() });
    for (const _ of [1, 2]) expect((await grade("in")).names).toEqual(["cy", "hw (1)", "hw"]);
  });

  test.each(["/hw.ipynb", ".ipynb"])(
    "a roster tells sections from students: ann%s",
    async (end) => {
      const paths = ["monday/ann", "monday/bob", "tuesday/cy", "tuesday/di"].map(
        (one) => `in/${one}${end}`,
      );
      for (const given of ["in", paths]) {
        const { grade } = course({ ...filesAt(paths), "r.txt": "ann\nbob\ncy\ndi\n" });
        expect(await grade(given, { roster: "r.txt" })).toMatchObject({
          names: ["ann", "bob", "cy", "di"],
          warnings: "",
        });
      }
    },
  );

  test("nbgrader's folders of one assignment are their students'", async () => {
    const { grade } = course(filesAt(["s/ann/ps1/lru.ipynb", "s/bob/ps1/lru.ipynb"]));
    expect((await grade(["s/ann/ps1", "s/bob/ps1"])).names).toEqual(["ann", "bob"]);
  });

  test("a late file beside the class's download changes nothing about it", async () => {
    const { grade } = course({
      "cv.zip": zipOf(filesAt(["ann.ipynb", "bob.ipynb"])),
      "mended.zip": zipOf(filesAt(["ann.ipynb"])),
      "cy.zip": zipOf(filesAt(["hw.ipynb"])),
    });
    expect((await grade(["cv.zip", "mended.zip"])).names).toEqual(["ann", "bob"]);
    expect((await grade(["cv.zip", "mended.zip", "cy.zip"])).names).toEqual(["ann", "bob", "cy"]);
  });

  test.each([
    ["in/*/*.ipynb", ["in/ann/hw.ipynb", "in/bob/hw.ipynb"], "in/carol/hw (1).ipynb"],
    ["in", ["in/north/ann.ipynb", "in/north/bob.ipynb"], "in/south/carol.ipynb"],
  ])("no later file under %s renames a student", async (given, first, later) => {
    const { grade, mark, at } = course(filesAt(first));
    await grade(given);
    mark({ ann: 5, bob: 7 });
    mkdirSync(dirname(at(later)));
    writeFileSync(at(later), essay());
    expect(await grade(given)).toMatchObject({ totals: { ann: 5, bob: 7 }, warnings: "" });
  });

  test("what is no notebook is named, and stands for a student only in a notebook's place", async () => {
    const files = {
      ...filesAt(["all/ada/hw.ipynb", "all/bo.ipynb"]),
      "all/ada/data/x.csv": "x",
      "all/cy.zip": zipOf({ "x/hw.ipynb": essay() }),
      "all/di/essay.docx": "x",
      "all/list.txt": "x",
    };
    for (const given of ["all", "a.zip"]) {
      const { names, warnings } = await course({ ...files, "a.zip": zipOf(files) }).grade(given);
      expect(names.sort()).toEqual(["ada", "bo", "cy", "di"]);
      expect(warnings).toMatch(/list.txt is no notebook[\s\S]*x.csv is no notebook/);
    }
  });

  test("a renamed student keeps the mark if the roster ties the names, and else nobody gets it", async () => {
    for (const roster of ["roster.csv", undefined]) {
      const { grade, mark, at, table } = course({
        ...filesAt(["in/alee.ipynb", "in/bo.ipynb"]),
        "roster.csv": "name,login\nAnn Lee,alee\nbo,bo\n",
      });
      await grade("in", { roster });
      mark({ "Ann Lee": 5, alee: 5 });
      renameSync(at("in/alee.ipynb"), at("in/Lee, Ann.ipynb"));
      if (!roster) await expect(grade("in")).rejects.toThrow(/also has "alee"/);
      const { totals } = await grade("in", { roster, force: !roster });
      expect(totals).toEqual(roster ? { "Ann Lee": 5, bo: 0 } : { "Lee, Ann": 0, bo: 0 });
      expect(table("written-answers.csv").filter(({ points }) => points === "5")).toHaveLength(1);
    }
  });
});

describe("Moodle", () => {
  const teams = zipOf(filesAt([moodle("Team Red", 12), moodle("Team Blue", 13)]));
  const inGerman = (text) =>
    text
      .replace(
        /Identifier.*/,
        "ID,Name,Status,Arbeitsgruppe,Bewertung,Bestwertung,Geändert,Kommentar",
      )
      .replaceAll("Participant ", "Teilnehmer/in");
  const blind = (text) => text.replace(/^([^,]*),[^,]*/gm, "$1");

  test.each([
    ["in English", (text) => text],
    ["in German", inGerman],
    ["under blind marking", blind],
    ["in German under blind marking", (text) => blind(inGerman(text))],
  ])("a team is marked once, and each member gets the mark, %s", async (_, changed) => {
    const roster = changed(worksheet("27-moodle-teams.csv"));
    const { grade, mark, table } = course({ "a.zip": teams, "r.csv": roster });
    // Marks that were entered before there was a roster count too.
    expect((await grade("a.zip")).warnings).toMatch(/"Team Red" looks like a group's name/);
    expect(table("moodle.csv")).toBeUndefined();
    mark({ "Team Red": 5, "Team Blue": 3 });
    const { warnings } = await grade("a.zip", { roster: "r.csv" });
    const rows = table("moodle.csv").map(Object.values);
    expect(rows.map((row) => `${row[0].slice(-2)}: ${row.at(-4)}`).sort()).toEqual([
      "11: 5",
      "12: 3",
      "13: 5",
      "14: 3",
    ]);
    expect(table("written-answers.csv")).toHaveLength(2);
    await expect(grade("a.zip")).rejects.toThrow(/has teams.*Give --roster again/);
    expect(warnings).toMatch(/^The maximum grade in Moodle is 5, and ours is 100[^\n]*$/);
  });

  test("a family name makes nobody a group", async () => {
    const { grade, table } = course(filesAt([`in/${moodle("Hanna Grupp", 1)}`]));
    expect([(await grade("in")).warnings, table("moodle.csv").length]).toEqual(["", 1]);
  });

  test("older downloads have a copy for each member, under the member's number", async () => {
    const { grade, table } = course({
      "a.zip": zipOf(filesAt([moodle("Team Red-Ada Quill", 11), moodle("Team Red-Cy Thorn", 13)])),
      "r.csv": worksheet("27-moodle-teams.csv"),
    });
    await grade("a.zip", { roster: "r.csv" });
    expect(grades(table("moodle.csv"))).toEqual([
      "Participant 11,Ada Quill,0",
      "Participant 13,Cy Thorn,0",
    ]);
  });

  test.each([
    [[moodle("Cachers", 12)], "27-moodle-teams.csv", /participant 12 \(Bo Marsh\) or a group/],
    [[moodle("Gruppe 2", 12)], "30-moodle-german.csv", /participant 12 \(Bo Marsh\) or a group/],
    [[moodle("Ada Quill", 12)], "30-moodle-german.csv", /12 \(Bo Marsh\) or Ada Quill/],
    [[moodle("Team Red", 1), moodle("Team-Red", 2)], "27-moodle-teams.csv", /either of two teams/],
    [
      [moodle("Team Red", 1), "Ada Quill.ipynb"],
      "27-moodle-teams.csv",
      /Ada Quill has a part in both/,
    ],
  ])("%j can be read in two ways beside %s, and is refused", async (paths, roster, message) => {
    const { grade, table } = course({ "a.zip": zipOf(filesAt(paths)), "r.csv": worksheet(roster) });
    await expect(grade("a.zip", { roster: "r.csv" })).rejects.toThrow(message);
    expect(table("gradebook.csv")).toBeUndefined();
  });

  test("a team's number is no participant's under a roster of names either", async () => {
    for (const roster of ["Ada Quill\n", 'name,Groups\nAda Quill,"Tutorial 1, Red"\n']) {
      const { grade, table } = course({
        "a.zip": zipOf(filesAt([moodle("Red", 12), moodle("The Cachers", 13)])),
        "r.csv": roster,
      });
      expect((await grade("a.zip", { roster: "r.csv" })).warnings).toMatch(/no moodle.csv/);
      expect(table("moodle.csv")).toBeUndefined();
    }
  });

  test("the upload speaks the worksheet's language, whatever stands between its columns", async () => {
    const { grade, text } = course({
      "a.zip": zipOf(filesAt([moodle("山田 花子", 7)])),
      "r.csv": [
        "ID;姓名;メールアドレス;ステータス;評点;最大評点;変更可;最終更新 (提出);オンラインテキスト;最終更新 (評定);コメント",
        "参加者7;山田 花子;h@example.org;提出済み;100.00;100.00;Yes;2026年 12月 1日 10:15;;2026年 12月 2日 09:00;",
        "参加者8;鈴木 一郎;i@example.org;未提出;100.00;100.00;Yes;-;;-;よい",
      ].join("\n"),
    });
    await grade("a.zip", { roster: "r.csv" });
    expect(text("moodle.csv")).toMatch(
      /^ID,姓名,評点,最大評点,最終更新 \(評定\),コメント\n参加者7,山田 花子,0,100,-,[^\n]*\n$/,
    );
  });

  test("a second download, a roster and a namesake change labels, and nothing else", async () => {
    const first = [moodle("Ann Lee", 11), moodle("Bo Marsh", 12)];
    const { grade, mark, at } = course({
      "cv.zip": zipOf(filesAt(first)),
      "cv (1).zip": zipOf(filesAt([moodle("Ann Lee", 13), ...first])),
      "other name.zip": zipOf(filesAt([moodle("Ann Lee", 13), moodle("Bo Marsh", 12)])),
      "r.csv":
        "Identifier,Full name\nParticipant 11,Ann Lee\nParticipant 12,Robert Marsh\nParticipant 13,Ann Lee\n",
    });
    await grade("cv.zip");
    mark({ "Ann Lee": 5, "Bo Marsh": 7 });
    const { totals } = await grade("cv (1).zip", { roster: "r.csv" });
    expect(totals).toEqual({ "Ann Lee (11)": 5, "Ann Lee (13)": 0, "Robert Marsh": 7 });
    expect(readdirSync(at("out/feedback")).sort()).toEqual(
      Object.keys(totals)
        .sort()
        .map((name) => `${name}.html`),
    );
    // The namesake who stays takes the label, and not the mark.
    const last = await grade("other name.zip", { force: true });
    expect(last.totals).toEqual({ "Ann Lee": 0, "Bo Marsh": 7 });
    rmSync(at("out/.coopcache-class.json"));
    expect((await grade("other name.zip")).totals).toEqual(last.totals);
  });
});

describe("Canvas", () => {
  const gradebook = worksheet("29-canvas-groups.csv");

  test("a group's mark goes to every member once the roster has groups, whoever hands in", async () => {
    const { grade, mark, table } = course({
      "a.zip": zipOf(filesAt(["teamred_501_9001_work.ipynb"])),
      "b.zip": zipOf(filesAt(["teamred_503_9002_work.ipynb"])),
      "gradebook.csv": gradebook
        .replace("Section", "Section,Group")
        .replaceAll(",A,", ",A,Team Red,"),
      "groups.csv":
        "name,canvas_user_id,login_id,group_name\nAda Quill,501,aq,Team Red\nCy Thorn,503,ct,Team Red\n",
    });
    await grade("a.zip", { roster: "gradebook.csv" });
    mark({ "Team Red": 5 });
    await grade("b.zip", { roster: "groups.csv" });
    expect(table("canvas.csv").map(({ ID, Essay }) => `${ID}: ${Essay}`)).toEqual([
      ": 100",
      "501: 5",
      "503: 5",
    ]);
  });

  test("a group's mark stays with the group when a member moves", async () => {
    const groups = (ada) =>
      `name,canvas_user_id,group_name\nAda,501,${ada}\nBo,502,Blue\nCy,503,Red\n`;
    const { grade, mark } = course({
      "a.zip": zipOf(filesAt(["red_501_9001_a.ipynb", "blue_502_9002_a.ipynb"])),
      "b.zip": zipOf(filesAt(["red_503_9003_a.ipynb", "blue_501_9004_a.ipynb"])),
      "a.csv": groups("Red"),
      "b.csv": groups("Blue"),
    });
    await grade("a.zip");
    mark({ red: 9 });
    expect((await grade("a.zip", { roster: "a.csv" })).totals).toEqual({ Ada: 9, Bo: 0, Cy: 9 });
    expect((await grade("b.zip", { roster: "b.csv" })).totals).toEqual({ Ada: 0, Bo: 0, Cy: 9 });
    await expect(grade(["a.zip", "b.zip"], { roster: "b.csv" })).rejects.toThrow(/one download/);
  });

  test("a number that two names share is no user's", async () => {
    const { grade, table } = course(filesAt(["in/ann_4410_1_hw.ipynb", "in/bob_4410_1_hw.ipynb"]));
    expect((await grade("in")).names).toEqual(["ann", "bob"]);
    expect(table("canvas.csv")).toBeUndefined();
  });

  test("a user keeps the mark under a new name", async () => {
    const { grade, mark } = course({
      "a.zip": zipOf(filesAt(["quillada_501_9001_a.ipynb"])),
      "b.zip": zipOf(filesAt(["marshada_501_9002_a.ipynb"])),
    });
    await grade("a.zip");
    mark({ quillada: 5 });
    expect((await grade("b.zip")).totals).toEqual({ marshada: 5 });
  });

  test("numbers that may be a week's are ids only if the roster agrees", async () => {
    const files = { ...filesAt(["in/quillada_1_2_a.ipynb", "in/team_1_503_9001_a.ipynb"]) };
    const { grade, table } = course({ ...files, "r.csv": gradebook.replace("501", "1") });
    expect((await grade("in")).warnings).toMatch(/plain name, or Canvas's for user 1 or 503/);
    expect(table("canvas.csv")).toBeUndefined();
    await grade("in", { roster: "r.csv" });
    expect(table("canvas.csv").map(({ ID }) => ID)).toEqual(["", "1", "503"]);
  });

  test("a zip keeps its student, and so do two downloads side by side", async () => {
    const inner = zipOf({ "x_100_200_final.ipynb": essay() });
    for (const [files, ids] of [
      [{ "in/li_502_9_work.zip": inner, "in/de_la_cruz_501_8_work.zip": inner }, ["501", "502"]],
      [{ "in/x/li_502_9_work.zip": inner }, ["502"]],
      [
        filesAt(["in/x/a_501_1_a.ipynb", "in/x/b_502_2_a.ipynb", "in/extension/a_501_3_a.ipynb"]),
        ["501", "502"],
      ],
    ]) {
      const { all } = await course(files).grade("in");
      expect(all.map(({ identity }) => identity.canvasId).sort()).toEqual(ids);
    }
  });
});

describe("rosters", () => {
  test.each([
    "Zoë Ng\nAbsent One\n",
    "Ng, Zoë\r\nOne, Absent\r\n",
    "\uFEFFFirst name;Last name;ID number\nZoë;Ng;1\nAbsent;One;2\n",
    "id\tName\n1\tZOE NG\n2\tAbsent One\n",
    "Name,Vorname\nNg,Zoë\nOne,Absent\n",
    "Etunimi,Sukunimi,Sähköposti\nZoë,Ng,z@example.org\nAbsent,One,a@example.org\n",
    "LastName,FirstName,ID,SIS Login ID,Section\n    Points Possible,,,,\nNg,Zoë,500,z,A\nOne,Absent,600,a,A\nOne,Absent,600,a,B\n",
  ])("%j finds who is missing, and gives them no row to upload", async (roster) => {
    const { grade, table } = course({ "ngzoe_500_9_a.ipynb": essay(), "r.csv": roster });
    const { all, warnings } = await grade("ngzoe_500_9_a.ipynb", { roster: "r.csv" });
    expect([all.map(({ grade }) => grade.notebook !== null), warnings]).toEqual([
      [true, false],
      "",
    ]);
    expect(table("canvas.csv").map(({ ID }) => ID)).toEqual(["", "500"]);
  });

  test.each([
    ["Section,ID,Student\nA,501.0,Ada\n,,Total\n", { canvasId: "501" }],
    ["Status,Vollständiger Name,ID\nOffen,Ada,Teilnehmer/in11\n", { moodleId: "11" }],
    [
      "Tunnus,Nimi,Tila,Arvosana,Enintään,Muokattu\nOsallistuja 11,Ada,Ei,,5,-\n,,,0,5,\n",
      { moodleId: "11" },
    ],
  ])("%j keeps its ids, though a spreadsheet has reworked it", (text, ids) =>
    expect(readRoster(scratchFile(text)).students).toMatchObject([{ name: "Ada", ...ids }]),
  );

  test("student numbers are not taken for Moodle's", () => {
    const { students } = readRoster(scratchFile("ID,Name,Year,Credits\ns11,Ada,2,5\ns12,Bo,3,5\n"));
    expect(students.map(({ moodleId }) => moodleId)).toEqual([undefined, undefined]);
  });

  test.each(["Status,Grade,Remark\nNo,3,\n", "s1;7\ns2;8\n", ""])("%j is refused", (text) =>
    expect(() => readRoster(scratchFile(text))).toThrow(/no names/),
  );

  test("a name that fits two students goes to neither, until it is an id", async () => {
    const { grade, at } = course({
      "in/Ann Lee.ipynb": essay(),
      "r.csv": "name,id\nAnn Lee,s101\nAnn Lee,s102\n",
    });
    expect((await grade("in", { roster: "r.csv" })).warnings).toMatch(/could be several students/);
    renameSync(at("in/Ann Lee.ipynb"), at("in/s102.ipynb"));
    const { all, warnings } = await grade("in", { roster: "r.csv", force: true });
    expect([all.length, warnings]).toEqual([2, ""]);
  });
});
