import type { Grid, Process } from "../../basin/old/grid.js";
import type { HeatFluxes } from "./variables.js";

/** Hands rain and melt to the ground beside the ponds. Ponds have their own evaporation, in place of the two layers'. */
export function passCanopy(grid: Grid, heat: HeatFluxes, toGroundMm: Float64Array): Process {
  return {
    step() {
      const { rain_mm, melt_mm, throughfall_mm, reference_et_mm, evapotranspiration_mm, pond_evaporation_mm } =
        grid.fluxes;
      const { interception_loss_mm, snow_evaporation_mm, transpiration_mm, ground_evaporation_mm } = heat;
      const { pondedShare, wetShare, demandMm } = grid.shared;
      for (let cell = 0; cell < grid.count; cell++) {
        const unponded = Math.max(0, 1 - pondedShare[cell]);
        transpiration_mm[cell] *= Math.max(0, 1 - wetShare[cell]);
        ground_evaporation_mm[cell] *= Math.max(0, 1 - wetShare[cell]);
        demandMm[cell] = transpiration_mm[cell] + ground_evaporation_mm[cell];
        reference_et_mm[cell] = grid.weather.referenceEtMmD[cell] * grid.stepDays;
        throughfall_mm[cell] = Math.max(0, (rain_mm[cell] + melt_mm[cell]) * unponded + toGroundMm[cell]);
        evapotranspiration_mm[cell] =
          interception_loss_mm[cell] + snow_evaporation_mm[cell] + pond_evaporation_mm[cell];
      }
    },
  };
}

/** Takes the two layers' evaporation from the soil, whose wetness and water the heat balances have already heeded. */
export function drawSoilWater(grid: Grid): Process {
  return {
    step() {
      const { root_zone_mm } = grid.state;
      const { evapotranspiration_mm } = grid.fluxes;
      for (let cell = 0; cell < grid.count; cell++) {
        const takenMm = Math.min(root_zone_mm[cell], grid.shared.demandMm[cell]);
        root_zone_mm[cell] -= takenMm;
        evapotranspiration_mm[cell] += takenMm;
      }
    },
  };
}
