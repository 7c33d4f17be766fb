import { InputError, type Warn } from "../core/errors.js";
import { type Drainage, drainByDirections, drainFromExits } from "./drainage.js";
import { groundSizeM, type Raster } from "./geo/raster.js";
import { type Line, type Polygon, rasterizeLines, rasterizePolygons } from "./geo/rasterize.js";
import { resampleNearest } from "./geo/scan.js";
import type { Pixels } from "./pixels.js";
import { fillHoles, removeSea, rimOf } from "./shore.js";
import { type RiverPoint, snapToStream } from "./snap.js";

/** What guides the drainage besides the DEM's heights. */
export interface DrainageGuides {
  /** The basin: polygons, or a raster that is neither 0 nor blank inside. */
  mask?: readonly Polygon[] | Raster;
  rivers?: readonly Line[];
  /** How far the ground under `rivers` is lowered while drainage is derived. */
  riverBurnM?: number;
  /** ESRI D8 codes on the DEM's grid. */
  flowDirection?: Raster;
  /** Whether all the DEM's land is one basin. Detected unless set. */
  clipped?: boolean;
}

export const DEFAULT_RIVER_BURN_M = 5;

/** The DEM's heights with holes filled, and with the sea and all beyond the mask blank. */
export function landHeights(pixels: Pixels, dem: Raster, { mask }: DrainageGuides, warn: Warn): Float32Array {
  const heightM = dem.values.slice();
  const filled = fillHoles(pixels, heightM);
  if (filled > 0)
    warn(`The DEM has ${filled} blank pixels inside its land. Each hole took the height of its lowest shore.`);
  removeSea(pixels, heightM);
  if (mask) {
    const inside = "projection" in mask ? resampleNearest(dem, mask) : rasterizePolygons(dem, mask);
    for (let pixel = 0; pixel < pixels.count; pixel++) if (!inside[pixel]) heightM[pixel] = Number.NaN;
  }
  if (heightM.every(Number.isNaN)) {
    throw new InputError(
      mask
        ? "terrain.mask covers none of the DEM's land. Check that both have the right CRS."
        : "The DEM has no land: every pixel is blank or sea (0 m). Check terrain.dem.",
    );
  }
  return heightM;
}

/** Fine drainage. `points` are the outlet and gauges, which tell where a clipped DEM lets its water out. */
export function drainSurface(
  pixels: Pixels,
  heightM: Float32Array,
  guides: DrainageGuides & { points: readonly RiverPoint[]; snapRadiusM: number },
  warn: Warn,
): Drainage {
  if (guides.flowDirection) return drainByDirections(pixels, heightM, alignedCodes(pixels, guides.flowDirection));
  const surfaceM = guides.rivers ? burnRivers(pixels, heightM, guides, warn) : heightM;
  const rim = rimOf(pixels, surfaceM);
  const open = drainFromExits(pixels, surfaceM, rim);
  if (guides.clipped === false) return open;

  const snaps = guides.points.map((point) =>
    snapToStream(pixels.grid, open.upstreamAreaM2, { ...point, statedAreaKm2: undefined }, guides.snapRadiusM),
  );
  const exits = [...new Set(snaps.map(({ pixel }) => exitBelow(open, pixel)))];
  if (guides.clipped || guides.mask) return drainFromExits(pixels, surfaceM, exits);

  // A DEM cut along its divide has low spots on the rim, through which open drainage loses whole tributaries.
  const areaAbove = (mouths: number[]): number => mouths.reduce((sum, pixel) => sum + open.upstreamAreaM2[pixel], 0);
  const [drainedM2, landM2] = [exits, rim.filter((pixel) => open.receiver[pixel] < 0)].map(areaAbove);
  const onFrame = rim.filter((pixel) => pixels.neighbour(pixel, 1) < 0 || pixels.neighbour(pixel, 5) < 0).length;
  if (onFrame > rim.length / 4 || drainedM2 < landM2 / 2 || drainedM2 > landM2 * 0.9999) return open;
  const closed = drainFromExits(pixels, surfaceM, exits);
  if (areaMisfit(pixels, closed, guides) > areaMisfit(pixels, open, guides)) return open;
  warn(
    "The DEM looks clipped to the basin, so all its land drains to the outlet. Set terrain.clipped to true or false to decide.",
  );
  return closed;
}

function exitBelow({ receiver }: Drainage, start: number): number {
  let pixel = start;
  while (receiver[pixel] >= 0) pixel = receiver[pixel];
  return pixel;
}

function areaMisfit(
  pixels: Pixels,
  drainage: Drainage,
  guides: { points: readonly RiverPoint[]; snapRadiusM: number },
): number {
  return guides.points.reduce((sum, point) => {
    if (!point.statedAreaKm2) return sum;
    const { areaKm2 } = snapToStream(pixels.grid, drainage.upstreamAreaM2, point, guides.snapRadiusM);
    return sum + Math.abs(Math.log(areaKm2 / point.statedAreaKm2));
  }, 0);
}

function burnRivers(pixels: Pixels, heightM: Float32Array, guides: DrainageGuides, warn: Warn): Float32Array {
  const onRiver = rasterizeLines(pixels.grid, guides.rivers ?? []);
  if (!onRiver.includes(1)) warn("No line of terrain.rivers crosses the DEM. Check that both have the right CRS.");
  const burnM = guides.riverBurnM ?? DEFAULT_RIVER_BURN_M;
  return heightM.map((height, pixel) => height - onRiver[pixel] * burnM);
}

function alignedCodes({ grid }: Pixels, directions: Raster): Float32Array {
  const [demSize, ownSize] = [groundSizeM(grid), groundSizeM(directions)];
  if (demSize.some((sizeM, axis) => Math.abs(ownSize[axis] / sizeM - 1) > 0.02)) {
    throw new InputError(
      `terrain.flow_direction has ${Math.round(ownSize[0])} m pixels and the DEM has ${Math.round(demSize[0])} m. ` +
        "Directions cannot be resampled: give both on one grid.",
    );
  }
  const codes = resampleNearest(grid, directions);
  if (!codes.some((code) => code > 8)) {
    throw new InputError(
      "terrain.flow_direction has no code above 8 on the DEM, so it is not in ESRI's D8 codes (1, 2, 4 ... 128) " +
        "or does not overlap the DEM. Convert it, or leave the key out to drain by the DEM.",
    );
  }
  return codes;
}
