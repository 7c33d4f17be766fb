import type { Process } from "../../core/part.js";
import type { Land } from "./land.js";
import type { Profile } from "./profile.js";

/** Sums the layers, as the step begins and again as it ends. */
export function sumSoilWater(land: Land): Process {
  return {
    step() {
      const { soil_water_mm } = land.fluxes;
      soil_water_mm.fill(0);
      for (const waterMm of land.soilMm)
        for (let unit = 0; unit < land.count; unit++) soil_water_mm[unit] += waterMm[unit];
    },
  };
}

/**
 * Sakaguchi eqs. 2.9 to 2.13, 2.38 and 2.39: water above field capacity sinks and leaves sideways, from the top layer
 * down. What a saturated layer cannot take stays above it, and at the surface runs off.
 */
export function drainLayers(land: Land, profile: Profile): Process {
  return {
    step() {
      const { count, layerCount, soilMm } = land;
      const { lateral_flow_mm, surface_runoff_mm, percolation_mm } = land.fluxes;
      const { infiltrationMm, ponded } = land.shared;
      lateral_flow_mm.fill(0);
      percolation_mm.set(infiltrationMm);
      for (let layer = 0; layer < soilMm.length; layer++) {
        const waterMm = soilMm[layer];
        const { capacityMm, saturationMm, sinking, sideways } = profile[layer];
        for (let unit = 0; unit < count; unit++) {
          if (layer >= layerCount[unit]) continue;
          const heldMm = waterMm[unit] + percolation_mm[unit];
          const excessMm = Math.max(0, heldMm - capacityMm[unit]);
          // More than saturation is only passing through, or will be refused below.
          const lateralMm = sideways[unit] * Math.min(excessMm, saturationMm[unit] - capacityMm[unit]);
          percolation_mm[unit] = sinking[unit] * excessMm;
          lateral_flow_mm[unit] += lateralMm;
          waterMm[unit] = heldMm - percolation_mm[unit] - lateralMm;
        }
      }
      for (let layer = soilMm.length - 1; layer >= 0; layer--) {
        const waterMm = soilMm[layer];
        const { saturationMm } = profile[layer];
        for (let unit = 0; unit < count; unit++) {
          const refusedMm = waterMm[unit] - saturationMm[unit];
          if (refusedMm <= 0) continue;
          waterMm[unit] = saturationMm[unit];
          if (layer > 0) soilMm[layer - 1][unit] += refusedMm;
          // A pond's percolation includes what leaks through the bunds (3.2.1), which passes the layers by.
          else if (ponded[unit]) percolation_mm[unit] += refusedMm;
          else surface_runoff_mm[unit] += refusedMm;
        }
      }
    },
  };
}
