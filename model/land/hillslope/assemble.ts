/** From sub-basins to the model's cells, each of which is one lump of slopes. */
import { accumulateAreas, allocateCells, type Cells } from "../../terrain/cells.js";
import { Pixels } from "../../terrain/pixels.js";
import { measureRelief } from "../../terrain/relief.js";
import type { Terrain } from "../../terrain/terrain.js";
import { cutElements, type Elements } from "./elements.js";
import { lumpElements, type Slopes } from "./lumps.js";

export interface Lumping {
  /** A channel starts where this much drains to it. */
  channelM2: number;
  stages: number;
  /** So that snow lies longer on high ground. */
  bandM: number;
}

export const DEFAULT_LUMPING: Lumping = { channelM2: 1e5, stages: 3, bandM: 300 };

/** The slopes before they are lumped, and the channel of each of their sub-basins. */
export interface SlopeGround {
  elements: Elements;
  subbasins: Cells;
}

export interface SlopeBasin extends SlopeGround {
  cells: Cells;
  cellOfPixel: Int32Array;
  slopes: Slopes;
  /** For each sub-basin, its last cell, which keeps the channel. */
  channelCells: number[];
}

/** A hillslope is all that drains through one element at a channel. It stays whole, in the band of its mean height. */
function groupByHeight({ count, next, subbasin }: Elements, heightM: Float32Array, bandM: number): Int32Array {
  const sumsM = Float64Array.from(heightM);
  const members = new Float64Array(count).fill(1);
  for (let element = 0; element < count; element++) {
    if (next[element] < 0) continue;
    sumsM[next[element]] += sumsM[element];
    members[next[element]] += members[element];
  }
  const bandOf = new Int32Array(count);
  for (let element = count - 1; element >= 0; element--) {
    const below = next[element];
    bandOf[element] = below < 0 ? Math.max(0, sumsM[element] / members[element] / bandM) : bandOf[below];
  }
  const bands = 1 + bandOf.reduce((highest, band) => Math.max(highest, band));
  return bandOf.map((band, element) => (subbasin[element] + 1) * bands - 1 - band);
}

/** `terrain` has a cell for each sub-basin. The new cells are all forest until land use is laid over them. */
export function assembleSlopes(terrain: Terrain, { channelM2, stages, bandM }: Lumping): SlopeBasin {
  const { cells: subbasins, heightM } = terrain;
  const { elements, pixelOf } = cutElements(terrain, channelM2);
  const heightsM = Float32Array.from(pixelOf, (pixel) => heightM[pixel]);
  const { slopes, lumpOf } = lumpElements(elements, stages, groupByHeight(elements, heightsM, bandM));
  const cellOfPixel = new Int32Array(heightM.length).fill(-1);
  for (const [element, pixel] of pixelOf.entries()) cellOfPixel[pixel] = lumpOf[element];

  const cells = allocateCells(slopes.lumps.length);
  cells.landUse.forest.fill(1);
  measureRelief(cells, new Pixels(terrain.grid), heightM, cellOfPixel);
  const channelCells: number[] = [];
  for (const [cell, { subbasin }] of slopes.lumps.entries()) channelCells[subbasin] = cell;
  for (const [cell, { subbasin }] of slopes.lumps.entries()) {
    const channel = channelCells[subbasin];
    if (cell === channel) {
      cells.downstream[cell] = channelCells[subbasins.downstream[subbasin]] ?? -1;
      cells.channelLengthM[cell] = subbasins.channelLengthM[subbasin];
    } else cells.downstream[cell] = channel;
    // Without length, a cell's channel passes its water on at once.
    for (const key of ["channelSlope", "channelWidthM"] as const) cells[key][cell] = subbasins[key][subbasin];
  }
  accumulateAreas(cells);
  return { cells, cellOfPixel, slopes, channelCells, elements, subbasins };
}
