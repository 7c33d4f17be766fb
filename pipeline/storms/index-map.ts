/** The topographic index of a study's DEM, and how it is distributed over each gauge's catchment. */
import type { Raster } from "../../model/terrain/geo/raster.js";
import { Pixels } from "../../model/terrain/pixels.js";
import { cellsAbove } from "../../model/terrain/subset.js";
import { landHeights } from "../../model/terrain/surface.js";
import type { Terrain } from "../../model/terrain/terrain.js";
import { topographicIndex } from "../../model/terrain/topographic-index.js";

export const INDEX_CLASS = 0.5;

export interface IndexShares {
  /** A gauge, or the outlet. */
  point: string;
  /** The share of its catchment in each class of `INDEX_CLASS` from 0 up. */
  shares: number[];
}

export function indexOf(dem: Raster): ReturnType<typeof topographicIndex> {
  const pixels = new Pixels(dem);
  return topographicIndex(
    pixels,
    landHeights(pixels, dem, {}, () => {}),
  );
}

/** Yoshida's Fig. 6.11. */
export function indexShares({ cells, points, cellOfPixel }: Terrain, dem: Raster): IndexShares[] {
  const { index } = indexOf(dem);
  return points
    .filter(({ kind }) => kind === "gauge" || kind === "outlet")
    .map(({ id, cell }) => {
      const inside = new Uint8Array(cells.count);
      for (const above of cellsAbove(cells, [cell])) inside[above] = 1;
      const counts: number[] = [];
      index.forEach((value, pixel) => {
        if (!inside[cellOfPixel[pixel]] || Number.isNaN(value)) return;
        const rank = Math.max(0, Math.floor(value / INDEX_CLASS));
        counts[rank] = (counts[rank] ?? 0) + 1;
      });
      const all = counts.reduce((sum, count) => sum + count, 0);
      return { point: id, shares: Array.from(counts, (count = 0) => count / all) };
    });
}
