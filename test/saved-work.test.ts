import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { sourceOf } from "../src/jupyter/cells.js";
import { readNotebook } from "../src/jupyter/ipynb.js";
import { isEditable } from "../src/site/browser/work/handout.js";
import { isNotebookOf, toNotebook, workIn } from "../src/site/browser/work/notebooks.js";
import { greeting, storageWarning } from "../src/site/browser/work/notices.js";
import { layOut } from "../src/site/browser/work/work.js";
import { root } from "./support/command.js";
import { sourcePath, untouched } from "./support/course.js";
import { answer, check, FakeStorage, openTab, plain, prose, release } from "./support/workbook.js";

const STUB = '// YOUR CODE HERE\nthrow new Error("Not answered yet.");';
const [title, demo] = [prose("# Homework", "title"), plain("show(1);", "demo")];
const first = [prose("Double it.", "q1"), answer("double", "a1"), check("t1", "double(1);", "c1")];
const second = [prose("Halve it.", "q2"), answer("half", "a2"), check("t2", "half(2);", "c2")];
const HOMEWORK = release(title, demo, ...first, ...second);
const CORRECTED = release(title, plain("show(2);", "demo"), ...first, ...second);
const noIds = (...cells) => release(...cells.map(({ id: _, ...cell }) => cell));

/** Types in a new browser, and then opens `next` there. */
function typeThenOpen(notebook, typing, next = notebook) {
  const storage = new FakeStorage();
  const tab = openTab(notebook, storage);
  for (const [name, text] of Object.entries(typing)) tab.type(name, text);
  return { ...openTab(next, storage), storage };
}

describe("earlier versions", () => {
  test("work done after a load outlasts Undo and a reload", () => {
    const tab = typeThenOpen(HOMEWORK, { double: "before" });
    tab.replace(typeThenOpen(HOMEWORK, { double: "loaded" }).keeper.work);
    tab.type("half", "after");
    tab.keeper.undo();
    const again = openTab(HOMEWORK, tab.storage);
    expect([again.text("double"), again.text("half")]).toEqual(["before", STUB]);
    expect(again.offered()).toEqual([["loaded", "after"], ["before"]]);
  });

  test("work outlasts starting again twice and a reload", () => {
    const tab = typeThenOpen(HOMEWORK, { double: "mine" });
    tab.replace([]);
    tab.replace([]);
    const again = openTab(HOMEWORK, tab.storage);
    expect([again.text("double"), again.offered()]).toEqual([STUB, [["mine"]]]);
  });

  test("Undo puts a deleted cell back, and leaves what was typed since", () => {
    const tab = typeThenOpen(HOMEWORK, {});
    for (const [after, text] of [
      ["demo", "two"],
      ["demo", "one"],
      ["two", "three"],
    ]) {
      tab.keeper.addAfter(tab.cell(after));
      tab.type("", text);
    }
    tab.keeper.clear(tab.cell("two"));
    tab.type("half", "since");
    tab.keeper.undo();
    expect([...tab.texts().slice(2, 5), tab.text("half")]).toEqual([
      "one",
      "two",
      "three",
      "since",
    ]);
  });

  test("a held Backspace makes one version, and a corrected slip none", () => {
    const text = "A long answer, which took a good while to think of.";
    const tab = typeThenOpen(HOMEWORK, { double: `${text}x` });
    tab.type("double", text.slice(0, -1));
    tab.type("double", text);
    expect(tab.offered()).toEqual([]);
    for (let end = text.length - 1; end >= 0; end--) tab.type("double", text.slice(0, end));
    expect(tab.offered()).toEqual([[text]]);
  });

  test("each text that is pasted over makes a version", () => {
    const [a, b, c] = ["a".repeat(50), "b".repeat(40), "c".repeat(30)];
    const tab = typeThenOpen(HOMEWORK, { double: a });
    for (const text of [b, c]) tab.type("double", text);
    expect(tab.offered()).toEqual([[b], [a]]);
  });

  test.each(["", "x", "E"])("a short answer that gives way to %j makes a version", (text) => {
    const tab = typeThenOpen(HOMEWORK, { double: "E-LRU, by 12%" });
    tab.type("double", text);
    expect(openTab(HOMEWORK, tab.storage).offered()).toEqual([["E-LRU, by 12%"]]);
  });

  test("a page says so when another copy of it has later work, until that is dealt with", () => {
    onTestFinished(() => void vi.useRealTimers());
    const storage = new FakeStorage();
    const open = (address) => openTab(HOMEWORK, storage, address);
    const greetings = () => ["/hw.html", "/hw(1).html"].map((one) => greeting(open(one).keeper));
    vi.setSystemTime(1000);
    open("/hw.html").type("double", "Monday's");
    vi.setSystemTime(2000);
    open("/hw(1).html").type("double", "Tuesday's");
    expect(greetings()).toEqual([expect.stringContaining("later work"), ""]);
    vi.setSystemTime(3000);
    const tab = open("/hw.html");
    tab.replace(tab.keeper.offers[0].work);
    expect(greetings()).toEqual(["", ""]);
  });

  test("versions share what they have in common", () => {
    const tab = typeThenOpen(HOMEWORK, { double: "x".repeat(10_000) });
    for (let draft = 0; draft < 20; draft++) tab.type("half", String(draft).repeat(30));
    expect(openTab(HOMEWORK, tab.storage).offered().length).toBeGreaterThan(15);
    expect(tab.storage.used).toBeLessThan(25_000);
  });
});

