import { resolve } from "node:path";
import type { Table } from "apache-arrow";
import { load } from "../../loaders/load.js";
import type { RasterFile } from "../../loaders/raster-file.js";
import { forEachObservation } from "../../loaders/series.js";
import type { ReadOptions } from "../../loaders/source.js";
import { placesOf } from "../../loaders/table/places-sheet.js";
import { csvCell } from "../../model/csv-cell.js";
import { boundsOf, valueRange } from "../../model/geo/raster.js";
import { formatStamp } from "../../model/time.js";
import { readSource } from "../files.js";
import { printWarning, say } from "./print.js";

const LINES_PER_WRITE = 10_000;

export async function read(file: string, options: ReadOptions): Promise<void> {
  const loaded = await load(readSource(resolve(file)), { ...options, warn: printWarning });
  if (loaded.kind === "series") printSeries(loaded.table);
  else if (loaded.kind === "places") printPlaces(loaded.table);
  else if (loaded.kind === "raster") say(JSON.stringify(describeRaster(loaded.raster), null, 2));
  else say(JSON.stringify(loaded.features));
}

function printSeries(table: Table): void {
  let lines = ["station,time,variable,value"];
  forEachObservation(table, ({ station, stamp, intervalMinutes, variable, value }) => {
    if (lines.length === LINES_PER_WRITE) {
      say(lines.join("\n"));
      lines = [];
    }
    lines.push(`${csvCell(station)},${formatStamp(stamp, intervalMinutes)},${variable},${value}`);
  });
  say(lines.join("\n"));
}

function printPlaces(table: Table): void {
  const rows = placesOf(table).map(({ id, name, lon, lat, elevation }) =>
    [id, name, lon, lat, elevation].map(csvCell).join(","),
  );
  say(["id,name,lon,lat,elevation", ...rows].join("\n"));
}

function describeRaster(raster: RasterFile): object {
  const { name, width, height, crs, bands } = raster;
  if (!crs) printWarning(`${name} states no CRS, so its bounds are unknown. Give one with --crs.`);
  // Single precision holds a little over 7 digits; more would show rounding as if it were data.
  const [min, max] = valueRange(bands.flatMap(valueRange)).map((value) => Number(value.toPrecision(8)));
  const shortest = (value: number): number =>
    Math.fround(Number(value.toPrecision(7))) === Math.fround(value) ? Number(value.toPrecision(7)) : value;
  return {
    width,
    height,
    bounds: crs ? boundsOf({ ...raster, projection: crs }) : null,
    min: shortest(min),
    max: shortest(max),
    crs: crs?.name ?? null,
    bands: bands.length,
  };
}
