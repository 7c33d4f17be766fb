import type { Process } from "../../core/part.js";
import { RADIANS } from "../../terrain/geo/earth.js";
import { saturationKpa, vapourFromExtremesKpa, vapourFromMeanKpa } from "../../weather/air.js";
import { FALLBACK_RANGE_C, FALLBACK_WIND_MS, hasRange, humiditySource } from "../../weather/fallbacks.js";
import { dailyRadiationRatio } from "../../weather/slope-day.js";
import {
  clearSkyTransmission,
  declinationRad,
  MJ_PER_DAY_TO_WM2,
  slopeRadiationRatio,
  southwardTilt,
} from "../../weather/sun.js";
import type { Snow } from "../snow/snow.js";
import { cloudShare, skyLongwaveWm2 } from "./radiation.js";

/** Convection carries heat on a calm day too. FAO-56 (chapter 3) sets the same floor. */
const CALM_MS = 0.5;

export const DAY_AIR = ["vapourKpa", "windMs", "shortwaveWm2", "longwaveWm2"] as const;
export type DayAir = Record<(typeof DAY_AIR)[number], Float64Array>;

/** What the heat balances need of the day's weather: measured where a station gives it, and estimated otherwise. */
export function describeAir(snow: Snow, { vapourKpa, windMs, shortwaveWm2, longwaveWm2 }: DayAir): Process {
  const { lat, slope, aspectDeg, elevationM } = snow.cells;
  const tilt = slope.map((gradient, cell) => southwardTilt(gradient, aspectDeg[cell]));
  const integrated = snow.setup.methods.slope_radiation === "integrated";
  return {
    step() {
      const { has, sun, shortwaveMj } = snow.weather;
      const { temperature_c, tmin_c, tmax_c, humidity_pct, humidity_min_pct, humidity_max_pct, wind_ms, longwave_wm2 } =
        snow.weather.observed;
      const ranged = hasRange(has);
      const humidity = humiditySource(has);
      const declination = declinationRad(snow.clock.dayOfYear);
      for (let cell = 0; cell < snow.count; cell++) {
        const meanC = temperature_c[cell];
        const saturatedKpa = saturationKpa(meanC);
        let kpa = saturationKpa(ranged ? tmin_c[cell] : meanC - FALLBACK_RANGE_C / 2);
        if (has.humidity_pct) kpa = vapourFromMeanKpa(saturatedKpa, saturatedKpa, humidity_pct[cell]);
        else if (humidity === "extremes") {
          const atTmaxKpa = saturationKpa(ranged ? tmax_c[cell] : meanC + FALLBACK_RANGE_C / 2);
          kpa = vapourFromExtremesKpa(kpa, atTmaxKpa, humidity_max_pct[cell], humidity_min_pct[cell]);
        }
        vapourKpa[cell] = Math.min(kpa, saturatedKpa);
        windMs[cell] = Math.max(CALM_MS, has.wind_ms ? wind_ms[cell] : FALLBACK_WIND_MS);

        const band = sun.bandOfCell[cell];
        const slopeRatio = integrated
          ? dailyRadiationRatio(lat[cell] * RADIANS, declination, slope[cell], aspectDeg[cell])
          : slopeRadiationRatio(tilt[cell], sun.zenithTangent[band]);
        shortwaveWm2[cell] = shortwaveMj[cell] * MJ_PER_DAY_TO_WM2 * slopeRatio;
        const clearSkyMj = clearSkyTransmission(elevationM[cell]) * sun.extraterrestrialMj[band];
        longwaveWm2[cell] = has.longwave_wm2
          ? longwave_wm2[cell]
          : skyLongwaveWm2(meanC, vapourKpa[cell], cloudShare(shortwaveMj[cell], clearSkyMj));
      }
    },
  };
}