describe("a new release", () => {
  test.each([release, noIds])("replaces a cell that is untouched, or as good as (%#)", (of) => {
    const tab = typeThenOpen(of(title, demo, ...first), { double: "mine", "show(1);": "slip" });
    tab.type("slip", "show(1);");
    const next = openTab(
      of(title, prose("New."), plain("show(2);", "demo"), ...first),
      tab.storage,
    );
    expect(next.texts()).toEqual([
      "# Homework",
      "New.",
      "show(2);",
      "Double it.",
      "mine",
      "double(1);",
    ]);
    expect(greeting(next.keeper)).toBe("");
  });

  test("leaves the choice where both have changed a cell", () => {
    const tab = typeThenOpen(HOMEWORK, { demo: "mine" }, CORRECTED);
    expect([tab.text("demo"), tab.cell("demo").news]).toEqual(["mine", "changed"]);
    expect(greeting(tab.keeper)).toContain("above one of your cells");
    tab.keeper.dismiss(tab.cell("demo"));
    expect(greeting(openTab(CORRECTED, tab.storage).keeper)).toBe("");
    tab.keeper.clear(tab.cell("demo"));
    expect([tab.text("demo"), tab.offered()]).toEqual(["show(2);", [["mine"]]]);
  });

  test.each([release, noIds])("follows an answer that is renamed (%#)", (of) => {
    const renamed = of(title, first[0], answer("twice", "a1"), first[2], ...second);
    expect(
      typeThenOpen(of(title, ...first, ...second), { double: "mine" }, renamed).text("twice"),
    ).toBe("mine");
  });

  test.each([release, noIds])("keeps a removed answer apart, until its cell returns (%#)", (of) => {
    const whole = of(title, ...first, ...second);
    const tab = typeThenOpen(whole, { double: "mine" }, of(title, ...second));
    expect(tab.texts()).toEqual(["# Homework", "mine", "Halve it.", STUB, "half(2);"]);
    expect(tab.cell("mine").news).toBe("removed");
    tab.type("mine", "more");
    expect(openTab(whole, tab.storage).text("double")).toBe("more");
  });

  test("keeps what was typed in a cell that becomes a check", () => {
    const next = release(title, check("t0", "show(1);", "demo"), ...first, ...second);
    expect(typeThenOpen(HOMEWORK, { demo: "mine" }, next).texts().slice(1, 3)).toEqual([
      "mine",
      "show(1);",
    ]);
  });

  test("may correct the title", () => {
    const next = release(prose("# Homework 1", "title"), demo, ...first, ...second);
    expect(typeThenOpen(HOMEWORK, { double: "mine" }, next).text("double")).toBe("mine");
  });

  test("at another address is offered the work", () => {
    const { storage } = typeThenOpen(HOMEWORK, { double: "mine" });
    const moved = openTab(CORRECTED, storage, "/hw (1).html");
    expect([moved.text("double"), moved.offered()]).toEqual([STUB, [["mine"]]]);
    expect(greeting(moved.keeper)).toContain("another copy");
  });
});

