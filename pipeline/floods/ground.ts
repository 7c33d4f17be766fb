/** Each flood point's plain, curves and section, from the terrain and a fine DEM. */
import { type Crs, parseCrs } from "../../loaders/crs.js";
import { polygonsOf } from "../../loaders/geojson.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import type { Cells } from "../../model/terrain/cells.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import {
  describeBounds,
  groundSizeM,
  lonLatToGrid,
  pixelAt,
  pixelCentre,
  pixelsWithin,
  type RasterGrid,
  valueAt,
} from "../../model/terrain/geo/raster.js";
import { rasterizePolygons } from "../../model/terrain/geo/rasterize.js";
import { scanPixels } from "../../model/terrain/geo/scan.js";
import { sharesOnGrid } from "../../model/terrain/land-use.js";
import { Pixels } from "../../model/terrain/pixels.js";
import type { Terrain } from "../../model/terrain/terrain.js";
import { firstEdges } from "../../model/works/flood/edge.js";
import { cropPlain, type MeasuredPlain, measurePlain, type Plain, raiseWater } from "../../model/works/flood/plain.js";
import type { Pool } from "../../model/works/flood/pool.js";
import type { Drained } from "../feature.js";
import { mapAll } from "../findings.js";
import { readDem } from "../prepare/basin.js";
import type { BasinTerrain } from "../prepare/basin-terrain.js";
import type { Inputs } from "../prepare/inputs.js";
import { type Benchmark, checkBenchmarks } from "./benchmarks.js";
import type { FloodSettings } from "./keys.js";
import { type PlacedFlood, placeFloods } from "./places.js";
import { resolveSection } from "./section.js";

/** A cell's own slope is too noisy on a plain, so it is averaged over this much river. */
const SLOPE_REACH_M = 5000;

export interface FloodPoint extends Omit<Pool, "mainRiver"> {
  name: string;
  position: LonLat;
  curves: MeasuredPlain;
  /** Where rising water first meets the DEM's edge, or a blank in it, within the point's own ground. */
  demEdge?: { levelM: number; position: LonLat };
}

/** Plain data, for the cache. A point's zone is its place in `points`, from 1. */
export interface FloodGround {
  points: FloodPoint[];
  plain: Omit<Plain, "projection"> & { crs: string };
  benchmarks: Benchmark[];
}

export function plainOf({ plain }: FloodGround): Plain & { projection: Crs } {
  return { ...plain, projection: parseCrs(plain.crs, "floods.dem") };
}

export async function deriveFloodGround(
  floods: FloodSettings,
  { inputs, findings: { warn }, dem, landUse, fine: terrain, terrain: { nodes } }: Drained & { terrain: BasinTerrain },
): Promise<FloodGround> {
  const nodeOf = (cell: number): number => nodes?.[cell] ?? cell;
  const placed = placeFloods(floods, terrain);
  const fine = floods.dem
    ? await readDem({ terrain: { dem: floods.dem, crs: floods.crs } }, inputs, warn, "floods.dem")
    : dem;
  const zonesOn = await zoning(placed, terrain, inputs);
  const zone = zonesOn(fine);
  const whole: Plain = { ...fine, zone, reachedM: new Float32Array(zone.length).fill(Number.NaN) };
  const sections = await mapAll([...placed.entries()], async ([index, point]) =>
    floodZone(whole, index + 1, point, terrain, placed, warn),
  );
  const edges = firstEdges(whole, (grid) => zonesOn(grid, true));
  const plain = cropPlain(whole);
  const paddyShare = sharesOnGrid(plain, landUse, ["paddy", "rainfed_paddy"]);
  const { projection, ...stored } = plain;
  return {
    points: placed.map(({ id, cell, snap, settings }, index) => {
      const { levelsM, reach, ...pool } = sections[index];
      const curves = measurePlain(plain, index + 1, levelsM, paddyShare);
      const edge = edges.get(index + 1);
      const demEdge =
        edge === undefined ? undefined : { levelM: whole.reachedM[edge], position: pixelCentre(whole, edge) };
      const onRiver = { position: snap.position, cell: nodeOf(cell), reach: reach.map(nodeOf) };
      return { id, name: settings.name ?? id, ...onRiver, curves, demEdge, ...pool };
    }),
    plain: { ...stored, crs: (projection as Crs).definition },
    benchmarks: await checkBenchmarks(floods, inputs, dem, fine),
  };
}

/**
 * Each pixel belongs to the first flood point that its water meets, unless a point's own polygons hold it.
 * `surely` leaves out the terrain's pixels on the basin's outline, which may overhang a DEM that is whole.
 */
