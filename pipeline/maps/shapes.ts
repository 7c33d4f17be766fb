import { contours } from "d3-contour";
import { type Cells, totalAreaM2 } from "../../model/terrain/cells.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import { gridToLonLat, pixelCentre, type Raster, valueRange } from "../../model/terrain/geo/raster.js";
import type { Terrain } from "../../model/terrain/terrain.js";
import type { MapShapes } from "../../presentation/study.js";
import { shadeRelief } from "./relief.js";

/** The outline is traced on at most this many pixels a side. */
const OUTLINE_PIXELS = 400;
/** A channel is drawn once it drains this share of the basin. */
const RIVER_SHARE = 0.008;
const POINTS_PER_CHANNEL = 6;

/** About 10 cm. */
export function roundPosition([lon, lat]: LonLat): LonLat {
  return [Number(lon.toFixed(6)), Number(lat.toFixed(6))];
}

export function boundsAround(rings: readonly LonLat[][]): MapShapes["bounds"] {
  const [[west, east], [south, north]] = [0, 1].map((axis) => valueRange(rings.flat().map((point) => point[axis])));
  return [west, south, east, north];
}

export function mapShapes(terrain: Terrain, dem: Raster): MapShapes {
  const [outline] = traceParts(terrain, 1, () => 0);
  const corners = [
    [0, 0],
    [0, 1],
    [1, 1],
    [1, 0],
  ];
  const bounds = boundsAround(outline);
  return {
    bounds,
    squares: terrain.squares.map(([column, row]) =>
      corners.map(([x, y]) => roundPosition(terrain.mesh.toLonLat(column + x, row + y))),
    ),
    outline,
    rivers: traceRivers(terrain),
    relief: shadeRelief(dem, bounds),
  };
}

/** The longest ring around each cell. One too small to be seen is a dot at its centre. */
export function traceOutlines(terrain: Terrain): LonLat[][] {
  const { count, lon, lat } = terrain.cells;
  return traceParts(terrain, count, (cell) => cell).map(
    (rings, cell) =>
      rings.sort((a, b) => b.length - a.length)[0]?.slice(1) ?? Array(3).fill(roundPosition([lon[cell], lat[cell]])),
  );
}

/** The outer rings of each of `count` parts of the basin. */
function traceParts({ grid, cellOfPixel }: Terrain, count: number, partOf: (cell: number) => number): LonLat[][][] {
  const forEachPixel = (visit: (part: number, column: number, row: number) => void): void =>
    cellOfPixel.forEach((cell, pixel) => {
      if (cell >= 0) visit(partOf(cell), pixel % grid.width, Math.floor(pixel / grid.width));
    });
  const [whole, ...boxes] = Array.from({ length: count + 1 }, () => ({
    left: grid.width,
    right: 0,
    top: grid.height,
    bottom: 0,
  }));
  const widen = (box: typeof whole, column: number, row: number): void => {
    box.left = Math.min(box.left, column);
    box.right = Math.max(box.right, column + 1);
    box.top = Math.min(box.top, row);
    box.bottom = Math.max(box.bottom, row + 1);
  };
  forEachPixel((part, column, row) => {
    widen(whole, column, row);
    widen(boxes[part], column, row);
  });
  const block = Math.ceil(Math.max(whole.right - whole.left, whole.bottom - whole.top) / OUTLINE_PIXELS);
  const parts = boxes.map(({ left, right, top, bottom }) => {
    const [width, height] = [right - left, bottom - top].map((pixels) => Math.ceil(pixels / block));
    return { left, top, width, height, filled: Array<number>(width * height).fill(0) };
  });
  forEachPixel((part, column, row) => {
    const { left, top, width, filled } = parts[part];
    filled[Math.floor((row - top) / block) * width + Math.floor((column - left) / block)] += 1 / block ** 2;
  });
  return parts.map(({ left, top, width, height, filled }) =>
    contours()
      .size([width, height])
      .contour(filled, 0.45)
      .coordinates.map(([outer]) =>
        outer.map(([x, y]) => roundPosition(gridToLonLat(grid, left + x * block, top + y * block))),
      ),
  );
}

/** Each river cell's stream, from its exit down to that of the next cell, so that tributaries reach their junctions. */
function traceRivers({ cells, grid, pathBelow }: Terrain): MapShapes["rivers"] {
  const smallestM2 = RIVER_SHARE * totalAreaM2(cells);
  return [...cells.downstream.keys()]
    .filter((cell) => cells.upstreamAreaM2[cell] >= smallestM2 && cells.downstream[cell] >= 0)
    .map((cell) => {
      const path = pathBelow(cell);
      const stride = Math.ceil(path.length / POINTS_PER_CHANNEL);
      const line = path
        .filter((_, i) => i % stride === 0 || i === path.length - 1)
        .map((pixel) => roundPosition(pixelCentre(grid, pixel)));
      return { line, areaKm2: Number((cells.upstreamAreaM2[cell] / 1e6).toPrecision(3)) };
    });
}

/** A sub-basin's cells run from `first` to `cell`, and only that last one has the outline. */
export function shareOutlines(
  { count }: Cells,
  reaches: readonly { first: number; cell: number }[],
  outlines: readonly LonLat[][],
): Pick<MapShapes, "squares" | "sharedWith"> {
  const sharedWith = reaches.flatMap(({ first, cell }) => Array<number>(cell + 1 - first).fill(cell));
  const squares = Array.from({ length: count }, (): LonLat[] => []);
  for (const [index, { cell }] of reaches.entries()) squares[cell] = outlines[index];
  return { squares, sharedWith };
}
