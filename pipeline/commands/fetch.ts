/** `suiden fetch`: adds the years of weather that a downloaded study lacks. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../model/core/errors.js";
import { Downloader } from "../download/downloader.js";
import { checkYears, downloadYear, lastWholeYear } from "../download/open-meteo.js";
import { entryOf, readRecord, recordText } from "../download/record.js";
import { OPEN_METEO_CREDIT, openMeteoUrl } from "../download/services.js";
import { writeWhole } from "../files.js";
import { readStudy } from "../study/study.js";
import { note, printWarning, say } from "./print.js";

export function weatherFile(year: number): string {
  return `weather/open-meteo-${year}.csv`;
}

export function yearsIn([first, last]: readonly [number, number]): number[] {
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
}

export async function fetchYears(location: string, options: { years?: [number, number] }): Promise<void> {
  const { downloads, period } = readStudy(location);
  if (!downloads)
    throw new InputError(
      'The study has no "downloads" key. "suiden fetch" extends a study that "suiden init --outlet" made.',
    );
  const [record, folder] = [readRecord(downloads), dirname(downloads)];
  const recorded = record.files.flatMap(({ file }) => /^weather\/open-meteo-(\d{4})\.csv$/.exec(file)?.[1] ?? []);
  const [start, end] = [period.start, period.end].map((date) => date && Number(date.slice(0, 4)));
  const years = options.years ?? [
    start || Math.min(lastWholeYear(), ...recorded.map(Number)),
    Math.min(lastWholeYear(), end || lastWholeYear()),
  ];
  checkYears(years);

  const missing = yearsIn(years).filter((year) => !existsSync(join(folder, weatherFile(year))));
  const downloader = new Downloader(folder, note);
  for (const year of missing) {
    note(`Downloading the weather of ${year}`);
    const [file, csv] = [weatherFile(year), await downloadYear(downloader, record.weather_points, year, printWarning)];
    // The record comes first, so that no file is ever without its credit.
    record.files = [
      ...record.files.filter((entry) => entry.file !== file),
      entryOf(file, openMeteoUrl(), OPEN_METEO_CREDIT),
    ];
    writeWhole(downloads, recordText(record));
    writeWhole(join(folder, file), csv);
  }
  downloader.discard();
  say(
    missing.length > 0
      ? `Added the weather of ${missing.join(", ")}.`
      : `No year from ${years.join(" to ")} is missing.`,
  );
  if (start && missing[0] < start) say(`To simulate the years before ${start}, move period.start.`);
}
