/** An experimental account of nitrate, after Sakaguchi 3.11 and 4.2. Every pool is well mixed. */

import type { Fields, Process } from "../../core/part.js";
import type { Carried } from "../../river/reach-network.js";
import { gathered, type Land, releasedShare } from "./land.js";
import { caughtBy, pondUnits } from "./open-water.js";
import { HA_PER_1000_M2 } from "./sediment.js";
import type { NITRATE_FLUXES, NITRATE_STATE } from "./variables.js";

export type Nitrate = Fields<typeof NITRATE_STATE, typeof NITRATE_FLUXES>;

/** The nitrogen in a depth of water. */
export function dissolvedKgHa(waterMm: number, concentrationMgL: number): number {
  return 0.01 * waterMm * concentrationMgL;
}

/** The share of a mixed pool that goes with the water that leaves it. */
export function mixedShare(leavingMm: number, stayingMm: number): number {
  return leavingMm > 0 ? leavingMm / (leavingMm + stayingMm) : 0;
}

/** Inputs, uptake and denitrification in each unit, and what its water takes away. */
export function cycleNitrate(land: Land, { state, fluxes }: Nitrate): Process {
  /** Returns what goes straight to the reach. */
  function addInputs(unit: number): number {
    const { parameters: p, fluxes: water } = land;
    const toPond = land.shared.ponded[unit] === 1 || land.layerCount[unit] === 0;
    const fallenKgHa = dissolvedKgHa(water.throughfall_mm[unit], p.rain_nitrate_mg_l);
    const runoffMm = Math.min(land.fluxes.surface_runoff_mm[unit], water.throughfall_mm[unit]);
    const bypassMm = Math.min(water.canal_return_mm[unit], water.transfer_in_mm[unit]);
    const passingKgHa = dissolvedKgHa(runoffMm, p.rain_nitrate_mg_l) + dissolvedKgHa(bypassMm, p.canal_nitrate_mg_l);
    fluxes.rain_nitrate_kg_ha[unit] = fallenKgHa;
    fluxes.canal_nitrate_kg_ha[unit] = dissolvedKgHa(water.transfer_in_mm[unit], p.canal_nitrate_mg_l);
    fluxes.fertiliser_kg_ha[unit] = land.shared.fertiliserKgHa[unit] * land.stepDays;
    state.soil_nitrate_kg_ha[unit] += fluxes.fertiliser_kg_ha[unit];
    (toPond ? state.pond_nitrate_kg_ha : state.soil_nitrate_kg_ha)[unit] += Math.max(
      0,
      fallenKgHa + fluxes.canal_nitrate_kg_ha[unit] - passingKgHa,
    );
    return passingKgHa;
  }

  return {
    step() {
      const { parameters: p, stepDays, fluxes: water, state: stored } = land;
      const { pond_nitrate_kg_ha, soil_nitrate_kg_ha, ground_nitrate_kg_ha, held_nitrate_kg_ha } = state;
      const denitrified = releasedShare(p.denitrification_per_d * stepDays);
      const arriving = releasedShare(stepDays / p.nitrate_travel_d);
      for (let unit = 0; unit < land.count; unit++) {
        let heldKgHa = held_nitrate_kg_ha[unit] + addInputs(unit);
        if (land.layerCount[unit] > 0) {
          const overMm = water.pond_overflow_mm[unit];
          const sunkMm = water.pond_percolation_mm[unit];
          const spiltKgHa = pond_nitrate_kg_ha[unit] * mixedShare(overMm, sunkMm + stored.pond_mm[unit]);
          const restKgHa = pond_nitrate_kg_ha[unit] - spiltKgHa;
          const pondKgHa = restKgHa * mixedShare(stored.pond_mm[unit], sunkMm);
          const reduced = denitrified * land.fluxes.ponded_share[unit];
          let soilKgHa = soil_nitrate_kg_ha[unit] + (restKgHa - pondKgHa);
          fluxes.denitrification_kg_ha[unit] = reduced * (pondKgHa + soilKgHa);
          pond_nitrate_kg_ha[unit] = (1 - reduced) * pondKgHa;
          soilKgHa *= 1 - reduced;
          fluxes.uptake_kg_ha[unit] = Math.min(soilKgHa, land.shared.uptakeKgHa[unit] * stepDays);
          soilKgHa -= fluxes.uptake_kg_ha[unit];

          const sideMm = land.fluxes.lateral_flow_mm[unit];
          const downMm = water.percolation_mm[unit];
          const washedKgHa =
            soilKgHa * mixedShare(sideMm + downMm, land.shared.wiltingMm[unit] + land.fluxes.soil_water_mm[unit]);
          fluxes.leaching_kg_ha[unit] = washedKgHa * mixedShare(downMm, sideMm);
          soil_nitrate_kg_ha[unit] = soilKgHa - washedKgHa;
          heldKgHa += spiltKgHa + (washedKgHa - fluxes.leaching_kg_ha[unit]);
        } else fluxes.leaching_kg_ha[unit] = 0;

        const groundKgHa = ground_nitrate_kg_ha[unit] + fluxes.leaching_kg_ha[unit];
        fluxes.deep_nitrate_kg_ha[unit] = arriving * groundKgHa * p.deep_share * (1 - p.deep_return_share);
        ground_nitrate_kg_ha[unit] = groundKgHa - arriving * groundKgHa;
        heldKgHa += arriving * groundKgHa - fluxes.deep_nitrate_kg_ha[unit];

        const delayedMm = stored.delay_1_mm[unit] + stored.delay_2_mm[unit] + stored.delay_3_mm[unit];
        const laggedMm = land.state.surface_lag_mm[unit] + land.state.lateral_lag_mm[unit] + delayedMm;
        fluxes.nitrate_yield_kg_ha[unit] = heldKgHa * mixedShare(land.fluxes.water_yield_mm[unit], laggedMm);
        held_nitrate_kg_ha[unit] = heldKgHa - fluxes.nitrate_yield_kg_ha[unit];
      }
    },
  };
}

