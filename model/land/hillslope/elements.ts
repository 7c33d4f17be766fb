/** Ichikawa 3.1: the basin's slopes as rectangles, one for each pixel of the DEM. */
import { allocate } from "../../core/part.js";
import { Pixels } from "../../terrain/pixels.js";
import { pixelSlope } from "../../terrain/relief.js";
import type { Terrain } from "../../terrain/terrain.js";

/** Water would stand for ever on level ground. */
const LEAST_GRADIENT = 0.005;

/** Each comes before the one that it drains to. Lengths and areas are those on the map. */
export interface Elements extends Record<"lengthM" | "widthM" | "sine" | "upslopeM2", Float64Array> {
  count: number;
  subbasin: Int32Array;
  /** The element below, or -1 at a channel. */
  next: Int32Array;
}

export function allocateElements(count: number): Elements {
  return {
    count,
    subbasin: new Int32Array(count),
    next: new Int32Array(count).fill(-1),
    ...allocate(["lengthM", "widthM", "sine", "upslopeM2"], count),
  };
}

export function elementAreaM2({ lengthM, widthM }: Elements, element: number): number {
  return lengthM[element] * widthM[element];
}

/** U of eq. 7. */
export function accumulateUpslope(elements: Elements): void {
  const { count, next, upslopeM2 } = elements;
  for (let element = 0; element < count; element++)
    if (next[element] >= 0) upslopeM2[next[element]] += upslopeM2[element] + elementAreaM2(elements, element);
}

/**
 * `terrain` has a cell for each sub-basin. An element runs the way that its pixel drains. A pixel that drains
 * `channelM2` has a channel down its middle, and its element is the two banks.
 */
export function cutElements(terrain: Terrain, channelM2: number): { elements: Elements; pixelOf: Int32Array } {
  const { cellOfPixel, heightM } = terrain;
  const { order, receiver, upstreamAreaM2 } = terrain.drainage;
  const pixels = new Pixels(terrain.grid);
  const pixelOf = order.filter((pixel) => cellOfPixel[pixel] >= 0).reverse();
  const elementOf = new Int32Array(pixels.count);
  for (const [element, pixel] of pixelOf.entries()) elementOf[pixel] = element;
  const hasChannel = (pixel: number): boolean =>
    upstreamAreaM2[pixel] >= channelM2 || receiver[pixel] < 0 || cellOfPixel[receiver[pixel]] !== cellOfPixel[pixel];

  const elements = allocateElements(pixelOf.length);
  for (const [element, pixel] of pixelOf.entries()) {
    const areaM2 = pixels.areaM2(pixel);
    const below = receiver[pixel];
    const gradient = Math.max(LEAST_GRADIENT, pixelSlope(pixels, heightM, pixel));
    elements.subbasin[element] = cellOfPixel[pixel];
    elements.sine[element] = gradient / Math.hypot(1, gradient);
    elements.lengthM[element] = hasChannel(pixel) ? Math.sqrt(areaM2) / 2 : pixels.distanceM(pixel, below);
    elements.widthM[element] = areaM2 / elements.lengthM[element];
    if (!hasChannel(pixel) && !hasChannel(below)) elements.next[element] = elementOf[below];
  }
  accumulateUpslope(elements);
  return { elements, pixelOf };
}
