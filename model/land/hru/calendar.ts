/** What the date means for each unit: its crop's growth, and its paddy's outlet. */

import { exp } from "../../core/elementary.js";
import { declare, type Part, type Process } from "../../core/part.js";
import { type Clock, LEAP_DAY } from "../../core/time.js";
import { type Practice, practiceByDay, usualCrop } from "../paddy/calendar.js";
import type { Land } from "./land.js";
import { type Crop, isCultivatedPaddy } from "./setup.js";

/** Two points of the leaf area's curve, as shares of the heat units and of the growth, and where the leaves start to die. */
const EARLY = { heat: 0.3, leaves: 0.15 };
const LATE = { heat: 0.7, leaves: 0.95 };
const SENESCENCE = 0.8;
const shapeAt = ({ heat, leaves }: typeof EARLY): number => Math.log(heat / leaves - heat);
const L2 = (shapeAt(EARLY) - shapeAt(LATE)) / (LATE.heat - EARLY.heat);
const L1 = shapeAt(EARLY) + L2 * EARLY.heat;

/** Sakaguchi Fig. 2.3, on SWAT's curve. A transplanted crop starts with the leaves of its seedlings. */
export function leafAreaOf({ firstLeafArea, peakLeafArea }: Crop, heatShare: number): number {
  const grown = Math.min(heatShare, SENESCENCE);
  const alive = Math.min(1, Math.max(0, 1 - heatShare) / (1 - SENESCENCE));
  return firstLeafArea + ((peakLeafArea - firstLeafArea) * alive * grown) / (grown + exp(L1 - L2 * grown));
}

/** The calendar's day for farmers who work `lateDays` behind it. */
export function farmersDay({ calendarDay }: Clock, lateDays: number): number {
  return ((calendarDay - 1 - lateDays + 2 * 365) % 365) + 1;
}

function standingCrop(crops: readonly Crop[], day: number): Crop | undefined {
  for (const crop of crops) {
    const { planting, harvest } = crop;
    if (planting <= harvest ? day >= planting && day <= harvest : day >= planting || day <= harvest) return crop;
  }
  return undefined;
}

/** What ground that always has its leaves takes up in a day, for each unit of leaf area: about 15 kg/ha a year. */
const EVERGREEN_UPTAKE_KG_HA = 0.04;

export function growCrops(land: Land): Process {
  return {
    step() {
      const { count, coverOf, units } = land;
      const { heat_units } = land.state;
      const { leaf_area } = land.fluxes;
      const { fertiliserKgHa, uptakeKgHa } = land.shared;
      const { temperature_c } = land.weather.observed;
      for (let unit = 0; unit < count; unit++) {
        const { crops, leafArea } = coverOf[unit];
        const day = farmersDay(land.clock, units[unit].lateDays);
        const crop = standingCrop(crops, day);
        const planted = crop?.planting === day && land.clock.leapYearDay !== LEAP_DAY;
        if (planted || !crop) heat_units[unit] = 0;
        fertiliserKgHa[unit] = planted ? crop.fertiliserKgHa : 0;
        if (!crop) {
          leaf_area[unit] = leafArea;
          uptakeKgHa[unit] = EVERGREEN_UPTAKE_KG_HA * leafArea;
          continue;
        }
        const gained = Math.max(0, Math.min(temperature_c[unit] - crop.baseC, crop.heatUnits - heat_units[unit]));
        heat_units[unit] += gained;
        leaf_area[unit] = leafAreaOf(crop, heat_units[unit] / crop.heatUnits);
        uptakeKgHa[unit] = (crop.uptakeKgHa * gained) / crop.heatUnits;
      }
    },
  };
}

/** Lets a program give the leaf area in place of `growCrops`. */
export function takeLeafArea({ fluxes, count }: Land): Part {
  const values = new Float64Array(count);
  const step = (): void => {
    for (let unit = 0; unit < count; unit++) if (values[unit] >= 0) fluxes.leaf_area[unit] = values[unit];
  };
  const description = "Replaces the leaf area index from the next midnight on";
  return {
    ...declare({}, {}, count),
    inputs: { crop_leaf_area: { unit: "", description, limits: [0, 20], values } },
    eachDay: [{ step }],
  };
}

/** Sakaguchi Fig. 2.22. Rain-fed paddies get no water, and so are not drained in mid-season. */
export function setOutlets(land: Land): Process {
  const { setup, clock } = land;
  const paddies = paddyUnits(land);
  let practices: Practice[] = [];
  return {
    start() {
      practices = practiceByDay([usualCrop(setup)], land.parameters);
    },
    step() {
      const { ponded, outletMm, watered } = land.shared;
      land.today.practice = practices[clock.calendarDay];
      for (const unit of paddies) {
        const { lateDays, higherMm } = land.units[unit];
        const practice = practices[farmersDay(clock, lateDays)];
        const irrigated = land.coverOf[unit].landUse === "paddy";
        const closed = practice.inSeason ? practice.flooded || !irrigated : setup.pondsAllYear === true;
        land.fluxes.ponded_share[unit] = closed ? 1 : 0;
        ponded[unit] = closed && setup.methods.paddy !== "curve_number" ? 1 : 0;
        watered[unit] = irrigated && practice.flooded ? 1 : 0;
        outletMm[unit] = ponded[unit] ? Math.max(0, practice.outletMm + higherMm) : 0;
      }
    },
  };
}

export function paddyUnits({ coverOf }: Pick<Land, "coverOf">): number[] {
  return [...coverOf.keys()].filter((unit) => isCultivatedPaddy(coverOf[unit]));
}
