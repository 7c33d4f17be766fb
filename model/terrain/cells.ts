import { allocate } from "../core/part.js";
import { sum } from "../core/sums.js";

export const LAND_USES = ["forest", "upland", "paddy", "rainfed_paddy", "abandoned_paddy", "urban", "water"] as const;
export type LandUse = (typeof LAND_USES)[number];

/** What the terrain gives each cell. Gradients are rise over run. */
export const CELL_ATTRIBUTES = [
  "lon",
  "lat",
  "areaM2",
  "upstreamAreaM2",
  "elevationM",
  /** Of the cell as one tilted plane. */
  "slope",
  /** The way that plane faces, clockwise from north. */
  "aspectDeg",
  /** Of the two hillslopes that flank the channel. */
  "hillslopeGradient",
  /** Half the side of a square with the cell's area. */
  "hillslopeLengthM",
  "channelLengthM",
  "channelSlope",
  "channelWidthM",
] as const;
export type CellAttribute = (typeof CELL_ATTRIBUTES)[number];

/** The basin as flat arrays, ordered so that every cell comes before the one it drains to. */
export interface Cells extends Record<CellAttribute, Float64Array> {
  count: number;
  /** The cell that this one drains to, or -1 at an outlet. */
  downstream: Int32Array;
  /** Shares of each cell, which sum to 1. */
  landUse: Record<LandUse, Float64Array>;
}

export function allocateCells(count: number): Cells {
  return {
    count,
    downstream: new Int32Array(count).fill(-1),
    landUse: allocate(LAND_USES, count),
    ...allocate(CELL_ATTRIBUTES, count),
  };
}

export function totalAreaM2(cells: Cells): number {
  return sum(cells.areaM2);
}

/** Each cell's mean, by area, of a value that depends on land use. */
export function weighByLandUse(cells: Cells, values: Partial<Record<LandUse, number>>): Float64Array {
  const mean = new Float64Array(cells.count);
  for (const use of LAND_USES) {
    const [share, value] = [cells.landUse[use], values[use] ?? 0];
    for (let i = 0; i < cells.count; i++) mean[i] += share[i] * value;
  }
  return mean;
}

/** Fills `upstreamAreaM2` from the cells' own areas. */
export function accumulateAreas({ count, downstream, areaM2, upstreamAreaM2 }: Cells): void {
  upstreamAreaM2.set(areaM2);
  for (let i = 0; i < count; i++) {
    if (downstream[i] >= 0) upstreamAreaM2[downstream[i]] += upstreamAreaM2[i];
  }
}
