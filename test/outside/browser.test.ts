// Runs where CHROMIUM names the browser's program. The pages are opened from disk.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { coopcache, root } from "../support/command.js";

describe.runIf(process.env.CHROMIUM)("the site in Chromium", () => {
  let browser: Browser;
  let site: string;
  beforeAll(async () => {
    site = mkdtempSync(join(tmpdir(), "coopcache-site-"));
    coopcache(["site", "--out", site], { cwd: root });
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(site, { recursive: true });
  });

  async function tab(width) {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    onTestFinished(() => page.close());
    page.setDefaultTimeout(120_000);
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "request",
      (request) => /^(file|blob|data):/.test(request.url()) || faults.push(request.url()),
    );
    const open = (name, fragment = "") => page.goto(pathToFileURL(join(site, name)) + fragment);
    const reaches = (state) => page.waitForSelector(`body[data-state=${state}]`);
    return { page, faults, open, reaches };
  }

  test("every page fits a phone, draws its figures, and neither errs nor uses the network", async () => {
    const { page, faults, open, reaches } = await tab(375);
    const names = readdirSync(site, { recursive: true }).filter((name) => name.endsWith(".html"));
    expect(names.length).toBeGreaterThan(30);
    for (const name of names) {
      await open(name);
      if ((await page.locator("figure").count()) > 0) await reaches("drawn");
      expect(await page.locator("figure:not(:has(.main-svg)), .katex-error").count(), name).toBe(0);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(375);
      expect(faults, name).toEqual([]);
    }
  }, 600_000);

  test("maths is typeset, and an animation plays", async () => {
    const { page, open, reaches } = await tab(1100);
    await open("notebooks/06-speed-up-model.html");
    expect(await page.locator("math mfrac").count()).toBeGreaterThan(2);
    await open("notebooks/00-tour.html");
    await reaches("drawn");
    const animation = page.locator("figure:has(.slider-group)").first();
    const label = () => animation.locator(".slider-group > .slider-label").textContent();
    const before = await label();
    await animation.locator(".updatemenu-button").first().click();
    await expect.poll(label, { timeout: 30_000 }).not.toBe(before);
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
      expect(own).toHaveLength(10);
      // A browser's logarithm may differ from Node's in its last bit.
      for (const [metric, value] of own) expect(value, metric).toBeCloseTo(result[metric], 9);
    }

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
});
