/** From sub-basins and the pieces of land in them to the model's cells, units and reaches. */

import { InputError } from "../../core/errors.js";
import type { Reach } from "../../river/reach-network.js";
import { accumulateAreas, allocateCells, type Cells } from "../../terrain/cells.js";
import { defaultDepthM, defaultSlopeLengthM } from "./defaults.js";
import { type Cover, isCultivatedPaddy, type Pond, type Unit } from "./setup.js";

/** A sub-basin's land of one cover and soil. `tilt` and `aspectDeg` are those of its mean plane, for the sun. */
export interface Piece
  extends Record<"areaM2" | "slope" | "lon" | "lat" | "elevationM" | "tilt" | "aspectDeg", number> {
  cover: number;
  soil: number;
  slopeLengthM?: number;
  pond?: Pond;
  lateDays?: number;
  higherMm?: number;
}

export interface Subbasin extends Pick<Reach, "id" | "next" | "roughness" | "bedConductivityMmH"> {
  lengthM: number;
  slope: number;
  widthM(upstreamAreaM2: number): number;
  depthM?: number;
  pieces: Piece[];
}

/** The standard deviations, over a unit's paddies, of the days of farm work and of the outlets' heights. */
export interface Spread {
  days: number;
  depthMm: number;
}

/** Lakes and wide rivers pass on their own rain, and catch nothing. */
const OPEN_WATER: Pond = { catchmentShare: 0, depthMm: 1000, conductivityMmH: 0 };
/** Eqs. 2.4 and 2.11 need a slope. */
const LEAST_SLOPE = 1e-3;

/** The normal distribution's medians of nine equal parts, scaled to a deviation of 1. */
const [A, B, C, D] = [0.2822, 0.5895, 0.9674, 1.5932].map(
  (z, _, all) => z / Math.sqrt((2 * all.reduce((sum, x) => sum + x * x, 0)) / 9),
);
/** Each group's place in time and in depth. They are paired so that the two are not correlated. */
export const FIELD_GROUPS = [
  [0, 0],
  [D, B],
  [-B, D],
  [-D, -B],
  [B, -D],
  [C, -A],
  [A, C],
  [-C, A],
  [-A, -C],
];

const areaOf = (pieces: readonly Piece[]): number => pieces.reduce((sum, { areaM2 }) => sum + areaM2, 0);

/** A piece under `leastShare` of its sub-basin joins the largest of its cover, so that no cover loses ground. */
export function mergeSmall(pieces: readonly Piece[], leastShare: number): Piece[] {
  const leastM2 = leastShare * areaOf(pieces);
  const kept: Piece[] = [];
  for (const piece of pieces.toSorted((a, b) => b.areaM2 - a.areaM2)) {
    const host = piece.areaM2 < leastM2 && kept.find(({ cover }) => cover === piece.cover);
    if (!host) {
      kept.push({ ...piece });
      continue;
    }
    host.areaM2 += piece.areaM2;
    for (const key of ["slope", "elevationM"] as const)
      host[key] += ((piece[key] - host[key]) * piece.areaM2) / host.areaM2;
  }
  return kept;
}

/** A pond takes its area from the sub-basin's open water, and then from all its land alike. */
export function addPond(subbasin: Subbasin, covers: readonly Cover[], name: string, areaM2: number, pond: Pond): void {
  const { pieces } = subbasin;
  const free = pieces.filter((piece) => !piece.pond);
  const isWater = ({ cover }: Piece): boolean => covers[cover].landUse === "water";
  if (areaM2 >= areaOf(free))
    throw new InputError(
      `hru.ponds.${name} is as large as its sub-basin, ${(areaOf(free) / 1e4).toFixed(1)} ha. Check its area and place.`,
    );
  if (pieces.reduce((sum, piece) => sum + (piece.pond?.catchmentShare ?? 0), pond.catchmentShare) > 1 + 1e-9)
    throw new InputError(
      `With hru.ponds.${name}, the ponds of sub-basin ${subbasin.id} catch over 100 % of it. Lower their catchment_pct.`,
    );
  let leftM2 = areaM2;
  for (const givers of [free.filter(isWater), free.filter((piece) => !isWater(piece))]) {
    const takenM2 = Math.min(leftM2, areaOf(givers));
    const kept = 1 - takenM2 / areaOf(givers);
    for (const piece of givers) piece.areaM2 *= kept;
    leftM2 -= takenM2;
  }
  const lowest = free.reduce((low, piece) => (piece.elevationM < low.elevationM ? piece : low));
  const cover = covers.findIndex(({ id }) => id === "water");
  subbasin.pieces = [
    ...pieces.filter((piece) => piece.areaM2 > 0),
    { ...lowest, cover, areaM2, slope: 0, tilt: 0, pond },
  ];
}

