import { allocate, type Process } from "../../core/part.js";
import { weighByLandUse } from "../../terrain/cells.js";
import type { Canopy } from "./canopy.js";

/**
 * Yoshida eqs. 2.16 and 2.17: each land use demands water for its share of the cell. The wet canopy meets that
 * demand first, and lets through what it cannot hold. The published column has no canopy. Ponds have
 * already taken their share of the rain and of the demand.
 */
export function intercept(canopy: Canopy): Process {
  const publishedSoil = canopy.setup.methods.soil === "published";
  const own = allocate(["dryLandKc", "canopyCapacityMm"], canopy.count);
  return {
    start() {
      const { cells, parameters: p } = canopy;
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
      const { stepDays, count, demandMm, evaporatedMm } = canopy;
      const { canopy_mm } = canopy.state;
      const { rain_mm, melt_mm } = canopy.fallen;
      const { throughfall_mm, reference_et_mm } = canopy.fluxes;
      const { dryLandKc, canopyCapacityMm } = own;
      const { paddyKc, pondedShare, pond_evaporation_mm } = canopy.ponds;
      const { referenceEtMmD } = canopy.weather;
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
        evaporatedMm[cell] = driedMm + pond_evaporation_mm[cell];
        demandMm[cell] = potentialMm - driedMm;
      }
    },
  };
}