async function zoning(
  placed: readonly PlacedFlood[],
  { cells, grid, cellOfPixel }: Terrain,
  inputs: Inputs,
): Promise<(fine: RasterGrid, surely?: boolean) => Uint8Array> {
  const zoneOfCell = new Uint8Array(cells.count);
  for (const [index, { cell }] of placed.entries()) zoneOfCell[cell] = index + 1;
  for (let cell = cells.count - 1; cell >= 0; cell--) zoneOfCell[cell] ||= zoneOfCell[cells.downstream[cell]] ?? 0;
  const byCatchment = zoneOfCell.map((number) => (placed[number - 1]?.settings.within ? 0 : number));
  const outlines = await mapAll(placed, async ({ id, settings }) => {
    if (!settings.within) return undefined;
    const key = `floods.points.${id}.within`;
    const polygons = polygonsOf(await inputs.features(key, settings.within));
    if (polygons.length === 0) throw new InputError(`${key} has no polygons. Name a file of them.`);
    return polygons;
  });
  const pixels = new Pixels(grid);
  const isOnOutline = (coarse: number): boolean => {
    for (let direction = 0; direction < 8; direction++)
      if (!(cellOfPixel[pixels.neighbour(coarse, direction)] >= 0)) return true;
    return false;
  };
  return (fine, surely = false) => {
    const zone = new Uint8Array(fine.width * fine.height);
    scanPixels(
      fine,
      1,
      (position) => lonLatToGrid(grid, position),
      (pixel, column, row) => {
        const coarse = pixelAt(grid, column, row);
        if (coarse >= 0 && cellOfPixel[coarse] >= 0 && !(surely && isOnOutline(coarse)))
          zone[pixel] = byCatchment[cellOfPixel[coarse]];
      },
    );
    for (const [index, polygons] of outlines.entries()) {
      if (!polygons) continue;
      rasterizePolygons(fine, polygons).forEach((inside, pixel) => {
        if (inside) zone[pixel] = index + 1;
      });
    }
    return zone;
  };
}

/** The cells of the largest river above a cell, from that cell up to any other flood point. */
function stemAbove({ downstream, upstreamAreaM2 }: Cells, mouth: number, stops: readonly number[]): number[] {
  const largestDonor = new Int32Array(downstream.length).fill(-1);
  downstream.forEach((next, cell) => {
    if (next >= 0 && !(upstreamAreaM2[largestDonor[next]] >= upstreamAreaM2[cell])) largestDonor[next] = cell;
  });
  const stem = [mouth];
  for (let cell = largestDonor[mouth]; cell >= 0 && !stops.includes(cell); cell = largestDonor[cell]) stem.push(cell);
  return stem;
}

/** Finds the river on the fine DEM, settles the section, and raises water over the zone. */
function floodZone(
  plain: Plain,
  zoneNumber: number,
  { id, cell, snap, settings }: PlacedFlood,
  { cells, grid, pathBelow }: Terrain,
  all: readonly PlacedFlood[],
  warn: Warn,
): Pick<Pool, "reach" | "section" | "groundM"> & { levelsM: [number, number] } {
  const key = `floods.points.${id}`;
  const radiusM = Math.min(...groundSizeM(grid)) / 2;
  // The terrain's stream may miss the finer DEM's channel by half of its own pixel.
  const lowestUnder = (coarse: number): number[] =>
    pixelsWithin(plain, pixelCentre(grid, coarse), radiusM)
      .filter(({ pixel }) => plain.zone[pixel] === zoneNumber && !Number.isNaN(plain.values[pixel]))
      .map(({ pixel }) => pixel)
      .sort((a, b) => plain.values[a] - plain.values[b])
      .slice(0, 1);
  const [mouth] = lowestUnder(snap.pixel);
  if (mouth === undefined)
    throw new InputError(
      settings.within && !Number.isNaN(valueAt(plain, snap.position))
        ? `${key}.within does not hold the point itself. Extend the polygon over the river there.`
        : `${key} has no height in floods.dem, which covers ${describeBounds(plain)}. Check its CRS, and fill any blank river.`,
    );

  const stem = stemAbove(
    cells,
    cell,
    all.map((other) => other.cell),
  );
  let [lengthM, fallM] = [0, 0];
  for (const own of stem) {
    if (lengthM >= SLOPE_REACH_M) break;
    lengthM += cells.channelLengthM[own];
    fallM += cells.channelLengthM[own] * cells.channelSlope[own];
  }
  const site = { riverM: plain.values[mouth], widthM: cells.channelWidthM[cell], slope: fallM / lengthM };
  const { section, groundM, highestM } = resolveSection(key, settings, site, warn);

  const [river, reach] = [[mouth], [cell]];
  for (const [i, own] of stem.entries()) {
    if (i === 0) continue;
    const path = pathBelow(own).flatMap(lowestUnder);
    if (!path.some((pixel) => plain.values[pixel] <= highestM)) break;
    river.push(...path);
    if (reach.length === i && plain.values[path[0]] <= section.crestM) reach.push(own);
  }
  raiseWater(plain, zoneNumber, river, highestM);
  let lowestM = groundM;
  for (const pixel of river) lowestM = Math.min(lowestM, plain.values[pixel]);
  return { reach, section, groundM, levelsM: [lowestM, highestM] };
}
