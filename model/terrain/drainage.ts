import FlatQueue from "flatqueue";
import { InputError } from "../core/errors.js";
import { formatLonLat } from "./geo/earth.js";
import { pixelCentre } from "./geo/raster.js";
import type { Pixels } from "./pixels.js";

/** Where each pixel of the fine DEM drains. */
export interface Drainage {
  /** The next pixel downstream, or -1 where water leaves the DEM. */
  receiver: Int32Array;
  /** Every drained pixel, each after its receiver. */
  order: Int32Array;
  /** The area draining through each pixel, its own included; 0 where there is no land. */
  upstreamAreaM2: Float64Array;
}

/** Far below any DEM's precision. It makes the queue first-in first-out, so a flat drains by its shortest path. */
const TIE_BREAK_M = 2 ** -36;

const [WAY, NO_WAY] = [15, 8];
const [UNSEEN, QUEUED, DRAINED] = [16, 32, 64];

/**
 * Drainage by a least-cost search uphill from the exits (Metz, Mitasova and Harmon 2011).
 * A pixel drains to its steepest lower neighbour that already has a way out. In pits and flats it drains
 * the way the search came, which crosses the lowest saddle and follows the valley floor.
 */
export function drainFromExits(pixels: Pixels, heightM: Float32Array, exits: readonly number[]): Drainage {
  const marks = searchUphill(pixels, heightM, exits);
  const receiver = new Int32Array(pixels.count);
  for (let pixel = 0; pixel < pixels.count; pixel++) {
    const direction = marks[pixel] & WAY;
    receiver[pixel] = marks[pixel] < DRAINED || direction === NO_WAY ? -1 : pixel + pixels.offsets[direction];
    if (marks[pixel] < DRAINED) marks[pixel] = 0;
  }
  return accumulate(pixels, receiver, marks);
}

/** The search leaps about the DEM, so it keeps all that it knows of a pixel in one byte: a stage, and a direction. */
function searchUphill(pixels: Pixels, heightM: Float32Array, exits: readonly number[]): Uint8Array {
  const { count, width, height, offsets, stepsM } = pixels;
  const marks = new Uint8Array(count);
  for (let pixel = 0; pixel < count; pixel++) if (!Number.isNaN(heightM[pixel])) marks[pixel] = UNSEEN;
  const queue = new FlatQueue<number>(count + exits.length, Float64Array, Int32Array);
  let queued = 0;
  for (const pixel of exits) {
    marks[pixel] = QUEUED | NO_WAY;
    queue.push(pixel, heightM[pixel] + queued++ * TIE_BREAK_M);
  }

  for (let pixel = queue.pop(); pixel !== undefined; pixel = queue.pop()) {
    const row = (pixel / width) | 0;
    const column = pixel - row * width;
    const inside = row > 0 && row < height - 1 && column > 0 && column < width - 1;
    let way = marks[pixel] & WAY;
    let steepest = 0;
    for (let direction = 0; direction < 8; direction++) {
      const next = inside ? pixel + offsets[direction] : pixels.neighbour(pixel, direction);
      if (next < 0) continue;
      if (marks[next] === UNSEEN) {
        marks[next] = QUEUED | ((direction + 4) & 7);
        queue.push(next, heightM[next] + queued++ * TIE_BREAK_M);
      } else if (marks[next] >= DRAINED) {
        const slope = (heightM[pixel] - heightM[next]) / stepsM[8 * row + direction];
        if (slope > steepest) {
          steepest = slope;
          way = direction;
        }
      }
    }
    marks[pixel] = DRAINED | way;
  }
  return marks;
}

/** Drainage from ESRI D8 codes. A pixel with code 0 or none is an exit. */
export function drainByDirections(pixels: Pixels, heightM: Float32Array, codes: Float32Array): Drainage {
  const receiver = new Int32Array(pixels.count).fill(-1);
  const land = new Uint8Array(pixels.count);
  for (let pixel = 0; pixel < pixels.count; pixel++) {
    if (Number.isNaN(heightM[pixel])) continue;
    land[pixel] = 1;
    const code = codes[pixel];
    if (!code || code === 255) continue;
    const direction = Math.log2(code);
    if (!Number.isInteger(direction) || direction < 0 || direction > 7) {
      throw new InputError(
        `terrain.flow_direction has the code ${code} at ${placeOf(pixels, pixel)}. ` +
          "Use ESRI's D8 codes: 1 east, 2 south-east, 4 south ... 128 north-east.",
      );
    }
    const next = pixels.neighbour(pixel, direction);
    if (next < 0 || Number.isNaN(heightM[next])) continue;
    receiver[pixel] = next;
  }
  return accumulate(pixels, receiver, land);
}

/** Follows each stream down from its source, which keeps neighbours together in the order, and so in the processor's cache. */
function accumulate(pixels: Pixels, receiver: Int32Array, land: Uint8Array): Drainage {
  const PLACED = 255;
  const donors = new Uint8Array(pixels.count);
  let unplaced = 0;
  for (let pixel = 0; pixel < pixels.count; pixel++) {
    if (land[pixel]) unplaced++;
    if (receiver[pixel] >= 0) donors[receiver[pixel]]++;
  }
  const order = new Int32Array(unplaced);
  const upstreamAreaM2 = new Float64Array(pixels.count);
  for (let source = 0; source < pixels.count; source++) {
    if (!land[source]) continue;
    for (let pixel = source; pixel >= 0 && donors[pixel] === 0; pixel = receiver[pixel]) {
      order[--unplaced] = pixel;
      donors[pixel] = PLACED;
      upstreamAreaM2[pixel] += pixels.areaM2(pixel);
      const next = receiver[pixel];
      if (next < 0) break;
      donors[next]--;
      upstreamAreaM2[next] += upstreamAreaM2[pixel];
    }
  }
  if (unplaced > 0) {
    const looped = donors.findIndex((count) => count > 0 && count !== PLACED);
    throw new InputError(
      `terrain.flow_direction runs in a circle at ${placeOf(pixels, looped)}. Mend it there, or leave the key out to drain by the DEM.`,
    );
  }
  return { receiver, order, upstreamAreaM2 };
}

function placeOf({ grid }: Pixels, pixel: number): string {
  return formatLonLat(pixelCentre(grid, pixel));
}

/** For each pixel, the index of the first of `mouths` that its water meets, or -1. */
export function labelCatchments({ receiver, order }: Drainage, mouths: readonly number[]): Int32Array {
  const label = new Int32Array(receiver.length).fill(-1);
  mouths.forEach((pixel, index) => {
    label[pixel] = index;
  });
  for (let i = 0; i < order.length; i++) {
    const pixel = order[i];
    if (label[pixel] < 0 && receiver[pixel] >= 0) label[pixel] = label[receiver[pixel]];
  }
  return label;
}
