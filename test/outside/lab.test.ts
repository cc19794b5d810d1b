// @module-tag slow
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { readResults } from "../../src/files/results.js";
import { lineFigure } from "../../src/index.js";
import { toPng } from "../../src/plot/export.js";
import { PLOTLY } from "../../src/project/screen.js";
import { notebookOf, root, scratch } from "../support/command.js";
import { hasLab, openInLab } from "../support/lab.js";
import { releaseInRedraw } from "../support/slider.js";

const AWKWARD = "<i>%{x} $a$";
const runs = ["vc", AWKWARD].flatMap((scheme, place) =>
  [10, 20, 30].flatMap((cacheSize) =>
    [1, 2, 3].map((seed) => ({
      scheme,
      cacheSize,
      seed,
      hitRatio: (cacheSize + 30 * place + seed) / 100,
    })),
  ),
);
const options = { x: "cacheSize", y: "hitRatio", by: "scheme", xLabel: AWKWARD };

const CELLS = [
  `import { barFigure, heatMapFigure, lineFigure, logRun, networkAnimation, show } from "coopcache";
const runs = ${JSON.stringify(runs)};
await show(lineFigure(runs, ${JSON.stringify(options)}));`,
  'await show(barFigure(runs, { of: "cacheSize", by: "scheme", metrics: ["hitRatio"] }));',
  'await show(heatMapFigure(runs, { x: "cacheSize", y: "scheme", value: "hitRatio" }));',
  "await show(networkAnimation(logRun({ nodes: 8, duration: 90 }), { frames: 4 }));",
  'await show({ data: [{ type: "scatter3d", x: Float64Array.of(1, 2), y: [1, 2], z: [1, 2] }], layout: { title: "In depth" } });',
  'await show(runs.slice(0, 2), { folded: "The runs" });',
];
const PROSE = `# A heading

See the [glossary](../docs/glossary.md).

<script>window.ran = true</script><img alt="broken" src="data:image/png;base64,AA" onerror="window.ran = true">
<a href="data:text/html,page">A page in a link</a>`;

/** A notebook from somebody else, with its first figure already drawn. */
async function savedNotebook() {
  const notebook = JSON.parse(notebookOf(...CELLS));
  const figure = lineFigure(runs, options);
  const data = { [PLOTLY]: figure, "image/png": (await toPng(figure, 1)).toString("base64") };
  notebook.cells[0].outputs = [{ output_type: "display_data", metadata: {}, data }];
  notebook.cells.push({ cell_type: "markdown", metadata: {}, source: PROSE });
  return JSON.stringify(notebook);
}

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

