import { InputError, type Warn } from "../core/errors.js";
import { accumulateAreas, allocateCells, type Cells } from "./cells.js";
import {
  carveStreams,
  DEFAULT_WIDTH_LAW,
  measureChannels,
  pathFinder,
  traceChannels,
  type WidthLaw,
} from "./channels.js";
import { type Drainage, labelCatchments } from "./drainage.js";
import { type Facility, misplacedPixels, settleSide, snapFacilities } from "./facilities.js";
import { distanceM, type LonLat } from "./geo/earth.js";
import type { Raster, RasterGrid } from "./geo/raster.js";
import { type CellSize, checkCellCount, createMesh, type Mesh } from "./mesh.js";
import { Pixels } from "./pixels.js";
import { measureRelief } from "./relief.js";
import { describePoint, type RiverPoint, type Snap, snapToStream } from "./snap.js";
import { streamEnds, UNCUT } from "./subbasins.js";
import { type DrainageGuides, drainSurface, landHeights } from "./surface.js";
import { type Partition, partitionBasin } from "./upscale.js";

export const DEFAULT_SNAP_RADIUS_M = 1000;
/** Beyond the first ratio between modelled and stated area a point is reported; beyond the second it is refused. */
const [DOUBTFUL_AREA_RATIO, WRONG_AREA_RATIO] = [1.05, 2];

export interface TerrainOptions extends DrainageGuides {
  cell: CellSize;
  /** Makes each cell a sub-basin, in place of a square. */
  subbasins?: { thresholdM2?: number };
  /** Without it, the basin is all that drains to any gauge. */
  outlet?: LonLat;
  gauges: readonly RiverPoint[];
  facilities?: readonly Facility[];
  snapRadiusM?: number;
  widthLaw?: WidthLaw;
  /** Confirms that the gauges lie on several rivers. */
  separateRivers?: boolean;
}

export interface PlacedPoint extends RiverPoint {
  snap: Snap;
  /** The cell whose outflow passes the point. */
  cell: number;
}

export interface Terrain extends Pick<Partition, "cellOfPixel" | "squares"> {
  /** All forest until land use is laid over them. */
  cells: Cells;
  points: PlacedPoint[];
  grid: RasterGrid;
  heightM: Float32Array;
  drainage: Drainage;
  mesh: Mesh;
  /** The fine pixels from a cell's exit down to that of the next cell. */
  pathBelow(cell: number): number[];
}

/** From a fine DEM to the basin's cells and their network. */
export function deriveTerrain(dem: Raster, options: TerrainOptions, warn: Warn): Terrain {
  const outlet: RiverPoint[] = options.outlet ? [{ kind: "outlet", id: "outlet", position: options.outlet }] : [];
  const points = [...options.gauges, ...outlet];
  if (points.length === 0)
    throw new InputError("The basin has no end. Give terrain.outlet as [lon, lat], or a gauges file.");
  const snapRadiusM = options.snapRadiusM ?? DEFAULT_SNAP_RADIUS_M;
  const pixels = new Pixels(dem);
  const heightM = landHeights(pixels, dem, options, warn);
  // Any land will do here: it lets every misplaced point be named at once, before the slow work.
  const land = new Uint8Array(pixels.count);
  for (let pixel = 0; pixel < pixels.count; pixel++) if (!Number.isNaN(heightM[pixel])) land[pixel] = 1;
  forEvery(points, (point) => snapToStream(dem, land, point, snapRadiusM));
  const { subbasins } = options;
  const mesh = subbasins ? UNCUT : createMesh(options.cell, dem);
  if (!subbasins) checkCellCount(options.cell, pixels, heightM);

  const drainage = drainSurface(pixels, heightM, { ...options, points, snapRadiusM }, warn);
  const snaps = forEvery(points, (point) =>
    checkArea(point, snapToStream(dem, drainage.upstreamAreaM2, point, snapRadiusM), warn),
  );
  if (options.outlet) keepAboveOutlet(drainage, points, snaps, snapRadiusM);
  const mouths = snaps.map(({ pixel }) => pixel);
  const ends = points.map((point, i) => ({ ...point, snap: snaps[i] }));
  const facilities = snapFacilities(dem, drainage, ends, options.facilities ?? [], snapRadiusM);
  for (const [i, end] of ends.entries()) {
    snaps[i] = settleSide(end, facilities, { grid: dem, drainage, radiusM: snapRadiusM }, warn);
    if (!mouths.includes(snaps[i].pixel)) mouths.push(snaps[i].pixel);
  }
  forEvery(facilities, (facility) => checkArea(facility, facility.snap, warn));
  if (subbasins) {
    mouths.push(...streamEnds(drainage, mouths, subbasins.thresholdM2));
    // A sub-basin is too large to stand for a place within it, so each facility ends one.
    mouths.push(...new Set(facilities.map(({ snap }) => snap.pixel).filter((pixel) => !mouths.includes(pixel))));
  }

  const cut = (): [Partition, Cells] => {
    const partition = partitionBasin(pixels, drainage, mesh, mouths);
    const cells = allocateCells(partition.downstream.length);
    cells.downstream.set(partition.downstream);
    cells.landUse.forest.fill(1);
    measureRelief(cells, pixels, heightM, partition.cellOfPixel);
    accumulateAreas(cells);
    const splits = misplacedPixels(facilities, cells, partition.cellOfPixel).filter((pixel) => !mouths.includes(pixel));
    mouths.push(...new Set(splits));
    return splits.length > 0 ? cut() : [partition, cells];
  };
  const [partition, cells] = cut();
  const channels = traceChannels(pixels, drainage, partition);
  measureChannels(cells, pixels, carveStreams(drainage, heightM), channels, options.widthLaw ?? DEFAULT_WIDTH_LAW);

  const rivers = cells.downstream.filter((cell) => cell < 0).length;
  if (rivers > 1 && !options.separateRivers)
    warn(
      `The gauges lie on ${rivers} separate rivers, and all are simulated. Set terrain.outlet if one basin is meant, or else terrain.separate_rivers.`,
    );
  if (!options.mask) warnIfCutOff(pixels, partition.cellOfPixel, warn);
  const { values: _, ...grid } = dem;
  const { cellOfPixel, squares } = partition;
  const placed = [...points.map((point, i) => ({ ...point, snap: snaps[i] })), ...facilities].map((point) => ({
    ...point,
    cell: cellOfPixel[point.snap.pixel],
  }));
  return {
    cells,
    points: placed,
    grid,
    heightM,
    drainage,
    mesh,
    cellOfPixel,
    squares,
    pathBelow: pathFinder(drainage.receiver, partition),
  };
}

