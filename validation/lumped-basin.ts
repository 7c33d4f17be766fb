import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Papa from "papaparse";
import type { DateRange } from "../presentation/study.js";

/** A row of a collection's `basins.csv`. The periods are `start/end`, and the scores are the peer's. */
export interface LumpedBasin {
  id: string;
  lon: number;
  lat: number;
  area_km2: number;
  z_min: number;
  z_median: number;
  z_max: number;
  cal: string;
  val: string;
  val_nse: number;
  val_kge: number;
}

export function readRows<Row>(path: string): Row[] {
  return Papa.parse<Row>(readFileSync(path, "utf8"), {
    header: true,
    dynamicTyping: (column) => column !== "id",
    skipEmptyLines: true,
  }).data;
}

/** Lends `use` the folder of an ordinary study of bands, made from a basin's mean weather and its range of heights. */
export async function withLumpedStudy<Result>(
  collection: string,
  { id, lon, lat, area_km2, z_min, z_median, z_max, cal, val }: LumpedBasin,
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const days = readRows<object>(join(collection, `${id}.csv`)).map((day) => ({ ...day, station: "mean", gauge: id }));
  const dates = (range: string): DateRange => ({ start: range.slice(0, 10), end: range.slice(11) });
  const files = {
    "study.yaml": JSON.stringify({
      terrain: { bands: { at: [lon, lat], area_km2, elevation_m: [z_min, z_median, z_max] } },
      stations: "stations.csv",
      weather: "weather.csv",
      gauges: "gauges.csv",
      flow: "flow.csv",
      calibration: dates(cal),
      validation: dates(val),
    }),
    "stations.csv": `id,lon,lat\nmean,${lon},${lat}\n`,
    "gauges.csv": `id,lon,lat\n${id},${lon},${lat}\n`,
    "weather.csv": Papa.unparse(days, { columns: ["station", "date", "precipitation_mm", "temperature_c", "pet_mm"] }),
    "flow.csv": Papa.unparse(days, { columns: ["gauge", "date", "discharge_m3s"] }),
  };
  const folder = mkdtempSync(join(tmpdir(), "suiden-lumped-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