// One launch serves every step, since starting JupyterLab takes longer than any of them.
test.runIf(hasLab)("coopcache lab has live figures, rendered docs and a clean export", async () => {
  const project = scratch({
    "handouts/a.ipynb": await savedNotebook(),
    "notebooks/b.ipynb": notebookOf(),
    "docs/glossary.md": "# Words of the trade",
  });
  const JUPYTER_CONFIG_DIR = scratch({
    "jupyter_server_config.py": "c.TemplateExporter.exclude_input_prompt = True",
  });
  const { page, faults } = await openInLab(project, "handouts/a.ipynb", { JUPYTER_CONFIG_DIR });
  const menu = async (...path) => {
    await page.getByRole("menuitem", { name: path[0], exact: true }).click();
    for (const name of path.slice(1))
      await page.locator(".lm-Menu").getByText(name, { exact: true }).click();
  };
  const cell = (index) => page.locator(".jp-CodeCell").nth(index);
  const live = async (index) => {
    const output = cell(index).locator(".jp-OutputArea-output");
    await output.evaluate((element) => element.scrollIntoView({ block: "center" }));
    await output.locator(".js-plotly-plot").waitFor();
    await output.locator("img").waitFor({ state: "detached" });
    return output;
  };
  const hoverOver = (output, mark) =>
    expect.poll(async () => {
      const [x, y] = await centreOf(mark);
      await page.mouse.move(x + 1, y);
      await page.mouse.move(x, y);
      return output.locator(".hovertext .line").allTextContents();
    });

  // Untrusted, it shows a picture.
  await expect
    .poll(() =>
      cell(0)
        .locator("img")
        .evaluate((image) => image.naturalWidth),
    )
    .toBe(520);
  expect(await page.locator(".js-plotly-plot").count()).toBe(0);

  await menu("Run", "Run All Cells");
  await cell(5).locator("summary").waitFor();
  await page.getByText("(coopcache) | Idle").waitFor();
  await page.keyboard.press("Control+s");
  const isDirty = () => page.locator(".lm-TabBar-tab.jp-mod-dirty").count();
  await expect.poll(isDirty).toBe(0);

  // With 3 seeds and a deviation of 1 point, the interval reaches 4.303 / √3 = 2.48 points.
  const estimate = ["Hit ratio: 52.0%", "95% interval: 49.5% to 54.5%", "Mean of 3 seeds"];
  const lines = await live(0);
  const points = lines.locator(".scatterlayer .point");
  await hoverOver(lines, points.nth(4)).toEqual([AWKWARD, `${AWKWARD}: 20`, ...estimate]);
  await lines.locator(".legendtoggle").first().click();
  await expect.poll(() => points.count()).toBe(3);
  const ticks = () => lines.locator(".xtick text").allTextContents();
  expect(await ticks()).toEqual(["10", "20", "30"]);
  const [x, y] = await centreOf(points.nth(1));
  await page.mouse.move(x - 60, y - 50);
  await page.mouse.down();
  await page.mouse.move(x + 60, y + 50, { steps: 3 });
  await page.mouse.up();
  await expect.poll(ticks).toEqual(["20"]);

  const bars = await live(1);
  await hoverOver(bars, bars.locator(".barlayer .point").nth(4)).toEqual([
    "Cache size: 20",
    AWKWARD,
    ...estimate,
  ]);
  await bars.locator(".legendtoggle").first().click();
  await expect
    .poll(() => bars.locator(".annotation-text").allTextContents())
    .toEqual(["42%", "52%", "62%"]);

  const heat = await live(2);
  await hoverOver(heat, heat.getByText("52%", { exact: true })).toEqual([
    "Cache size (items): 20",
    `Scheme: ${AWKWARD}`,
    ...estimate,
  ]);

  const film = await live(3);
  const time = () => film.locator(".slider-group > .slider-label").textContent();
  const picture = () => film.locator(".scatterlayer .point").first().getAttribute("transform");
  const last = await picture();
  await releaseInRedraw(film);
  await expect.poll(time).toBe("30 s");
  await expect.poll(picture).not.toBe(last);
  await film.locator(".updatemenu-button", { hasText: "Play" }).click();
  await expect.poll(time).toBe("90 s");
  await expect.poll(picture).toBe(last);

  const depth = await live(4);
  await depth.locator(".gl-container canvas").waitFor();
  expect(await depth.locator(".gtitle").textContent()).toBe("In depth");

  // None of that has changed the notebook, or what a save writes.
  expect(await isDirty()).toBe(0);
  await Promise.all([
    page.waitForResponse(
      (reply) => reply.request().method() === "PUT" && /a\.ipynb/.test(reply.url()),
    ),
    page.keyboard.press("Control+s"),
  ]);
  const { cells } = JSON.parse(readFileSync(join(project, "handouts/a.ipynb"), "utf8"));
  expect(cells[0].outputs[0].data[PLOTLY]).toEqual(lineFigure(runs, options));

  const exportHtml = async (isSanitized) => {
    await menu("File", "Save and Export Notebook As", "HTML");
    const dialog = page.locator(".jp-Dialog");
    await dialog.getByRole("checkbox").setChecked(isSanitized);
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      dialog.locator(".jp-mod-accept").click(),
    ]);
    const tab = await page.context().newPage();
    await tab.setContent(readFileSync(await download.path(), "utf8"));
    return tab;
  };
  // An exported page asks other hosts for MathJax, which is nbconvert's doing.
  expect(faults).toEqual([]);
  const exported = await exportHtml(true);
  const pictures = exported.locator(".jp-OutputArea img");
  expect(
    await pictures.evaluateAll((all) => all.map(({ naturalWidth }) => naturalWidth > 0)),
  ).toEqual([true, true, true, true]);
  expect(await exported.locator("details th").allTextContents()).toEqual(Object.keys(runs[0]));
  expect(await exported.locator("h1").textContent()).toContain("A heading");
  expect((await exported.locator("main").textContent()).length).toBeLessThan(5000);
  expect(await exported.evaluate(() => window.ran)).toBeUndefined();
  expect(await exported.getByText("A page in a link").getAttribute("href")).toBeNull();
  // The user's own setting still holds.
  expect(await exported.locator("main").textContent()).not.toMatch(/In\s\[1\]/);

  // With its scripts, an export has the player for viewers without Plotly.
  const whole = await exportHtml(false);
  const shown = () => whole.getByAltText("An animation").getAttribute("src");
  await whole.getByText("90 s", { exact: true }).waitFor();
  const end = await shown();
  await whole.getByRole("slider").fill("1");
  await whole.getByText("30 s", { exact: true }).waitFor();
  expect(await shown()).not.toBe(end);
  await whole.getByRole("button", { name: "Play" }).click();
  await expect.poll(shown).toBe(end);

  await page.getByRole("link", { name: "glossary" }).click();
  await page.locator(".jp-MarkdownViewer h1", { hasText: "Words of the trade" }).waitFor();
});

