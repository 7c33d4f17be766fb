import { RADIANS } from "../geo/earth.js";
import type { Grid, Process } from "../grid/grid.js";
import { dailyRadiationRatio } from "../weather/slope-day.js";
import { declinationRad, MJ_PER_DAY_TO_WM2, slopeRadiationRatio, southwardTilt } from "../weather/sun.js";
import { agedAlbedo, freshAlbedo, netRadiationWm2, type SnowDay, surfaceMeltMmD } from "./melt.js";

/** Lighter snowfall does not hide the old surface. Interpolation leaves such traces on many days. */
const FRESH_SNOW_MM_D = 1;
/** Without a least cover, patchy snow would never quite go. */
const MIN_COVER = 0.1;

/** The share of a cell that its snow covers. */
export function snowCover(snowMm: number, halfCoverMm: number): number {
  return Math.max(MIN_COVER, snowMm / (snowMm + halfCoverMm));
}

/** Adds snowfall to the pack, which renews its surface or lets it age. */
export function accumulateSnow(grid: Grid): Process {
  return {
    step() {
      const { stepDays, count } = grid;
      const { snow_mm, albedo } = grid.state;
      const { snowfall_mm, temperature_c } = grid.fluxes;
      for (let cell = 0; cell < count; cell++) {
        const packMm = snow_mm[cell];
        const fallenMm = snowfall_mm[cell];
        if (packMm + fallenMm === 0) continue;
        const fresh = packMm === 0 || fallenMm >= FRESH_SNOW_MM_D * stepDays;
        albedo[cell] = fresh
          ? freshAlbedo(temperature_c[cell])
          : agedAlbedo(albedo[cell], temperature_c[cell], stepDays);
        snow_mm[cell] = packMm + fallenMm;
      }
    },
  };
}

/** Yoshida 4.2.1: melts the pack by its heat balance. */
export function meltSnow(grid: Grid): Process {
  const tilt = grid.cells.slope.map((slope, cell) => southwardTilt(slope, grid.cells.aspectDeg[cell]));
  const integrated = grid.setup.methods.slope_radiation === "integrated";
  return {
    step() {
      const { stepDays, count } = grid;
      const { k_sl_mm_kd, radiation_melt_factor, ground_melt_mm_d, snow_cover_mm } = grid.parameters;
      const { snow_mm, albedo } = grid.state;
      const { rain_mm, melt_mm, temperature_c } = grid.fluxes;
      const { shortwaveMj, sunshineRatio, pressureKpa } = grid.weather;
      const { zenithTangent, bandOfCell } = grid.weather.sun;
      const { lat, slope, aspectDeg } = grid.cells;
      const declination = declinationRad(grid.clock.dayOfYear);
      melt_mm.fill(0);
      for (let cell = 0; cell < count; cell++) {
        const packMm = snow_mm[cell];
        if (packMm === 0) continue;
        const slopeRatio = integrated
          ? dailyRadiationRatio(lat[cell] * RADIANS, declination, slope[cell], aspectDeg[cell])
          : slopeRadiationRatio(tilt[cell], zenithTangent[bandOfCell[cell]]);
        const day: SnowDay = {
          temperatureC: temperature_c[cell],
          shortwaveWm2: shortwaveMj[cell] * MJ_PER_DAY_TO_WM2 * slopeRatio,
          sunshineRatio: sunshineRatio[cell],
          rainMmD: rain_mm[cell] / stepDays,
          pressureKpa: pressureKpa[cell],
        };
        const radiationWm2 = radiation_melt_factor * netRadiationWm2(day, albedo[cell]);
        const meltMmD = surfaceMeltMmD(day, radiationWm2, k_sl_mm_kd) + ground_melt_mm_d;
        const meltMm = Math.min(packMm, meltMmD * stepDays * snowCover(packMm, snow_cover_mm));
        melt_mm[cell] = meltMm;
        snow_mm[cell] = packMm - meltMm;
      }
    },
  };
}
