import type { Cells } from "./cells.js";
import type { Drainage } from "./drainage.js";
import type { Pixels } from "./pixels.js";
import type { Partition } from "./upscale.js";

/** Width in metres = coefficient × (upstream area in km²) ^ exponent. */
export interface WidthLaw {
  coefficient: number;
  exponent: number;
}

export const DEFAULT_WIDTH_LAW: WidthLaw = { coefficient: 2, exponent: 0.5 };
/** Usutani eq. 21. */
export const ISHIKARI_WIDTH_LAW: WidthLaw = { coefficient: 3.476, exponent: 0.435 };
/** A DEM cannot resolve a gentler bed, and the kinematic wave stands still on a level one. */
export const MIN_CHANNEL_SLOPE = 2e-4;
const MIN_CHANNEL_WIDTH_M = 0.5;

export function channelWidthM(upstreamAreaM2: number, law: WidthLaw): number {
  return Math.max(MIN_CHANNEL_WIDTH_M, law.coefficient * (upstreamAreaM2 / 1e6) ** law.exponent);
}

/** Each cell's channel as fine pixels: from its exit up the main stream to the next cell's exit, or to the source. */
export function traceChannels(pixels: Pixels, drainage: Drainage, { exitPixel, cellOfPixel }: Partition): number[][] {
  return Array.from(exitPixel, (exit) => {
    const path = [exit];
    for (let pixel = mainDonor(pixels, drainage, exit); pixel >= 0; pixel = mainDonor(pixels, drainage, pixel)) {
      path.push(pixel);
      if (exitPixel[cellOfPixel[pixel]] === pixel) break;
    }
    return path;
  });
}

/** A function that follows the fine stream from a cell's exit down to that of the next cell. */
export function pathFinder(receiver: Int32Array, { exitPixel, downstream }: Partition): (cell: number) => number[] {
  return (cell) => {
    const path = [exitPixel[cell]];
    const end = downstream[cell] < 0 ? path[0] : exitPixel[downstream[cell]];
    while (path[path.length - 1] !== end) path.push(receiver[path[path.length - 1]]);
    return path;
  };
}

function mainDonor(pixels: Pixels, { receiver, upstreamAreaM2 }: Drainage, pixel: number): number {
  let main = -1;
  for (let direction = 0; direction < 8; direction++) {
    const next = pixels.neighbour(pixel, direction);
    if (next < 0 || receiver[next] !== pixel) continue;
    if (main < 0 || upstreamAreaM2[next] > upstreamAreaM2[main]) main = next;
  }
  return main;
}

/** Heights with every rise along a stream cut down, as a river cuts through what a coarse DEM shows as a dam. */
export function carveStreams({ receiver, order }: Drainage, heightM: Float32Array): Float32Array {
  const bedM = heightM.slice();
  for (let i = order.length - 1; i >= 0; i--) {
    const [pixel, next] = [order[i], receiver[order[i]]];
    if (next >= 0 && bedM[next] > bedM[pixel]) bedM[next] = bedM[pixel];
  }
  return bedM;
}

/** Fills each cell's channel length, slope and width. */
export function measureChannels(
  cells: Cells,
  pixels: Pixels,
  bedM: Float32Array,
  paths: number[][],
  law: WidthLaw,
): void {
  paths.forEach((path, cell) => {
    let lengthM = path.length === 1 ? Math.sqrt(pixels.areaM2(path[0])) : 0;
    for (let i = 1; i < path.length; i++) lengthM += pixels.distanceM(path[i - 1], path[i]);
    const slope = path.length === 1 ? cells.slope[cell] : (bedM[path[path.length - 1]] - bedM[path[0]]) / lengthM;
    cells.channelLengthM[cell] = lengthM;
    cells.channelSlope[cell] = Math.max(MIN_CHANNEL_SLOPE, slope);
    cells.channelWidthM[cell] = channelWidthM(cells.upstreamAreaM2[cell], law);
  });
}
