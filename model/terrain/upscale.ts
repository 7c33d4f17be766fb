import { type Drainage, labelCatchments } from "./drainage.js";
import { scanPixels } from "./geo/scan.js";
import type { Mesh } from "./mesh.js";
import type { Pixels } from "./pixels.js";

/** The cells' network, and its link to the fine DEM. */
export interface Partition {
  /** -1 outside the basin. */
  cellOfPixel: Int32Array;
  /** The pixel through which each cell's main stream leaves it. */
  exitPixel: Int32Array;
  downstream: Int32Array;
  /** Each cell's square on the mesh. */
  squares: [column: number, row: number][];
}

interface Piece {
  square: [column: number, row: number];
  exitPixel: number;
}

/**
 * Carries fine drainage up to the mesh. A cell is the part of one square that drains to one of `mouths`, so the
 * area above each of them is exact. From a cell's exit the fine stream is followed to the next exit that it meets
 * (the FLOW method of Yamazaki, Oki and Kanae 2009), so neighbouring rivers do not merge.
 */
export function partitionBasin(pixels: Pixels, drainage: Drainage, mesh: Mesh, mouths: readonly number[]): Partition {
  const { cellOfPixel, pieces } = cutPieces(pixels, drainage, mesh, mouths);
  const nextPiece = pieces.map(({ exitPixel }) => {
    for (let pixel = drainage.receiver[exitPixel]; pixel >= 0; pixel = drainage.receiver[pixel]) {
      const piece = cellOfPixel[pixel];
      if (piece < 0) break;
      if (pieces[piece].exitPixel === pixel) return piece;
    }
    return -1;
  });

  const order = orderByLevel(nextPiece, (piece) => drainage.upstreamAreaM2[pieces[piece].exitPixel]);
  const cellOfPiece = new Int32Array(pieces.length);
  order.forEach((piece, cell) => {
    cellOfPiece[piece] = cell;
  });
  const renumber = (piece: number): number => (piece < 0 ? -1 : cellOfPiece[piece]);
  for (let pixel = 0; pixel < pixels.count; pixel++) cellOfPixel[pixel] = renumber(cellOfPixel[pixel]);
  return {
    cellOfPixel,
    exitPixel: Int32Array.from(order, (piece) => pieces[piece].exitPixel),
    downstream: Int32Array.from(order, (piece) => renumber(nextPiece[piece])),
    squares: order.map((piece) => pieces[piece].square),
  };
}

function cutPieces(
  pixels: Pixels,
  drainage: Drainage,
  mesh: Mesh,
  mouths: readonly number[],
): { cellOfPixel: Int32Array; pieces: Piece[] } {
  const { upstreamAreaM2 } = drainage;
  const labels = labelCatchments(drainage, mouths);
  const pieces: Piece[] = [];
  const pieceByKey = new Map<string, number>();
  let last = { column: Number.NaN, row: Number.NaN, catchment: -1, piece: -1 };
  scanPixels(pixels.grid, 1, mesh.fromLonLat, (pixel, x, y) => {
    const catchment = labels[pixel];
    if (catchment < 0) return;
    // The nudge settles a pixel centre that lies on a mesh line the same way all along that line.
    const [column, row] = [Math.floor(x + 1e-5), Math.floor(y + 1e-5)];
    if (column !== last.column || row !== last.row || catchment !== last.catchment) {
      const key = `${column},${row},${catchment}`;
      const piece = pieceByKey.get(key) ?? pieces.push({ square: [column, row], exitPixel: pixel }) - 1;
      pieceByKey.set(key, piece);
      last = { column, row, catchment, piece };
    }
    const piece = pieces[last.piece];
    if (upstreamAreaM2[pixel] > upstreamAreaM2[piece.exitPixel]) piece.exitPixel = pixel;
    labels[pixel] = last.piece;
  });
  return { cellOfPixel: labels, pieces };
}

/** Farthest from the outlet first. Cells of one level do not wait for each other, which the processor exploits. */
function orderByLevel(next: readonly number[], upstreamArea: (index: number) => number): number[] {
  const indices = next.map((_, index) => index);
  const level = new Int32Array(next.length);
  for (const index of indices.toSorted((a, b) => upstreamArea(b) - upstreamArea(a))) {
    if (next[index] >= 0) level[index] = level[next[index]] + 1;
  }
  return indices.sort((a, b) => level[b] - level[a]);
}
