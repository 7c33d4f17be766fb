/** A small synthetic study on disk, and the command line. */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";
import { stringify } from "yaml";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { formatDate, parseDate } from "../../model/core/time.js";
import { inspect } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel, raster, seasonalWeather } from "./basins.js";

export { startSuiden, suiden, suidenProcess } from "./command.js";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function scratch() {
  folders.push(mkdtempSync(join(tmpdir(), "suiden-test-")));
  return folders.at(-1);
}

export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Every file's content, by its path. */
export function snapshot(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), "latin1")]));
}

export const dateOf = (day) => formatDate(parseDate("2003-10-01") + day * 1440);
export const DAYS = 731;

export function weatherCsv(keep = () => true, station = "a") {
  const { precipitation_mm, temperature_c } = seasonalWeather(5);
  const rows = Array.from(
    { length: DAYS },
    (_, day) => `${station},${dateOf(day)},${precipitation_mm(day).toFixed(1)},${temperature_c(day).toFixed(1)}`,
  );
  return `station,date,precipitation_mm,temperature_c\n${rows.filter((_, day) => keep(day)).join("\n")}\n`;
}

export const flowCsv = (valueOn, gauge = "g") =>
  `gauge,date,discharge_m3s\n${Array.from({ length: DAYS }, (_, day) => `${gauge},${dateOf(day)},${valueOn(day)}`).join("\n")}\n`;

/** A valley of twelve mesh squares that drains south, with two water years of weather. */
export function smallStudy(settings = {}, files = {}) {
  const study = {
    name: "Test valley",
    synthetic: true,
    stations: "stations.csv",
    weather: "weather/*.csv",
    gauges: "gauges.csv",
    flow: "flow.csv",
    ...settings,
    terrain: { dem: "dem.tif", clipped: true, ...settings.terrain },
  };
  return write(scratch(), {
    "study.yaml": stringify(study),
    "dem.tif": toGeoTiff([raster(12, 16, (column, row) => 400 - 15 * row + 40 * Math.abs(column - 6))]),
    "stations.csv": `id,lon,lat,elevation\na,${pixel(6, 8)},280\n`,
    "gauges.csv": `id,lon,lat\ng,${pixel(6, 15)}\n`,
    "weather/all.csv": weatherCsv(),
    "flow.csv": flowCsv((day) => 0.3 + (day % 7) / 20),
    ...files,
  });
}

/** Without the warning that the test valleys fill their DEMs. */
export const warningsOf = ({ warnings }) => warnings.filter((warning) => !warning.includes("the DEM's edge"));

/** Every problem that a study has, as one text. */
export async function problemsOf(folder) {
  try {
    return (await inspect(readStudy(folder))).findings.problems.join("\n");
  } catch (error) {
    if (error.name !== "InputError") throw error;
    return error.message;
  }
}
