import type { Grid } from "../grid/grid.js";
import type { CellWeather } from "../weather/cell-weather.js";
import { MJ_PER_DAY_TO_WM2, slopeRadiationRatio, southwardTilt } from "../weather/sun.js";
import { agedAlbedo, freshAlbedo, netRadiationWm2, type SnowDay, surfaceMeltMmD } from "./melt.js";

/** Lighter snowfall does not hide the old surface. Interpolation leaves such traces on many days. */
const FRESH_SNOW_MM_D = 1;
/** Without a least cover, patchy snow would never quite go. */
const MIN_COVER = 0.1;

/** The share of a cell that its snow covers. */
export function snowCover(snowMm: number, halfCoverMm: number): number {
  return Math.max(MIN_COVER, snowMm / (snowMm + halfCoverMm));
}

/** Yoshida 4.2.1: adds snowfall to the pack, and melts it by the heat balance. */
export function createSnowpack(grid: Grid, weather: CellWeather): () => void {
  const { stepDays, cells } = grid;
  const { k_sl_mm_kd, radiation_melt_factor, ground_melt_mm_d, snow_cover_mm } = grid.parameters;
  const { snow_mm, albedo } = grid.state;
  const { rain_mm, snowfall_mm, melt_mm, temperature_c } = grid.fluxes;
  const { shortwaveMj, sunshineRatio, pressureKpa } = weather;
  const { zenithTangent, bandOfCell } = weather.sun;
  const tilt = cells.slope.map((slope, cell) => southwardTilt(slope, cells.aspectDeg[cell]));
  const day: SnowDay = { temperatureC: 0.5, shortwaveWm2: 0.5, sunshineRatio: 0.5, rainMmD: 0.5, pressureKpa: 0.5 };
  return () => {
    for (let cell = 0; cell < cells.count; cell++) {
      const packMm = snow_mm[cell] + snowfall_mm[cell];
      melt_mm[cell] = 0;
      if (packMm === 0) continue;
      const fresh = snow_mm[cell] === 0 || snowfall_mm[cell] >= FRESH_SNOW_MM_D * stepDays;
      albedo[cell] = fresh ? freshAlbedo(temperature_c[cell]) : agedAlbedo(albedo[cell], temperature_c[cell], stepDays);

      day.temperatureC = temperature_c[cell];
      day.shortwaveWm2 =
        shortwaveMj[cell] * MJ_PER_DAY_TO_WM2 * slopeRadiationRatio(tilt[cell], zenithTangent[bandOfCell[cell]]);
      day.sunshineRatio = sunshineRatio[cell];
      day.rainMmD = rain_mm[cell] / stepDays;
      day.pressureKpa = pressureKpa[cell];
      const radiationWm2 = radiation_melt_factor * netRadiationWm2(day, albedo[cell]);
      const meltMmD = surfaceMeltMmD(day, radiationWm2, k_sl_mm_kd) + ground_melt_mm_d;

      melt_mm[cell] = Math.min(packMm, meltMmD * stepDays * snowCover(packMm, snow_cover_mm));
      snow_mm[cell] = packMm - melt_mm[cell];
    }
  };
}
