import type { Process } from "../../core/part.js";
import { RADIANS } from "../../terrain/geo/earth.js";
import { dailyRadiationRatio } from "../../weather/slope-day.js";
import { declinationRad, MJ_PER_DAY_TO_WM2, slopeRadiationRatio, southwardTilt } from "../../weather/sun.js";
import { settleSnow } from "./depth.js";
import { agedAlbedo, freshAlbedo, netRadiationWm2, type SnowDay, surfaceMeltMmD } from "./melt.js";
import type { Snow, SnowParameters } from "./snow.js";
import { splitRainAndSnow } from "./snowfall.js";

/** Lighter snowfall does not hide the old surface. Interpolation leaves such traces on many days. */
const FRESH_SNOW_MM_D = 1;
/** Without a least cover, patchy snow would never quite go. */
const MIN_COVER = 0.1;

/** The share of a cell that its snow covers. */
export function snowCover(snowMm: number, halfCoverMm: number): number {
  return Math.max(MIN_COVER, snowMm / (snowMm + halfCoverMm));
}

/** Whether snowfall gives the pack a new surface. */
export function renewsSurface(packMm: number, snowfallMm: number, days: number): boolean {
  return packMm === 0 || snowfallMm >= FRESH_SNOW_MM_D * days;
}

/** Yoshida 4.2.1: at the surface and at the base, where there is snow. */
export function meltRateMmD(day: SnowDay, albedo: number, kSl: number, parameters: SnowParameters): number {
  const radiationWm2 = parameters.radiation_melt_factor * netRadiationWm2(day, albedo);
  return surfaceMeltMmD(day, radiationWm2, kSl) + parameters.ground_melt_mm_d;
}

/** Adds snowfall to the pack, which renews its surface or lets it age. */
export function accumulateSnow(snow: Snow): Process {
  return {
    step() {
      const { stepDays, count } = snow;
      const { snow_mm, albedo } = snow.state;
      const { snowfall_mm, temperature_c } = snow.fluxes;
      for (let cell = 0; cell < count; cell++) {
        const packMm = snow_mm[cell];
        const fallenMm = snowfall_mm[cell];
        if (packMm + fallenMm === 0) continue;
        albedo[cell] = renewsSurface(packMm, fallenMm, stepDays)
          ? freshAlbedo(temperature_c[cell])
          : agedAlbedo(albedo[cell], temperature_c[cell], stepDays);
        snow_mm[cell] = packMm + fallenMm;
      }
    },
  };
}

/** Gives the weather over a cell's snow in the current step. Each call overwrites the last one's result. */
export function snowDayOf(snow: Snow): (cell: number, declination: number) => SnowDay {
  const { lat, slope, aspectDeg } = snow.cells;
  const tilt = slope.map((gradient, cell) => southwardTilt(gradient, aspectDeg[cell]));
  const integrated = snow.setup.methods.slope_radiation === "integrated";
  const { rain_mm, temperature_c } = snow.fluxes;
  const { shortwaveMj, sunshineRatio, pressureKpa } = snow.weather;
  const { zenithTangent, bandOfCell } = snow.weather.sun;
  const day: SnowDay = { temperatureC: NaN, shortwaveWm2: NaN, sunshineRatio: NaN, rainMmD: NaN, pressureKpa: NaN };
  return (cell, declination) => {
    const slopeRatio = integrated
      ? dailyRadiationRatio(lat[cell] * RADIANS, declination, slope[cell], aspectDeg[cell])
      : slopeRadiationRatio(tilt[cell], zenithTangent[bandOfCell[cell]]);
    day.temperatureC = temperature_c[cell];
    day.shortwaveWm2 = shortwaveMj[cell] * MJ_PER_DAY_TO_WM2 * slopeRatio;
    day.sunshineRatio = sunshineRatio[cell];
    day.rainMmD = rain_mm[cell] / snow.stepDays;
    day.pressureKpa = pressureKpa[cell];
    return day;
  };
}

/** Yoshida 4.2.1: melts the pack by its heat balance. A map of k_sl replaces the parameter. */
export function meltSnow(snow: Snow): Process {
  const dayOver = snowDayOf(snow);
  const kSl = new Float64Array(snow.count);
  return {
    start() {
      const map = snow.setup.parameterMaps?.k_sl_mm_kd;
      if (map) kSl.set(map);
      else kSl.fill(snow.parameters.k_sl_mm_kd);
    },
    step() {
      const { stepDays, count, parameters } = snow;
      const { snow_cover_mm } = parameters;
      const { snow_mm, albedo } = snow.state;
      const { melt_mm } = snow.fluxes;
      const declination = declinationRad(snow.clock.dayOfYear);
      melt_mm.fill(0);
      for (let cell = 0; cell < count; cell++) {
        const packMm = snow_mm[cell];
        if (packMm === 0) continue;
        const meltMmD = meltRateMmD(dayOver(cell, declination), albedo[cell], kSl[cell], parameters);
        const meltMm = Math.min(packMm, meltMmD * stepDays * snowCover(packMm, snow_cover_mm));
        melt_mm[cell] = meltMm;
        snow_mm[cell] = packMm - meltMm;
      }
    },
  };
}

/** From precipitation to a settled pack. The two-layer heat balance brings its own `melt`. */
export function followSnow(snow: Snow, melt = meltSnow(snow)): Process[] {
  return [splitRainAndSnow(snow), accumulateSnow(snow), melt, settleSnow(snow)];
}
