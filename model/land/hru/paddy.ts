/** The two ways in which a paddy holds a pond: SWAT's pothole, and Sakaguchi's paddy module. Depths are over the unit. */
import type { Process } from "../../core/part.js";
import { paddyUnits } from "./calendar.js";
import type { Land } from "./land.js";

/** Sakaguchi eqs. 2.32 to 2.34, in mm a day over the water's surface. It stops at field capacity. */
export function potholeSeepageMmD(conductivityMmH: number, wetness: number): number {
  return 24 * conductivityMmH * (wetness < 0.5 ? 1 : Math.max(0, 1 - wetness));
}

/** The share of its unit that a cone of water covers (Fig. 3.3). The module's pond covers all (eq. 3.3). */
export function coneShare(volumeM3: number, slope: number, areaM2: number): number {
  return Math.min(1, (Math.PI * ((3 * volumeM3) / (Math.PI * slope)) ** (2 / 3)) / areaM2);
}

/** Sakaguchi eqs. 2.36 and 2.37. With the coefficient η they are eqs. 3.8 and 3.9. */
export function pondEvaporationMm(referenceMm: number, leafArea: number, coveringLeafArea: number): number {
  return referenceMm * Math.max(0, 1 - leafArea / coveringLeafArea);
}

/** Sakaguchi eq. 2.35. An open outlet has a height of 0, and lets the whole pond go. */
export function overflowMm(pondMm: number, outletMm: number): number {
  return Math.max(0, pondMm - outletMm);
}

/** Rain fills the ponds, which then overflow, percolate and evaporate, in the order of the thesis's program. */
export function holdPaddyPonds(land: Land): Process {
  const paddies = paddyUnits(land);
  const pothole = land.setup.methods.paddy === "pothole";
  return {
    step() {
      const { parameters: p, stepDays, cells } = land;
      const { pond_mm } = land.state;
      const { throughfall_mm, pond_overflow_mm, pond_percolation_mm, pond_evaporation_mm } = land.fluxes;
      const { ponded, outletMm, demandMm, pondEvaporates, infiltrationMm, capacityMm } = land.shared;
      for (const unit of paddies) {
        let pondMm = pond_mm[unit] + ponded[unit] * throughfall_mm[unit];
        pond_overflow_mm[unit] = overflowMm(pondMm, outletMm[unit]);
        pondMm = Math.min(pondMm, outletMm[unit]);

        let seepageMmD = p.potential_percolation_mm_d;
        let dryingMm = pondEvaporationMm(demandMm[unit], land.fluxes.leaf_area[unit], p.covering_leaf_area);
        if (pothole) {
          const wet = coneShare(pondMm * land.m3PerMm[unit], cells.hillslopeGradient[unit], cells.areaM2[unit]);
          const topMmH =
            land.soilOf[unit].layers[0].conductivityMmH * p.soil_conductivity_factor * p.topsoil_conductivity_factor;
          seepageMmD = wet * potholeSeepageMmD(topMmH, land.fluxes.soil_water_mm[unit] / capacityMm[unit]);
          dryingMm *= wet;
        } else dryingMm *= p.pond_evaporation_coefficient;

        // Eqs. 3.1 and 3.2.
        pond_percolation_mm[unit] = Math.min(pondMm, seepageMmD * stepDays);
        pondMm -= pond_percolation_mm[unit];
        // Fig. 3.6: in the module, the soil evaporates in place of a pond that would run dry.
        pondEvaporates[unit] = pondMm > 0 && (pothole || pondMm >= dryingMm) ? 1 : 0;
        pond_evaporation_mm[unit] = pondEvaporates[unit] * Math.min(pondMm, dryingMm);
        pond_mm[unit] = pondMm - pond_evaporation_mm[unit];
        infiltrationMm[unit] += pond_percolation_mm[unit];
        land.fluxes.evapotranspiration_mm[unit] += pond_evaporation_mm[unit];
      }
    },
  };
}
