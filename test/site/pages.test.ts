import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { tableFromIPC } from "apache-arrow";
import { describe, expect, test } from "vitest";
import { publishedTable } from "../../pipeline/published.js";
import { pixel } from "../support/basins.js";
import { accessibilityFaults, loadedFiles } from "../support/browser.js";
import { SOILS } from "../support/hru.js";
import { plainStudy } from "../support/plains.js";
import { observations } from "../support/series.js";
import { readCsv } from "../support/shared.js";
import { sitesOf, succeed } from "../support/sites.js";
import { flowCsv, scratch, smallStudy, startSuiden, weatherCsv, write } from "../support/studies.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const PAGES = ["index", "data", "cell-model"];
const CHAPTERS = {
  seki: [...PAGES, "interpolation", "irrigation", "snow"],
  markup: [...PAGES, "irrigation", "snow", "floods", "calibration", "scenarios"],
  ungauged: [...PAGES, "irrigation", "floods"],
  ishikari: ["index", "data", "interpolation", "snow", "cold-regions"],
  layered: [...PAGES, "snow", "cold-regions"],
  xebangfai: [...PAGES, "interpolation", "irrigation", "floods"],
  terraces: [...PAGES, "snow", "storms"],
  arata: ["index", "data", "snow", "paddy-methods"],
  units: ["index", "data", "snow", "paddy-methods"],
  daido: ["index", "data", "snow", "hillslopes"],
  plain: ["index", "data", "groundwater"],
};
const TOOLS = ["what-if", "sql", "review", "provenance"];
const ALL_PAGES = Object.entries(CHAPTERS).flatMap(([name, pages]) => [...pages, ...TOOLS].map((page) => [name, page]));

const example = (name) => async () => {
  const folder = join(scratch(), name);
  await succeed("init", folder, "--example", name);
  return folder;
};

/** A calibrated study with an ensemble, whose names are markup. */
async function markupStudy() {
  const files = {
    "stations.csv": `id,lon,lat,elevation\n${MARKUP},${pixel(6, 8)},280\n`,
    "weather/all.csv": weatherCsv(() => true, MARKUP),
    "gauges.csv": `id,lon,lat,name\n=1+1,${pixel(6, 15)},${MARKUP}\n`,
    "flow.csv": flowCsv((day) => 0.3 + (day % 7) / 20, "=1+1"),
  };
  const irrigation = {
    approximate: true,
    weirs: { [MARKUP]: { at: pixel(6, 2) } },
    districts: { [MARKUP]: { area_ha: 100 } },
  };
  const floods = { points: { [MARKUP]: { at: "=1+1", capacity_m3s: 1 } } };
  const validation = { start: "2004-10-01", end: "2005-09-30" };
  const calibrated = smallStudy({ name: MARKUP, validation, land_use: { rest: "paddy" }, irrigation, floods }, files);
  write(calibrated, {
    "fitted.yaml": "extends: study.yaml\nparameters: calibration/parameters.yaml\nensemble: ensemble.yaml\n",
    "ensemble.yaml": JSON.stringify({
      scenarios: { [MARKUP]: { scenario: { temperature_c: 2 } } },
      parameter_sets: { calibration: "calibration", count: 3 },
      surface: { temperature_c: [0, 2], precipitation_pct: [80, 100] },
    }),
  });
  await succeed("calibrate", calibrated, "--runs", "400");
  return join(calibrated, "fitted.yaml");
}

