import type { Process } from "../../core/part.js";
import { type Land, releasedShare } from "./land.js";

/** What rises from the shallow aquifer, within what it holds above the threshold. */
export function revapMm(soughtMm: number, storedMm: number, thresholdMm: number): number {
  return Math.min(soughtMm, Math.max(0, storedMm - thresholdMm));
}

/**
 * Sakaguchi eqs. 2.16 to 2.18. The first two are linear stores written by their outflows, and here by their water,
 * which gives the same flows and a balance. Baseflow gets only the recharge that does not go deep.
 */
export function drainAquifers(land: Land): Process {
  return {
    start() {
      land.state.shallow_aquifer_mm.fill(land.parameters.baseflow_threshold_mm);
    },
    step() {
      const { count, parameters: p, stepDays } = land;
      const { unsaturated_mm, shallow_aquifer_mm, deep_aquifer_mm } = land.state;
      const {
        percolation_mm,
        recharge_mm,
        baseflow_mm,
        groundwater_outflow_mm,
        reference_et_mm,
        evapotranspiration_mm,
        deep_recharge_mm,
        revap_mm,
      } = land.fluxes;
      const arriving = releasedShare(stepDays / p.recharge_delay_d);
      const shallowRelease = releasedShare(stepDays * p.baseflow_recession_per_d);
      const deepRelease = releasedShare(stepDays * p.deep_recession_per_d);
      for (let unit = 0; unit < count; unit++) {
        const sinkingMm = unsaturated_mm[unit] + percolation_mm[unit];
        recharge_mm[unit] = arriving * sinkingMm;
        unsaturated_mm[unit] = sinkingMm - recharge_mm[unit];
        deep_recharge_mm[unit] = p.deep_share * recharge_mm[unit];

        const shallowMm = shallow_aquifer_mm[unit] + (recharge_mm[unit] - deep_recharge_mm[unit]);
        const seepingMm = shallowRelease * Math.max(0, shallowMm - p.baseflow_threshold_mm);
        revap_mm[unit] = revapMm(p.revap_share * reference_et_mm[unit], shallowMm - seepingMm, p.revap_threshold_mm);
        shallow_aquifer_mm[unit] = shallowMm - seepingMm - revap_mm[unit];
        evapotranspiration_mm[unit] += revap_mm[unit];

        const deepMm = deep_aquifer_mm[unit] + deep_recharge_mm[unit];
        const leavingMm = deepRelease * deepMm;
        deep_aquifer_mm[unit] = deepMm - leavingMm;
        groundwater_outflow_mm[unit] = (1 - p.deep_return_share) * leavingMm;
        baseflow_mm[unit] = seepingMm + p.deep_return_share * leavingMm;
      }
    },
  };
}
