// Runs where CHROMIUM names the browser's program.
// @module-tag slow
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import { siteInBrowser } from "../support/browser.js";
import { coopcache } from "../support/command.js";
import { faultsOfLayout, isInSight } from "../support/sight.js";
import { releaseInRedraw, releaseOutside } from "../support/slider.js";

describe.runIf(process.env.CHROMIUM)("the site in Chromium", () => {
  const { site, tab } = siteInBrowser();

  test("every page fits a phone, where all of it can be read, and neither errs nor uses the network", async () => {
    const { page, faults, open, reaches } = await tab(375);
    const names = readdirSync(site, { recursive: true }).filter((name) => name.endsWith(".html"));
    expect(names.length).toBeGreaterThan(30);
    for (const name of names) {
      await open(name);
      if ((await page.locator("figure").count()) > 0) await reaches("drawn");
      expect(await page.locator("figure:not(:has(.main-svg)), .katex-error").count(), name).toBe(0);
      expect(await page.evaluate(faultsOfLayout), name).toEqual([]);
      expect(faults, name).toEqual([]);
    }
  }, 600_000);

  test("maths is typeset, and an animation plays on from its slider", async () => {
    const { page, open, reaches } = await tab(1100);
    await open("notebooks/06-speed-up-model.html");
    expect(await page.locator("math mfrac").count()).toBeGreaterThan(2);
    await open("notebooks/00-tour.html");
    await reaches("drawn");
    const animation = page.locator("figure:has(.slider-group)").first();
    const label = () => animation.locator(".slider-group > .slider-label").textContent();
    const end = await label();
    const picture = () =>
      animation.locator(".scatterlayer .point").first().getAttribute("transform");
    const last = await picture();
    await animation.evaluate((figure) => figure.scrollIntoView({ block: "center" }));
    for (const release of [releaseInRedraw, releaseOutside]) {
      await release(animation);
      expect(await label()).not.toBe(end);
      await expect.poll(picture).not.toBe(last);
      await animation.getByRole("button", { name: "Play" }).press("Enter");
      await expect.poll(label, { message: release.name }).toBe(end);
      await expect.poll(picture).toBe(last);
    }
  });

  test("the playground ends on the numbers of coopcache simulate, from its files and from its link", async () => {
    const { page, faults, open, reaches } = await tab(1100);
    await open("playground.html");
    await page.selectOption("#a", "copn");
    await page.selectOption("#b", "gcc");
    const settings = { nodes: 30, range: 300, cacheSize: 12, ttl: 400 };
    for (const [key, value] of Object.entries(settings)) await page.fill(`#${key}`, String(value));
    const finish = async () => {
      await page.click("#finish");
      await reaches("finished");
      return page.$$eval("#metrics td", (cells) =>
        cells.map(({ dataset }) => [dataset.metric, Number(dataset.value)]),
      );
    };
    const shown = await finish();
    for (const [side, scheme] of ["copn", "gcc"].entries()) {
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.click(`#file-${"ab"[side]}`),
      ]);
      const result = coopcache(["simulate", await download.path(), "--json"]).json;
      expect(result.scenario).toMatchObject({ ...settings, scheme });
      const own = shown.filter((_, index) => index % 2 === side);
      expect(own).toHaveLength(11);
      for (const [metric, value] of own) expect(value, metric).toBe(result[metric]);
    }

    await page.click("#show-requests");
    const request = page.locator("#requests button").first();
    const [, node, item] = /Node (\d+), item (\d+)/.exec(await request.textContent());
    await request.click();
    await page.waitForSelector("#stories section + section .main-svg");
    expect(await page.getByText(`Node ${node} wants item ${item},`).count()).toBe(2);

    const link = await page.inputValue("#link");
    await page.goto("about:blank");
    await page.goto(link);
    expect(await finish()).toEqual(shown);
    await open("playground.html", "#nodes=0");
    await expect.poll(() => page.textContent("#problem")).toMatch(/nodes must be/);
    expect(faults).toEqual([]);
  });

  test("the playground shows messages in flight, pauses, steps, and opens a node by keyboard", async () => {
    const { page, faults, open, reaches } = await tab(1100);
    await open("playground.html");
    await page.getByText("What does a backbone buy?").click();
    await page.waitForSelector("#hint:not([hidden])");
    for (const mark of [".flight.data", ".ring", ".outcome.miss"])
      await page.waitForSelector(`#side-a ${mark}`, { state: "attached" });
    await page.click("#play");
    await reaches("paused");
    await page.click("#step");
    await page.waitForSelector("#side-b .trail", { state: "attached" });
    await page.locator("#side-b .node[tabindex='0']").press("ArrowLeft");
    await expect
      .poll(() => page.textContent("#nodes-shown"))
      .toMatch(/Node 39 under NC.*Cache.*Node 39 under VC.*Neighbours.*Index/);
    expect(faults).toEqual([]);
  });

  test.each([
    ["a desktop", 1280, 720, 2],
    ["a phone", 375, 667, 1],
    ["a phone on its side", 667, 375, 1],
  ])("on %s, the result of a click is in sight with the map", async (_, width, height, maps) => {
    const hasTouch = maps === 1;
    const { page, faults, open } = await tab(width, {
      viewport: { width, height },
      hasTouch,
      reducedMotion: "reduce",
    });
    const press = (target) => page.locator(target).first()[hasTouch ? "tap" : "click"]();
    async function expectInSight(text) {
      const result = page.locator("#panel").getByText(text).filter({ visible: true }).first();
      const shown = await page.locator(".map svg:visible").all();
      expect(shown).toHaveLength(maps);
      for (const part of [result, ...shown, page.locator("#step")])
        await expect.poll(() => part.evaluate(isInSight), { message: `${part}` }).toBe(true);
    }
    await open("playground.html");
    await page.waitForSelector("#side-a .node");
    await press("#step");
    await expectInSight(/^VC: miss/);
    await page.waitForSelector("#stories .main-svg");
    expect(await page.evaluate(faultsOfLayout)).toEqual([]);

    await page.evaluate(() => scrollTo(0, 0));
    if (hasTouch) await press("#show-b");
    await press("#side-b [data-node='9']");
    await expectInSight("Node 9 under VC");
    await press("#show-requests");
    await press("#requests button");
    await expectInSight(/^HB: miss/);
    await press("#finish");
    await expectInSight(/^Hit ratio/);
    expect(faults).toEqual([]);
  });

  test("the playground keeps its scenario through a link to a place in it", async () => {
    const { page, faults, open } = await tab(1100, { reducedMotion: "reduce" });
    await open("search.html", "?q=playground");
    await page.locator("#results a").first().click();
    await page.waitForSelector("#side-a .node");
    await page.goto("about:blank");
    await open("playground.html", "#top");
    await page.waitForSelector("#side-a .node");
    expect(await page.textContent("#problem")).toBe("");

    await page.selectOption("#a", "copn");
    await page.locator(".skip").press("Enter");
    await page.waitForURL(/a=copn/);
    await page.keyboard.press("Tab");
    expect(await page.locator("main :focus").count()).toBe(1);
    await page.reload();
    await page.waitForSelector("#side-a .node");
    expect(await page.inputValue("#a")).toBe("copn");
    expect(faults).toEqual([]);
  });

  test("a question that is chosen again starts again", async () => {
    const { page, open, reaches } = await tab(1100, { reducedMotion: "reduce" });
    await open("playground.html");
    const question = page.locator("#questions a").first();
    await question.click();
    await page.waitForSelector("#hint");
    await page.click("#step");
    await page.waitForSelector("#stories h2");
    await question.click();
    await reaches("paused");
    expect(await page.textContent("#stories")).toBe("");
  });

  test("Back from a result returns to the last search, which lists all that it counts", async () => {
    const { page, open } = await tab(375);
    await open("search.html", "?q=backbone");
    await page.fill("input[name=q]", "collision");
    await page.locator("#results a[href^='docs/radio.html']").first().click();
    await page.waitForURL(/radio.html/);
    await page.goBack();
    await expect.poll(() => page.textContent("#found")).toMatch(/“collision”/);
    expect(await page.inputValue("input[name=q]")).toBe("collision");
    await page.fill("input[name=q]", "seed");
    const count = await page.locator("#results li").count();
    expect(count).toBeGreaterThan(30);
    expect(await page.textContent("#found")).toContain(`: ${count}.`);
  });

  test("the search works offline, pages lead on, and the theme is kept", async () => {
    const { page, faults, open } = await tab(1100);
    await open("docs/model.html");
    await page.click("#theme");
    await page.click("a[rel=next]");
    await page.waitForURL(/radio.html/);
    await page.fill("input[name=q]", "invalidation report");
    await page.press("input[name=q]", "Enter");
    await page.locator("#results a[href^='docs/worlds.html']").first().click();
    await page.waitForURL(/worlds.html#consistency/);
    expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe(
      "rgb(22, 25, 29)",
    );
    expect(faults).toEqual([]);
  });

  const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
  const KINDS = {
    "index.html": ({ page }) => page.waitForSelector("#hero svg"),
    "notebooks.html": () => {},
    "search.html": ({ page }) => page.fill("input[name=q]", "cache"),
    "docs/plug-ins.html": () => {},
    "notebooks/06-speed-up-model.html": ({ reaches }) => reaches("drawn"),
    "notebooks/00-tour.html": ({ reaches }) => reaches("drawn"),
    async "notebooks/assignments/1-replacement.html"({ page }) {
      await page.click("#run-all");
      await page.getByText("Checks passed").waitFor();
    },
    async "playground.html"({ page }) {
      await page.locator("#side-a .node[tabindex='0']").press("Enter");
      await page.click("#step");
      await page.waitForSelector("#stories .main-svg");
    },
  };

  test.each([
    ["light", 1400],
    ["dark", 375],
  ])(
    "axe-core finds nothing serious on any kind of page, in the %s theme",
    async (colorScheme, width) => {
      const browsing = await tab(width, { colorScheme });
      const { page, open } = browsing;
      const found = [];
      for (const [name, prepare] of Object.entries(KINDS)) {
        await open(name);
        await prepare(browsing);
        await page.evaluate(AXE);
        const { violations } = await page.evaluate(() => axe.run({ resultTypes: ["violations"] }));
        for (const { id, impact, nodes } of violations)
          if (impact === "serious" || impact === "critical")
            found.push([name, id, nodes[0].html.slice(0, 200)]);
      }
      expect(found).toEqual([]);
    },
  );
});
