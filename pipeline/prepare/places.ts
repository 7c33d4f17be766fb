/** What the maps and the cells say at particular places. */
import type { Place } from "../../loaders/places.js";
import type { Warn } from "../../model/core/errors.js";
import type { Cells } from "../../model/terrain/cells.js";
import { distanceM, type LonLat } from "../../model/terrain/geo/earth.js";
import { type Raster, valueAt } from "../../model/terrain/geo/raster.js";
import type { Normals, Station } from "../../model/weather/forcing.js";
import { sampleNormals } from "../../model/weather/interpolation/normals.js";
import { cached } from "../cache/cache.js";
import type { Study } from "../study/settings.js";
import { readDem, readNormals } from "./basin.js";
import type { Inputs } from "./inputs.js";

/** The terrain has given the DEM's warnings already. */
export function readDemAgain(study: Study, inputs: Inputs): Promise<Raster> {
  const silent = (): void => {};
  return readDem(study, inputs.warning(silent), silent);
}

/** The DEM's height at each place, or NaN. */
export async function groundHeights(study: Study, inputs: Inputs, places: readonly Place[]): Promise<Float64Array> {
  const positions = places.map(({ lon, lat }) => [lon, lat] as const);
  if (study.terrain.dem.length === 0) return new Float64Array(places.length).fill(Number.NaN);
  return cached("heights", [inputs.identifyAll({ terrain: study.terrain }), study.tables, positions], async () => {
    const dem = await readDemAgain(study, inputs);
    return Float64Array.from(positions, (position) => valueAt(dem, position));
  });
}

/** Without cells or stations the files are still read, for their problems. */
export function prepareNormals(
  study: Study,
  inputs: Inputs,
  places: { cells: Cells; stations: readonly Station[]; measuresRain: boolean[] } | undefined,
  warn: Warn,
): Promise<Normals | undefined> {
  const { terrain, normals, tables } = study;
  const key = [
    inputs.identifyAll({ normals }),
    terrain.crs,
    tables,
    places && [places.cells.lon, places.cells.lat, places.stations, places.measuresRain],
  ];
  const compute = async (own: Warn): Promise<Normals | undefined> => {
    const rasters = await readNormals(study, inputs.warning(own));
    if (!places) return undefined;
    const { cells, stations, measuresRain } = places;
    return sampleNormals(rasters, cells, stations, (station) => measuresRain[stations.indexOf(station)]);
  };
  return cached("normals", key, compute, warn);
}

export function nearestCell(cells: Cells, position: LonLat): { cell: number; awayM: number } {
  const awayM = cells.lon.map((lon, cell) => distanceM([lon, cells.lat[cell]], position));
  const cell = awayM.reduce((nearest, metres, index) => (metres < awayM[nearest] ? index : nearest), 0);
  return { cell, awayM: awayM[cell] };
}

/** The cell with the nearest centre, or -1 if that is more than a cell's side away. */
export function cellAt(cells: Cells, position: LonLat): number {
  const { cell, awayM } = nearestCell(cells, position);
  return awayM > Math.sqrt(cells.areaM2.reduce((most, m2) => Math.max(most, m2))) ? -1 : cell;
}