const {
  study: studyOf,
  baseOf,
  whole,
  resultFile,
  browse,
} = sitesOf({
  seki: example("seki"),
  markup: markupStudy,
  // Hourly, with a dam and no gauges.
  ungauged: () =>
    smallStudy({
      gauges: null,
      flow: null,
      time_step_min: 60,
      period: { end: "2003-10-20" },
      methods: { soil: "published" },
      irrigation: { reservoirs: { dam: { at: pixel(6, 6), capacity_m3: 1e5, power_m3s: 0.1 } } },
      terrain: { outlet: pixel(6, 15) },
      floods: { points: { never: { at: pixel(6, 10), capacity_m3s: 1000 } } },
    }),
  ishikari: example("ishikari"),
  // One station's two layers over the grid model, with a correction for height and a survey.
  layered: () =>
    smallStudy(
      {
        methods: { heat_balance: "two_layer" },
        precipitation_balance: { evapotranspiration_mm: 400, above_m: 0 },
        snow_surveys: "surveys.csv",
      },
      { "surveys.csv": `site,lon,lat,date,swe_mm\n${MARKUP},${pixel(6, 4)},2004-02-01,120\n` },
    ),
  xebangfai: example("xebangfai"),
  terraces: example("terraces"),
  arata: example("arata"),
  // Units from a DEM, with no records.
  units: () =>
    smallStudy(
      {
        model: "hru",
        flow: null,
        land_use: { rest: "paddy" },
        hru: { soils: "soils.csv", spread: { days: 4 } },
        methods: { paddy: "pothole" },
        site: { withhold: ["flow"] },
      },
      { "soils.csv": SOILS.replaceAll("loam", MARKUP) },
    ),
  daido: example("daido"),
  plain: () => plainStudy(),
});

describe("the example", () => {
  const column = async (table, name) =>
    tableFromIPC(await resultFile("seki", table))
      .getChild(name)
      .toArray();
  const total = (values) => values.reduce((sum, value) => sum + value, 0);

  test("has the Seki's published size and climate", async () => {
    const summary = JSON.parse(await resultFile("seki", "summary"));
    const rainMm = total(await column("rain", "rain_mm")) / 33;
    const snowMm = total(await column("rain", "snowfall_mm")) / 33;
    const near = (value, target, share) => expect(Math.abs(value / target - 1)).toBeLessThan(share);
    expect(summary).toMatchObject({
      synthetic: true,
      period: { start: "1976-01-01", end: "2008-12-31" },
      warnings: [],
      stations: { length: 10 },
    });
    near(summary.cells, 1280, 0.02);
    near(summary.areaKm2, 1140, 0.01);
    near(rainMm + snowMm, 3000, 0.03);
    near(snowMm / (rainMm + snowMm), 0.5, 0.1);
    near(Math.max(...(await column("cells", "elevation_m"))), 2400, 0.1);
  });

  test("irrigates sixteen districts, and Itakura takes and returns water as in the thesis", async () => {
    const { districts, seasons } = JSON.parse(await resultFile("seki", "irrigation"));
    const itakura = districts.findIndex(({ id }) => id === "itakura");
    const meanOf = async (name) => total(await column(`irrigation-districts-${itakura}`, name)) / (33 * 139);
    const ratios = seasons
      .filter(({ district }) => district === "itakura")
      .map((season) => season.surface_return_ratio);
    expect([districts.length, ratios.length]).toEqual([16, 33]);
    expect(((await meanOf("intake_m3s")) * 8640) / districts[itakura].paddyHa).toBeCloseTo(22, 0);
    expect(Math.abs((await meanOf("pond_mm")) - 20)).toBeLessThan(3);
    expect(total(ratios) / 33).toBeGreaterThan(0.632);
    expect(total(ratios) / 33).toBeLessThan(0.769);
  });

  test("has each irrigation season's rain of Yoshida's Table 3.1 on its plain", async () => {
    const table = publishedTable("yoshida-table-3-1");
    expect(total(table.map((row) => row.precipitation_mm)) / 33).toBeCloseTo(706.5, 1);
    for (const { year, precipitation_mm } of table) {
      const season = (await observations(readFileSync(join(await studyOf("seki"), `weather/${year}.csv`))))
        .map((row) => /^East plain \d+-(\S+) precipitation_mm (\S+)/.exec(row) ?? [])
        .filter(([, day]) => day >= "04-25" && day <= "09-10");
      expect(Math.abs(total(season.map(([, , mm]) => +mm)) - precipitation_mm)).toBeLessThan(1);
    }
  });
});

test("the site has the chapters that its studies support, and no other page", async () => {
  const built = readdirSync(await whole(), { recursive: true }).filter((name) => name.endsWith(".html"));
  expect(built.map((name) => name.replaceAll("\\", "/")).sort()).toEqual(
    ALL_PAGES.map(([name, page]) => `${baseOf(name)}${page}.html`).sort(),
  );
});

