import { readdirSync } from "node:fs";
import { tableFromIPC } from "apache-arrow";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { formatDate, parseDate } from "../../model/core/time.js";
import { pixel, seasonalWeather } from "../support/basins.js";
import { accessibilityFaults } from "../support/browser.js";
import { irrigatedStudy, overlay } from "../support/scenarios.js";
import { readCsv } from "../support/shared.js";
import { sitesOf } from "../support/sites.js";
import { dateOf, smallStudy, write } from "../support/studies.js";

const MARKUP = "<img src=x onerror=alert(1)>";

function weather(station, seed, start, days, warmerC = 0) {
  const { precipitation_mm, temperature_c } = seasonalWeather(seed);
  return Array.from({ length: days }, (_, day) => {
    const date = formatDate(parseDate(start) + 1440 * day);
    return `${station},${date},${precipitation_mm(day).toFixed(1)},${(temperature_c(day) + warmerC).toFixed(1)}\n`;
  }).join("");
}
const HEADING = "station,date,precipitation_mm,temperature_c\n";
const modelCsv = (seed, warmerC) =>
  HEADING + weather("m", seed, dateOf(0), 3653) + weather("m", seed + 1, "2061-10-01", 731, warmerC);
const climate = (files) => ({
  scenario: {
    climate: {
      files,
      reference: { start: dateOf(0), end: dateOf(3652) },
      period: { start: "2061-10-01", end: "2063-09-30" },
    },
  },
});

/** Ten years with an ensemble, whose flow is withheld. */
function decadeStudy() {
  const manifest = {
    scenarios: { [MARKUP]: { scenario: { temperature_c: 2, precipitation_pct: 70 } } },
    climates: { A: climate("a.csv"), B: climate("b.csv") },
    parameter_sets: { files: "sets/*.yaml" },
    surface: { temperature_c: [0, 3], precipitation_pct: [80, 100] },
  };
  return irrigatedStudy(
    {
      ensemble: "ensemble.yaml",
      site: { withhold: ["flow"] },
      calibration: { start: dateOf(0), end: dateOf(365) },
      precipitation_balance: { evapotranspiration_mm: 400, above_m: 0 },
      snow_surveys: "surveys.csv",
      floods: { points: { plain: { at: "g", capacity_m3s: 1 } } },
    },
    {
      "weather/all.csv": HEADING + weather("a", 5, dateOf(0), 3653),
      "surveys.csv": `site,lon,lat,date,swe_mm\nhill,${pixel(6, 4)},2004-02-01,120\n`,
      "a.csv": modelCsv(6, 2),
      "b.csv": modelCsv(8, 4),
      "sets/1.yaml": "baseflow_decay_mm: 20\n",
      "sets/2.yaml": "baseflow_decay_mm: 60\n",
      "ensemble.yaml": stringify(manifest),
    },
    MARKUP,
  );
}

const { whole, pagesOf, resultFile, browse } = sitesOf({
  decade: decadeStudy,
  // One of its climates as a study.
  future: () =>
    overlay(decadeStudy(), { ...climate("a.csv"), ensemble: null, site: null, methods: { heat_balance: "two_layer" } }),
  // An ensemble with nothing in it.
  bare: () => write(smallStudy({ ensemble: "ensemble.yaml" }), { "ensemble.yaml": "version: 1\n" }),
});

test("the studies build as one site", async () => {
  expect(readdirSync(await whole())).toEqual(expect.arrayContaining(["scenarios.html", "study-2", "study-3"]));
});

async function visit(skip, name, path) {
  const { page, faults } = await browse(skip, name, path, { viewport: { width: 390, height: 800 } });
  const check = async () => {
    const text = await page.locator("main").innerText();
    expect(await faults(), path).toEqual([]);
    expect(text, path).not.toMatch(/NaN|undefined|Infinity|\[object|\$\{/);
    expect(await page.locator("img, .observablehq--inspect").count(), path).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBeLessThanOrEqual(390);
    return text;
  };
  return { page, check };
}

test("the page says how far the melt moves, and draws every figure", async ({ skip }) => {
  const { page, check } = await visit(skip, "decade", "scenarios");
  const text = await check();
  expect(text).toMatch(/Under “all 2 climates”, half of the snow has melted \d+ days? earlier/);
  expect(text).toContain(`Under “${MARKUP}”`);
  expect(await page.locator("figure.result svg").count()).toBe(12);
  expect(await accessibilityFaults(page)).toEqual([]);
});

test("a 1-in-10-year shortage is given only from enough seasons", async ({ skip }) => {
  const { page, check } = await visit(skip, "decade", "scenarios");
  const figure = page.locator("figure.result", { hasText: "Irrigation shortage by district." });
  expect(await figure.innerText()).toMatch(/needs 9 rice seasons, and the run has 2/);
  await figure.locator("..").getByLabel("Scenario").selectOption({ label: MARKUP });
  expect(await figure.innerText()).toMatch(/one rice season in ten exceeds, from 10 seasons/);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    figure.getByRole("button", { name: "CSV" }).click(),
  ]);
  const rows = readCsv(await download.path());
  expect(rows.map((row) => row.shortage_1_in_10_pct > row.baseline_1_in_10_pct)).toEqual([true, true, true]);
  await check();
});

test("the band follows its run into a climate model's years", async ({ skip }) => {
  const { page, check } = await visit(skip, "decade", "scenarios");
  await page.getByLabel("Run", { exact: true }).selectOption({ label: "B" });
  await page.getByText("g, 2062-01-01 to 2062-12-31. B. The band runs").waitFor();
  await page.getByLabel("Period").selectOption({ label: "2063" });
  await page.getByLabel("Log scale").check();
  expect(await check()).toContain("2063-01-01 to 2063-09-30");
});

test("the band's file has the observed flow, unless that is withheld", async () => {
  const measured = async (name) => {
    const table = tableFromIPC(await resultFile(name, "scenarios-band-0"));
    return [...table.getChild("observed_m3s")].filter((m3s) => m3s > 0).length;
  };
  expect([await measured("decade"), await measured("bare")]).toEqual([0, 731]);
});

test("an ensemble of one run says what it lacks", async ({ skip }) => {
  const { check } = await visit(skip, "bare", "scenarios");
  expect(await check()).toMatch(/no scenarios or climates.*no surface.*There is no band/s);
});

test("every page of a scenario's own site says that it is one", async ({ skip }) => {
  const pages = await pagesOf("future");
  expect(pages).toEqual(expect.arrayContaining(["irrigation", "snow", "floods", "cold-regions"]));
  for (const name of pages) {
    const { page, check } = await visit(skip, "future", name);
    expect(await check()).toMatch(
      /^\s*Synthetic data\..*\s+Scenario\. This run has a climate model's corrected weather for 2061-10-01/,
    );
    await page.close();
  }
});
