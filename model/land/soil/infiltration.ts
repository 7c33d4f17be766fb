import type { Process } from "../../core/part.js";
import { weighByLandUse } from "../../terrain/cells.js";
import { infiltrationMm } from "./green-ampt.js";
import type { Soil } from "./soil.js";

/** A storm ends, and its wetting front is forgotten, after this long without rain or melt. */
export const STORM_GAP_H = 6;
/** Less than this counts as dry, or ground melt and traces of rain would make one storm of a whole season. */
export const DRY_MM_H = 0.1;
const MIN_GROUND = 1e-3;

/** Yoshida 2.2.1.2: Green-Ampt infiltration on each kind of surface, weighted by its share of the cell. */
export function infiltrate(soil: Soil): Process {
  const { cells, state } = soil;
  const farmland = { upland: 1, paddy: 1, rainfed_paddy: 1, abandoned_paddy: 1 };
  const surfaces = [
    { share: cells.landUse.forest, stormMm: state.storm_forest_mm, conductivity: "conductivity_forest_mm_h" },
    {
      share: weighByLandUse(cells, farmland),
      stormMm: state.storm_farmland_mm,
      conductivity: "conductivity_farmland_mm_h",
    },
    { share: cells.landUse.urban, stormMm: state.storm_urban_mm, conductivity: "conductivity_urban_mm_h" },
  ] as const;
  /** The rate up to which every surface of a cell takes all. */
  const safeMmH = new Float64Array(soil.count);

  /** Moves what the surfaces refuse from their storm totals into the excess. */
  function shedExcess(cell: number, waterMm: number): void {
    let excessMm = 0;
    for (const { share, stormMm, conductivity } of surfaces) {
      const bare = share[cell] - (stormMm === state.storm_farmland_mm ? soil.pondedShare[cell] : 0);
      if (bare <= 0) continue;
      const suctionMm = soil.parameters.suction_mm * state.storm_dryness[cell];
      const front = {
        conductivityMmH: soil.parameters[conductivity],
        suctionMm,
        infiltratedMm: stormMm[cell] - waterMm,
      };
      const refusedMm = waterMm - infiltrationMm(front, waterMm, 24 * soil.stepDays);
      stormMm[cell] -= refusedMm;
      excessMm += bare * refusedMm;
    }
    soil.fluxes.infiltration_excess_mm[cell] = Math.min(soil.throughfallMm[cell], excessMm);
  }

  return {
    start() {
      state.dry_h.fill(STORM_GAP_H);
      safeMmH.fill(Number.POSITIVE_INFINITY);
      for (const { share, conductivity } of surfaces) {
        safeMmH.set(
          safeMmH.map((rate, cell) => (share[cell] > 0 ? Math.min(rate, soil.parameters[conductivity]) : rate)),
        );
      }
    },
    step() {
      const { dry_h, storm_dryness, root_zone_mm, storm_forest_mm, storm_farmland_mm, storm_urban_mm } = soil.state;
      const { infiltration_excess_mm } = soil.fluxes;
      const { count, rootCapacityMm, pondedShare, throughfallMm } = soil;
      const hours = 24 * soil.stepDays;
      infiltration_excess_mm.fill(0);
      for (let cell = 0; cell < count; cell++) {
        // Throughfall is a depth over the whole cell, but it falls on the ground beside the ponds alone.
        const waterMm = throughfallMm[cell] / Math.max(MIN_GROUND, 1 - pondedShare[cell]);
        if (waterMm < DRY_MM_H * hours) {
          dry_h[cell] += hours;
          continue;
        }
        if (dry_h[cell] >= STORM_GAP_H - 1e-9) {
          storm_dryness[cell] = Math.max(0, 1 - root_zone_mm[cell] / rootCapacityMm[cell]);
          storm_forest_mm[cell] = storm_farmland_mm[cell] = storm_urban_mm[cell] = 0;
        }
        dry_h[cell] = 0;
        storm_forest_mm[cell] += waterMm;
        storm_farmland_mm[cell] += waterMm;
        storm_urban_mm[cell] += waterMm;
        if (waterMm > safeMmH[cell] * hours) shedExcess(cell, waterMm);
      }
    },
  };
}
