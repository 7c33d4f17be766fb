import { distanceM, type LonLat, offsetM } from "./earth.js";

/** A coordinate reference system, with x east and y north. */
export interface Projection {
  name: string;
  toLonLat(x: number, y: number): LonLat;
  fromLonLat(lon: number, lat: number): readonly [x: number, y: number];
}

export const LON_LAT: Projection = {
  name: "EPSG:4326",
  toLonLat: (x, y) => [x, y],
  fromLonLat: (lon, lat) => [lon, lat],
};

/** Where a north-up raster lies. `left` and `top` are its outer edges, in the projection's units. */
export interface RasterGrid {
  width: number;
  height: number;
  left: number;
  top: number;
  pixelWidth: number;
  pixelHeight: number;
  projection: Projection;
}

/** Values row by row from the north-west corner. No data is NaN. */
export interface Raster extends RasterGrid {
  values: Float32Array;
}

/** The position of a fractional column and row; a pixel's centre is at +0.5. */
export function gridToLonLat(grid: RasterGrid, column: number, row: number): LonLat {
  return grid.projection.toLonLat(grid.left + column * grid.pixelWidth, grid.top - row * grid.pixelHeight);
}

export function lonLatToGrid(grid: RasterGrid, [lon, lat]: LonLat): [column: number, row: number] {
  const [x, y] = grid.projection.fromLonLat(lon, lat);
  return [(x - grid.left) / grid.pixelWidth, (grid.top - y) / grid.pixelHeight];
}

export function pixelCentre(grid: RasterGrid, pixel: number): LonLat {
  return gridToLonLat(grid, (pixel % grid.width) + 0.5, Math.floor(pixel / grid.width) + 0.5);
}

/** The pixel at a fractional column and row, or -1 beyond the edge. */
export function pixelAt(grid: RasterGrid, column: number, row: number): number {
  const inside = column >= 0 && column < grid.width && row >= 0 && row < grid.height;
  return inside ? Math.floor(row) * grid.width + Math.floor(column) : -1;
}

export function valueAt(raster: Raster, position: LonLat): number {
  const pixel = pixelAt(raster, ...lonLatToGrid(raster, position));
  return pixel < 0 ? Number.NaN : raster.values[pixel];
}

/** West, south, east and north in degrees. The edges are followed, since they curve in most projections. */
export function boundsOf(grid: RasterGrid): [number, number, number, number] {
  const edge: LonLat[] = [];
  for (let i = 0; i <= 20; i++) {
    const [column, row] = [(grid.width * i) / 20, (grid.height * i) / 20];
    edge.push(gridToLonLat(grid, column, 0), gridToLonLat(grid, column, grid.height));
    edge.push(gridToLonLat(grid, 0, row), gridToLonLat(grid, grid.width, row));
  }
  const lons = edge.map(([lon]) => lon);
  const lats = edge.map(([, lat]) => lat);
  return [Math.min(...lons), Math.min(...lats), Math.max(...lons), Math.max(...lats)];
}

export function describeBounds(grid: RasterGrid): string {
  const [west, south, east, north] = boundsOf(grid).map((degrees) => degrees.toFixed(3));
  return `lon ${west} to ${east}, lat ${south} to ${north} (read as ${grid.projection.name})`;
}

/** A pixel's size on the ground, which differs from its size on the map in degrees and in Mercator. */
export function groundSizeM(grid: RasterGrid, row = Math.floor(grid.height / 2)): [width: number, height: number] {
  const middle = grid.width / 2;
  return [
    distanceM(gridToLonLat(grid, middle - 0.5, row + 0.5), gridToLonLat(grid, middle + 0.5, row + 0.5)),
    distanceM(gridToLonLat(grid, middle, row), gridToLonLat(grid, middle, row + 1)),
  ];
}

/** The pixels whose centres lie within a radius, and the one that holds the position. */
export function pixelsWithin(grid: RasterGrid, position: LonLat, radiusM: number): { pixel: number; awayM: number }[] {
  const [column, row] = lonLatToGrid(grid, position);
  const [widthM, heightM] = groundSizeM(grid);
  const lastRow = Math.min(grid.height - 1, row + radiusM / heightM);
  const lastColumn = Math.min(grid.width - 1, column + radiusM / widthM);
  const pixels = [];
  for (let r = Math.max(0, Math.floor(row - radiusM / heightM)); r <= lastRow; r++) {
    for (let c = Math.max(0, Math.floor(column - radiusM / widthM)); c <= lastColumn; c++) {
      const [pixel, awayM] = [r * grid.width + c, Math.hypot((c + 0.5 - column) * widthM, (r + 0.5 - row) * heightM)];
      if (awayM <= radiusM || pixel === pixelAt(grid, column, row)) pixels.push({ pixel, awayM });
    }
  }
  return pixels;
}

/** A grid in longitude and latitude over another, with pixels of its size, or with at most `mostPixels` a side. */
export function gridOverRaster(grid: RasterGrid, mostPixels = Number.POSITIVE_INFINITY): RasterGrid {
  const [west, south, east, north] = boundsOf(grid);
  const spansM = offsetM([west, south], [east, north]);
  const sideM = Math.max(Math.min(...groundSizeM(grid)), Math.max(...spansM) / mostPixels);
  const [width, height] = spansM.map((metres) => Math.max(1, Math.round(metres / sideM)));
  const [pixelWidth, pixelHeight] = [(east - west) / width, (north - south) / height];
  return { width, height, left: west, top: north, pixelWidth, pixelHeight, projection: LON_LAT };
}

export function valueRange(values: ArrayLike<number>): [min: number, max: number] {
  let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return [min, max];
}

/** Bilinear, since the nearest pixel's value would make stripes and steps. NaN beside a blank or the edge. */
export function smoothValueAt(raster: Raster, position: LonLat): number {
  const [x, y] = lonLatToGrid(raster, position).map((place) => place - 0.5);
  const [column, row] = [Math.floor(x), Math.floor(y)];
  const along = (own: number): number =>
    raster.values[pixelAt(raster, column, own)] * (column + 1 - x) +
    raster.values[pixelAt(raster, column + 1, own)] * (x - column);
  return along(row) * (row + 1 - y) + along(row + 1) * (y - row);
}
