/** Sakaguchi 2.2.2 names these steps. Their equations are SWAT's (Neitsch et al. 2011). */

import { exp } from "../../core/elementary.js";
import type { Process } from "../../core/part.js";
import type { Land } from "./land.js";
import type { Profile } from "./profile.js";

/** Leaves transpire at the reference rate from this leaf area on. */
const FULL_LEAF_AREA = 3;
const EXTINCTION = 0.4;
/** The most of its water that a layer evaporates in a day. */
const MOST_DRIED = 0.8;
/** A layer that starts deeper does not evaporate. */
const DEEPEST_DRIED_MM = 500;

export function potentialTranspirationMm(demandMm: number, leafArea: number): number {
  return demandMm * Math.min(1, leafArea / FULL_LEAF_AREA);
}

/** What shaded soil could evaporate, within the demand that the leaves have left. */
export function potentialSoilEvaporationMm(demandMm: number, leafArea: number): number {
  if (leafArea >= FULL_LEAF_AREA) return 0;
  return demandMm * Math.min(exp(-EXTINCTION * leafArea), 1 - leafArea / FULL_LEAF_AREA);
}

/** The share of soil evaporation that is sought above a depth: half in 10 mm, and 95 % in 100 mm. */
export function evaporationAbove(depthMm: number): number {
  return depthMm / (depthMm + Math.exp(2.374 - 0.00713 * depthMm));
}

/** The share of transpiration that is sought above a depth. */
export function uptakeAbove(depthMm: number, rootMm: number): number {
  return Math.expm1(-10 * Math.min(1, depthMm / rootMm)) / Math.expm1(-10);
}

/** How much of its part a layer gives to the air and to roots, by its share of the available water. */
export function evaporationStress(wetness: number): number {
  return wetness < 1 ? exp(2.5 * (wetness - 1)) : 1;
}

export function uptakeStress(wetness: number): number {
  return wetness < 0.25 ? exp(5 * (4 * wetness - 1)) : 1;
}

/** Leaves hold rain in proportion to their area, and dry first. Melt passes beneath them. */
export function interceptOnLeaves(land: Land): Process {
  const mmPerLeafArea = new Float64Array(land.count);
  return {
    start() {
      for (const [unit, { canopyMm, leafArea, crops }] of land.coverOf.entries()) {
        const peak = Math.max(leafArea, ...crops.map((crop) => crop.peakLeafArea));
        mmPerLeafArea[unit] = peak > 0 ? (land.parameters.canopy_factor * canopyMm) / peak : 0;
      }
    },
    step() {
      const { count } = land;
      const { canopy_mm } = land.state;
      const { rain_mm, melt_mm } = land.fallen;
      const { throughfall_mm, reference_et_mm, evapotranspiration_mm, leaf_area } = land.fluxes;
      const { referenceEtMmD } = land.weather;
      const { demandMm } = land.shared;
      for (let unit = 0; unit < count; unit++) {
        const referenceMm = referenceEtMmD[unit] * land.stepDays;
        const wetMm = canopy_mm[unit] + rain_mm[unit];
        const heldMm = Math.min(wetMm, mmPerLeafArea[unit] * leaf_area[unit]);
        const driedMm = Math.min(heldMm, referenceMm);
        reference_et_mm[unit] = referenceMm;
        throughfall_mm[unit] = wetMm - heldMm + melt_mm[unit];
        canopy_mm[unit] = heldMm - driedMm;
        evapotranspiration_mm[unit] = driedMm;
        demandMm[unit] = referenceMm - driedMm;
      }
    },
  };
}

