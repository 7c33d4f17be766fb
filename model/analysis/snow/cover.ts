/** Snow cover from images, and its edge (Yoshida 4.3.2.3). A pixel is `SNOW`, `BARE`, or NaN under cloud. */
import type { LonLat } from "../../terrain/geo/earth.js";
import { lonLatToGrid, pixelAt, type Raster } from "../../terrain/geo/raster.js";

export const [BARE, SNOW] = [0, 1];

/** Water and deep shade have the index of snow, but reflect less than this. */
const LEAST_VISIBLE = 0.1;
/** Only cloud is as bright as this in both bands. */
const CLOUD = { visible: 0.35, infrared: 0.25 };
const SAMPLES_A_SIDE = 8;
/** A cell is judged on at least this many pixels a side, or a line between coarse pixels would cross no cell. */
const LEAST_PIXELS = 2;
/** Of a cell, to say anything of it. */
const LEAST_CLEAR = 0.5;
/** The snow line crosses a cell of which snow and bare ground each have this share or more. */
const LINE_SHARE = 0.25;

/** Snow is bright in visible light and dark in the short-wave infrared. Reflectances run from 0 to 1. */
export function classifyReflectance(visible: number, infrared: number, threshold: number): number {
  if (!(visible + infrared > 0)) return Number.NaN;
  if ((visible - infrared) / (visible + infrared) >= threshold) return visible >= LEAST_VISIBLE ? SNOW : Number.NaN;
  return visible >= CLOUD.visible && infrared >= CLOUD.infrared ? Number.NaN : BARE;
}

/** An image on the cells. */
export interface CellCover {
  /** The snow's share of what can be seen of each cell, or NaN if that is too little. */
  snowShare: Float64Array;
  /** Whether any cell lies within the image's bounds. */
  overlaps: boolean;
}

/** Each square is its four corners in order. */
export function coverOfCells(image: Raster, squares: readonly (readonly LonLat[])[]): CellCover {
  let overlaps = false;
  const snowShare = Float64Array.from(squares, (square) => {
    const [a, b, c] = square.map((corner) => lonLatToGrid(image, corner));
    const [up, across] = [
      [b[0] - a[0], b[1] - a[1]],
      [c[0] - b[0], c[1] - b[1]],
    ].map((side) => side.map((pixels) => pixels * Math.max(1, LEAST_PIXELS / Math.hypot(...side))));
    let [clear, snow] = [0, 0];
    for (let sample = 0; sample < SAMPLES_A_SIDE ** 2; sample++) {
      const u = ((sample % SAMPLES_A_SIDE) + 0.5) / SAMPLES_A_SIDE - 0.5;
      const v = (Math.floor(sample / SAMPLES_A_SIDE) + 0.5) / SAMPLES_A_SIDE - 0.5;
      const column = (a[0] + c[0]) / 2 + u * up[0] + v * across[0];
      const pixel = pixelAt(image, column, (a[1] + c[1]) / 2 + u * up[1] + v * across[1]);
      if (pixel < 0) continue;
      overlaps = true;
      if (Number.isNaN(image.values[pixel])) continue;
      clear++;
      snow += image.values[pixel];
    }
    return clear >= LEAST_CLEAR * SAMPLES_A_SIDE ** 2 ? snow / clear : Number.NaN;
  });
  return { snowShare, overlaps };
}

export function isOnSnowLine(snowShare: number): boolean {
  return snowShare >= LINE_SHARE && snowShare <= 1 - LINE_SHARE;
}

/**
 * The cells that melted out on an image's day: those on its snow line, unless one of the same winter's `later` images
 * shows them white again, as it does after a passing snowfall.
 */
export function meltingCells(snowShare: Float64Array, later: readonly Float64Array[]): number[] {
  return [...snowShare.keys()].filter(
    (cell) => isOnSnowLine(snowShare[cell]) && !later.some((shares) => shares[cell] > 1 - LINE_SHARE),
  );
}
