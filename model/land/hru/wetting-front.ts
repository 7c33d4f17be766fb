/** Sakaguchi eq. 2.3, with the coefficients that SWAT gives it (Neitsch et al. 2011). */

import { allocate, type Process } from "../../core/part.js";
import { infiltrationMm as enteringMm } from "../soil/green-ampt.js";
import { DRY_MM_H, STORM_GAP_H } from "../soil/infiltration.js";
import { type RetentionCurve, retentionAtMm, retentionCurves } from "./curve-number.js";
import type { Land } from "./land.js";
import { porosityOf, scaledLayers } from "./profile.js";

const LEAST_CONDUCTIVITY_MM_H = 0.001;

/** Ke, after Nearing et al. (1996): cover and wetness act through the curve number. */
export function effectiveConductivityMmH(saturatedMmH: number, curveNumber: number): number {
  const mmH = (56.82 * saturatedMmH ** 0.286) / (1 + 0.051 * Math.exp(0.062 * curveNumber)) - 2;
  return Math.max(LEAST_CONDUCTIVITY_MM_H, mmH);
}

/** Ψwf, after Rawls and Brakensiek (1985). */
export function frontSuctionMm(porosity: number, clayPct: number, sandPct: number): number {
  const p = porosity;
  const c = clayPct;
  const s = sandPct;
  const byPorosity = 6.5309 - 7.32561 * p + 3.809479 * p * p;
  const byClay = c * c * (0.001583 - 0.003479 * p + 0.001602 * p * p);
  const bySand = s * (0.000344 * c - 0.049837 * p) + s * s * (0.001608 * p * p - 0.000799 * p - 0.0000136 * c);
  return 10 * Math.exp(byPorosity + byClay + bySand);
}

/** Splits the water on ground without a pond, storm by storm. */
export function runOffByGreenAmpt(land: Land): Process {
  const own = allocate(["saturatedMmH", "drySuctionMm"], land.count);
  const front = { conductivityMmH: 0.5, suctionMm: 0.5, infiltratedMm: 0.5 };
  let curves: RetentionCurve[] = [];
  return {
    start() {
      curves = retentionCurves(land);
      const { parameters } = land;
      for (const [unit, soil] of land.soilOf.entries()) {
        const [top] = scaledLayers(soil, parameters);
        const porosity = porosityOf(top);
        own.saturatedMmH[unit] = top.conductivityMmH;
        own.drySuctionMm[unit] = frontSuctionMm(porosity, top.clayPct, top.sandPct) * 0.95 * porosity;
      }
    },
    step() {
      const { count, layerCount } = land;
      const { wet_left_h, storm_mm, storm_suction_mm, storm_conductivity_mm_h } = land.state;
      const { surface_runoff_mm, soil_water_mm } = land.fluxes;
      const { ponded, infiltrationMm, capacityMm } = land.shared;
      const hours = 24 * land.stepDays;
      surface_runoff_mm.fill(0);
      for (let unit = 0; unit < count; unit++) {
        const waterMm = ponded[unit] || layerCount[unit] === 0 ? 0 : land.fluxes.throughfall_mm[unit];
        if (waterMm < DRY_MM_H * hours) {
          wet_left_h[unit] = Math.max(0, wet_left_h[unit] - hours);
          infiltrationMm[unit] += waterMm;
          continue;
        }
        if (wet_left_h[unit] < 1e-9) {
          const curveNumber = 25_400 / (retentionAtMm(curves[unit], soil_water_mm[unit]) + 254);
          storm_conductivity_mm_h[unit] = effectiveConductivityMmH(own.saturatedMmH[unit], curveNumber);
          storm_mm[unit] = 0;
          storm_suction_mm[unit] = own.drySuctionMm[unit] * Math.max(0.001, 1 - soil_water_mm[unit] / capacityMm[unit]);
        }
        front.conductivityMmH = storm_conductivity_mm_h[unit];
        front.suctionMm = storm_suction_mm[unit];
        front.infiltratedMm = storm_mm[unit];
        const enteredMm = enteringMm(front, waterMm, hours);
        wet_left_h[unit] = STORM_GAP_H;
        storm_mm[unit] += enteredMm;
        infiltrationMm[unit] += enteredMm;
        surface_runoff_mm[unit] = waterMm - enteredMm;
      }
    },
  };
}