/** Through ponds and reaches, unchanged. What paddies take from a reach goes into their ponds. */
export function carryNitrate(
  land: Land,
  { state, fluxes }: Nitrate,
  carried: Carried,
  withdrawnKgHa: Float64Array,
): Process {
  const { reaches, m3PerMm } = land;
  const ponds = pondUnits(land);
  const caughtKgHa = new Float64Array(land.count);
  const fromAboveKg = new Float64Array(reaches.length);
  return {
    step() {
      const { pond_nitrate_kg_ha, channel_nitrate_kg_ha } = state;
      const { stream_intake_mm } = land.fluxes;
      for (const unit of ponds) {
        caughtKgHa[unit] = caughtBy(land, unit, fluxes.nitrate_yield_kg_ha);
        const heldKgHa = pond_nitrate_kg_ha[unit] + caughtKgHa[unit];
        const spiltMm = land.shared.spillMm[unit];
        const sunkMm = land.fluxes.percolation_mm[unit];
        const leavingKgHa = heldKgHa * mixedShare(spiltMm + sunkMm, land.state.open_water_mm[unit]);
        fluxes.leaching_kg_ha[unit] = leavingKgHa * mixedShare(sunkMm, spiltMm);
        state.ground_nitrate_kg_ha[unit] += fluxes.leaching_kg_ha[unit];
        fluxes.nitrate_yield_kg_ha[unit] += leavingKgHa - fluxes.leaching_kg_ha[unit];
        pond_nitrate_kg_ha[unit] = heldKgHa - leavingKgHa;
      }
      fromAboveKg.fill(0);
      for (let index = 0; index < reaches.length; index++) {
        const { first, cell, next } = reaches[index];
        const ha = HA_PER_1000_M2 * m3PerMm[cell];
        const fromLandKg = HA_PER_1000_M2 * gathered(land, reaches[index], fluxes.nitrate_yield_kg_ha, caughtKgHa);
        const mixedKg = channel_nitrate_kg_ha[cell] * ha + fromAboveKg[index] + fromLandKg;
        if (carried.takenShare[index] > 0) {
          const kgHaPerMm = mixedKg / carried.waterM3[index] / HA_PER_1000_M2;
          for (let unit = first; unit <= cell; unit++) pond_nitrate_kg_ha[unit] += kgHaPerMm * stream_intake_mm[unit];
        }
        channel_nitrate_kg_ha[cell] = (mixedKg * carried.keptShare[index]) / ha;
        withdrawnKgHa[cell] = (mixedKg * carried.worksShare[index]) / ha;
        fluxes.nitrate_kg[cell] = mixedKg * carried.passedShare[index];
        if (next >= 0) fromAboveKg[next] += fluxes.nitrate_kg[cell];
        else fluxes.nitrate_outflow_kg_ha[cell] = fluxes.nitrate_kg[cell] / ha;
      }
    },
  };
}
