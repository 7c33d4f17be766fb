/** The soil and the covers of a study that describes none. */

import type { Season } from "../../core/time.js";
import type { LandUse } from "../../terrain/cells.js";
import type { Cover, Crop, Soil } from "./setup.js";

const LOAM = { clayPct: 20, siltPct: 40, sandPct: 40 };

/** A metre of well-drained loam. */
export const DEFAULT_SOIL: Soil = {
  id: "loam",
  erodibility: 0.28,
  layers: [
    { ...LOAM, bottomMm: 200, bulkDensityGCm3: 1.2, availableWater: 0.15, conductivityMmH: 100 },
    { ...LOAM, bottomMm: 550, bulkDensityGCm3: 1.35, availableWater: 0.13, conductivityMmH: 30 },
    { ...LOAM, bottomMm: 1000, bulkDensityGCm3: 1.45, availableWater: 0.11, conductivityMmH: 10 },
  ],
};

export const DEFAULT_CROP = {
  heatUnits: 1500,
  baseC: 10,
  firstLeafArea: 0.1,
  peakLeafArea: 3,
  fertiliserKgHa: 120,
  uptakeKgHa: 100,
};
/** Sakaguchi Table 2.1. The nitrogen is suiden's. */
export const RICE = { ...DEFAULT_CROP, heatUnits: 1965, peakLeafArea: 7, fertiliserKgHa: 70, uptakeKgHa: 90 };

/** Days from the first flooding to transplanting, from the last water to the harvest, and from puddling to transplanting. */
const TO_PLANTING = 14;
const TO_HARVEST = 7;
export const PUDDLING_LEAD_D = 4;

export function laterDay(day: number, days: number): number {
  return ((day - 1 + days + 365) % 365) + 1;
}

/** Curve numbers are those of Sakaguchi Table 2.6 and section 2.5, and roughness that of Table 2.3. Crops follow the rice season. */
export function defaultCover(landUse: LandUse, { first, last }: Season): Cover {
  const planting = laterDay(first, TO_PLANTING);
  // A season that fills the year ends before the next planting.
  const growingD = Math.min(364, Math.max(1, ((last - first + 365) % 365) + TO_HARVEST - TO_PLANTING));
  const grown = (crop: typeof RICE): Crop[] => [{ ...crop, planting, harvest: laterDay(planting, growingD) }];
  const paddy = {
    curveNumber: 82,
    roughness: 2.5,
    coverFactor: 0.03,
    practiceFactor: 0.1,
    rootMm: 400,
    crops: grown(RICE),
  };
  const own: Record<LandUse, Partial<Cover>> = {
    forest: { curveNumber: 55, roughness: 0.9, coverFactor: 0.001, canopyMm: 2, rootMm: 2000, leafArea: 4 },
    upland: { coverFactor: 0.2, practiceFactor: 0.5, crops: grown(DEFAULT_CROP) },
    paddy,
    rainfed_paddy: paddy,
    abandoned_paddy: { curveNumber: 61, leafArea: 2 },
    urban: { roughness: 0.03, rootMm: 300, leafArea: 0.5 },
    water: { canopyMm: 0 },
  };
  const common = { curveNumber: 75, roughness: 0.4, coverFactor: 0.003, practiceFactor: 1, canopyMm: 1, rootMm: 800 };
  return { id: landUse, landUse, ...common, leafArea: 0, irrigated: false, crops: [], ...own[landUse] };
}

/** Wischmeier and Smith's (1978) longest slopes for contour farming, by the slope up to which each holds. */
const SLOPE_LENGTHS_M = [
  [0.025, 122],
  [0.055, 91],
  [0.085, 61],
  [0.125, 37],
  [0.165, 24],
  [0.205, 18],
];
/** Half a plot, to its drain (Sakaguchi 2.4). */
const PADDY_LENGTH_M = 35;

export function defaultSlopeLengthM(slope: number, isPaddy: boolean): number {
  return isPaddy ? PADDY_LENGTH_M : (SLOPE_LENGTHS_M.find(([upTo]) => slope <= upTo)?.[1] ?? 15);
}

/** Of a reach's banks, by ArcSWAT's law. */
export function defaultDepthM(upstreamAreaM2: number): number {
  return Math.max(0.3, 0.13 * (upstreamAreaM2 / 1e6) ** 0.4);
}
