/** The measures by which Sakaguchi 2.8 and 3.4.3 judge a paddy method. */

import type { Setup } from "../basin/basin-model.js";
import type { Methods } from "../basin/methods.js";
import { Clock, inSeason, MINUTES_PER_DAY, type Season } from "../core/time.js";
import { laterDay } from "../land/hru/defaults.js";
import { hruOf } from "../land/hru/land.js";
import { NOTABLE_MM, type PaddyDays, percolationTerms } from "../land/hru/recorder.js";

export type PaddyMethod = NonNullable<Methods["paddy"]>;

/** A day counts as fair once this many, itself among them, have had no rain. */
export const FAIR_DAYS = 5;
export const HEAVY_RAIN_MM = 30;

export interface PaddyFindings {
  /** The rice seasons in the run, over which the next five are means. With less than one they are NaN. */
  seasons: number;
  rainMm: number;
  irrigationMm: number;
  percolationMm: number;
  evapotranspirationMm: number;
  runoffMm: number;
  /** Of the ponded days, and of the fair ones among them, the share with percolation. */
  percolatingShare: number;
  fairPercolatingShare: number;
  /** Runoff over rain, on days with rain. */
  runoffRatio: Record<"ponded" | "drained" | "light" | "heavy", number>;
}

export function percolationOf(days: PaddyDays, method: PaddyMethod): Float64Array {
  return days.rain_mm.map((_, day) => percolationTerms(method).reduce((sum, name) => sum + days[name][day], 0));
}

export function runoffOf(days: PaddyDays): Float64Array {
  return days.pond_overflow_mm.map((mm, day) => mm + days.surface_runoff_mm[day]);
}

/** From the day before puddling to the harvest. */
function growingSeason(setup: Setup): Season {
  const { puddling, covers } = hruOf(setup);
  const rice = covers.find(({ id }) => id === "paddy")?.crops.at(-1);
  return { first: laterDay(puddling.day, -1), last: rice?.harvest ?? setup.riceSeason.last };
}

export function findingsOf(setup: Setup, days: PaddyDays, method: PaddyMethod): PaddyFindings {
  const [percolationMm, runoffMm, rainMm] = [percolationOf(days, method), runoffOf(days), days.rain_mm];
  const [season, clock] = [growingSeason(setup), new Clock()];
  const all = [...rainMm.keys()];
  const lengthD = ((season.last - season.first + 365) % 365) + 1;
  // Water years cut the thesis's seasons in two, so their days are pooled.
  const growing = all.filter((day) =>
    inSeason(clock.moveTo(setup.period.start + day * MINUTES_PER_DAY).calendarDay, season),
  );
  const seasons = growing.length / lengthD;
  const total = (values: Float64Array, over: readonly number[]): number =>
    over.reduce((sum, day) => sum + values[day], 0);
  const perSeason = (values: Float64Array): number => (seasons >= 1 ? total(values, growing) / seasons : Number.NaN);

  const ponded = all.filter((day) => days.ponded_share[day] > 0.5);
  const fair = ponded.filter((day) =>
    rainMm.subarray(Math.max(0, day + 1 - FAIR_DAYS), day + 1).every((mm) => mm < NOTABLE_MM),
  );
  const percolating = (over: readonly number[]): number => total(days.percolating_share, over) / over.length;
  const ratio = (over: readonly number[], least = NOTABLE_MM, below = Number.POSITIVE_INFINITY): number => {
    const wet = over.filter((day) => rainMm[day] >= least && rainMm[day] < below);
    return total(runoffMm, wet) / total(rainMm, wet);
  };
  return {
    seasons,
    rainMm: perSeason(rainMm),
    irrigationMm: perSeason(days.irrigation_mm),
    percolationMm: perSeason(percolationMm),
    evapotranspirationMm: perSeason(days.evapotranspiration_mm),
    runoffMm: perSeason(runoffMm),
    percolatingShare: percolating(ponded),
    fairPercolatingShare: percolating(fair),
    runoffRatio: {
      ponded: ratio(ponded),
      drained: ratio(all.filter((day) => days.ponded_share[day] <= 0.5)),
      light: ratio(ponded, NOTABLE_MM, HEAVY_RAIN_MM),
      heavy: ratio(ponded, HEAVY_RAIN_MM),
    },
  };
}
