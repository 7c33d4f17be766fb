import type { Process } from "../../core/part.js";
import type { Canopy } from "../canopy/canopy.js";
import type { HeatFluxes } from "./variables.js";

/** Hands rain and melt to the ground beside the ponds. Ponds have their own evaporation, in place of the two layers'. */
export function passCanopy(canopy: Canopy, heat: HeatFluxes, toGroundMm: Float64Array): Process {
  return {
    step() {
      const { rain_mm, melt_mm } = canopy.fallen;
      const { throughfall_mm, reference_et_mm } = canopy.fluxes;
      const { demandMm, evaporatedMm } = canopy;
      const { interception_loss_mm, snow_evaporation_mm, transpiration_mm, ground_evaporation_mm } = heat;
      const { pondedShare, wetShare, pond_evaporation_mm } = canopy.ponds;
      for (let cell = 0; cell < canopy.count; cell++) {
        const unponded = Math.max(0, 1 - pondedShare[cell]);
        transpiration_mm[cell] *= Math.max(0, 1 - wetShare[cell]);
        ground_evaporation_mm[cell] *= Math.max(0, 1 - wetShare[cell]);
        demandMm[cell] = transpiration_mm[cell] + ground_evaporation_mm[cell];
        reference_et_mm[cell] = canopy.weather.referenceEtMmD[cell] * canopy.stepDays;
        throughfall_mm[cell] = Math.max(0, (rain_mm[cell] + melt_mm[cell]) * unponded + toGroundMm[cell]);
        evaporatedMm[cell] = interception_loss_mm[cell] + snow_evaporation_mm[cell] + pond_evaporation_mm[cell];
      }
    },
  };
}
