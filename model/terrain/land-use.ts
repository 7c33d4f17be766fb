import { InputError, type Warn } from "../core/errors.js";
import { allocate } from "../core/part.js";
import { LAND_USES, type LandUse } from "./cells.js";
import { describeBounds, type Raster, type RasterGrid, valueRange } from "./geo/raster.js";
import { resampleNearest, sampleRaster } from "./geo/scan.js";
import type { Terrain } from "./terrain.js";

export interface LandUseSources {
  /** A raster of class codes, and the codes of each land use. */
  classified?: { raster: Raster; classes: Partial<Record<LandUse, readonly number[]>> };
  /** Instead of codes, the part of each pixel that each land use has. All are on one grid. */
  mixed?: Partial<Record<LandUse, Raster>>;
  /** A raster of shares from 0 to 1 for each land use. They take precedence over classes. */
  shares?: Partial<Record<LandUse, Raster>>;
  /** What all remaining ground is. */
  rest: LandUse;
  /** What was assumed in reading them. */
  warnings?: readonly string[];
}

/** Each cell's shares of the land uses. */
export function landUseShares(terrain: Terrain, sources: LandUseSources, warn: Warn): Record<LandUse, Float64Array> {
  for (const message of sources.warnings ?? []) warn(message);
  const { count } = terrain.cells;
  const shares = allocate(LAND_USES, count);
  const unclaimed = new Float64Array(count).fill(1);
  for (const use of LAND_USES) {
    const raster = sources.shares?.[use];
    if (!raster) continue;
    const [min, max] = valueRange(raster.values);
    if (min < 0 || max > 1.001) {
      throw new InputError(
        `land_use.shares.${use} runs from ${min} to ${max}, but shares lie from 0 to 1. Divide percentages by 100, and declare the no-data value.`,
      );
    }
    const samples = sampleCells(terrain, raster, `land_use.shares.${use}`, warn, (cell, value) => {
      shares[use][cell] += value;
    });
    for (let cell = 0; cell < count; cell++) {
      shares[use][cell] /= samples[cell];
      unclaimed[cell] -= shares[use][cell];
    }
  }
  if (unclaimed.some((share) => share < -0.02)) {
    throw new InputError(
      "The rasters of land_use.shares sum to more than 1 in some cells. Give each piece of ground to one land use.",
    );
  }

  const { classified, mixed, rest } = sources;
  const others = classified
    ? classShares(terrain, classified, rest, warn)
    : mixed && mixedShares(terrain, mixed, rest, warn);
  const fromClasses = LAND_USES.filter((use) => !sources.shares?.[use]);
  for (let cell = 0; cell < count; cell++) {
    const left = Math.max(0, unclaimed[cell]);
    const known = others ? fromClasses.reduce((sum, use) => sum + others[use][cell], 0) : 0;
    if (others && known > 0) for (const use of fromClasses) shares[use][cell] = (left * others[use][cell]) / known;
    else shares[rest][cell] += left;
    const total = LAND_USES.reduce((sum, use) => sum + shares[use][cell], 0);
    for (const use of LAND_USES) shares[use][cell] /= total;
  }
  return shares;
}

function classShares(
  terrain: Terrain,
  { raster, classes }: NonNullable<LandUseSources["classified"]>,
  rest: LandUse,
  warn: Warn,
): Record<LandUse, Float64Array> {
  const counts = allocate(LAND_USES, terrain.cells.count);
  const useOfCode = usesByCode(classes);
  const unlisted = new Set<number>();
  const known = new Float64Array(terrain.cells.count);
  const samples = sampleCells(terrain, raster, "land_use.file", warn, (cell, code) => {
    const use = useOfCode.get(code);
    if (!use) unlisted.add(code);
    counts[use ?? rest][cell]++;
    known[cell]++;
  });
  samples.forEach((all, cell) => {
    counts[rest][cell] += all - known[cell];
  });
  if (unlisted.size > 0) {
    const codes = [...unlisted].sort((a, b) => a - b).slice(0, 20);
    warn(`land_use.classes does not list the codes ${codes.join(", ")}. They count as ${rest}.`);
  }
  return counts;
}

function mixedShares(
  terrain: Terrain,
  mixed: NonNullable<LandUseSources["mixed"]>,
  rest: LandUse,
  warn: Warn,
): Record<LandUse, Float64Array> {
  const sums = allocate(LAND_USES, terrain.cells.count);
  const parts = LAND_USES.flatMap((use) => (mixed[use] ? [[use, mixed[use]] as const] : []));
  // They are blank in the same places, so each gives the same counts and the same warning.
  const [samples] = parts.map(([use, raster], index) =>
    sampleCells(terrain, raster, "land_use.file", index === 0 ? warn : () => {}, (cell, share) => {
      sums[use][cell] += share;
    }),
  );
  samples?.forEach((all, cell) => {
    const left = parts.reduce((sum, [use]) => sum - sums[use][cell], all);
    // Less than this is the rounding of single precision.
    if (left > all * 1e-5) sums[rest][cell] += left;
  });
  return sums;
}

/** Visits the raster's values in the basin, and returns how many points were tried in each cell. */
function sampleCells(
  terrain: Terrain,
  raster: Raster,
  key: string,
  warn: Warn,
  visit: (cell: number, value: number) => void,
): Float64Array {
  const samples = new Float64Array(terrain.cells.count);
  let [tried, blank] = [0, 0];
  sampleRaster(terrain.grid, raster, (pixel, value) => {
    const cell = terrain.cellOfPixel[pixel];
    if (cell < 0) return;
    samples[cell]++;
    tried++;
    if (Number.isNaN(value)) blank++;
    else visit(cell, value);
  });
  if (blank === tried) {
    throw new InputError(
      `${key} has no value anywhere in the basin. It covers ${describeBounds(raster)}: check its CRS.`,
    );
  }
  if (blank > tried / 100)
    warn(`${key} is blank over ${Math.round((100 * blank) / tried)} % of the basin, which counts as land_use.rest.`);
  return samples;
}

/** The share of each pixel of a grid that some land uses have, by the same rules as a cell's. */
export function sharesOnGrid(grid: RasterGrid, sources: LandUseSources, uses: readonly LandUse[]): Float32Array {
  const { shares = {}, classified, mixed = {}, rest } = sources;
  const wanted = (use: LandUse): number => Number(uses.includes(use));
  const [sum, left] = [0, 1].map((start) => new Float32Array(grid.width * grid.height).fill(start));
  const claim = (rasters: Partial<Record<LandUse, Raster>>): void => {
    const before = left.slice();
    for (const [use, raster] of Object.entries(rasters) as [LandUse, Raster][]) {
      resampleNearest(grid, raster).forEach((share, pixel) => {
        if (!(share > 0)) return;
        sum[pixel] += wanted(use) * share * before[pixel];
        left[pixel] = Math.max(0, left[pixel] - share * before[pixel]);
      });
    }
  };
  claim(shares);
  claim(Object.fromEntries(Object.entries(mixed).filter(([use]) => !(use in shares))));
  const codes = classified && resampleNearest(grid, classified.raster);
  const useOfCode = usesByCode(classified?.classes ?? {});
  return sum.map((share, pixel) => {
    const use = (codes && useOfCode.get(codes[pixel])) ?? rest;
    return share + left[pixel] * wanted(use in shares ? rest : use);
  });
}

function usesByCode(classes: Partial<Record<LandUse, readonly number[]>>): Map<number, LandUse> {
  return new Map(LAND_USES.flatMap((use) => (classes[use] ?? []).map((code) => [code, use] as const)));
}
