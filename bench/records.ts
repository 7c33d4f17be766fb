/** Thirty years of hourly weather at twenty stations, as JMA's yearly downloads or as one tidy table. */
import { closeSync, mkdirSync, openSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { createRandom } from "../model/core/random.js";
import { dateToMinute, formatDateTime } from "../model/core/time.js";

const STATIONS = Array.from({ length: 20 }, (_, index) => `地点${index + 1}`);
const FIRST_YEAR = 1991;
const ELEMENTS = {
  precipitation_mm: "降水量(mm)",
  temperature_c: "気温(℃)",
  wind_ms: "風速(m/s)",
  sunshine_h: "日照時間(時間)",
};

/** Writes a study that extends the example in `folder`, and returns its path. */
export function writeHourlyStudy(folder: string, layout: "jma" | "tidy", years: number): string {
  const name = `${layout}-${years}`;
  const random = createRandom(1);
  const measure = (): string[] =>
    [
      random.uniform() < 0.1 ? 0.5 * random.index(8) : 0,
      25 * random.uniform(),
      5 * random.uniform(),
      0.4 * random.uniform(),
    ].map((value) => value.toFixed(1));
  mkdirSync(join(folder, name));
  const table = layout === "tidy" ? openSync(join(folder, name, "all.csv"), "w") : undefined;
  if (table) writeSync(table, `station,time,${Object.keys(ELEMENTS)}\n`);
  for (let year = FIRST_YEAR; year < FIRST_YEAR + years; year++) {
    const start = dateToMinute(year, 1, 1);
    const times = Array.from({ length: (dateToMinute(year + 1, 1, 1) - start) / 60 }, (_, hour) =>
      formatDateTime(start + 60 * (hour + 1)),
    );
    for (const [index, station] of STATIONS.entries()) {
      if (table) writeSync(table, times.map((time) => `${station},${time},${measure()}\n`).join(""));
      else {
        const heading = (first: string, cells: (element: string) => string[]): string =>
          [first, ...Object.values(ELEMENTS).flatMap(cells)].join();
        const head = [
          heading("", () => Array(3).fill(station)),
          heading("年月日時", (element) => Array(3).fill(element)),
          heading("", () => ["", "品質情報", "均質番号"]),
        ];
        const rows = times.map(
          (time) => `${time.replaceAll("-", "/").replace("T", " ")}:00,${measure().map((value) => `${value},8,1`)}`,
        );
        const text = ["ダウンロードした時刻：2024/01/15 09:00:00", "", ...head, ...rows, ""].join("\r\n");
        writeFileSync(join(folder, name, `${index}-${year}.csv`), iconv.encode(text, "shift_jis"));
      }
    }
  }
  if (table) closeSync(table);
  const places = STATIONS.map((station, index) => `${station},${138.1 + index / 80},${36.9 + (index % 5) / 20},300`);
  writeFileSync(join(folder, `${name}.csv`), ["id,lon,lat,elevation", ...places].join("\n"));
  const nulls = ["flow", "reservoir_records", "snow_surveys", "snow", "calibration", "validation", "period"].map(
    (key) => `${key}: null`,
  );
  writeFileSync(
    join(folder, `${name}.yaml`),
    ["extends: study.yaml", `stations: ${name}.csv`, `weather: ${name}/*.csv`, ...nulls].join("\n"),
  );
  return join(folder, `${name}.yaml`);
}
