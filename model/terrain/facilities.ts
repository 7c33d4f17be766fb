import type { Cells } from "./cells.js";
import { type Drainage, labelCatchments } from "./drainage.js";
import { distanceM } from "./geo/earth.js";
import { groundSizeM, lonLatToGrid, pixelAt, type RasterGrid } from "./geo/raster.js";
import { type RiverPoint, type Snap, snapToStream, streamsWithin } from "./snap.js";

/** A dam, a weir or a pump. Unlike a gauge it never widens the basin: one outside is left out. */
export interface Facility extends RiverPoint {
  /** A stream that drains less cannot be the one meant. */
  neededAreaKm2: number;
}

export interface SnappedFacility extends Facility {
  snap: Snap;
}

/** It goes to the largest river near it, but not along that river, since its levels belong to its place. It always ends a cell. */
export const FLOOD_POINT = "flood point";
/** No tributary drains over half as much as the river below its mouth. */
const SAME_RIVER = 0.5;

/** How far a position may be off, beyond the DEM's own pixel. */
export const POSITION_ERROR_M = 100;
/** A facility whose cell drains more or less than its stream by this share gets a cell of its own. */
const AREA_TOLERANCE = 0.1;

/**
 * Without a stated area, a facility goes to the largest stream as near as the nearest that could feed it. The largest
 * in the whole radius would move a tributary's dam to the main river.
 */
function snapFacility(grid: RasterGrid, upstreamAreaM2: Float64Array, facility: Facility, radiusM: number): Snap {
  if (facility.statedAreaKm2) return snapToStream(grid, upstreamAreaM2, facility, radiusM);
  const slackM = Math.max(POSITION_ERROR_M, ...groundSizeM(grid));
  const streams = streamsWithin(grid, upstreamAreaM2, facility.position, radiusM);
  const largestKm2 = streams.reduce((most, { areaKm2 }) => Math.max(most, areaKm2), 0);
  const neededKm2 = facility.kind === FLOOD_POINT ? SAME_RIVER * largestKm2 : facility.neededAreaKm2;
  const reachM = streams
    .filter(({ areaKm2 }) => areaKm2 >= neededKm2)
    .reduce((nearest, { awayM }) => Math.min(nearest, awayM + slackM), radiusM);
  return snapToStream(grid, upstreamAreaM2, facility, reachM);
}

/** The facilities that lie in the catchment of `mouths`, on their streams. An intake at a dam shares its place. */
export function snapFacilities(
  grid: RasterGrid,
  drainage: Drainage,
  mouths: readonly number[],
  facilities: readonly Facility[],
  radiusM: number,
): SnappedFacility[] {
  if (facilities.length === 0) return [];
  const catchment = labelCatchments(drainage, mouths);
  const snapped = facilities
    .filter(({ position }) => catchment[pixelAt(grid, ...lonLatToGrid(grid, position))] >= 0)
    .map((facility) => ({ ...facility, snap: snapFacility(grid, drainage.upstreamAreaM2, facility, radiusM) }));
  const dams = snapped.filter(({ kind }) => kind === "dam");
  for (const intake of snapped.filter(({ kind, statedAreaKm2 }) => kind !== "dam" && !statedAreaKm2)) {
    const dam = dams.find(({ position }) => distanceM(position, intake.position) <= POSITION_ERROR_M);
    if (dam) intake.snap = { ...dam.snap, movedM: distanceM(intake.position, dam.snap.position) };
  }
  return snapped.filter(({ snap }) => catchment[snap.pixel] >= 0);
}

/** The pixels of the facilities that their cells misplace: by catchment, or by sharing one with a dam elsewhere in it. */
export function misplacedPixels(
  facilities: readonly SnappedFacility[],
  cells: Cells,
  cellOfPixel: Int32Array,
): number[] {
  const crowds = ({ snap }: SnappedFacility): boolean =>
    facilities.some(
      (dam) =>
        dam.kind === "dam" && dam.snap.pixel !== snap.pixel && cellOfPixel[dam.snap.pixel] === cellOfPixel[snap.pixel],
    );
  return facilities
    .filter((facility) => {
      const cell = cellOfPixel[facility.snap.pixel];
      return (
        facility.kind === FLOOD_POINT ||
        crowds(facility) ||
        Math.abs(cells.upstreamAreaM2[cell] / 1e6 / facility.snap.areaKm2 - 1) > AREA_TOLERANCE
      );
    })
    .flatMap(({ snap }) => facilities.filter((other) => cellOfPixel[other.snap.pixel] === cellOfPixel[snap.pixel]))
    .map(({ snap }) => snap.pixel);
}