/** Maps every point, and throws one error with the problems of all. */
function forEvery<Point, Result>(points: readonly Point[], work: (point: Point) => Result): Result[] {
  const problems: string[] = [];
  const results = points.flatMap((point) => {
    try {
      return [work(point)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
      return [];
    }
  });
  if (problems.length > 0) throw new InputError(problems);
  return results;
}

function checkArea(point: RiverPoint, snap: Snap, warn: Warn): Snap {
  if (!point.statedAreaKm2) return snap;
  const ratio = Math.max(snap.areaKm2 / point.statedAreaKm2, point.statedAreaKm2 / snap.areaKm2);
  const message =
    `${describePoint(point)} states ${point.statedAreaKm2} km², but the best stream near it drains ${snap.areaKm2.toFixed(2)} km². ` +
    "Check its position and area, and that the DEM covers its catchment; terrain.snap_radius_m widens the search.";
  if (ratio > WRONG_AREA_RATIO) throw new InputError(message);
  if (ratio > DOUBTFUL_AREA_RATIO) warn(message);
  return snap;
}

/** The outlet is the last point. A gauge that snapped just below it becomes the outlet; any other outside is refused. */
function keepAboveOutlet(drainage: Drainage, points: readonly RiverPoint[], snaps: Snap[], radiusM: number): void {
  const last = snaps.length - 1;
  for (let pixel = snaps[last].pixel; pixel >= 0; pixel = drainage.receiver[pixel]) {
    const below = snaps.find((snap) => snap.pixel === pixel);
    if (!below) continue;
    const movedM = distanceM(points[last].position, below.position);
    if (movedM <= 2 * radiusM) snaps[last] = { ...below, movedM };
  }
  const catchment = labelCatchments(drainage, [snaps[last].pixel]);
  const outside = points.filter((_, i) => catchment[snaps[i].pixel] < 0);
  if (outside.length === 0) return;
  throw new InputError(
    outside.map(
      (point) =>
        `${describePoint(point)} does not drain to terrain.outlet. Correct its position, remove it, or move the outlet downstream.`,
    ),
  );
}

function warnIfCutOff(pixels: Pixels, cellOfPixel: Int32Array, warn: Warn): void {
  const { width, height } = pixels;
  let touching = 0;
  for (let column = 0; column < width; column++) {
    for (const row of [0, height - 1]) if (cellOfPixel[row * width + column] >= 0) touching++;
  }
  for (let row = 0; row < height; row++) {
    for (const column of [0, width - 1]) if (cellOfPixel[row * width + column] >= 0) touching++;
  }
  if (touching > (width + height) / 5) {
    warn(
      "The basin runs along the DEM's edge, so part of it may be missing. Use a DEM that reaches beyond the divide.",
    );
  }
}
