import type { Grid, Process } from "../basin/old/grid.js";
import { allocate, weighByLandUse } from "../terrain/cells.js";

/** Yoshida eq. 2.17's Sr/Srmax, which is a threshold of 1: the share of the demand that the soil can meet. */
export function waterStress(wetness: number, threshold: number): number {
  return Math.min(1, wetness / threshold);
}

/**
 * Yoshida eqs. 2.16 and 2.17: each land use demands water for its share of the cell. The wet canopy meets that
 * demand first, and lets through what it cannot hold. The published column has no canopy. Ponds have
 * already taken their share of the rain and of the demand.
 */
export function intercept(grid: Grid): Process {
  const own = allocate(["dryLandKc", "canopyCapacityMm"], grid.count);
  return {
    start() {
      const { cells, parameters: p } = grid;
      const dry = {
        forest: p.kc_forest,
        upland: p.kc_upland,
        urban: p.kc_urban,
        water: 0,
      };
      own.dryLandKc.set(weighByLandUse(cells, dry));
      own.canopyCapacityMm.set(cells.landUse.water.map((share) => p.interception_mm * (1 - share)));
    },
    step() {
      const { stepDays, count, publishedSoil } = grid;
      const { canopy_mm } = grid.state;
      const { rain_mm, melt_mm, throughfall_mm, reference_et_mm, evapotranspiration_mm, pond_evaporation_mm } =
        grid.fluxes;
      const { dryLandKc, canopyCapacityMm } = own;
      const { demandMm, paddyKc, pondedShare } = grid.shared;
      const { referenceEtMmD } = grid.weather;
      for (let cell = 0; cell < count; cell++) {
        const referenceMm = referenceEtMmD[cell] * stepDays;
        const potentialMm = (dryLandKc[cell] + paddyKc[cell]) * referenceMm;
        const unponded = Math.max(0, 1 - pondedShare[cell]);
        const wetMm = canopy_mm[cell] + (rain_mm[cell] + melt_mm[cell]) * unponded;
        const driedMm = publishedSoil ? 0 : Math.min(wetMm, potentialMm);
        const heldMm = publishedSoil ? 0 : Math.min(wetMm - driedMm, canopyCapacityMm[cell] * unponded);
        reference_et_mm[cell] = referenceMm;
        canopy_mm[cell] = heldMm;
        throughfall_mm[cell] = wetMm - driedMm - heldMm;
        evapotranspiration_mm[cell] = driedMm + pond_evaporation_mm[cell];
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
