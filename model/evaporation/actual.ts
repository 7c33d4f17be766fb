import type { Grid, Process } from "../grid/grid.js";
import { allocate, weighByLandUse } from "../terrain/cells.js";
import { inSeason } from "../time.js";

/** Yoshida eq. 2.17's Sr/Srmax, which is a threshold of 1: the share of the demand that the soil can meet. */
export function waterStress(wetness: number, threshold: number): number {
  return Math.min(1, wetness / threshold);
}

/**
 * Yoshida eqs. 2.16 and 2.17: each land use demands water for its share of the cell. The wet canopy meets that
 * demand first, and lets through what it cannot hold. The published column has no canopy.
 */
export function intercept(grid: Grid): Process {
  const own = allocate(["growingKc", "fallowKc", "kc", "canopyCapacityMm"], grid.count);
  return {
    start() {
      const { cells, parameters: p } = grid;
      const dry = {
        forest: p.kc_forest,
        upland: p.kc_upland,
        abandoned_paddy: p.kc_upland,
        urban: p.kc_urban,
        water: 0,
      };
      own.growingKc.set(weighByLandUse(cells, { ...dry, paddy: p.kc_rice, rainfed_paddy: p.kc_rice }));
      own.fallowKc.set(weighByLandUse(cells, { ...dry, paddy: p.kc_fallow, rainfed_paddy: p.kc_fallow }));
      own.canopyCapacityMm.set(cells.landUse.water.map((share) => p.interception_mm * (1 - share)));
    },
    step() {
      const { stepDays, count, publishedSoil } = grid;
      const { canopy_mm } = grid.state;
      const { rain_mm, melt_mm, throughfall_mm, reference_et_mm, evapotranspiration_mm } = grid.fluxes;
      const { kc, canopyCapacityMm } = own;
      const { demandMm } = grid.shared;
      const { referenceEtMmD } = grid.weather;
      const { first, last } = grid.setup.riceSeason;
      kc.set(inSeason(grid.clock.calendarDay, first, last) ? own.growingKc : own.fallowKc);
      for (let cell = 0; cell < count; cell++) {
        const referenceMm = referenceEtMmD[cell] * stepDays;
        const potentialMm = kc[cell] * referenceMm;
        const wetMm = canopy_mm[cell] + rain_mm[cell] + melt_mm[cell];
        const driedMm = publishedSoil ? 0 : Math.min(wetMm, potentialMm);
        const heldMm = publishedSoil ? 0 : Math.min(wetMm - driedMm, canopyCapacityMm[cell]);
        reference_et_mm[cell] = referenceMm;
        canopy_mm[cell] = heldMm;
        throughfall_mm[cell] = wetMm - driedMm - heldMm;
        evapotranspiration_mm[cell] = driedMm;
        demandMm[cell] = potentialMm - driedMm;
      }
    },
  };
}

/** Meets the remaining demand from the root zone. Open water evaporates at the reference rate, without stress. */
export function transpire(grid: Grid): Process {
  return {
    step() {
      const { demandMm, rootCapacityMm } = grid.shared;
      const { count } = grid;
      const { root_zone_mm } = grid.state;
      const { reference_et_mm, evapotranspiration_mm } = grid.fluxes;
      const { water } = grid.cells.landUse;
      const threshold = grid.publishedSoil ? 1 : grid.parameters.et_wetness_threshold;
      for (let cell = 0; cell < count; cell++) {
        const storedMm = root_zone_mm[cell];
        const fromLandMm = demandMm[cell] * waterStress(storedMm / rootCapacityMm[cell], threshold);
        const takenMm = Math.min(storedMm, fromLandMm + water[cell] * reference_et_mm[cell]);
        root_zone_mm[cell] = storedMm - takenMm;
        evapotranspiration_mm[cell] += takenMm;
      }
    },
  };
}
