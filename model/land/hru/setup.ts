/**
 * A basin as sub-basins and their hydrologic response units. Each unit is one of the setup's cells. A sub-basin's
 * units are neighbours in that list, and the last of them also keeps the state of its reach. All is plain data.
 */
import type { Reach } from "../../river/reach-network.js";
import type { LandUse } from "../../terrain/cells.js";

export const MAX_LAYERS = 10;

export interface SoilLayer {
  bottomMm: number;
  bulkDensityGCm3: number;
  /** AWC, in mm for each mm of soil. */
  availableWater: number;
  conductivityMmH: number;
  /** In USDA's classes. */
  clayPct: number;
  siltPct: number;
  sandPct: number;
}

export interface Soil {
  id: string;
  layers: SoilLayer[];
  /** K of the USLE, in SWAT's unit. */
  erodibility: number;
}

export interface Crop {
  /** Days of a common year. */
  planting: number;
  harvest: number;
  /** Degree-days above `baseC` from planting to maturity. */
  heatUnits: number;
  baseC: number;
  firstLeafArea: number;
  peakLeafArea: number;
  fertiliserKgHa: number;
  uptakeKgHa: number;
}

export interface Cover {
  id: string;
  landUse: LandUse;
  curveNumber: number;
  roughness: number;
  /** C of the USLE under full growth, and P. */
  coverFactor: number;
  practiceFactor: number;
  canopyMm: number;
  rootMm: number;
  /** While no crop stands. */
  leafArea: number;
  /** Whether it draws on the canal before the paddies do. */
  irrigated: boolean;
  crops: Crop[];
}

/** Open water, which catches a share of what its sub-basin's land yields. */
export interface Pond {
  catchmentShare: number;
  depthMm: number;
  conductivityMmH: number;
}

export interface Unit {
  reach: number;
  soil: number;
  cover: number;
  /** How much later than the calendar its farmers work, and how much higher they set their outlets. */
  lateDays: number;
  higherMm: number;
  pond?: Pond;
}

export interface HruSetup {
  soils: Soil[];
  covers: Cover[];
  units: Unit[];
  /** From upstream. */
  reaches: Reach[];
  /** The middle of the puddling period, as a day of a common year, and its length, 6σ. */
  puddling: { day: number; days: number };
  /** What canals bring from outside on each day from the minute `start`. Without them, paddies draw on their reach. */
  deliveries?: { start: number; m3s: Float64Array };
}

export function isCultivatedPaddy({ landUse }: Pick<Cover, "landUse">): boolean {
  return landUse === "paddy" || landUse === "rainfed_paddy";
}
