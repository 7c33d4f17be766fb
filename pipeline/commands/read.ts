import { once } from "node:events";
import { resolve } from "node:path";
import type { Table } from "apache-arrow";
import type { AttributeTable } from "../../loaders/attributes/layouts.js";
import { load, loadNetcdf } from "../../loaders/load.js";
import { placesOf } from "../../loaders/places.js";
import type { RasterFile } from "../../loaders/raster-file.js";
import { forEachObservation, MONTHLY, seriesOf } from "../../loaders/series/table.js";
import type { ReadOptions } from "../../loaders/source.js";
import { formatDate, formatStamp } from "../../model/core/time.js";
import { boundsOf, valueRange } from "../../model/terrain/geo/raster.js";
import { csvCell } from "../../presentation/csv-cell.js";
import { displayPath, isNetcdfFile, mainFileOf, readSource } from "../files.js";
import { printWarning, say } from "./print.js";

export async function read(file: string, options: ReadOptions & { flags?: boolean }): Promise<void> {
  const [path, settings] = [mainFileOf(resolve(file)), { ...options, warn: printWarning }];
  const loaded = await (isNetcdfFile(path)
    ? loadNetcdf({ name: displayPath(path), path }, settings)
    : load(readSource(path), settings));
  if (loaded.kind === "series") await printSeries(loaded.tables, options.flags ?? false);
  else if (loaded.kind === "places") printPlaces(loaded.table);
  else if (loaded.kind === "attributes") printAttributes(loaded.attributes);
  else if (loaded.kind === "raster") say(JSON.stringify(describeRaster(loaded.raster), null, 2));
  else say(JSON.stringify(loaded.features));
}

async function printSeries(tables: readonly Table[], withFlags: boolean): Promise<void> {
  say(`station,time,variable,value${withFlags ? ",flag" : ""}`);
  for (const { batches, ...info } of tables.map(seriesOf)) {
    const stations = info.stations.map(csvCell);
    for (const batch of batches) {
      const lines: string[] = [];
      const last = { stamp: Number.NaN, intervalMinutes: 0, time: "" };
      forEachObservation(
        { ...info, stations, batches: [batch] },
        ({ station, stamp, intervalMinutes, variable, value, flag }) => {
          if (Number.isNaN(value) && !withFlags) return;
          if (stamp !== last.stamp || intervalMinutes !== last.intervalMinutes) {
            const time =
              intervalMinutes === MONTHLY ? formatDate(stamp).slice(0, 7) : formatStamp(stamp, intervalMinutes);
            Object.assign(last, { stamp, intervalMinutes, time });
          }
          lines.push(
            `${station},${last.time},${variable},${Number.isNaN(value) ? "" : value}${withFlags ? `,${flag}` : ""}`,
          );
        },
      );
      if (lines.length > 0) say(lines.join("\n"));
      // A slow reader must not make the whole text pile up in memory.
      if (process.stdout.writableNeedDrain) await once(process.stdout, "drain");
    }
  }
}

/** Of a history, each station's latest row. */
function printPlaces(table: Table): void {
  const places = placesOf(table);
  const latest = new Map(places.toSorted((a, b) => (a.since ?? 0) - (b.since ?? 0)).map((place) => [place.id, place]));
  const rows = places
    .filter((place) => place.since === null || latest.get(place.id) === place)
    .map(({ id, name, lon, lat, elevation }) => [id, name, lon, lat, elevation].map(csvCell).join(","));
  say(["id,name,lon,lat,elevation", ...rows].join("\n"));
}

function printAttributes({ columns, rows }: AttributeTable): void {
  say(
    [columns, ...rows.map((row) => columns.map((name) => row[name] ?? ""))]
      .map((cells) => cells.map(csvCell).join(","))
      .join("\n"),
  );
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