describe.each([
  ["title", release(title, prose("Sort it."), answer("sort"), check("t", "sort([]);"))],
  ["answers' ids", release(prose("# Week 2"), prose("Again."), answer("double"), answer("half"))],
])("another assignment with the same %s", (_, other) => {
  test.each(["/hw.html", "/other/hw.html"])("has work of its own at %s", (address) => {
    const { storage } = typeThenOpen(HOMEWORK, { double: "first" });
    const tab = openTab(other, storage, address);
    expect(tab.keeper.work).toEqual([]);
    tab.type(STUB, "second");
    expect(openTab(HOMEWORK, storage).keeper.work).toMatchObject([{ text: "first" }]);
    expect(openTab(other, storage, address).keeper.work).toMatchObject([{ text: "second" }]);
  });
});

describe("a loaded notebook", () => {
  const attachments = { "a.png": { "image/png": "AAAA" } };

  test.each([
    ["released", () => HOMEWORK],
    ["downloaded", () => toNotebook(openTab(HOMEWORK, new FakeStorage()).handout, [])],
  ])("that was %s before a correction brings only what the student made", (_, start) => {
    const notebook = structuredClone(start());
    notebook.cells[3].source = "mine";
    notebook.cells.splice(
      4,
      0,
      { ...prose("![](attachment:a.png)", "f00"), attachments },
      plain("own", "ba4"),
    );
    const tab = openTab(CORRECTED, new FakeStorage());
    tab.replace(workIn(tab.handout, notebook));
    expect(tab.texts().slice(1, 7)).toEqual([
      "show(2);",
      "Double it.",
      "mine",
      "![](attachment:a.png)",
      "own",
      "double(1);",
    ]);
    expect(toNotebook(tab.handout, tab.keeper.work).cells[4].attachments).toEqual(attachments);
    expect(greeting(tab.keeper)).toBe("");
  });

  test("keeps an answer that was typed into the question, or into a copy of its cell", () => {
    const notebook = structuredClone(HOMEWORK);
    notebook.cells[2].source = "Double it. It is 2x.";
    notebook.cells[3].source = "draft";
    notebook.cells.splice(4, 0, { ...notebook.cells[3], id: "copy", source: "final" });
    const tab = openTab(HOMEWORK, new FakeStorage());
    tab.replace(workIn(tab.handout, notebook));
    expect(tab.texts().slice(2, 6)).toEqual([
      "Double it. It is 2x.",
      "Double it.",
      "draft",
      "final",
    ]);
  });

  test("keeps an answer in its place after Jupyter's cut and paste has given it a new id", () => {
    const tab = typeThenOpen(HOMEWORK, { double: "mine" });
    const notebook = toNotebook(tab.handout, tab.keeper.work);
    const cells = notebook.cells.map((cell, at) =>
      at === 2 || at === 3 ? { ...cell, id: `new-${at}` } : cell,
    );
    const before = tab.texts();
    tab.replace(workIn(tab.handout, { ...notebook, cells }));
    expect(tab.texts()).toEqual(before);
  });

  test("has no typing in it if only its line endings have changed", () => {
    const cells = HOMEWORK.cells.map((cell) => ({
      ...cell,
      source: `${sourceOf(cell)}\n`.replaceAll("\n", "\r\n"),
    }));
    expect(workIn(openTab(HOMEWORK, new FakeStorage()).handout, { ...HOMEWORK, cells })).toEqual(
      [],
    );
  });

  test("is refused if it is another of our assignments", () => {
    const [own, other] = ["1-replacement", "4-backbone"].map((name) => JSON.parse(untouched(name)));
    const { handout } = openTab(own, new FakeStorage());
    expect([own, other].map((one) => isNotebookOf(handout, one))).toEqual([true, false]);
  });
});

describe("two tabs", () => {
  test("that have missed each other's news lose nothing", () => {
    const storage = new FakeStorage();
    const [a, b] = [openTab(HOMEWORK, storage), openTab(CORRECTED, storage)];
    a.type("double", "from a");
    b.type("half", "from b");
    a.type("half", "a again");
    const tab = openTab(HOMEWORK, storage);
    expect([tab.text("double"), tab.text("half")]).toEqual(["from a", "a again"]);
    expect(tab.offered()).toEqual([["from a", "from b"]]);
  });

  test("that write in the same instant lose nothing", () => {
    const a = typeThenOpen(HOMEWORK, { demo: "old" });
    const lagging = new FakeStorage(new Map(a.storage.items));
    a.type("double", "from a");
    openTab(HOMEWORK, lagging).type("half", "from b");
    for (const [key, text] of lagging.items) a.storage.setItem(key, text);
    a.keeper.sync();
    const tab = openTab(HOMEWORK, a.storage);
    expect([tab.text("half"), tab.offered()]).toEqual(["from b", [["old", "from a"]]]);
  });
});

