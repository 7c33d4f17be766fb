import FlatQueue from "flatqueue";
import { InputError } from "../errors.js";
import { formatLonLat } from "../geo/earth.js";
import { pixelCentre } from "../geo/raster.js";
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

/**
 * Drainage by a least-cost search uphill from the exits (Metz, Mitasova and Harmon 2011).
 * A pixel drains to its steepest lower neighbour that already has a way out. In pits and flats it drains
 * the way the search came, which crosses the lowest saddle and follows the valley floor.
 */
export function drainFromExits(pixels: Pixels, heightM: Float32Array, exits: readonly number[]): Drainage {
  const [QUEUED, DRAINED] = [1, 2];
  const status = new Uint8Array(pixels.count);
  const receiver = new Int32Array(pixels.count).fill(-1);
  const order = new Int32Array(pixels.count);
  const queue = new FlatQueue<number>();
  let [queued, drained] = [0, 0];
  const enqueue = (pixel: number): void => {
    status[pixel] = QUEUED;
    queue.push(pixel, heightM[pixel] + queued++ * TIE_BREAK_M);
  };
  exits.forEach(enqueue);

  for (let pixel = queue.pop(); pixel !== undefined; pixel = queue.pop()) {
    let steepest = 0;
    for (let direction = 0; direction < 8; direction++) {
      const next = pixels.neighbour(pixel, direction);
      if (next < 0 || Number.isNaN(heightM[next])) continue;
      if (status[next] === 0) {
        receiver[next] = pixel;
        enqueue(next);
      } else if (status[next] === DRAINED && heightM[next] < heightM[pixel]) {
        const slope = (heightM[pixel] - heightM[next]) / pixels.distanceM(pixel, next);
        if (slope > steepest) {
          steepest = slope;
          receiver[pixel] = next;
        }
      }
    }
    status[pixel] = DRAINED;
    order[drained++] = pixel;
  }
  return accumulate(pixels, receiver, order.subarray(0, drained));
}

/** Drainage from ESRI D8 codes. A pixel with code 0 or none is an exit. */
export function drainByDirections(pixels: Pixels, heightM: Float32Array, codes: Float32Array): Drainage {
  const receiver = new Int32Array(pixels.count).fill(-1);
  const donors = new Uint8Array(pixels.count);
  const place = (pixel: number): string => formatLonLat(pixelCentre(pixels.grid, pixel));
  let land = 0;
  for (let pixel = 0; pixel < pixels.count; pixel++) {
    if (Number.isNaN(heightM[pixel])) continue;
    land++;
    const code = codes[pixel];
    if (!code || code === 255) continue;
    const direction = Math.log2(code);
    if (!Number.isInteger(direction) || direction < 0 || direction > 7) {
      throw new InputError(
        `terrain.flow_direction has the code ${code} at ${place(pixel)}. ` +
          "Use ESRI's D8 codes: 1 east, 2 south-east, 4 south ... 128 north-east.",
      );
    }
    const next = pixels.neighbour(pixel, direction);
    if (next < 0 || Number.isNaN(heightM[next])) continue;
    receiver[pixel] = next;
    donors[next]++;
  }

  const PLACED = 255;
  const order = new Int32Array(land);
  for (let source = 0; source < pixels.count; source++) {
    if (Number.isNaN(heightM[source])) continue;
    for (let pixel = source; pixel >= 0 && donors[pixel] === 0; pixel = receiver[pixel]) {
      order[--land] = pixel;
      donors[pixel] = PLACED;
      if (receiver[pixel] >= 0) donors[receiver[pixel]]--;
    }
  }
  if (land > 0) {
    const looped = donors.findIndex((count) => count > 0 && count !== PLACED);
    throw new InputError(
      `terrain.flow_direction runs in a circle at ${place(looped)}. Mend it there, or leave the key out to drain by the DEM.`,
    );
  }
  return accumulate(pixels, receiver, order);
}

function accumulate(pixels: Pixels, receiver: Int32Array, order: Int32Array): Drainage {
  const upstreamAreaM2 = new Float64Array(pixels.count);
  for (let i = order.length - 1; i >= 0; i--) {
    const pixel = order[i];
    upstreamAreaM2[pixel] += pixels.areaM2(pixel);
    if (receiver[pixel] >= 0) upstreamAreaM2[receiver[pixel]] += upstreamAreaM2[pixel];
  }
  return { receiver, order, upstreamAreaM2 };
}

/** For each pixel, the index of the first of `mouths` that its water meets, or -1. */
export function labelCatchments({ receiver, order }: Drainage, mouths: readonly number[]): Int32Array {
  const label = new Int32Array(receiver.length).fill(-1);
  mouths.forEach((pixel, index) => {
    label[pixel] = index;
  });
  for (const pixel of order) {
    if (label[pixel] < 0 && receiver[pixel] >= 0) label[pixel] = label[receiver[pixel]];
  }
  return label;
}