export function placeInGroup(
  [late, higher]: readonly number[],
  { days, depthMm }: Spread,
): Pick<Unit, "lateDays" | "higherMm"> {
  return { lateDays: Math.sign(late) * Math.round(Math.abs(late) * days), higherMm: higher * depthMm };
}

/** Sakaguchi 4.2: paddies in groups, each with its own days of work and its own outlet. */
function spreadOver(piece: Piece, spread: Spread): Piece[] {
  return FIELD_GROUPS.map((group) => ({
    ...piece,
    areaM2: piece.areaM2 / FIELD_GROUPS.length,
    ...placeInGroup(group, spread),
  }));
}

/** `subbasins` run from upstream. */
export function assemble(
  subbasins: readonly Subbasin[],
  covers: readonly Cover[],
  spread?: Spread,
): { cells: Cells; units: Unit[]; reaches: Reach[] } {
  const spreads = spread && spread.days + spread.depthMm > 0;
  // The largest comes last, and keeps the reach's water.
  const parts = subbasins.map(({ pieces }) =>
    pieces
      .flatMap((piece) => (spreads && isCultivatedPaddy(covers[piece.cover]) ? spreadOver(piece, spread) : piece))
      .sort((a, b) => a.areaM2 - b.areaM2),
  );
  let count = 0;
  const lasts = parts.map(({ length }) => {
    count += length;
    return count - 1;
  });
  const cells = allocateCells(count);
  const units: Unit[] = [];
  for (const [reach, pieces] of parts.entries()) {
    for (const { cover, soil, lateDays = 0, higherMm = 0, ...piece } of pieces) {
      const { landUse } = covers[cover];
      const cell =
        units.push({
          reach,
          soil,
          cover,
          lateDays,
          higherMm,
          pond: landUse === "water" ? (piece.pond ?? OPEN_WATER) : undefined,
        }) - 1;
      for (const key of ["areaM2", "lon", "lat", "elevationM", "aspectDeg"] as const) cells[key][cell] = piece[key];
      cells.slope[cell] = piece.tilt;
      cells.hillslopeGradient[cell] = Math.max(LEAST_SLOPE, piece.slope);
      cells.hillslopeLengthM[cell] =
        piece.slopeLengthM ?? defaultSlopeLengthM(piece.slope, isCultivatedPaddy(covers[cover]));
      cells.landUse[landUse][cell] = 1;
      cells.downstream[cell] = cell < lasts[reach] ? lasts[reach] : (lasts[subbasins[reach].next] ?? -1);
    }
  }
  accumulateAreas(cells);
  const reaches = subbasins.map(({ pieces: _, lengthM, slope, widthM, depthM, ...reach }, index): Reach => {
    const cell = lasts[index];
    cells.channelLengthM[cell] = lengthM;
    cells.channelSlope[cell] = slope;
    cells.channelWidthM[cell] = widthM(cells.upstreamAreaM2[cell]);
    const banksM = depthM ?? defaultDepthM(cells.upstreamAreaM2[cell]);
    return { ...reach, first: cell + 1 - parts[index].length, cell, areaM2: areaOf(parts[index]), depthM: banksM };
  });
  return { cells, units, reaches };
}
