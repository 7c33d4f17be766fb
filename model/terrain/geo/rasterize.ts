import type { LonLat } from "./earth.js";
import { lonLatToGrid, pixelAt, type RasterGrid } from "./raster.js";

export type Line = readonly LonLat[];
/** An outer ring, then its holes. */
export type Polygon = readonly Line[];

/** Marks the pixels whose centres lie inside any of the polygons. */
export function rasterizePolygons(grid: RasterGrid, polygons: readonly Polygon[]): Uint8Array {
  const inside = new Uint8Array(grid.width * grid.height);
  for (const polygon of polygons) {
    for (const [row, columns] of crossingsByRow(grid, polygon)) {
      columns.sort((a, b) => a - b);
      for (let i = 0; i + 1 < columns.length; i += 2) {
        const from = Math.max(0, Math.ceil(columns[i] - 0.5));
        const to = Math.min(grid.width, Math.ceil(columns[i + 1] - 0.5));
        if (from < to) inside.fill(1, row * grid.width + from, row * grid.width + to);
      }
    }
  }
  return inside;
}

function crossingsByRow(grid: RasterGrid, polygon: Polygon): Map<number, number[]> {
  const crossings = new Map<number, number[]>();
  for (const ring of polygon) {
    const points = ring.map((position) => lonLatToGrid(grid, position));
    points.forEach(([x0, y0], i) => {
      const [x1, y1] = points[(i + 1) % points.length];
      const end = Math.min(grid.height, Math.ceil(Math.max(y0, y1) - 0.5));
      for (let row = Math.max(0, Math.ceil(Math.min(y0, y1) - 0.5)); row < end; row++) {
        const columns = crossings.get(row) ?? [];
        columns.push(x0 + ((x1 - x0) * (row + 0.5 - y0)) / (y1 - y0));
        crossings.set(row, columns);
      }
    });
  }
  return crossings;
}

/** Marks an unbroken chain of pixels along each line. */
export function rasterizeLines(grid: RasterGrid, lines: readonly Line[]): Uint8Array {
  const marked = new Uint8Array(grid.width * grid.height);
  for (const line of lines) {
    const points = line.map((position) => lonLatToGrid(grid, position));
    for (let i = 1; i < points.length; i++) {
      const [[x0, y0], [x1, y1]] = [points[i - 1], points[i]];
      const misses = Math.max(x0, x1) < 0 || Math.min(x0, x1) > grid.width;
      if (misses || Math.max(y0, y1) < 0 || Math.min(y0, y1) > grid.height) continue;
      const steps = Math.max(1, Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0))));
      for (let step = 0; step <= steps; step++) {
        const pixel = pixelAt(grid, x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps);
        if (pixel >= 0) marked[pixel] = 1;
      }
    }
  }
  return marked;
}
