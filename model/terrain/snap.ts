import { InputError } from "../core/errors.js";
import { distanceM, formatLonLat, type LonLat } from "./geo/earth.js";
import {
  describeBounds,
  groundSizeM,
  lonLatToGrid,
  pixelAt,
  pixelCentre,
  pixelsWithin,
  type RasterGrid,
} from "./geo/raster.js";

/** A place on a river: a gauge, the outlet, a dam. */
export interface RiverPoint {
  kind: string;
  id: string;
  position: LonLat;
  statedAreaKm2?: number;
  /** Of the dam at which a gauge stands. */
  side?: "above" | "below";
}

export interface Snap {
  pixel: number;
  position: LonLat;
  movedM: number;
  areaKm2: number;
}

/** Moving by the whole radius costs as much as an area that is off by this share, so a point stays near if it can. */
const COST_OF_RADIUS = 0.02;

export function describePoint(point: RiverPoint): string {
  return `${point.kind === "outlet" ? "terrain.outlet" : `${point.kind} "${point.id}"`} (${formatLonLat(point.position)})`;
}

/** The land pixels within a radius, and always the nearest. */
export function streamsWithin(
  grid: RasterGrid,
  upstreamAreaM2: ArrayLike<number>,
  position: LonLat,
  radiusM: number,
): { pixel: number; areaKm2: number; awayM: number }[] {
  return pixelsWithin(grid, position, Math.max(radiusM, Math.hypot(...groundSizeM(grid)) / 2))
    .filter(({ pixel }) => upstreamAreaM2[pixel] > 0)
    .map(({ pixel, awayM }) => ({ pixel, awayM, areaKm2: upstreamAreaM2[pixel] / 1e6 }));
}

/** Moves a point to the stream within a radius that best matches its stated area, or else to the largest. */
export function snapToStream(
  grid: RasterGrid,
  upstreamAreaM2: ArrayLike<number>,
  point: RiverPoint,
  radiusM: number,
): Snap {
  const reachM = Math.max(radiusM, Math.hypot(...groundSizeM(grid)) / 2);
  let [best, lowestCost] = [-1, Number.POSITIVE_INFINITY];
  for (const { pixel, areaKm2, awayM } of streamsWithin(grid, upstreamAreaM2, point.position, radiusM)) {
    const misfit = point.statedAreaKm2 ? Math.abs(Math.log(areaKm2 / point.statedAreaKm2)) : -Math.log(areaKm2);
    const cost = misfit + (COST_OF_RADIUS * awayM) / reachM;
    if (cost < lowestCost) [best, lowestCost] = [pixel, cost];
  }
  if (best < 0) throw offLand(grid, point, radiusM);
  const position = pixelCentre(grid, best);
  return { pixel: best, position, movedM: distanceM(point.position, position), areaKm2: upstreamAreaM2[best] / 1e6 };
}

function offLand(grid: RasterGrid, point: RiverPoint, radiusM: number): InputError {
  const onGrid = pixelAt(grid, ...lonLatToGrid(grid, point.position)) >= 0;
  return new InputError(
    onGrid
      ? `${describePoint(point)} has no land within ${radiusM} m: the DEM is sea, masked or blank there. ` +
          "Correct the position, or raise terrain.snap_radius_m."
      : `${describePoint(point)} lies off the DEM, which covers ${describeBounds(grid)}. ` +
          "Correct the position (longitude comes first), or set terrain.crs if the DEM's CRS is wrong.",
  );
}
