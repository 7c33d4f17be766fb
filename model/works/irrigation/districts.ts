/** Which cells make a district, and in which order they are served. */

import CheapRuler from "cheap-ruler";
import { sum } from "../../core/sums.js";
import type { Cells } from "../../terrain/cells.js";
import { distanceM, type LonLat, offsetM } from "../../terrain/geo/earth.js";
import { sampleFootprint } from "../../terrain/geo/footprint.js";
import { lonLatToGrid, pixelAt, pixelCentre } from "../../terrain/geo/raster.js";
import { type Line, type Polygon, rasterizeLines } from "../../terrain/geo/rasterize.js";
import { cellsOfSubbasin } from "../../terrain/subbasins.js";
import type { Terrain } from "../../terrain/terrain.js";
import { courseFrom } from "./works.js";

/** How an area lies on the basin. */
export interface Cover {
  cellM2: Map<number, number>;
  outsideM2: number;
}

function sideM({ areaM2 }: Cells): number {
  return Math.sqrt(areaM2.reduce((largest, area) => Math.max(largest, area)));
}

function positionOf({ lon, lat }: Cells, cell: number): LonLat {
  return [lon[cell], lat[cell]];
}

export function coverOf({ cells, grid, cellOfPixel }: Terrain, polygons: readonly Polygon[]): Cover {
  const cover: Cover = { cellM2: new Map(), outsideM2: 0 };
  if (polygons.length === 0) return cover;
  sampleFootprint(polygons, sideM(cells) / 4, (position, areaM2) => {
    const cell = cellOfPixel[pixelAt(grid, ...lonLatToGrid(grid, position))] ?? -1;
    if (cell < 0) cover.outsideM2 += areaM2;
    else cover.cellM2.set(cell, (cover.cellM2.get(cell) ?? 0) + areaM2);
  });
  return cover;
}

/**
 * Each cover's cells. A cell goes to the one that overlaps it most, if together they cover half the cell, or as much
 * as half its paddies. One that wins no cell in this way gets the free cell that it overlaps most.
 */
export function claimCells({ areaM2, landUse }: Cells, covers: readonly Cover[]): number[][] {
  const claimed = covers.map((): number[] => []);
  const taken = new Set<number>();
  for (const cell of new Set(covers.flatMap(({ cellM2 }) => [...cellM2.keys()]))) {
    const overlapsM2 = covers.map(({ cellM2 }) => cellM2.get(cell) ?? 0);
    if (overlapsM2.reduce((sum, m2) => sum + m2) < 0.5 * areaM2[cell] * (landUse.paddy[cell] || 1)) continue;
    claimed[overlapsM2.indexOf(Math.max(...overlapsM2))].push(cell);
    taken.add(cell);
  }
  covers.forEach(({ cellM2 }, index) => {
    const [best] = [...cellM2].filter(([cell]) => !taken.has(cell)).sort((a, b) => b[1] - a[1]);
    if (claimed[index].length > 0 || !best) return;
    claimed[index].push(best[0]);
    taken.add(best[0]);
  });
  return claimed;
}

/** Whether a cell lies to the right of the river below `from`, facing downstream. */
export function bankOf({ cells, grid, pathBelow }: Terrain, from: number): (cell: number) => "left" | "right" {
  const river = courseFrom(cells, from)
    .flatMap(pathBelow)
    .map((pixel) => pixelCentre(grid, pixel) as [number, number]);
  const ruler = new CheapRuler(cells.lat[from], "meters");
  // The direction is taken over a cell's length each way, since the fine stream zigzags.
  const reach = Math.ceil(river.length / courseFrom(cells, from).length);
  return (cell) => {
    const { point, index } = ruler.pointOnLine(
      river.length > 1 ? river : [river[0], river[0]],
      positionOf(cells, cell),
    );
    const along = offsetM(river[Math.max(0, index - reach)], river[Math.min(river.length - 1, index + reach)]);
    const across = offsetM(point, positionOf(cells, cell));
    return along[0] * across[1] - along[1] * across[0] > 0 ? "left" : "right";
  };
}

/** The paddy cells nearest to an intake, among those that `suit`, whose paddies come closest to `wantedM2`. */
export function nearestPaddies(
  cells: Cells,
  intake: LonLat,
  wantedM2: number,
  suits: (cell: number) => boolean,
): number[] {
  const candidates = [...cells.downstream.keys()]
    .filter((cell) => cells.landUse.paddy[cell] > 0 && suits(cell))
    .map((cell) => ({ cell, awayM: distanceM(intake, positionOf(cells, cell)) }))
    .sort((a, b) => a.awayM - b.awayM);
  const chosen: number[] = [];
  let totalM2 = 0;
  for (const { cell } of candidates) {
    const paddyM2 = cells.areaM2[cell] * cells.landUse.paddy[cell];
    if (chosen.length > 0 && totalM2 + paddyM2 / 2 > wantedM2) break;
    chosen.push(cell);
    totalM2 += paddyM2;
  }
  return chosen;
}

export function cellsCrossed({ grid, cellOfPixel }: Terrain, lines: readonly Line[]): Set<number> {
  const crossed = new Set<number>();
  if (lines.length === 0) return crossed;
  rasterizeLines(grid, lines).forEach((marked, pixel) => {
    if (marked && cellOfPixel[pixel] >= 0) crossed.add(cellOfPixel[pixel]);
  });
  return crossed;
}

/** Yoshida 3.2.2.2: nearest to an intake first, counted in whole cells; then those with a main canal; then the highest. */
export function orderCells(
  cells: Cells,
  members: readonly number[],
  intakes: readonly LonLat[],
  onCanal: ReadonlySet<number>,
): number[] {
  const cellM = sideM(cells);
  const ring = (cell: number): number =>
    Math.round(Math.min(...intakes.map((intake) => distanceM(intake, positionOf(cells, cell)))) / cellM);
  return members.toSorted(
    (a, b) =>
      ring(a) - ring(b) ||
      Number(onCanal.has(b)) - Number(onCanal.has(a)) ||
      cells.elevationM[b] - cells.elevationM[a] ||
      a - b,
  );
}

/** The sub-basins as a district sees them: each with the irrigated paddies of its cells, at their mean place and height. */
export function paddiesOfSubbasins(subbasins: Cells, cells: Cells, nodes: readonly number[]): Cells {
  const seen = structuredClone(subbasins);
  for (let subbasin = 0; subbasin < seen.count; subbasin++) {
    const members = cellsOfSubbasin(nodes, subbasin);
    const paddiesM2 = members.map((cell) => cells.areaM2[cell] * cells.landUse.paddy[cell]);
    const paddyM2 = sum(paddiesM2);
    seen.landUse.paddy[subbasin] = paddyM2 / seen.areaM2[subbasin];
    for (const key of paddyM2 > 0 ? (["lon", "lat", "elevationM"] as const) : [])
      seen[key][subbasin] = sum(members.map((cell, i) => cells[key][cell] * paddiesM2[i])) / paddyM2;
  }
  return seen;
}
