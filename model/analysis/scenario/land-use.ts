/** Gives a share of one land use to another, alike in every cell. */
import type { Piece } from "../../land/hru/assemble.js";
import type { Cover } from "../../land/hru/setup.js";
import { type Cells, LAND_USES, type LandUse } from "../../terrain/cells.js";
import type { District } from "../../works/irrigation/works.js";

/** `share` is of the land that `from` had before any move, so the order of the moves does not matter. */
export interface Move {
  from: LandUse;
  to: LandUse;
  share: number;
}

export function keptShare(moves: readonly Move[], use: LandUse): number {
  const left = moves.reduce((kept, { from, share }) => (from === use ? kept - share : kept), 1);
  // Shares that sum to the whole must leave no sliver by rounding.
  return left > 1e-12 ? left : 0;
}

export function moveLand(cells: Cells, moves: readonly Move[]): Cells {
  const landUse = { ...cells.landUse };
  for (const use of LAND_USES) {
    const [kept, gains] = [keptShare(moves, use), moves.filter(({ to }) => to === use)];
    landUse[use] = cells.landUse[use].map((own, cell) =>
      gains.reduce((sum, { from, share }) => sum + share * cells.landUse[from][cell], own * kept),
    );
  }
  return { ...cells, landUse };
}

/** A district's paddies in the basin follow its cells. Those beyond it lose the same share, and gain none. */
export function followLand(district: District, moves: readonly Move[]): District {
  return { ...district, outsideM2: district.outsideM2 * keptShare(moves, "paddy") };
}

/** A unit of the HRU model has one cover, so the moved land becomes a unit of its own, on the same soil and slope. */
export function movePieces(pieces: readonly Piece[], covers: readonly Cover[], moves: readonly Move[]): Piece[] {
  return pieces.flatMap((piece) => {
    const { landUse } = covers[piece.cover];
    const moved = moves
      .filter(({ from }) => from === landUse)
      .map(({ to, share }) => ({
        ...piece,
        cover: covers.findIndex(({ id }) => id === to),
        areaM2: piece.areaM2 * share,
      }));
    return [{ ...piece, areaM2: piece.areaM2 * keptShare(moves, landUse) }, ...moved].filter(
      ({ areaM2 }) => areaM2 > 0,
    );
  });
}