describe("storage", () => {
  test("that is blocked is reported at once, and versions last while the page is open", () => {
    const tab = openTab(HOMEWORK, () => {
      throw new DOMException("Denied", "SecurityError");
    });
    expect(storageWarning(tab.keeper)).toContain("will not keep your work");
    tab.type("double", "mine");
    tab.replace([]);
    expect([tab.offered(), tab.keeper.unsaved]).toEqual([[["mine"]], "work"]);
  });

  test("that is full gives up old versions for new typing, and says so until there is room", () => {
    const [old, now] = ["o".repeat(900), "n".repeat(900)];
    const tab = typeThenOpen(HOMEWORK, { double: old });
    tab.replace([]);
    tab.storage.room = tab.storage.used + 200;
    tab.type("half", now);
    expect(openTab(HOMEWORK, tab.storage).text("half")).toBe(now);
    expect([storageWarning(tab.keeper), tab.offered()]).toEqual([
      expect.stringContaining("not all earlier versions"),
      [[old]],
    ]);
    tab.type("half", now.repeat(2));
    expect(storageWarning(tab.keeper)).toContain("last changes are not kept");
    tab.storage.room = Infinity;
    tab.type("half", now.repeat(3));
    expect([storageWarning(tab.keeper), openTab(HOMEWORK, tab.storage).offered()]).toEqual([
      "",
      [[old]],
    ]);
  });

  test("that is full loses nothing to a click", () => {
    const tab = typeThenOpen(HOMEWORK, { double: "mine" });
    tab.storage.room = tab.storage.used;
    tab.replace([]);
    expect(storageWarning(tab.keeper)).toContain("is full");
    expect(openTab(HOMEWORK, tab.storage).text("double")).toBe("mine");
  });

  test.each([
    ["damaged", (text) => text.slice(0, -9)],
    ["damaged", (text) => text.replace('"text":"mine"', '"text":7')],
    ["damaged", (text) => text.replace('"work":[0]', '"work":[5]')],
    ["damaged", () => "null"],
    ["a newer page", (text) => text.replace('"version":2', '"version":3')],
  ])(
    "that holds what we cannot read is reported, and never written over: %s (%#)",
    (words, spoil) => {
      const earlier = typeThenOpen(HOMEWORK, { double: "mine" });
      const { storage } = earlier;
      const [[key, text]] = storage.items;
      storage.setItem(key, spoil(text));
      const tab = openTab(HOMEWORK, storage);
      expect(greeting(tab.keeper)).toContain(words);
      tab.type("half", "new");
      expect(openTab(HOMEWORK, storage).text("half")).toBe("new");
      earlier.type("demo", "from a tab that was open");
      expect(tab.keeper.unreadable).toMatchObject([{ text: spoil(text) }]);
    },
  );
});

describe("work in format 1, as a page of commit bc1d3a3 stored it", () => {
  const KEY = "coopcache-work:/hw.html";
  const stored = readFileSync(join(root, "test/fixtures/saved-work/version-1.json"), "utf8");
  const { cells } = JSON.parse(stored);
  const storageWith = (text) => new FakeStorage(new Map([[KEY, text]]));
  /** The assignment in which it was typed, with some cells corrected. */
  const releaseWith = (texts) =>
    release(
      ...readNotebook(sourcePath("1-replacement")).cells.map((cell) => ({
        ...cell,
        source: texts[cell.id] ?? cell.source,
      })),
    );

  test("opens whole, only once, and stays as it is", () => {
    const [notebook, storage] = [releaseWith({}), storageWith(stored)];
    const tab = openTab(notebook, storage);
    const typed = cells.filter(({ id }) => /^(added-.*|lru|text-14|student-id|predict)$/.test(id));
    expect(
      tab.keeper.cells.flatMap(({ typed }, index) => (typed ? [[index, typed.text]] : [])),
    ).toEqual(typed.map((cell) => [cells.indexOf(cell), sourceOf(cell)]));
    expect([typed.length, greeting(tab.keeper)]).toEqual([6, ""]);
    tab.type("predict", "Later");
    expect([openTab(notebook, storage).text("predict"), storage.getItem(KEY)]).toEqual([
      "Later",
      stored,
    ]);
  });

  test("takes the corrections of cells that were not touched", () => {
    const tab = openTab(
      releaseWith({ "text-3": "New prose", "text-4": "newCode();" }),
      storageWith(stored),
    );
    expect(["text-3", "text-4", "text-14"].map(tab.text)).toEqual([
      "New prose",
      "newCode();",
      expect.stringContaining("My own try"),
    ]);
    expect([tab.keeper.cells.length, greeting(tab.keeper)]).toEqual([cells.length, ""]);
  });

  test("leaves the choice where it cannot tell who changed a cell", () => {
    const tab = openTab(
      releaseWith({ "text-3": "New prose", "text-14": "theirs();" }),
      storageWith(stored),
    );
    expect([tab.text("text-14"), tab.cell("text-14").news]).toEqual([
      expect.stringContaining("My own try"),
      "differs",
    ]);
    expect(tab.keeper.cells).toHaveLength(cells.length);
  });

  test("is taken in again when an old page has changed it, and ours becomes a version", () => {
    const [notebook, storage] = [releaseWith({}), storageWith(stored)];
    openTab(notebook, storage).type("explain", "From the new page");
    storage.setItem(KEY, stored.replace("A last note", "From the old page"));
    const tab = openTab(notebook, storage);
    expect(tab.texts()).toContain("// From the old page.");
    expect(tab.offered()[0]).toContain("From the new page");
    expect(greeting(tab.keeper)).toContain("an older copy of this page");
    expect(greeting(openTab(notebook, storage).keeper)).toBe("");
  });
});

