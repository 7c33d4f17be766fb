/** Sediment from the land and the paddies. */

import { exp, log } from "../../core/elementary.js";
import type { Process } from "../../core/part.js";
import { LEAP_DAY } from "../../core/time.js";
import { paddyUnits } from "./calendar.js";
import type { Land } from "./land.js";
import type { Sediment } from "./sediment.js";

/** C of freshly tilled soil. */
const BARE_COVER_FACTOR = 0.8;
const MUSLE_EXPONENT = 0.56;

/** Sakaguchi eq. 2.21, in t. `factors` is the product of K, L, S, C and P. */
export function musleT(runoffM3: number, peakM3s: number, factors: number): number {
  return 11.8 * (runoffM3 * peakM3s) ** MUSLE_EXPONENT * factors;
}

/** qp by the rational formula, from the share of a day's rain that falls in the time of concentration (Neitsch et al. 2011). */
export function peakRunoffM3s(runoffM3: number, concentrationH: number, halfHourShare: number): number {
  return ((1 - (1 - halfHourShare) ** (2 * concentrationH)) * runoffM3) / (3600 * concentrationH);
}

/** L S (Wischmeier and Smith 1978), with SWAT's exponent. */
export function topographicFactor(slopeLengthM: number, slope: number): number {
  const sine = slope / Math.hypot(1, slope);
  return (slopeLengthM / 22.1) ** (-0.6 * Math.expm1(-35.835 * slope)) * (65.41 * sine * sine + 4.56 * sine + 0.065);
}

/** C falls from that of bare soil to a crop's least as its leaves cover the ground (2.2.3). */
export function cropFactor(least: number, leafArea: number): number {
  return least > 0 ? least * exp(exp(-leafArea) * log(BARE_COVER_FACTOR / least)) : 0;
}

/** The share of the soil loss that is left under snow (Neitsch et al. 2011). */
export function snowShield(snowMm: number): number {
  return exp((-3 * snowMm) / 25.4);
}

/** Sakaguchi eq. 3.12, for a day's overflow. */
export function overflowLoadTHa(overflowMm: number, coefficient: number, exponent: number): number {
  return 0.01 * coefficient * overflowMm ** exponent;
}

/** Sakaguchi eq. 3.13: each day's share of the puddling load, indexed from 1. They are scaled to sum to 1. */
export function puddlingShares(middleDay: number, periodDays: number): Float64Array {
  const shares = new Float64Array(366);
  const half = Math.floor(periodDays / 2);
  for (let away = -half; away <= half; away++)
    shares[((middleDay - 1 + away + 365) % 365) + 1] += Math.exp(-0.5 * (away / (periodDays / 6)) ** 2);
  const total = shares.reduce((sum, share) => sum + share);
  return shares.map((share) => share / total);
}

/** The MUSLE on each day's surface runoff. It is not linear in area, so a unit takes the rate of its whole sub-basin. */
export function erodeLand(land: Land, { state, fluxes }: Sediment): Process {
  const ofOneMmTHa = new Float64Array(land.count);
  const grown = (runoffMm: number): number => (runoffMm > 0 ? exp(2 * MUSLE_EXPONENT * log(runoffMm)) : 0);
  return {
    start() {
      const { cells, parameters: p } = land;
      for (const [unit, { reach }] of land.units.entries()) {
        const { areaM2 } = land.reaches[reach];
        const topography = topographicFactor(
          cells.hillslopeLengthM[unit] * p.slope_length_factor,
          cells.hillslopeGradient[unit],
        );
        const factors =
          p.erosion_factor * land.soilOf[unit].erodibility * topography * land.coverOf[unit].practiceFactor;
        const peakM3s = peakRunoffM3s(areaM2 / 1000, land.shared.concentrationH[unit], p.half_hour_rain_share);
        ofOneMmTHa[unit] = musleT(areaM2 / 1000, peakM3s, factors) / (areaM2 / 1e4);
      }
    },
    step() {
      const { surface_runoff_mm, leaf_area } = land.fluxes;
      const { day_runoff_mm } = land.state;
      const { held_sediment_t_ha } = state;
      const { erosion_t_ha, sediment_yield_t_ha } = fluxes;
      if (land.clock.minute === land.clock.midnight) day_runoff_mm.fill(0);
      erosion_t_ha.fill(0);
      sediment_yield_t_ha.fill(0);
      for (let unit = 0; unit < land.count; unit++) {
        if (surface_runoff_mm[unit] > 0) {
          const { coverFactor, crops } = land.coverOf[unit];
          const beforeMm = day_runoff_mm[unit];
          day_runoff_mm[unit] += surface_runoff_mm[unit];
          const cover = crops.length > 0 ? cropFactor(coverFactor, leaf_area[unit]) : coverFactor;
          erosion_t_ha[unit] =
            ofOneMmTHa[unit] *
            cover *
            snowShield(land.snowMm[unit]) *
            Math.max(0, grown(day_runoff_mm[unit]) - grown(beforeMm));
        }
        if (land.layerCount[unit] === 0) continue;
        const heldTHa = held_sediment_t_ha[unit] + erosion_t_ha[unit];
        sediment_yield_t_ha[unit] = land.shared.surfaceRelease[unit] * heldTHa;
        held_sediment_t_ha[unit] = heldTHa - sediment_yield_t_ha[unit];
      }
    },
  };
}

/** The paddy module's two loads. Puddling is spread over days already, so it follows the calendar in every field. */
export function loadFromPaddies(land: Land, { fluxes }: Sediment): Process {
  const paddies = (land.setup.methods.paddy ?? "module") === "module" ? paddyUnits(land) : [];
  const shares = puddlingShares(land.puddling.day, land.puddling.days);
  return {
    step() {
      const { clock, parameters: p } = land;
      const { day_overflow_mm } = land.state;
      const { overflow_load_t_ha, puddling_load_t_ha, sediment_yield_t_ha } = fluxes;
      const puddledTHa =
        clock.leapYearDay === LEAP_DAY ? 0 : p.puddling_t_ha * shares[clock.calendarDay] * land.stepDays;
      if (clock.minute === clock.midnight) day_overflow_mm.fill(0);
      for (const unit of paddies) {
        const beforeMm = day_overflow_mm[unit];
        day_overflow_mm[unit] += land.fluxes.pond_overflow_mm[unit];
        overflow_load_t_ha[unit] =
          day_overflow_mm[unit] === beforeMm
            ? 0
            : overflowLoadTHa(day_overflow_mm[unit], p.overflow_load_coefficient, p.overflow_load_exponent) -
              overflowLoadTHa(beforeMm, p.overflow_load_coefficient, p.overflow_load_exponent);
        puddling_load_t_ha[unit] = puddledTHa;
        sediment_yield_t_ha[unit] += overflow_load_t_ha[unit] + puddledTHa;
      }
    },
  };
}
