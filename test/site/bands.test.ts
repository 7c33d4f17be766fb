import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bandStudy } from "../support/bands.js";
import { accessibilityFaults, browserPath, launch, open, serve } from "../support/browser.js";
import { readCsv } from "../support/shared.js";
import { scratch, suiden } from "../support/studies.js";

const site = join(scratch(), "site");
const PAGES = ["cell-model", "cold-regions", "data", "index", "provenance", "review", "snow", "sql", "what-if"];

describe.skipIf(!browserPath && !process.env.CI)("the site of a study without a DEM (needs Chromium)", () => {
  let browser = null;
  let server = null;
  beforeAll(async () => {
    const study = bandStudy({ methods: { heat_balance: "two_layer" }, land_use: { shares: { paddy: 0.1 } } });
    const { code, stderr } = await suiden(["build", study, "--out", site]);
    expect(code, stderr).toBe(0);
    browser = await launch();
    server = await serve(site);
  });
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  test("has every page that needs no map", () => {
    expect(readdirSync(site).filter((name) => name.endsWith(".html"))).toEqual(PAGES.map((page) => `${page}.html`));
  });

  test.each(PAGES)("%s neither draws a map nor speaks of one", async (name) => {
    const { page, faults } = await open(browser, server, `${name}.html`);
    expect(await page.locator('svg[aria-label^="Map"], .picker').count()).toBe(0);
    const prose = await page.locator("main > p, main > h2, figcaption").allInnerTexts();
    expect(prose.filter((text) => /\b[Mm]aps?\b|GeoTIFF|fine terrain|NaN|undefined/.test(text))).toEqual([]);
    expect(await faults()).toEqual([]);
    await page.close();
  });

  test("draws the snow of each band, with more on higher ground", async () => {
    const { page } = await open(browser, server, "snow.html");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: "Data as CSV: Snow water", exact: true }).click(),
    ]);
    const rows = readCsv(await download.path());
    expect(rows.map((row) => row.elevation_m)).toEqual([1800, 1400, 1000, 600, 200]);
    expect(rows[0]["Snow water equivalent (mm)"]).toBeGreaterThan(rows[4]["Snow water equivalent (mm)"]);
    expect(await accessibilityFaults(page)).toEqual([]);
  });
});
