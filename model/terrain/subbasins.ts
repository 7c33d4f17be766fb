import { InputError } from "../core/errors.js";
import { type Drainage, labelCatchments } from "./drainage.js";
import type { Mesh } from "./mesh.js";

/** Without a threshold, streams start at this share of the basin, which gives about 25 sub-basins. */
const DEFAULT_SHARE = 0.02;
const MAX_SUBBASINS = 5000;

/** One square, so that only the mouths cut the basin. */
export const UNCUT: Mesh = { fromLonLat: () => [0, 0], toLonLat: () => [0, 0], code: () => "" };

/** Sakaguchi 2.2.2: a stream starts where a threshold area drains to it, and a sub-basin ends where two streams meet. */
export function streamEnds(drainage: Drainage, mouths: readonly number[], givenM2?: number): number[] {
  const { receiver, upstreamAreaM2 } = drainage;
  const thresholdM2 = givenM2 ?? DEFAULT_SHARE * Math.max(...mouths.map((pixel) => upstreamAreaM2[pixel]));
  const labels = labelCatchments(drainage, mouths);
  const joining = new Map<number, number[]>();
  receiver.forEach((next, pixel) => {
    if (next >= 0 && labels[pixel] >= 0 && labels[next] >= 0 && upstreamAreaM2[pixel] >= thresholdM2)
      joining.set(next, [...(joining.get(next) ?? []), pixel]);
  });
  const ends = [...joining.values()].filter((streams) => streams.length > 1).flat();
  if (ends.length <= MAX_SUBBASINS) return ends.filter((pixel) => !mouths.includes(pixel));
  throw new InputError(
    `The model's threshold_km2 gives ${ends.length} sub-basins, more than the limit of ${MAX_SUBBASINS}. Raise it.`,
  );
}

/** The model's cells in a sub-basin. `nodes` has the last cell of each, which keeps its channel. */
export function cellsOfSubbasin(nodes: readonly number[], subbasin: number): number[] {
  const first = (nodes[subbasin - 1] ?? -1) + 1;
  return Array.from({ length: nodes[subbasin] - first + 1 }, (_, i) => first + i);
}
