/** Where a DEM ends before its plain does, so that the curves above that level are too small. */
import type { RasterGrid } from "../../terrain/geo/raster.js";
import { Pixels } from "../../terrain/pixels.js";
import type { Plain } from "./plain.js";

/** The four strips of pixels just outside a grid, each with the pixel inside that its pixel `i` touches. */
function stripsAround(grid: RasterGrid): { strip: RasterGrid; inside(i: number): number }[] {
  const { width, height, left, top, pixelWidth, pixelHeight } = grid;
  return [
    { strip: { ...grid, height: 1, top: top + pixelHeight }, inside: (i) => i },
    { strip: { ...grid, height: 1, top: top - height * pixelHeight }, inside: (i) => (height - 1) * width + i },
    { strip: { ...grid, width: 1, left: left - pixelWidth }, inside: (i) => i * width },
    { strip: { ...grid, width: 1, left: left + width * pixelWidth }, inside: (i) => (i + 1) * width - 1 },
  ];
}

/** By zone, the pixel at which rising water first meets ground of that zone without a height. `zonesOn` zones any grid. */
export function firstEdges(plain: Plain, zonesOn: (grid: RasterGrid) => Uint8Array): Map<number, number> {
  const { values, zone, reachedM } = plain;
  const edges = new Map<number, number>();
  const meet = (pixel: number, zoneBeyond: number): void => {
    if (zone[pixel] !== zoneBeyond || Number.isNaN(reachedM[pixel])) return;
    const first = edges.get(zoneBeyond);
    if (first === undefined || reachedM[pixel] < reachedM[first]) edges.set(zoneBeyond, pixel);
  };
  const pixels = new Pixels(plain);
  const blankZone = values.some(Number.isNaN) ? zonesOn(plain) : [];
  for (let blank = 0; blank < blankZone.length; blank++) {
    if (blankZone[blank] === 0 || !Number.isNaN(values[blank])) continue;
    for (let direction = 0; direction < 8; direction++) {
      const pixel = pixels.neighbour(blank, direction);
      if (pixel >= 0) meet(pixel, blankZone[blank]);
    }
  }
  for (const { strip, inside } of stripsAround(plain))
    for (const [i, zoneBeyond] of zonesOn(strip).entries()) meet(inside(i), zoneBeyond);
  return edges;
}
