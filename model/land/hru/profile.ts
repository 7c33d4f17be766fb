/** What the soil's layers hold and pass, from their properties and the parameters. */

import { allocate, type Process } from "../../core/part.js";
import { type Land, releasedShare, type UnitParameters } from "./land.js";
import type { Soil, SoilLayer } from "./setup.js";

const PARTICLE_DENSITY_G_CM3 = 2.65;
/** A factor on the available water may not close the last pores that drain. */
const LEAST_DRAINABLE = 0.01;
const INITIAL_WETNESS = 0.8;

/** Sakaguchi eq. 2.5, for each mm of soil. */
export function porosityOf({ bulkDensityGCm3 }: Pick<SoilLayer, "bulkDensityGCm3">): number {
  return 1 - bulkDensityGCm3 / PARTICLE_DENSITY_G_CM3;
}

/** Sakaguchi eq. 2.7, for each mm of soil. */
export function wiltingOf({ bulkDensityGCm3, clayPct }: Pick<SoilLayer, "bulkDensityGCm3" | "clayPct">): number {
  return (0.4 * bulkDensityGCm3 * clayPct) / 100;
}

/** Sakaguchi eqs. 2.9 and 2.10: the share of the water above field capacity that sinks in `hours`. */
export function percolationShare(drainableMm: number, conductivityMmH: number, hours: number): number {
  return releasedShare((hours * conductivityMmH) / drainableMm);
}

/** Sakaguchi eqs. 2.11 to 2.13: the share of it that leaves sideways in a day. φd is a difference of porosities. */
export function lateralShare(conductivityMmH: number, slope: number, drainable: number, slopeLengthM: number): number {
  return (0.024 * 2 * conductivityMmH * slope) / (drainable * slopeLengthM);
}

/** A soil's layers under the parameters' factors. */
export function scaledLayers({ layers }: Soil, p: UnitParameters): SoilLayer[] {
  return layers.map((layer, index) => ({
    ...layer,
    bottomMm: layer.bottomMm * p.soil_depth_factor,
    availableWater: Math.min(
      layer.availableWater * p.available_water_factor,
      porosityOf(layer) - wiltingOf(layer) - LEAST_DRAINABLE,
    ),
    conductivityMmH:
      layer.conductivityMmH * p.soil_conductivity_factor * (index === 0 ? p.topsoil_conductivity_factor : 1),
  }));
}

const PROPERTIES = [
  "bottomMm",
  /** FC and SAT of eqs. 2.5 and 2.6, less WP. */
  "capacityMm",
  "saturationMm",
  /** The shares of the water above field capacity that leave in a step. */
  "sinking",
  "sideways",
] as const;

/** By layer, and in each by unit. */
export type Profile = Record<(typeof PROPERTIES)[number], Float64Array>[];

export function allocateProfile({ soilMm, count }: Land): Profile {
  return soilMm.map(() => allocate(PROPERTIES, count));
}

export function describeProfile(land: Land, profile: Profile): Process {
  return {
    start() {
      const { parameters, cells, stepDays } = land;
      const { capacityMm, saturationMm, wiltingMm } = land.shared;
      const scaled = land.soils.map((soil) => scaledLayers(soil, parameters));
      for (const [unit, { soil, pond }] of land.units.entries()) {
        const lengthM = cells.hillslopeLengthM[unit] * parameters.slope_length_factor;
        capacityMm[unit] = saturationMm[unit] = wiltingMm[unit] = 0;
        for (const [index, layer] of (pond ? [] : scaled[soil]).entries()) {
          const own = profile[index];
          const thicknessMm = layer.bottomMm - (scaled[soil][index - 1]?.bottomMm ?? 0);
          const drainable = porosityOf(layer) - wiltingOf(layer) - layer.availableWater;
          const sinking = percolationShare(drainable * thicknessMm, layer.conductivityMmH, 24 * stepDays);
          const sideways =
            stepDays * lateralShare(layer.conductivityMmH, cells.hillslopeGradient[unit], drainable, lengthM);
          own.bottomMm[unit] = layer.bottomMm;
          own.capacityMm[unit] = layer.availableWater * thicknessMm;
          own.saturationMm[unit] = (layer.availableWater + drainable) * thicknessMm;
          own.sinking[unit] = sinking / Math.max(1, sinking + sideways);
          own.sideways[unit] = sideways / Math.max(1, sinking + sideways);
          capacityMm[unit] += own.capacityMm[unit];
          saturationMm[unit] += own.saturationMm[unit];
          wiltingMm[unit] += wiltingOf(layer) * thicknessMm;
          land.soilMm[index][unit] = INITIAL_WETNESS * own.capacityMm[unit];
        }
      }
    },
  };
}