/** Layer by layer. Soil under snow does not evaporate, nor does soil under a pond that evaporates (Fig. 3.6). */
export function evaporateSoil(land: Land, profile: Profile): Process {
  const part = profile.map(() => new Float64Array(land.count));
  const potentialMm = new Float64Array(land.count);
  return {
    start() {
      const compensation = land.parameters.soil_evaporation_compensation;
      for (const [layer, { bottomMm }] of profile.entries()) {
        const topOf = (unit: number): number => profile[layer - 1]?.bottomMm[unit] ?? 0;
        part[layer].set(
          bottomMm.map((mm, unit) =>
            topOf(unit) < DEEPEST_DRIED_MM ? evaporationAbove(mm) - compensation * evaporationAbove(topOf(unit)) : 0,
          ),
        );
      }
    },
    step() {
      const { count, layerCount, soilMm, snowMm } = land;
      const { soil_evaporation_mm, leaf_area } = land.fluxes;
      const { demandMm, pondEvaporates } = land.shared;
      const most = MOST_DRIED * land.stepDays;
      soil_evaporation_mm.fill(0);
      for (let unit = 0; unit < count; unit++) {
        const covered = pondEvaporates[unit] || snowMm[unit] > 0;
        potentialMm[unit] = covered ? 0 : potentialSoilEvaporationMm(demandMm[unit], leaf_area[unit]);
      }
      for (let layer = 0; layer < soilMm.length; layer++) {
        const waterMm = soilMm[layer];
        const share = part[layer];
        const { capacityMm } = profile[layer];
        for (let unit = 0; unit < count; unit++) {
          const leftMm = potentialMm[unit] - soil_evaporation_mm[unit];
          if (layer >= layerCount[unit] || leftMm <= 0 || share[unit] === 0) continue;
          const soughtMm = potentialMm[unit] * share[unit] * evaporationStress(waterMm[unit] / capacityMm[unit]);
          const driedMm = Math.min(soughtMm, most * waterMm[unit], leftMm);
          waterMm[unit] -= driedMm;
          soil_evaporation_mm[unit] += driedMm;
        }
      }
      for (let unit = 0; unit < count; unit++) land.fluxes.evapotranspiration_mm[unit] += soil_evaporation_mm[unit];
    },
  };
}

/** Roots draw on each layer within their reach, and seek below what the layers above failed to give. */
export function transpireLayers(land: Land, profile: Profile): Process {
  const [aboveTop, aboveBottom] = [0, 1].map(() => profile.map(() => new Float64Array(land.count)));
  const potentialMm = new Float64Array(land.count);
  return {
    start() {
      for (const [unit, { rootMm }] of land.coverOf.entries()) {
        const layers = profile.slice(0, land.layerCount[unit]);
        const reachMm = Math.min(rootMm, layers.at(-1)?.bottomMm[unit] ?? 0);
        for (const [layer, { bottomMm }] of layers.entries()) {
          aboveBottom[layer][unit] = uptakeAbove(bottomMm[unit], reachMm);
          aboveTop[layer][unit] = aboveBottom[layer - 1]?.[unit] ?? 0;
        }
      }
    },
    step() {
      const { count, layerCount, soilMm } = land;
      const { transpiration_mm, leaf_area } = land.fluxes;
      const { demandMm } = land.shared;
      const compensation = land.parameters.uptake_compensation;
      transpiration_mm.fill(0);
      for (let unit = 0; unit < count; unit++)
        potentialMm[unit] = potentialTranspirationMm(demandMm[unit], leaf_area[unit]);
      for (let layer = 0; layer < soilMm.length; layer++) {
        const waterMm = soilMm[layer];
        const top = aboveTop[layer];
        const bottom = aboveBottom[layer];
        const { capacityMm } = profile[layer];
        for (let unit = 0; unit < count; unit++) {
          if (layer >= layerCount[unit] || top[unit] === 1) continue;
          const lackingMm = Math.max(0, potentialMm[unit] * top[unit] - transpiration_mm[unit]);
          const soughtMm = potentialMm[unit] * (bottom[unit] - top[unit]) + compensation * lackingMm;
          const takenMm = Math.min(waterMm[unit], soughtMm * uptakeStress(waterMm[unit] / capacityMm[unit]));
          waterMm[unit] -= takenMm;
          transpiration_mm[unit] += takenMm;
        }
      }
      for (let unit = 0; unit < count; unit++) land.fluxes.evapotranspiration_mm[unit] += transpiration_mm[unit];
    },
  };
}
