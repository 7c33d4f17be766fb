/** Sediment on its way through ponds and reaches. */

import { exp, log } from "../../core/elementary.js";
import type { Fields, Process } from "../../core/part.js";
import type { Carried } from "../../river/reach-network.js";
import { gathered, type Land, releasedShare } from "./land.js";
import { caughtBy, pondUnits } from "./open-water.js";
import type { SEDIMENT_FLUXES, SEDIMENT_STATE } from "./variables.js";

export type Sediment = Fields<typeof SEDIMENT_STATE, typeof SEDIMENT_FLUXES>;

/** A unit's `m3PerMm` is its area in thousands of m², which is ten times its hectares. */
export const HA_PER_1000_M2 = 0.1;
/** That of fine silt, 4 µm across, by Stokes's law. */
const SETTLING_MM_D = 1200;

/** Sakaguchi eq. 2.22, in t/m³. */
export function carryingCapacity(velocityMs: number, coefficient: number, exponent: number): number {
  return velocityMs > 0 ? coefficient * exp(exponent * log(velocityMs)) : 0;
}

/** Sakaguchi eqs. 2.23 and 2.24: what the water gains from the bed, or loses to it if negative. */
export function bedExchangeT(suspendedT: number, capacityT: number, erodibility: number): number {
  return (capacityT - suspendedT) * (suspendedT > capacityT ? 1 : erodibility);
}

/** A pond is well mixed. Some of its load settles for good, and its spill carries its share of the rest. */
export function settleInPonds(land: Land, { state, fluxes }: Sediment): Process {
  const ponds = pondUnits(land);
  return {
    step() {
      const { pond_sediment_t_ha, trapped_sediment_t_ha, sediment_yield_t_ha } = fluxes;
      for (const unit of ponds) {
        const keptMm = land.state.open_water_mm[unit];
        const spiltMm = land.shared.spillMm[unit];
        pond_sediment_t_ha[unit] = caughtBy(land, unit, sediment_yield_t_ha);
        const heldTHa = state.held_sediment_t_ha[unit] + pond_sediment_t_ha[unit];
        trapped_sediment_t_ha[unit] = heldTHa * releasedShare((SETTLING_MM_D * land.stepDays) / (keptMm + spiltMm));
        const leftTHa = heldTHa - trapped_sediment_t_ha[unit];
        const spiltTHa = spiltMm > 0 ? leftTHa * (spiltMm / (keptMm + spiltMm)) : 0;
        sediment_yield_t_ha[unit] += spiltTHa;
        state.held_sediment_t_ha[unit] = leftTHa - spiltTHa;
      }
    },
  };
}

/** Sakaguchi eqs. 2.22 to 2.26, from upstream. What a flow lifts comes first from earlier deposits. */
export function carrySediment(land: Land, { state, fluxes }: Sediment, carried: Carried): Process {
  const { reaches } = land;
  const fromAboveT = new Float64Array(reaches.length);
  return {
    step() {
      const { parameters: p } = land;
      const { channel_sediment_t_ha, bed_sediment_t_ha } = state;
      fromAboveT.fill(0);
      for (let index = 0; index < reaches.length; index++) {
        const { cell, next } = reaches[index];
        const ha = HA_PER_1000_M2 * land.m3PerMm[cell];
        const fromLandT =
          HA_PER_1000_M2 * gathered(land, reaches[index], fluxes.sediment_yield_t_ha, fluxes.pond_sediment_t_ha);
        const arrivedT = channel_sediment_t_ha[cell] * ha + fromAboveT[index] + fromLandT;
        const capacity = carryingCapacity(
          carried.velocityMs[index],
          p.resuspension_coefficient,
          p.resuspension_exponent,
        );
        // Water that stays for several short steps lifts its share once a day.
        const erodibility = p.channel_erodibility * Math.max(land.stepDays, 1 - carried.keptShare[index]);
        const gainedT = bedExchangeT(arrivedT, capacity * carried.waterM3[index], erodibility);
        const fromDepositsTHa = Math.min(gainedT / ha, bed_sediment_t_ha[cell]);
        bed_sediment_t_ha[cell] -= fromDepositsTHa;
        fluxes.deposition_t_ha[cell] = Math.max(0, -fromDepositsTHa);
        fluxes.channel_erosion_t_ha[cell] = gainedT / ha - fromDepositsTHa;

        const suspendedT = arrivedT + gainedT;
        const passedT = suspendedT * carried.passedShare[index];
        const takenT = suspendedT * (carried.takenShare[index] + carried.worksShare[index]);
        channel_sediment_t_ha[cell] = (suspendedT * carried.keptShare[index]) / ha;
        fluxes.withdrawn_sediment_t_ha[cell] = takenT / ha;
        fluxes.sediment_t[cell] = passedT;
        if (next >= 0) fromAboveT[next] += passedT;
        else fluxes.sediment_outflow_t_ha[cell] = passedT / ha;
      }
    },
  };
}
