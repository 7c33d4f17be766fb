import { groundSizeM, type RasterGrid } from "./geo/raster.js";

/** The eight neighbours, clockwise from east: the order of ESRI's D8 codes 1, 2, 4 ... 128. */
const COLUMN_STEP = [1, 1, 0, -1, -1, -1, 0, 1];
const ROW_STEP = [0, 1, 1, 1, 0, -1, -1, -1];

/** Neighbours, distances and areas of a grid's pixels, on the ground. */
export class Pixels {
  readonly width: number;
  readonly height: number;
  readonly count: number;
  /** For each direction, what leads from a pixel to its neighbour, away from the edges. */
  readonly offsets: Int32Array;
  /** For each row, the distance in each direction. */
  readonly stepsM: Float64Array;
  private readonly widthM: Float64Array;
  private readonly heightM: Float64Array;

  constructor(readonly grid: RasterGrid) {
    this.width = grid.width;
    this.height = grid.height;
    this.count = grid.width * grid.height;
    const sizes = Array.from({ length: grid.height }, (_, row) => groundSizeM(grid, row));
    this.widthM = Float64Array.from(sizes, ([width]) => width);
    this.heightM = Float64Array.from(sizes, ([, height]) => height);
    this.offsets = Int32Array.from(ROW_STEP, (rows, direction) => rows * grid.width + COLUMN_STEP[direction]);
    this.stepsM = new Float64Array(8 * grid.height).map((_, at) => {
      const [east, south] = [COLUMN_STEP[at % 8] * this.widthM[at >> 3], ROW_STEP[at % 8] * this.heightM[at >> 3]];
      return Math.sqrt(east * east + south * south);
    });
  }

  /** The neighbour in a direction from 0 to 7, or -1 beyond the edge. */
  neighbour(pixel: number, direction: number): number {
    const column = (pixel % this.width) + COLUMN_STEP[direction];
    const next = pixel + ROW_STEP[direction] * this.width + COLUMN_STEP[direction];
    return column < 0 || column >= this.width || next < 0 || next >= this.count ? -1 : next;
  }

  distanceM(from: number, to: number): number {
    const row = Math.floor(from / this.width);
    const east = ((to % this.width) - (from % this.width)) * this.widthM[row];
    const south = (Math.floor(to / this.width) - row) * this.heightM[row];
    return Math.sqrt(east * east + south * south);
  }

  areaM2(pixel: number): number {
    const row = Math.floor(pixel / this.width);
    return this.widthM[row] * this.heightM[row];
  }

  /** Whether a pixel touches the grid's edge or a pixel without a value. */
  isOnRim(values: Float32Array, pixel: number): boolean {
    for (let direction = 0; direction < 8; direction++) {
      const next = this.neighbour(pixel, direction);
      if (next < 0 || Number.isNaN(values[next])) return true;
    }
    return false;
  }
}
