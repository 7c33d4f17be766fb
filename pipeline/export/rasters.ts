import { DataType, type Table } from "apache-arrow";
import { meansByOutline } from "../../model/land/hru/shared-outline.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import { LON_LAT, lonLatToGrid, type RasterGrid, valueRange } from "../../model/terrain/geo/raster.js";
import { rasterizePolygons } from "../../model/terrain/geo/rasterize.js";
import type { MapShapes } from "../../presentation/study.js";
import { toGeoTiff } from "../results/geotiff.js";
import { vectorsOf } from "../results/table.js";
import { ringOf } from "./dissolve.js";

type Square = readonly LonLat[];
type Pixels = { grid: RasterGrid; cells: Int32Array };

/** A mesh in metres lies askew in degrees, so it takes several pixels a side, as far as the size allows. */
const PIXELS_PER_SIDE = 4;
const MOST_PIXELS = 4e6;
/** For a basin of sub-basins. */
const PIXELS_ACROSS = 300;
/** A sub-basin of units has their mean, but for these, which belong to its reach. */
const OF_REACH = /^(cell|upstream_area_km2|channel_(length_m|slope|width_m)|discharge_m3s|sediment_t|nitrate_kg)$/;

function rangesOf(points: readonly LonLat[]): [min: number, max: number][] {
  return [0, 1].map((axis) => valueRange(points.map((point) => point[axis])));
}

function gridOver(squares: readonly Square[]): RasterGrid {
  const [[west, east], [south, north]] = rangesOf(squares.flat());
  const sides = squares.map((square) => rangesOf(square).map(([min, max]) => max - min));
  const [wide, high] = [0, 1].map((axis) => sides.reduce((sum, side) => sum + side[axis], 0) / sides.length);
  const [columns, rows] = [Math.round((east - west) / wide), Math.round((north - south) / high)];
  const aligned = squares.every(
    ([a, b, c, d]) => d && a[0] === b[0] && c[0] === d[0] && a[1] === d[1] && b[1] === c[1],
  );
  const affordable = Math.floor(Math.sqrt(MOST_PIXELS / (columns * rows)));
  const fineness = aligned ? 1 : Math.max(2, Math.min(PIXELS_PER_SIDE, affordable));
  const [width, height] = [columns * fineness, rows * fineness];
  const [pixelWidth, pixelHeight] = [(east - west) / width, (north - south) / height];
  return { width, height, left: west, top: north, pixelWidth, pixelHeight, projection: LON_LAT };
}

/** The cell whose square holds each pixel's centre, or -1. Of cells that share a square, the largest is laid last. */
export function squarePixels(squares: readonly Square[], areas: ArrayLike<number>): Pixels {
  const grid = gridOver(squares);
  const cells = new Int32Array(grid.width * grid.height).fill(-1);
  for (const cell of [...squares.keys()].sort((a, b) => areas[a] - areas[b])) {
    const ring = ringOf(squares[cell].map((corner) => lonLatToGrid(grid, corner)));
    const holds = (x: number, y: number): boolean =>
      ring.slice(1).every(([x1, y1], i) => (x1 - ring[i][0]) * (y - y1) >= (y1 - ring[i][1]) * (x - x1));
    const [[left, right], [top, bottom]] = rangesOf(ring).map((range) => range.map(Math.round));
    for (let row = top; row < bottom; row++)
      for (let column = left; column < right; column++)
        if (holds(column + 0.5, row + 0.5)) cells[row * grid.width + column] = cell;
  }
  return { grid, cells };
}

/** Each measure in tables that have a row for each cell, and the cell that each pixel shows. */
export function mappedMeasures(
  shapes: MapShapes,
  tables: readonly Table[],
): Pixels & { measures: [name: string, byCell: ArrayLike<number | null>][] } {
  const { squares, sharedWith } = shapes;
  const columns = new Map(tables.flatMap(vectorsOf));
  const areas = columns.get("area_km2")?.toArray();
  const measures = [...columns].filter(
    ([name, { type }]) => (DataType.isFloat(type) && name !== "lon" && name !== "lat") || name === "cell",
  );
  return {
    ...(sharedWith ? subbasinPixels(shapes) : squarePixels(squares, areas)),
    measures: measures.map(([name, vector]) => {
      const own: (number | null)[] = [...vector];
      return [name, sharedWith && !OF_REACH.test(name) ? meansByOutline(sharedWith, areas, own) : own];
    }),
  };
}

/** A GeoTIFF for each of those measures. */
export function rasterMaps(shapes: MapShapes, tables: readonly Table[]): Record<string, Uint8Array> {
  const { grid, cells, measures } = mappedMeasures(shapes, tables);
  return Object.fromEntries(
    measures.map(([name, byCell]) => {
      const values = new Float32Array(cells.length).map((_, pixel) => byCell[cells[pixel]] ?? Number.NaN);
      return [`${name}.tif`, toGeoTiff({ ...grid, values })];
    }),
  );
}

/** For a basin of units: a grid, and at each pixel the unit that has its sub-basin's outline, or -1. */
function subbasinPixels(shapes: MapShapes): Pixels {
  const [west, south, east, north] = shapes.bounds;
  const side = Math.max(east - west, north - south) / PIXELS_ACROSS;
  const [width, height] = [east - west, north - south].map((degrees) => Math.ceil(degrees / side));
  const grid = { width, height, left: west, top: north, pixelWidth: side, pixelHeight: side, projection: LON_LAT };
  const cells = new Int32Array(width * height).fill(-1);
  for (const [cell, outline] of shapes.squares.entries()) {
    if (outline.length === 0) continue;
    const inside = rasterizePolygons(grid, [[outline]]);
    for (let pixel = 0; pixel < inside.length; pixel++) if (inside[pixel]) cells[pixel] = cell;
  }
  return { grid, cells };
}
