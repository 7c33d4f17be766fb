import type { Process } from "../../core/part.js";
import { SECONDS_PER_DAY } from "../../core/time.js";
import type { Canopy } from "../../surface/canopy/canopy.js";
import { plantedShare } from "./crop.js";
import { cellsWith, type Plot, paddyShareOf } from "./fields.js";
import type { Paddies } from "./paddies.js";

/** C of Q = C B h^1.5 for free flow over a broad crest, in m^0.5/s. */
const WEIR_COEFFICIENT = 1.7;
/** Ponded ground without a crop evaporates as open water does (eq. 2.16). */
const KC_WATER = 1;

/** Eq. 2.22's Hpout: the exact fall of a head that drains freely over the outlets for `seconds`. */
export function overflowMm(headMm: number, widthMHa: number, seconds: number): number {
  const slowing = 1 + 0.5 * WEIR_COEFFICIENT * (widthMHa / 1e4) * seconds * Math.sqrt(headMm / 1000);
  return headMm - headMm / (slowing * slowing);
}

/** Yoshida eq. 6.3: an abandoned paddy's floor cracks as it dries. `wetness` is Sr/Srmax. */
export function abandonedPercolationMmD(wetMmD: number, dryMmD: number, wetness: number): number {
  return wetMmD + (dryMmD - wetMmD) * (1 - wetness);
}

/** One kind of paddy in one cell, during a step. */
interface Pond {
  /** Of the cell. */
  share: number;
  /** Whether it catches its rain. An open one only drains. */
  closed: boolean;
  outletMm: number;
  percolationMmD: number;
  /** The crop coefficients of its water, and of its ground once that is dry. */
  wetKc: number;
  soilKc: number;
}

/**
 * Yoshida eq. 2.22, but for the irrigation, which arrives at the step's end. Paddies catch their rain from the
 * season's start until harvest begins, or all year on terraces and once abandoned (6.4.1). At other times their outlets
 * are open and they are ordinary ground. What a pond cannot evaporate is left to the soil.
 */
export function holdPonds(paddies: Paddies, ports: Pick<Canopy, "weather" | "fallen" | "roots">): Process {
  const abandoned = paddies.cells.landUse.abandoned_paddy;
  const anyPaddy = cellsWith(paddyShareOf(paddies.cells));
  const abandonedCells = cellsWith(abandoned);
  const pond: Pond = { share: 0.5, closed: true, outletMm: 0.5, percolationMmD: 0.5, wetKc: 0.5, soilKc: 0.5 };

  /** Returns the rain and melt that `pond` caught. */
  function balance(cell: number, pondMm: Float64Array): number {
    const { parameters: p, stepDays } = paddies;
    const { rain_mm, melt_mm } = ports.fallen;
    const { pond_evaporation_mm, pond_percolation_mm, pond_overflow_mm } = paddies.fluxes;
    const { pondedShare, wetShare, paddyKc } = paddies.cover;
    const { share, closed, outletMm, soilKc } = pond;
    if (!closed && pondMm[cell] === 0) {
      paddyKc[cell] += share * soilKc;
      return 0;
    }
    const caughtMm = closed ? rain_mm[cell] + melt_mm[cell] : 0;
    let depthMm = pondMm[cell] / share + caughtMm;
    const demandMm = pond.wetKc * ports.weather.referenceEtMmD[cell] * stepDays;
    const evaporatedMm = Math.min(depthMm, demandMm);
    depthMm -= evaporatedMm;
    const sunkMm = Math.min(depthMm, pond.percolationMmD * stepDays);
    depthMm -= sunkMm;
    const headMm = depthMm - (closed ? outletMm : 0);
    const weirMm = headMm > 0 ? overflowMm(headMm, p.paddy_outlet_width_m_ha, stepDays * SECONDS_PER_DAY) : 0;
    const spiltMm = Math.max(weirMm, depthMm - Math.max(p.paddy_bund_mm, outletMm));
    const unmet = evaporatedMm < demandMm ? 1 - evaporatedMm / demandMm : 0;

    pondMm[cell] = share * (depthMm - spiltMm);
    if (closed) pondedShare[cell] += share;
    wetShare[cell] += share * (1 - unmet);
    paddyKc[cell] += share * soilKc * unmet;
    pond_evaporation_mm[cell] += share * evaporatedMm;
    pond_percolation_mm[cell] += share * sunkMm;
    pond_overflow_mm[cell] += share * spiltMm;
    return caughtMm;
  }

  function hold(plot: Plot): void {
    const { irrigated, cells, share, pondMm, suppliedMm, cropAgeD, practice, lossMm, caughtMm } = plot;
    const { parameters: p, stepDays } = paddies;
    const givenKc = paddies.inputs.rice_kc.values;
    const { referenceEtMmD } = ports.weather;
    const flooded = irrigated ? practice.flooded : practice.inSeason;
    const underRice = plot.crops.length > 0;
    const alwaysClosed = paddies.setup.pondsAllYear === true && underRice && (flooded || !practice.inSeason);
    const bareKc = underRice ? p.kc_fallow : p.kc_upland;
    pond.outletMm = irrigated ? practice.outletMm : p.paddy_outlet_mm;
    pond.percolationMmD = p.paddy_percolation_mm_d;
    for (const cell of cells) {
      const planted = plantedShare(cropAgeD[cell], p.transplanting_d, practice.growingD);
      if (irrigated) paddies.fluxes.planted_share[cell] += share[cell] * planted;
      pond.share = share[cell];
      pond.closed = alwaysClosed || (flooded && cropAgeD[cell] <= practice.growingD);
      const riceKc = Number.isNaN(givenKc[cell]) ? p.kc_rice : givenKc[cell];
      pond.wetKc = planted * riceKc + (1 - planted) * KC_WATER;
      pond.soilKc = planted * riceKc + (1 - planted) * bareKc;
      lossMm[cell] = (pond.wetKc * referenceEtMmD[cell] + pond.percolationMmD) * stepDays;
      caughtMm[cell] = balance(cell, pondMm);
      suppliedMm[cell] += caughtMm[cell];
    }
  }

  function holdAbandoned(): void {
    const { parameters: p, state } = paddies;
    pond.closed = true;
    pond.outletMm = p.abandoned_outlet_mm;
    pond.wetKc = KC_WATER;
    pond.soilKc = p.kc_upland;
    for (const cell of abandonedCells) {
      const wetness = ports.roots.waterMm[cell] / ports.roots.capacityMm[cell];
      pond.share = abandoned[cell];
      pond.percolationMmD = abandonedPercolationMmD(
        p.abandoned_percolation_wet_mm_d,
        p.abandoned_percolation_dry_mm_d,
        wetness,
      );
      balance(cell, state.abandoned_pond_mm);
    }
  }

  return {
    step() {
      const { pond_evaporation_mm, pond_percolation_mm, pond_overflow_mm, irrigation_mm, planted_share } =
        paddies.fluxes;
      const { pondedShare, wetShare, paddyKc } = paddies.cover;
      for (const cell of anyPaddy) {
        pond_evaporation_mm[cell] = pond_percolation_mm[cell] = pond_overflow_mm[cell] = 0;
        pondedShare[cell] = wetShare[cell] = paddyKc[cell] = irrigation_mm[cell] = planted_share[cell] = 0;
      }
      for (const plot of paddies.plots) hold(plot);
      holdAbandoned();
    },
  };
}
