import type { Grid, Process } from "../grid/grid.js";
import { SECONDS_PER_DAY } from "../time.js";
import { plantedShare } from "./crop.js";
import { cellsWith, type Fields, fieldsOf } from "./fields.js";

/** C of Q = C B h^1.5 for free flow over a broad crest, in m^0.5/s. */
const WEIR_COEFFICIENT = 1.7;
/** Ponded ground without a crop evaporates as open water does (eq. 2.16). */
const KC_WATER = 1;

/** Eq. 2.22's Hpout: the exact fall of a head that drains freely over the outlets for `seconds`. */
export function overflowMm(headMm: number, widthMHa: number, seconds: number): number {
  const slowing = 1 + 0.5 * WEIR_COEFFICIENT * (widthMHa / 1e4) * seconds * Math.sqrt(headMm / 1000);
  return headMm - headMm / (slowing * slowing);
}

/**
 * Yoshida eq. 2.22, but for the irrigation, which arrives at the step's end. Paddies catch their rain from the
 * season's start until harvest begins; at other times their outlets are open and they are ordinary ground.
 * What a pond cannot evaporate is left to the soil.
 */
export function holdPonds(grid: Grid): Process {
  const kinds = fieldsOf(grid);
  const anyPaddy = cellsWith(kinds[0].share.map((share, cell) => share + kinds[1].share[cell]));

  function hold({ irrigated, cells, share, pondMm, suppliedMm, cropAgeD }: Fields): void {
    const { parameters: p, practice, stepDays } = grid;
    const { rain_mm, melt_mm, pond_evaporation_mm, pond_percolation_mm, pond_overflow_mm, planted_share } = grid.fluxes;
    const { pondedShare, paddyKc } = grid.shared;
    const { referenceEtMmD } = grid.weather;
    const flooded = irrigated ? practice.flooded : practice.inSeason;
    const outletMm = irrigated ? practice.outletMm : p.paddy_outlet_mm;
    for (const cell of cells) {
      const area = share[cell];
      const planted = plantedShare(cropAgeD[cell], p.transplanting_d, p.growing_d);
      const soilKc = planted * p.kc_rice + (1 - planted) * p.kc_fallow;
      const closed = flooded && cropAgeD[cell] <= p.growing_d;
      if (irrigated) planted_share[cell] = area * planted;
      if (!closed && pondMm[cell] === 0) {
        paddyKc[cell] += area * soilKc;
        continue;
      }
      const caughtMm = closed ? rain_mm[cell] + melt_mm[cell] : 0;
      let depthMm = pondMm[cell] / area + caughtMm;
      const demandMm = (planted * p.kc_rice + (1 - planted) * KC_WATER) * referenceEtMmD[cell] * stepDays;
      const evaporatedMm = Math.min(depthMm, demandMm);
      depthMm -= evaporatedMm;
      const sunkMm = Math.min(depthMm, p.paddy_percolation_mm_d * stepDays);
      depthMm -= sunkMm;
      const headMm = depthMm - (closed ? outletMm : 0);
      const spiltMm = headMm > 0 ? overflowMm(headMm, p.paddy_outlet_width_m_ha, stepDays * SECONDS_PER_DAY) : 0;

      pondMm[cell] = area * (depthMm - spiltMm);
      suppliedMm[cell] += caughtMm;
      if (closed) pondedShare[cell] += area;
      if (evaporatedMm < demandMm) paddyKc[cell] += area * soilKc * (1 - evaporatedMm / demandMm);
      pond_evaporation_mm[cell] += area * evaporatedMm;
      pond_percolation_mm[cell] += area * sunkMm;
      pond_overflow_mm[cell] += area * spiltMm;
    }
  }

  return {
    step() {
      const { pond_evaporation_mm, pond_percolation_mm, pond_overflow_mm } = grid.fluxes;
      const { pondedShare, paddyKc } = grid.shared;
      for (const cell of anyPaddy) {
        pond_evaporation_mm[cell] = pond_percolation_mm[cell] = pond_overflow_mm[cell] = 0;
        pondedShare[cell] = paddyKc[cell] = 0;
      }
      for (const fields of kinds) hold(fields);
    },
  };
}

/**
 * A cell has one root zone for all its land uses. What sinks from the ponds wets it by the paddies' share of the
 * cell, and the rest passes it, or a forest would live on the water of the paddies beside it.
 */
export function percolatePonds(grid: Grid): Process {
  const { paddy, rainfed_paddy } = grid.cells.landUse;
  const share = paddy.map((irrigated, cell) => Math.min(1, irrigated + rainfed_paddy[cell]));
  const cells = cellsWith(share);
  return {
    step() {
      const { root_zone_mm } = grid.state;
      const { pond_percolation_mm, percolation_mm } = grid.fluxes;
      const { rootCapacityMm } = grid.shared;
      for (const cell of cells) {
        const sunkMm = pond_percolation_mm[cell];
        const keptMm = Math.min(share[cell] * sunkMm, Math.max(0, rootCapacityMm[cell] - root_zone_mm[cell]));
        root_zone_mm[cell] += keptMm;
        percolation_mm[cell] += sunkMm - keptMm;
      }
    },
  };
}
