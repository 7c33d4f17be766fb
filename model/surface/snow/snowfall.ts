import type { Process } from "../../core/part.js";
import type { Snow } from "./snow.js";

/** Rain and snow mix from 0.5 to 4.0 °C at Takada (Yoshida 4.3.2.1). */
const MIXED_RANGE_C = 3.5;

export function snowShare(temperatureC: number, thresholdC: number): number {
  return Math.max(0, Math.min(1, 0.5 - (temperatureC - thresholdC) / MIXED_RANGE_C));
}

/** Yoshida eq. 4.21: the share of falling snow that a gauge catches. */
export function catchRatio(coefficientSM: number, windMs: number): number {
  return 1 / (1 + coefficientSM * windMs);
}

/** Splits precipitation into rain and snow, and books what the corrections add. */
export function splitRainAndSnow(snow: Snow): Process {
  return {
    step() {
      const { stepDays, count } = snow;
      const { snow_threshold_c, snowfall_factor, precipitation_factor } = snow.parameters;
      const { precipitation_mm, precipitation_correction_mm, rain_mm, snowfall_mm } = snow.fluxes;
      const { rateMmD, catchCoefficientSM } = snow.weather;
      const { temperature_c, wind_ms } = snow.weather.observed;
      const factors = snow.setup.parameterMaps?.precipitation_factor;
      const windy = snow.weather.has.wind_ms;
      const { snowfall_cm } = snow.weather.observed;
      const byDepth = snow.setup.methods.snowfall === "depth" && snow.weather.has.snowfall_cm;
      // Usutani eq. 17.
      const mmPerCm = (snow.parameters.snowfall_density_kgm3 / 100) * stepDays;
      snow.fluxes.temperature_c.set(temperature_c);
      for (let cell = 0; cell < count; cell++) {
        const measuredMm = rateMmD[cell] * stepDays;
        const fallenMm = measuredMm * (factors ? factors[cell] : precipitation_factor);
        const snowMm = fallenMm * snowShare(temperature_c[cell], snow_threshold_c);
        const caught = windy && snowMm > 0 ? catchRatio(catchCoefficientSM[cell], wind_ms[cell]) : 1;
        const correctedSnowMm = snowfall_factor * (byDepth ? snowfall_cm[cell] * mmPerCm : snowMm / caught);
        precipitation_mm[cell] = measuredMm;
        rain_mm[cell] = fallenMm - snowMm;
        snowfall_mm[cell] = correctedSnowMm;
        precipitation_correction_mm[cell] = fallenMm - measuredMm + (correctedSnowMm - snowMm);
      }
    },
  };
}