test("no sequence of steps in two tabs loses what was typed", () => {
  const releases = [
    HOMEWORK,
    CORRECTED,
    release(title, demo, ...second),
    release(title, check("t0", "show(1);", "demo"), first[0], answer("twice", "a1"), ...second),
    noIds(title, prose("New."), demo, ...second, ...first),
    noIds(title, ...first, plain("show(3);")),
    release(prose("# Another"), answer("sort", "a1")),
  ];
  const kinds =
    "type type type retype add clear dismiss download load undo reset back release reload sync".split(
      " ",
    );
  const step = fc.tuple(fc.constantFrom(...kinds), fc.nat(1), fc.nat(99));
  const textsOf = (cells) => cells.map(({ cell }) => sourceOf(cell)).join("\n");
  fc.assert(
    fc.property(fc.array(step, { minLength: 10, maxLength: 40 }), (steps) => {
      const storage = new FakeStorage();
      const [typed, files] = [[], []];
      let served = HOMEWORK;
      const tabs = [openTab(served, storage), openTab(served, storage)];
      for (const [count, [kind, which, number]] of steps.entries()) {
        const { keeper, handout, replace } = tabs[which];
        const pick = (list) => list[number % list.length];
        const cell = pick(keeper.cells.filter(({ cell }) => isEditable(cell)));
        // Two of these have neither a start nor an end in common, so one in place of another is a deletion.
        const words = String.fromCodePoint(0x3b1 + count).repeat(24);
        if (kind === "type" || kind === "retype") {
          keeper.type(cell, (kind === "type" ? sourceOf(cell.cell) : "") + words);
          typed.push(words);
          expect(textsOf(keeper.cells)).toContain(words);
        }
        if (kind === "add") keeper.addAfter(cell);
        if (kind === "clear") keeper.clear(cell);
        if (kind === "dismiss") keeper.dismiss(cell);
        if (kind === "download") files.push(JSON.stringify(toNotebook(handout, keeper.work)));
        if (kind === "load" && files.length > 0) {
          replace(workIn(handout, JSON.parse(pick(files))));
          for (const one of typed.filter((one) => pick(files).includes(one)))
            expect(textsOf(keeper.cells)).toContain(one);
        }
        if (kind === "undo") keeper.undo();
        if (kind === "reset") replace([]);
        if (kind === "back") replace(pick(keeper.offers)?.work ?? []);
        if (kind === "sync") keeper.sync();
        if (kind === "release") served = pick(releases);
        if (kind === "release" || kind === "reload") tabs[which] = openTab(served, storage);
        const keys = keeper.cells.map(({ key }) => key);
        expect(new Set(keys).size).toBe(keys.length);
      }
      const { keeper, handout } = openTab(served, storage);
      const reachable = [keeper, ...keeper.offers]
        .map(({ work }) => textsOf(layOut(handout, work)))
        .join();
      expect(typed.filter((words) => !reachable.includes(words))).toEqual([]);
    }),
  );
});