describe("in a browser", () => {
  // The pages that hardly differ between studies are opened for the example, the markup and the units.
  const isOpened = ([name, path]) => ["seki", "markup", "arata"].includes(name) || !/sql|review|provenance/.test(path);
  test.for(ALL_PAGES.filter(isOpened))(
    "%s: %s draws without a fault, says that it is synthetic, fits a phone and passes axe",
    async ([name, path], { skip }) => {
      // The themes take turns, so that each kind of page meets both.
      const colorScheme = ["markup", "ishikari", "xebangfai"].includes(name) ? "dark" : "light";
      const { page, faults } = await browse(skip, name, path, { viewport: { width: 390, height: 800 }, colorScheme });
      if (path === "what-if") await page.getByRole("status").getByText(/^Ran /).waitFor();
      expect(await faults()).toEqual([]);
      if (!/sql|review|provenance/.test(path))
        expect(await page.locator("figure.result svg").count()).toBeGreaterThan(path.includes("what-if") ? 0 : 1);
      const text = await page.locator("main").innerText();
      expect(text).toMatch(/^\s*Synthetic data/);
      expect(text).not.toMatch(/NaN|undefined|Infinity|\[object|\$\{/);
      expect(await page.locator("img, .observablehq--inspect").allTextContents()).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
      expect(await accessibilityFaults(page)).toEqual([]);
      await page.close();
    },
  );

  test("the example's chapters load under 3 MB, and none loads DuckDB", async ({ skip }) => {
    for (const name of CHAPTERS.seki) {
      const { page } = await browse(skip, "seki", name);
      const loaded = await page.evaluate(loadedFiles);
      expect(
        loaded.reduce((sum, { bytes }) => sum + bytes, 0),
        name,
      ).toBeLessThan(3e6);
      expect(loaded.filter(({ url }) => /duckdb/i.test(url))).toEqual([]);
      await page.close();
    }
  });

  test("the snow map follows its slider", async ({ skip }) => {
    const { page, faults } = await browse(skip, "ishikari", "snow");
    const caption = page.locator("figcaption", { hasText: "Snow water." });
    expect(await caption.innerText()).toMatch(/100\s% of its cells have snow/);
    await page.getByRole("slider").press("End");
    expect(await caption.innerText()).toMatch(/On 2001-09-30 the basin holds 0 mm/);
    expect(await faults()).toEqual([]);
  });

  test("the depth map follows its slider", async ({ skip }) => {
    const { page, faults } = await browse(skip, "xebangfai", "floods");
    const map = page.locator("figure.result", { hasText: "the water stands at" });
    const shown = async () => [
      await map.locator("figcaption").innerText(),
      await map.locator("svg image").last().getAttribute("href"),
    ];
    const widest = await shown();
    await page.getByRole("slider").press("Home");
    for (const [i, now] of (await shown()).entries()) expect(now).not.toBe(widest[i]);
    expect(await faults()).toEqual([]);
  });

  test("a hydrograph follows its controls, and its download keeps names as text", async ({ skip }) => {
    const { page, faults } = await browse(skip, "markup", "index");
    expect(await page.locator("h1").innerText()).toBe(MARKUP);
    await page.getByLabel("Period").selectOption({ label: "2003" });
    await page.getByLabel("Log scale").check();
    const figure = page.locator("figure.result", { hasText: "Hydrograph." });
    expect(await figure.locator("figcaption").innerText()).toContain("2003-10-01 to 2003-12-31");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      figure.getByRole("button", { name: "CSV" }).click(),
    ]);
    const rows = readCsv(await download.path());
    expect([rows.length, rows[0].gauge]).toEqual([92, "'=1+1"]);
    expect(await faults()).toEqual([]);
  });
});

test("suiden preview serves the site on loopback, and keeps it when the study breaks", async () => {
  const study = smallStudy();
  const child = startSuiden(["preview", study, "--port", "0"]);
  try {
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec((await lines.next()).value);
    write(study, { "stations.csv": "broken" });
    expect((await lines.next()).value).toBe("Still serving the earlier site.");
    expect(await (await fetch(url)).text()).toContain("Test valley");
    expect(existsSync(join(study, "site"))).toBe(false);
  } finally {
    child.kill();
    await once(child, "exit");
  }
});