test.runIf(hasLab)(
  "a chapter that is edited in coopcache lab is a trial, and the record stays",
  async () => {
    const chapter = "notebooks/04-replacement-e-lru.ipynb";
    const project = scratch();
    const record = globSync(["data/{record,thesis-4}*", "figures/{thesis-4,single-cache}*"], {
      cwd: root,
    });
    for (const name of [chapter, ...record]) cpSync(join(root, name), join(project, name));
    const { page } = await openInLab(project, chapter);
    const bytesIn = (folder, name) => readFileSync(join(folder, name), "latin1");
    expect(await page.locator(".lm-TabBar-tab.jp-mod-dirty").count()).toBe(0);

    const [, { source }] = JSON.parse(readFileSync(join(root, chapter), "utf8")).cells;
    const edited = source
      .join("")
      .replace("range: 100", "range: 100, duration: 200")
      .replace(/cacheSize = .*/, "cacheSize = [5, 20];")
      .replace("seedCount(10)", "2");
    const editor = page.locator(".jp-CodeCell .cm-content").first();
    await editor.fill('const scenario = { scheme: "cache-');
    // JupyterLab gives up on an answer after a second, which a busy machine may take.
    await expect
      .poll(async () => {
        const offered = await page.locator(".jp-Completer-match:visible").allTextContents();
        if (offered.length === 0) await page.keyboard.press("Tab");
        return offered;
      })
      .toEqual(["cache-data", "cache-path"]);
    await page.keyboard.press("Escape");
    await editor.fill("const scenario = { range");
    await page.keyboard.press("Shift+Tab");
    await page.locator(".jp-Tooltip", { hasText: "Transmission range (m)" }).waitFor();
    await page.keyboard.press("Escape");
    await editor.fill(edited);
    await page.getByRole("menuitem", { name: "Run", exact: true }).click();
    await page.locator(".lm-Menu").getByText("Run All Cells", { exact: true }).click();
    let said = "";
    const saved = async () => {
      await page.keyboard.press("Control+s");
      const { cells } = JSON.parse(readFileSync(join(project, chapter), "utf8") || '{"cells":[]}');
      const outputs = cells.flatMap((cell) => cell.outputs ?? []);
      said = outputs
        .map(({ data, evalue }) => [data?.["text/plain"] ?? `Error ${evalue}`].flat().join(""))
        .join("\n");
      return said;
    };
    await expect
      .poll(saved, { timeout: 120_000, interval: 2000 })
      .toMatch(/reads your trial[\s\S]*Of 5 claims|^Error/m);
    expect(said.match(/This is a trial/g)).toHaveLength(1);
    expect(said).not.toMatch(/^Error|undefined|NaN|What holds/m);
    for (const name of record)
      expect(bytesIn(project, name) === bytesIn(root, name), name).toBe(true);
    expect(readResults(join(project, "trials/data/thesis-4-cache-size.csv"))).toHaveLength(
      3 * 2 * 2 * 2,
    );
  },
);
