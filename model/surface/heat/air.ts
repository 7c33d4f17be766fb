import type { Process } from "../../core/part.js";
import { saturationKpa, vapourFromExtremesKpa, vapourFromMeanKpa } from "../../weather/air.js";
import { FALLBACK_RANGE_C, FALLBACK_WIND_MS, hasRange, humiditySource } from "../../weather/fallbacks.js";
import { clearSkyTransmission, declinationRad } from "../../weather/sun.js";
import type { Snow } from "../snow/snow.js";
import { snowDayOf } from "../snow/snowpack.js";
import { cloudShare, skyLongwaveWm2 } from "./radiation.js";

/** Convection carries heat on a calm day too. FAO-56 (chapter 3) sets the same floor. */
const CALM_MS = 0.5;

export const DAY_AIR = ["vapourKpa", "windMs", "shortwaveWm2", "longwaveWm2"] as const;
export type DayAir = Record<(typeof DAY_AIR)[number], Float64Array>;

/** What the heat balances need of the day's weather: measured where a station gives it, and estimated otherwise. */
export function describeAir(snow: Snow, { vapourKpa, windMs, shortwaveWm2, longwaveWm2 }: DayAir): Process {
  const { elevationM } = snow.cells;
  const dayOver = snowDayOf(snow);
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

        shortwaveWm2[cell] = dayOver(cell, declination).shortwaveWm2;
        const clearSkyMj = clearSkyTransmission(elevationM[cell]) * sun.extraterrestrialMj[sun.bandOfCell[cell]];
        longwaveWm2[cell] = has.longwave_wm2
          ? longwave_wm2[cell]
          : skyLongwaveWm2(meanC, vapourKpa[cell], cloudShare(shortwaveMj[cell], clearSkyMj));
      }
    },
  };
}
