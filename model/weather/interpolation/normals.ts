import { InputError } from "../../core/errors.js";
import type { Cells } from "../../terrain/cells.js";
import { formatLonLat, type LonLat } from "../../terrain/geo/earth.js";
import { describeBounds, lonLatToGrid, pixelAt, type Raster } from "../../terrain/geo/raster.js";
import type { Normals, Station } from "../forcing.js";
import type { WeatherParameters } from "../parameters.js";
import type { InterpolationMethod, NetworkSetup } from "./settings.js";

/** A coastal station or an edge cell often falls on a blank pixel, and takes the nearest value within this many. */
const SEARCH_PIXELS = 3;

/**
 * The study's normals. Without them precipitation grows exponentially with height, which keeps it positive below a
 * station too; but a regression finds each day's trend with height by itself.
 */
export function normalsFor(
  { cells, forcing }: NetworkSetup,
  parameters: WeatherParameters,
  method: InterpolationMethod,
): Normals {
  if (forcing.normals) return forcing.normals;
  const gradientPerKm = method === "regression" ? 0 : parameters.precipitation_gradient_per_km;
  const normal = (elevationM: number): number => Math.exp((gradientPerKm * elevationM) / 1000);
  return {
    atStations: Array(12).fill(Float64Array.from(forcing.stations, ({ elevationM }) => normal(elevationM))),
    atCells: Array(12).fill(cells.elevationM.map(normal)),
  };
}

/** Normals at the cells and stations, from 12 monthly rasters or one for the whole year. */
export function sampleNormals(
  rasters: readonly Raster[],
  cells: Cells,
  stations: readonly Station[],
  needsNormal: (station: Station) => boolean,
): Normals {
  if (rasters.length !== 1 && rasters.length !== 12) {
    throw new InputError(`normals has ${rasters.length} rasters or bands. Give 12, from January, or one for the year.`);
  }
  const sample = (raster: Raster, position: LonLat, what: string): number => {
    const normal = nearestPositive(raster, position);
    if (normal !== undefined) return normal;
    throw new InputError(
      `normals has no value above 0 near ${what} (${formatLonLat(position)}). It covers ${describeBounds(raster)}, and must cover every cell and rain gauge.`,
    );
  };
  const byMonth = (atPlaces: (raster: Raster) => Float64Array): Float64Array[] => {
    const sampled = rasters.map(atPlaces);
    return Array.from({ length: 12 }, (_, month) => sampled[month % sampled.length]);
  };
  return {
    atCells: byMonth((raster) => cells.lon.map((lon, cell) => sample(raster, [lon, cells.lat[cell]], "a cell"))),
    atStations: byMonth((raster) =>
      Float64Array.from(stations, (station) =>
        needsNormal(station) ? sample(raster, [station.lon, station.lat], `station ${JSON.stringify(station.id)}`) : 1,
      ),
    ),
  };
}

function nearestPositive(raster: Raster, position: LonLat): number | undefined {
  const [column, row] = lonLatToGrid(raster, position);
  let [nearest, least]: [number | undefined, number] = [undefined, Number.POSITIVE_INFINITY];
  for (let down = -SEARCH_PIXELS; down <= SEARCH_PIXELS; down++) {
    for (let across = -SEARCH_PIXELS; across <= SEARCH_PIXELS; across++) {
      const value = raster.values[pixelAt(raster, column + across, row + down)];
      const distance = Math.hypot(across, down);
      if (value > 0 && distance < least) [nearest, least] = [value, distance];
    }
  }
  return nearest;
}
