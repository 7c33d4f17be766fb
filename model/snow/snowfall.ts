import type { Grid } from "../grid/grid.js";
import type { CellPrecipitation } from "../weather/cell-precipitation.js";
import type { CellWeather } from "../weather/cell-weather.js";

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
export function createSnowfall(grid: Grid, precipitation: CellPrecipitation, weather: CellWeather): () => void {
  const { stepDays, cells } = grid;
  const { snow_threshold_c, snowfall_factor, precipitation_factor } = grid.parameters;
  const { precipitation_mm, precipitation_correction_mm, rain_mm, snowfall_mm } = grid.fluxes;
  const { rateMmD, catchCoefficientSM } = precipitation;
  const { temperature_c, wind_ms } = weather.observed;
  return () => {
    const windy = weather.has.wind_ms;
    grid.fluxes.temperature_c.set(temperature_c);
    for (let cell = 0; cell < cells.count; cell++) {
      const measuredMm = rateMmD[cell] * stepDays;
      const share = snowShare(temperature_c[cell], snow_threshold_c);
      const caught = windy && share > 0 ? catchRatio(catchCoefficientSM[cell], wind_ms[cell]) : 1;
      precipitation_mm[cell] = measuredMm;
      rain_mm[cell] = measuredMm * precipitation_factor * (1 - share);
      snowfall_mm[cell] = (measuredMm * precipitation_factor * share * snowfall_factor) / caught;
      precipitation_correction_mm[cell] = rain_mm[cell] + snowfall_mm[cell] - measuredMm;
    }
  };
}
