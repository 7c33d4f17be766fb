/** One place's winter, kept so that its pack can be run again for any k_sl without interpolating the weather again. */
import type { Parameters } from "../../basin/parameters.js";
import type { Period } from "../../core/time.js";
import { agedAlbedo, freshAlbedo, type SnowDay } from "../../surface/snow/melt.js";
import { meltRateMmD, renewsSurface, snowCover, snowDayOf } from "../../surface/snow/snowpack.js";
import { declinationRad } from "../../weather/sun.js";
import type { createFalls } from "./falls.js";
import { daysFrom, meltOutDay } from "./melt-out.js";

export interface WinterStep extends SnowDay {
  snowfallMm: number;
}

/** For each day, its steps. */
export type Winter = readonly (readonly WinterStep[])[];

/** The winter of each of `cells`. */
export function recordWinter(
  { snow, run }: ReturnType<typeof createFalls>,
  winter: Period,
  cells: readonly number[],
): Winter[] {
  const dayOver = snowDayOf(snow);
  const records = cells.map((): WinterStep[][] => []);
  run(winter, () => {
    const day = daysFrom(winter.start, snow.clock.minute);
    const declination = declinationRad(snow.clock.dayOfYear);
    for (const [i, cell] of cells.entries()) {
      const { temperatureC, shortwaveWm2, sunshineRatio, pressureKpa, rainMmD } = dayOver(cell, declination);
      const snowfallMm = snow.fluxes.snowfall_mm[cell];
      records[i][day] ??= [];
      records[i][day].push({ temperatureC, shortwaveWm2, sunshineRatio, pressureKpa, rainMmD, snowfallMm });
    }
  });
  return records;
}

/** The melt-out day of a pack that starts from bare ground. Patchy snow counts as gone once it covers half. */
function replayMeltOut(days: Winter, kSl: number, parameters: Parameters): number {
  const { snow_cover_mm } = parameters;
  const covered = new Uint8Array(days.length);
  let packMm = 0;
  let albedo = 0;
  for (let index = 0; index < days.length; index++) {
    const stepDays = 1 / days[index].length;
    for (const step of days[index]) {
      if (packMm + step.snowfallMm === 0) continue;
      albedo = renewsSurface(packMm, step.snowfallMm, stepDays)
        ? freshAlbedo(step.temperatureC)
        : agedAlbedo(albedo, step.temperatureC, stepDays);
      packMm += step.snowfallMm;
      const meltMm = meltRateMmD(step, albedo, kSl, parameters) * stepDays * snowCover(packMm, snow_cover_mm);
      packMm -= Math.min(packMm, meltMm);
    }
    if (packMm > snow_cover_mm) covered[index] = 1;
  }
  return meltOutDay(days.length, (index) => covered[index] === 1);
}

/** A larger k_sl never melts out later (Yoshida 4.4.1), so a value between two that gave one day gives that day too. */
export function meltOutCurve(days: Winter, parameters: Parameters): (kSl: number) => number {
  const known: { day: number; low: number; high: number }[] = [];
  return (kSl) => {
    const between = known.find(({ low, high }) => kSl >= low && kSl <= high);
    if (between) return between.day;
    const day = replayMeltOut(days, kSl, parameters);
    const same = known.find((range) => range.day === day);
    if (same) [same.low, same.high] = [Math.min(same.low, kSl), Math.max(same.high, kSl)];
    else known.push({ day, low: kSl, high: kSl });
    return day;
  };
}
