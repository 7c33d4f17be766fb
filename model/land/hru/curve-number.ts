import { exp } from "../../core/elementary.js";
import type { Process } from "../../core/part.js";
import type { Land, UnitParameters } from "./land.js";
import type { Cover } from "./setup.js";

/** S of a saturated soil: that of CN 99. */
const SATURATED_RETENTION_MM = 2.54;

/** Sakaguchi eq. 2.2. */
export function retentionMm(curveNumber: number): number {
  return 25.4 * (1000 / curveNumber - 10);
}

/** Sakaguchi eq. 2.1, which is 0 until the rain passes 0.2 S. */
export function curveNumberRunoffMm(rainMm: number, retainedMm: number): number {
  const pastMm = rainMm - 0.2 * retainedMm;
  return pastMm > 0 ? (pastMm * pastMm) / (rainMm + 0.8 * retainedMm) : 0;
}

/** CN I and CN III, for dry and wet ground (Neitsch et al. 2011). */
export function dryAndWetNumbers(curveNumber: number): [dry: number, wet: number] {
  const rest = 100 - curveNumber;
  const dry = curveNumber - (20 * rest) / (rest + Math.exp(2.533 - 0.0636 * rest));
  return [Math.max(dry, 0.4 * curveNumber), curveNumber * Math.exp(0.00673 * rest)];
}

/** How S falls with the soil's water: from that of CN I at the wilting point, through CN III at field capacity. */
export interface RetentionCurve {
  driestMm: number;
  w1: number;
  w2: number;
}

export function retentionCurve(curveNumber: number, capacityMm: number, saturationMm: number): RetentionCurve {
  const [driestMm, wetMm] = dryAndWetNumbers(curveNumber).map(retentionMm);
  const shape = (waterMm: number, retainedMm: number): number =>
    Math.log(waterMm / (1 - retainedMm / driestMm) - waterMm);
  const atCapacity = shape(capacityMm, wetMm);
  // Where few pores drain and the number is high, a curve through both points would rise again.
  const w2 = Math.max(0, (atCapacity - shape(saturationMm, SATURATED_RETENTION_MM)) / (saturationMm - capacityMm));
  return { driestMm, w1: atCapacity + w2 * capacityMm, w2 };
}

export function retentionAtMm({ driestMm, w1, w2 }: RetentionCurve, waterMm: number): number {
  return waterMm > 0 ? driestMm * (1 - waterMm / (waterMm + exp(w1 - w2 * waterMm))) : driestMm;
}

export function curveNumberOf({ curveNumber }: Cover, p: UnitParameters): number {
  return Math.max(25, Math.min(98, curveNumber * p.curve_number_factor));
}

export function retentionCurves({ coverOf, parameters, shared }: Land): RetentionCurve[] {
  return coverOf.map((cover, unit) =>
    retentionCurve(curveNumberOf(cover, parameters), shared.capacityMm[unit], shared.saturationMm[unit]),
  );
}

/** Splits the water on ground without a pond. Shorter steps share out the runoff of the day's sum so far. */
export function runOffByCurveNumber(land: Land): Process {
  let curves: RetentionCurve[] = [];
  return {
    start() {
      curves = retentionCurves(land);
    },
    step() {
      const { count, layerCount } = land;
      const { day_rain_mm, day_retention_mm } = land.state;
      const { surface_runoff_mm, soil_water_mm, throughfall_mm } = land.fluxes;
      const { ponded, infiltrationMm } = land.shared;
      if (land.clock.minute === land.clock.midnight) day_rain_mm.fill(0);
      surface_runoff_mm.fill(0);
      for (let unit = 0; unit < count; unit++) {
        const waterMm = throughfall_mm[unit];
        if (waterMm === 0 || ponded[unit] || layerCount[unit] === 0) continue;
        const beforeMm = day_rain_mm[unit];
        if (beforeMm === 0) day_retention_mm[unit] = retentionAtMm(curves[unit], soil_water_mm[unit]);
        const retainedMm = day_retention_mm[unit];
        const runoffMm =
          curveNumberRunoffMm(beforeMm + waterMm, retainedMm) - curveNumberRunoffMm(beforeMm, retainedMm);
        day_rain_mm[unit] += waterMm;
        surface_runoff_mm[unit] = Math.max(0, Math.min(waterMm, runoffMm));
        infiltrationMm[unit] += waterMm - surface_runoff_mm[unit];
      }
    },
  };
}
