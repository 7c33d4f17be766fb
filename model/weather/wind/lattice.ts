import type { Cells } from "../../terrain/cells.js";
import { offsetM } from "../../terrain/geo/earth.js";
import { lonLatToGrid, pixelAt, type Raster, valueRange } from "../../terrain/geo/raster.js";

/** The ground on squares, row by row from the south-west. */
export interface Relief {
  width: number;
  height: number;
  spacingM: number;
  groundM: Float32Array;
}

/** The squares over which the wind is solved. `west` and `south` are the first one's centre. */
export interface Lattice extends Relief {
  west: number;
  south: number;
  lonStep: number;
  latStep: number;
}

/** A rectangle of a lattice's squares. */
export interface Patch {
  column: number;
  row: number;
  width: number;
  height: number;
}

/** A larger basin gets squares wider than its cells. */
const MAX_SQUARES = 50_000;
/** The lattice reaches beyond the basin by the lesser of these. */
const [MARGIN_M, MARGIN_SQUARES] = [10_000, 30];
/** A square's height is the mean of this many points along each side. */
const SAMPLES = 8;

const eastOf = (lon: number, origin: number): number => lon - origin - 360 * Math.round((lon - origin) / 360);

/** Squares of about the cells' size around the basin, with the DEM's mean height in each. */
export function createLattice(cells: Cells, dem: Raster): Lattice {
  const [west, east] = valueRange(cells.lon.map((lon) => cells.lon[0] + eastOf(lon, cells.lon[0])));
  const [south, north] = valueRange(cells.lat);
  const [lon, lat] = [(west + east) / 2, (south + north) / 2];
  const [perLonM, perLatM] = offsetM([lon - 0.5, lat - 0.5], [lon + 0.5, lat + 0.5]);
  const across = (spanM: number, spacingM: number): number =>
    Math.ceil(spanM / spacingM) + 3 + 2 * Math.min(MARGIN_SQUARES, Math.ceil(MARGIN_M / spacingM));
  const sizeAt = (spacingM: number): number[] => [
    across((east - west) * perLonM, spacingM),
    across((north - south) * perLatM, spacingM),
  ];
  let spacingM = Math.sqrt(valueRange(cells.areaM2)[1]);
  while (sizeAt(spacingM)[0] * sizeAt(spacingM)[1] > MAX_SQUARES) spacingM *= 1.05;
  const [width, height] = sizeAt(spacingM);
  const [lonStep, latStep] = [spacingM / perLonM, spacingM / perLatM];
  const corner = { west: lon - (lonStep * (width - 1)) / 2, south: lat - (latStep * (height - 1)) / 2 };
  const lattice = { ...corner, lonStep, latStep, width, height, spacingM, groundM: new Float32Array(width * height) };
  // The wind blows over the sea's surface, not its bed.
  sampleGround(lattice, dem, Math.min(0, valueRange(cells.elevationM)[0]));
  // A narrow basin can slip between the points.
  for (let cell = 0; cell < cells.count; cell++) {
    const [column, row] = placeOn(lattice, cells.lon[cell], cells.lat[cell]).map(Math.round);
    if (Number.isNaN(lattice.groundM[row * width + column]))
      lattice.groundM[row * width + column] = cells.elevationM[cell];
  }
  extendGround(lattice);
  return lattice;
}

/** A position in squares, which is whole at their centres. */
export function placeOn(lattice: Lattice, lon: number, lat: number): [column: number, row: number] {
  return [eastOf(lon, lattice.west) / lattice.lonStep, (lat - lattice.south) / lattice.latStep];
}

export function crop(values: Float32Array, fullWidth: number, { column, row, width, height }: Patch): Float32Array {
  const part = new Float32Array(width * height);
  for (let y = 0, from = row * fullWidth + column; y < height; y++, from += fullWidth)
    part.set(values.subarray(from, from + width), y * width);
  return part;
}

function sampleGround({ west, south, lonStep, latStep, width, groundM }: Lattice, dem: Raster, floorM: number): void {
  for (let square = 0; square < groundM.length; square++) {
    const [lon, lat] = [west + (square % width) * lonStep, south + Math.floor(square / width) * latStep];
    // Projecting is slow, and as good as linear within a square.
    const [x, y] = lonLatToGrid(dem, [lon, lat]);
    const [eastX, eastY] = lonLatToGrid(dem, [lon + lonStep, lat]);
    const [northX, northY] = lonLatToGrid(dem, [lon, lat + latStep]);
    let [sumM, found] = [0, 0];
    for (let point = 0; point < SAMPLES * SAMPLES; point++) {
      const a = ((point % SAMPLES) + 0.5) / SAMPLES - 0.5;
      const b = (Math.floor(point / SAMPLES) + 0.5) / SAMPLES - 0.5;
      const pixel = pixelAt(dem, x + a * (eastX - x) + b * (northX - x), y + a * (eastY - y) + b * (northY - y));
      if (pixel < 0 || Number.isNaN(dem.values[pixel])) continue;
      sumM += Math.max(floorM, dem.values[pixel]);
      found++;
    }
    groundM[square] = sumM / found;
  }
}

/** Beyond the DEM, each ring of squares takes the mean of its known neighbours, so that a clipped DEM makes no cliff. */
function extendGround({ width, height, groundM }: Relief): void {
  let blank = [...groundM.keys()].filter((square) => Number.isNaN(groundM[square]));
  while (blank.length > 0) {
    const meansM = blank.map((square) => {
      const [column, row] = [square % width, Math.floor(square / width)];
      let [sumM, found] = [0, 0];
      for (let y = Math.max(0, row - 1); y <= Math.min(height - 1, row + 1); y++) {
        for (let x = Math.max(0, column - 1); x <= Math.min(width - 1, column + 1); x++) {
          if (Number.isNaN(groundM[y * width + x])) continue;
          sumM += groundM[y * width + x];
          found++;
        }
      }
      return sumM / found;
    });
    for (const [i, square] of blank.entries()) groundM[square] = meansM[i];
    blank = blank.filter((square) => Number.isNaN(groundM[square]));
  }
}
