/** Makes stations of the points of NetCDF grids. */
import { mergePoints, type Place } from "../../loaders/places.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import type { Cells } from "../../model/terrain/cells.js";
import { nearestCell } from "./places.js";

/** A grid point that the stations' files also have takes its position and heights from there first. */
export function withGridPoints(listed: readonly Place[], points: readonly Place[]): Place[] {
  if (listed.length + points.length === 0)
    throw new InputError(
      "stations is missing. Add a file of their id, lon, lat and elevation; only NetCDF needs none.",
    );
  const ids = new Set(points.map(({ id }) => id));
  const onGrid = mergePoints([...listed.filter(({ id }) => ids.has(id)), ...points]);
  return [...listed.filter(({ id }) => !ids.has(id)), ...onGrid];
}

/** A point without a height takes the DEM's. The points around a basin often lie off it, and take the nearest cell's. */
export async function raiseGridPoints(
  places: readonly Place[],
  gridded: ReadonlySet<string>,
  cells: Cells,
  heightsOf: (places: readonly Place[]) => Promise<Float64Array>,
  warn: Warn,
): Promise<readonly Place[]> {
  const unknown = places.filter(({ id, elevation }) => gridded.has(id) && elevation === null);
  if (unknown.length === 0) return places;
  const onDemM = await heightsOf(unknown);
  const off = onDemM.filter(Number.isNaN).length;
  warn(
    `Grid points without a height take the DEM's (${unknown.length - off})${off > 0 ? `, or off it the nearest cell's (${off})` : ""}. ` +
      "Temperature is carried from those heights, so add the grid's own orography to weather if it has one.",
  );
  const nearestM = ({ lon, lat }: Place): number => cells.elevationM[nearestCell(cells, [lon, lat]).cell];
  const heightsM = new Map(unknown.map((place, i) => [place, Number.isNaN(onDemM[i]) ? nearestM(place) : onDemM[i]]));
  return places.map((place) => ({ ...place, elevation: heightsM.get(place) ?? place.elevation }));
}
