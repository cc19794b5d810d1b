// Runs where CHROMIUM names the browser's program.
// @module-tag slow
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readAssignment } from "../../src/course/assignment.js";
import { sourceOf } from "../../src/jupyter/cells.js";
import { siteInBrowser } from "../support/browser.js";
import { coopcache, root, scratch } from "../support/command.js";
import { cellOf, notebookWith, sourcePath } from "../support/course.js";
import { isInSight } from "../support/sight.js";
import { WRONG_ANSWERS } from "../support/wrong-answers.js";

const FIRST = "notebooks/assignments/1-replacement.html";

const cell = (page, id) => page.locator(`.cell[data-id="${id}"]`);

async function type(page, frame, text) {
  await frame.locator(".cm-content").click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

async function runAll(page) {
  await page.click("#run-all");
  await page.waitForSelector("body[data-busy=false]");
  return page.textContent("#status");
}

describe.runIf(process.env.CHROMIUM)("pages whose cells run", () => {
  const { tab } = siteInBrowser();

  test("a cell with only hidden tests says so, and is not counted as passed", async () => {
    const check = (id, text) => cellOf({ grade: true, locked: true, points: 1 }, id, text);
    const hidden = "// BEGIN HIDDEN TESTS\nthrow 1;\n// END HIDDEN TESTS";
    const cells = [
      check("open", "1;"),
      check("hidden", hidden),
      check("noted", `// Later.\n${hidden}`),
    ];
    const cwd = scratch({ "a.ipynb": notebookWith(cells) });
    const { pages } = coopcache(["release", "a.ipynb", "--out", "out", "--json"], { cwd }).json;
    const { page, open } = await tab(375);
    await open(join(cwd, pages[0]));
    expect(await runAll(page)).toBe("Checks passed: 1 of 1.");
    expect(await cell(page, "hidden").innerText()).toMatch(/^Hidden checks[^✓]*$/);
  });

  test("a handout is solved in its page, survives a reload, and its download gets full marks", async () => {
    const [cwd, source] = [scratch(), sourcePath("1-replacement")];
    const { pages } = coopcache(["release", source, "--out", "handouts", "--json"], { cwd }).json;
    expect(readFileSync(join(cwd, pages[0]), "utf8")).not.toMatch(
      /oldFavourites|among random entries|One point/,
    );
    const { page, faults, open } = await tab(1100);
    await open(join(cwd, pages[0]));
    expect(await runAll(page)).toBe("Checks passed: 0 of 5.");

    await cell(page, "setup").getByText("Add a cell").click();
    await page.keyboard.insertText("const byAge = (a, b) => a.lastReference - b.lastReference;");
    for (const { id, kind, cell: own } of readAssignment(source).parts) {
      if (kind === "answer")
        await type(page, cell(page, id), sourceOf(own).replace(/.*SOLUTION\n/g, ""));
      if (kind === "written") await type(page, cell(page, id), "My <b>words</b>");
    }
    await type(
      page,
      cell(page, "lru"),
      "function lruVictim(entries: Cached[]): string { return entries.toSorted(byAge)[0].item; }",
    );
    await page.reload();
    expect(await runAll(page)).toBe("Checks passed: 5 of 5.");

    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    const path = join(cwd, "ada.ipynb");
    await download.saveAs(path);
    expect(
      coopcache(["grade", path, "--source", source, "--out", "out", "--json"], { cwd }).json,
    ).toMatchObject([{ points: 10, maxPoints: 10, unmarked: 2, notes: [] }]);
    if (process.env.JUPYTER_TESTS) {
      const check = "import nbformat, sys; nbformat.validate(nbformat.read(sys.argv[1], 4))";
      expect(
        spawnSync(process.env.JUPYTER_PYTHON, ["-W", "error::FutureWarning", "-c", check, path])
          .status,
      ).toBe(0);
    }

    await page.click("#reset");
    expect(await runAll(page)).toBe("Checks passed: 0 of 5.");
    await page.setInputFiles("#file", sourcePath("4-backbone"));
    await page.getByText("Is it the right notebook?").waitFor();
    await page.setInputFiles("#file", path);
    await page.getByText("Loaded ada.ipynb").waitFor();
    expect(await runAll(page)).toBe("Checks passed: 5 of 5.");
    expect(faults).toEqual([]);
  });

  test("an endless loop can be stopped, and an error leads to its line", async () => {
    const { page, open } = await tab(375);
    await open(FIRST);
    const [answer, checks] = [cell(page, "lru"), cell(page, "lru-victim")];
    await type(page, answer, 'function lruVictim() { for (;;) console.log("again"); }');
    await checks.getByRole("button", { name: "Run" }).click();
    await checks.getByText("is left out").waitFor();
    await page.click("#stop");
    await type(
      page,
      answer,
      "function lruVictim(entries) {\n  const none = entries[9];\n  return none.item;\n}",
    );
    await checks.locator(".cm-content").press("Shift+Enter");
    await checks.getByText("Go to line 3 of the cell “lru”").click();
    expect(await page.evaluate(() => String(getSelection()))).toBe("  return none.item;");
  });

  test("after Stop a mended answer serves later cells, and a broken one takes its check back", async () => {
    const { page, open } = await tab(375);
    await open(FIRST);
    const run = (id) => cell(page, id).getByRole("button", { name: "Run" }).click();
    await type(
      page,
      cell(page, "lru"),
      "const lruVictim = (entries) => entries.toSorted((a, b) => a.lastReference - b.lastReference)[0].item;",
    );
    await type(
      page,
      cell(page, "student-id"),
      'function studentId() { for (;;) console.log("again"); }',
    );
    await run("your-scenario");
    await cell(page, "your-scenario").getByText("is left out").waitFor();
    await page.click("#stop");
    await type(page, cell(page, "student-id"), 'const studentId = () => "s1";');
    await cell(page, "your-scenario").getByText("Add a cell").click();
    await page.keyboard.insertText("typeof mine");
    await page.keyboard.press("Shift+Enter");
    await page.getByText("Checks passed: 1 of 5. Not yet run: 1.").waitFor();
    expect(await page.textContent('.cell[data-id^="added-"] .outputs')).toBe("object");
    await type(page, cell(page, "lru"), "broken");
    expect(await page.textContent("#status")).toBe("Checks passed: 0 of 5. Not yet run: 5.");
    expect(await cell(page, "lru-victim").locator(".tools span").textContent()).toBe("Not yet run");
  });

  test("work in format 1 opens, and no click, tab or reload loses any", async () => {
    const { page, faults, open } = await tab(375);
    await open(FIRST);
    const stored = readFileSync(join(root, "test/fixtures/saved-work/version-1.json"), "utf8");
    await page.evaluate(
      (text) => localStorage.setItem(`coopcache-work:${location.pathname}`, text),
      stored,
    );
    await page.reload();
    const text = (id, of = page) => cell(of, id).locator(".cm-content").textContent();
    expect(await text("predict")).toContain("Zoë’s reason: 人気 🙂");

    const [other] = await Promise.all([
      page.waitForEvent("popup"),
      page.evaluate(() => void window.open(location.href)),
    ]);
    await type(page, cell(page, "explain"), "From the first tab");
    await expect.poll(() => text("explain", other)).toBe("From the first tab");
    await cell(other, "explain").locator(".cm-content").press("ControlOrMeta+z");
    await other.keyboard.insertText("2: ");
    await other.close();
    await expect
      .poll(() => text("explain"))
      .toMatch(/^(2: From the first tab|From the first tab2: )$/);

    await page.setInputFiles("#file", sourcePath("4-backbone"));
    await page.getByText("Is it the right notebook?").waitFor();
    const { y } = await page.locator("#problem").boundingBox();
    expect([(await page.evaluate(() => scrollY)) > 1000, y > 0 && y < 200]).toEqual([true, true]);

    await page.click("#reset");
    await type(page, cell(page, "explain"), "After starting again");
    await page.click("#undo");
    await page.click("#reset");
    await page.reload();
    expect(await text("explain")).toBe("YOUR ANSWER HERE");
    for (const words of ["After starting again", "From the first tab"]) {
      await page.click("#versions");
      await page.locator("#version-dialog li", { hasText: words }).getByText("Bring back").click();
      expect(await text("explain")).toContain(words);
    }
    expect([await page.locator('.cell[data-id^="added-"]').count(), faults]).toEqual([2, []]);
  });

  test("a cell that is run stays in sight while those above it show their outputs", async () => {
    const { page, open } = await tab(375);
    await open(FIRST);
    const run = cell(page, "lru-victim").getByRole("button", { name: "Run" });
    await run.evaluate((button) => button.scrollIntoView({ block: "center" }));
    await run.click();
    await page.waitForSelector("body[data-busy=false] figure svg");
    expect(await run.evaluate(isInSight)).toBe(true);
  });

  test("Ctrl+S downloads the work, and a file that is dropped on a cell is loaded", async () => {
    const { page, open } = await tab(1100);
    await open(FIRST);
    await type(page, cell(page, "predict"), "My words");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.keyboard.press("ControlOrMeta+s"),
    ]);
    await page.click("#reset");
    const dataTransfer = await page.evaluateHandle(
      (text) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], "ada.ipynb"));
        return transfer;
      },
      readFileSync(await download.path(), "utf8"),
    );
    await cell(page, "lru").locator(".cm-content").dispatchEvent("drop", { dataTransfer });
    await page.getByText("Loaded ada.ipynb").waitFor();
    expect(await cell(page, "predict").innerText()).toContain("My words");
    expect(await cell(page, "lru").innerText()).not.toContain("cell_type");
  });

  test("a page that the browser has saved in mid-work opens as it was handed out", async () => {
    const folded = cellOf(null, "", "const a = 7;", {
      metadata: { jupyter: { source_hidden: true } },
    });
    const question = cellOf(null, "", "The question", { cell_type: "markdown" });
    const cells = [folded, question, cellOf({ grade: true, points: 1 }, "uses", "a;")];
    const cwd = scratch({ "a.ipynb": notebookWith(cells) });
    const { pages } = coopcache(["release", "a.ipynb", "--out", "out", "--json"], { cwd }).json;
    const { page, open } = await tab(1100);
    await open(join(cwd, pages[0]));
    const handedOut = await page.innerText("#cells");
    await page.getByText("Add a cell").first().click();
    await runAll(page);
    writeFileSync(join(cwd, "saved.html"), await page.content());
    await open(join(cwd, "saved.html"));
    expect(await page.innerText("#cells")).toBe(handedOut);
  });

  test("a full storage is reported, and leaving the page takes a second click", async () => {
    const { page, open } = await tab(375);
    await open(FIRST);
    await page.evaluate(() => {
      for (let size = 1 << 23; size >= 1; size /= 2) {
        try {
          localStorage.setItem(String(size), "x".repeat(size));
        } catch {}
      }
    });
    await type(page, cell(page, "explain"), "No room");
    await page.getByText("your last changes are not kept").waitFor();
    const [dialog] = await Promise.all([
      page.waitForEvent("dialog"),
      page.evaluate(() => void setTimeout(() => location.reload())),
    ]);
    await dialog.dismiss();
    expect(dialog.type()).toBe("beforeunload");
  });

  test.each(Object.keys(WRONG_ANSWERS))(
    "the solutions of %s pass its visible checks",
    async (name) => {
      const { page, faults, open } = await tab(1100);
      await open(`notebooks/assignments/${name}.html`);
      await page.setInputFiles("#file", sourcePath(name));
      await page.getByText("Loaded").waitFor();
      expect(await runAll(page)).toMatch(/Checks passed: (\d) of \1\./);
      expect([await page.locator(".fault").allTextContents(), faults]).toEqual([[], []]);
    },
  );

  test("the tour gives the numbers that it gave in Node", async () => {
    const { page, faults, open, reaches } = await tab(1100);
    await open("notebooks/00-tour.html");
    await reaches("drawn");
    const shown = () => page.locator(".outputs > :not(figure)").allTextContents();
    const inNode = await shown();
    await page.$$eval(".outputs", (all) => all.map((one) => one.replaceChildren()));
    expect(await runAll(page)).toBe("Done.");
    expect(await shown()).toEqual(inNode);
    const { cells } = JSON.parse(readFileSync(join(root, "notebooks/00-tour.ipynb"), "utf8"));
    const figures = cells.flatMap(({ outputs = [] }) =>
      outputs.flatMap(({ data }) => data?.["application/vnd.plotly.v1+json"] ?? []),
    );
    await expect
      .poll(() => page.locator(".js-plotly-plot .main-svg:first-child").count(), {
        timeout: 60_000,
      })
      .toBe(figures.length);
    const curves = await page.$$eval(".js-plotly-plot", (plots) =>
      plots.at(-1).data.map(({ y }) => y),
    );
    expect([curves, faults]).toEqual([figures.at(-1).data.map(({ y }) => y), []]);
  });
});
