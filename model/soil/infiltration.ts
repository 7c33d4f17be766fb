import type { Grid } from "../grid/grid.js";
import { type LandUse, weighByLandUse } from "../terrain/cells.js";
import { infiltrationMm, type WettingFront } from "./green-ampt.js";
import { rootZoneCapacityMm } from "./root-zone.js";

/** A storm ends, and its wetting front is forgotten, after this long without rain or melt. */
const STORM_GAP_H = 6;
/** Less than this counts as dry, or ground melt and traces of rain would make one storm of a whole season. */
const DRY_MM_H = 0.1;

/** Yoshida 2.2.1.2: Green-Ampt infiltration on each kind of surface, weighted by its share of the cell. */
export function createInfiltration(grid: Grid): () => void {
  const { cells, parameters: p, state } = grid;
  const { dry_h, storm_dryness, root_zone_mm } = state;
  const { throughfall_mm, infiltration_excess_mm } = grid.fluxes;
  const hours = 24 * grid.stepDays;
  const capacityMm = rootZoneCapacityMm(grid);
  const shareOf = (...uses: LandUse[]): Float64Array => weighByLandUse(cells, (use) => (uses.includes(use) ? 1 : 0));
  const surfaces = [
    { share: shareOf("forest"), stormMm: state.storm_forest_mm, conductivityMmH: p.conductivity_forest_mm_h },
    {
      share: shareOf("upland", "paddy", "rainfed_paddy", "abandoned_paddy"),
      stormMm: state.storm_farmland_mm,
      conductivityMmH: p.conductivity_farmland_mm_h,
    },
    { share: shareOf("urban"), stormMm: state.storm_urban_mm, conductivityMmH: p.conductivity_urban_mm_h },
  ];
  const front: WettingFront = { conductivityMmH: 0.5, suctionMm: 0.5, infiltratedMm: 0.5 };
  dry_h.fill(STORM_GAP_H);

  return () => {
    for (let cell = 0; cell < cells.count; cell++) {
      const waterMm = throughfall_mm[cell];
      infiltration_excess_mm[cell] = 0;
      if (waterMm < DRY_MM_H * hours) {
        dry_h[cell] += hours;
        continue;
      }
      const newStorm = dry_h[cell] >= STORM_GAP_H - 1e-9;
      if (newStorm) storm_dryness[cell] = Math.max(0, 1 - root_zone_mm[cell] / capacityMm[cell]);
      dry_h[cell] = 0;

      let excessMm = 0;
      for (const { share, stormMm, conductivityMmH } of surfaces) {
        if (share[cell] === 0) continue;
        front.conductivityMmH = conductivityMmH;
        front.suctionMm = p.suction_mm * storm_dryness[cell];
        front.infiltratedMm = newStorm ? 0 : stormMm[cell];
        const enteredMm = waterMm > conductivityMmH * hours ? infiltrationMm(front, waterMm, hours) : waterMm;
        stormMm[cell] = front.infiltratedMm + enteredMm;
        excessMm += share[cell] * (waterMm - enteredMm);
      }
      infiltration_excess_mm[cell] = Math.min(waterMm, excessMm);
    }
  };
}
