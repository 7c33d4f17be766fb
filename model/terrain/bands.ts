/** A basin that is known only by its area and its heights, as a chain of bands of equal area. */
import { accumulateAreas, allocateCells, type Cells, LAND_USES, type LandUse, totalAreaM2 } from "./cells.js";
import { channelWidthM, MIN_CHANNEL_SLOPE, type WidthLaw } from "./channels.js";
import { distanceM, type LonLat } from "./geo/earth.js";
import { MIN_HILLSLOPE_GRADIENT } from "./relief.js";

const BANDS = 5;
/** That of a 1 km cell, so that fitted values compare with those of gridded basins. */
const HILLSLOPE_LENGTH_M = 500;

export interface BandedBasin {
  position: LonLat;
  areaKm2: number;
  /** Three or more evenly spaced quantiles, from the lowest ground to the highest. */
  heightsM: readonly number[];
  /** The same in every band. */
  landUse: Partial<Record<LandUse, number>>;
  widthLaw: WidthLaw;
}

/**
 * The height that a share of the basin lies below. It is linear between quantiles. Three say too little for that,
 * since the extremes are single points, so there the ground thins out linearly from the median to each extreme.
 */
export function heightAt(heightsM: readonly number[], below: number): number {
  if (heightsM.length === 3) {
    const [lowestM, medianM, highestM] = heightsM;
    const extremeM = below < 0.5 ? lowestM : highestM;
    return medianM + (extremeM - medianM) * (1 - Math.sqrt(2 * Math.min(below, 1 - below)));
  }
  const place = below * (heightsM.length - 1);
  const lower = Math.min(Math.floor(place), heightsM.length - 2);
  return heightsM[lower] + (place - lower) * (heightsM[lower + 1] - heightsM[lower]);
}

/** Hack's law. */
export function riverLengthM(areaKm2: number): number {
  return 1400 * areaKm2 ** 0.6;
}

/** From the highest band down, each draining into the next. They face no direction, so the sun is that on level ground. */
export function heightBands({ position, areaKm2, heightsM, landUse, widthLaw }: BandedBasin): Cells {
  const cells = allocateCells(BANDS);
  const riverM = riverLengthM(areaKm2);
  const reliefM = heightsM[heightsM.length - 1] - heightsM[0];
  for (const use of LAND_USES) cells.landUse[use].fill(landUse[use] ?? 0);
  cells.lon.fill(position[0]);
  cells.lat.fill(position[1]);
  cells.areaM2.fill((areaKm2 * 1e6) / BANDS);
  cells.hillslopeLengthM.fill(HILLSLOPE_LENGTH_M);
  cells.hillslopeGradient.fill(Math.max(MIN_HILLSLOPE_GRADIENT, reliefM / (1000 * Math.sqrt(areaKm2))));
  cells.channelLengthM.fill(riverM / BANDS);
  cells.channelSlope.fill(Math.max(MIN_CHANNEL_SLOPE, (heightAt(heightsM, 0.5) - heightsM[0]) / riverM));
  for (let band = 0; band < BANDS; band++) {
    cells.elevationM[band] = heightAt(heightsM, 1 - (band + 0.5) / BANDS);
    cells.downstream[band] = band + 1 < BANDS ? band + 1 : -1;
  }
  accumulateAreas(cells);
  cells.channelWidthM.set(cells.upstreamAreaM2.map((areaM2) => channelWidthM(areaM2, widthLaw)));
  return cells;
}

/** The band nearest in height to a place, or -1 if the place is further off than the side of a square of the basin's area. */
export function bandOf(cells: Cells, { lon, lat, elevationM }: Record<"lon" | "lat" | "elevationM", number>): number {
  if (distanceM([lon, lat], [cells.lon[0], cells.lat[0]]) > Math.sqrt(totalAreaM2(cells))) return -1;
  const gapsM = cells.elevationM.map((heightM) => Math.abs(heightM - elevationM));
  return gapsM.indexOf(Math.min(...gapsM));
}
