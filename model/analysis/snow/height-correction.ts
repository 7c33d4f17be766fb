/** Yoshida 3.3.3: precipitation is corrected for height until a gauge's catchment balances. */

import type { Setup } from "../../basin/basin-model.js";
import { PARAMETERS, type Parameters } from "../../basin/parameters.js";
import { selectSetup } from "../../basin/subset.js";
import { areaWeights, basinMean } from "../../core/balance.js";
import { InputError } from "../../core/errors.js";
import { limitsOf } from "../../core/parameter-spec.js";
import type { Period } from "../../core/time.js";
import { cellsAbove } from "../../terrain/subset.js";
import { createFalls } from "./falls.js";

/** Depths are over the gauge's catchment, in a mean year. */
export interface BalanceTarget {
  gaugeCell: number;
  years: Period[];
  runoffMm: number;
  evapotranspirationMm: number;
  /** Ground below this height keeps its precipitation. */
  aboveM: number;
}

export interface HeightCorrection {
  gradientPerKm: number;
  /** The catchment's precipitation in a mean year, with the corrections for gauge catch. */
  beforeMm: number;
  afterMm: number;
  /** The map of `precipitation_factor`. */
  factors: Float64Array;
}

/** The thesis gives no form. This one keeps precipitation positive, and the catchment's total rises with the gradient. */
export function heightFactor(gradientPerKm: number, elevationM: number, aboveM: number): number {
  return Math.exp((gradientPerKm * Math.max(0, elevationM - aboveM)) / 1000);
}

export function correctForHeight(setup: Setup, parameters: Parameters, target: BalanceTarget): HeightCorrection {
  const { years, aboveM } = target;
  const catchment = { ...selectSetup(setup, cellsAbove(setup.cells, [target.gaugeCell])), parameterMaps: undefined };
  const { elevationM } = catchment.cells;
  const weights = areaWeights(catchment.cells);
  const fallenMm = yearlyFallsMm(catchment, parameters, years);
  // Snowfall that comes from measured depths does not follow the factor.
  const fixedMm =
    setup.methods.snowfall === "depth"
      ? yearlyFallsMm(catchment, { ...parameters, precipitation_factor: 0 }, years)
      : new Float64Array(fallenMm.length);
  const totalMm = (gradient: number): number =>
    basinMean(
      fallenMm.map(
        (mm, cell) => fixedMm[cell] + (mm - fixedMm[cell]) * heightFactor(gradient, elevationM[cell], aboveM),
      ),
      weights,
    );

  const wantedMm = target.runoffMm + target.evapotranspirationMm;
  let [low, high] = limitsOf(PARAMETERS.precipitation_gradient_per_km);
  if (!(wantedMm >= totalMm(low) && wantedMm <= totalMm(high)))
    throw new InputError(
      `precipitation_balance needs ${Math.round(wantedMm)} mm a year, of which ${Math.round(target.runoffMm)} mm is runoff. The catchment gets ${Math.round(totalMm(0))} mm, ` +
        `and a correction above ${Math.round(aboveM)} m can only make that ${Math.round(totalMm(low))} to ${Math.round(totalMm(high))} mm. ` +
        "Check the gauge's area, its flow and evapotranspiration_mm, or lower above_m.",
    );
  while (high - low > 1e-10) {
    const middle = (low + high) / 2;
    if (totalMm(middle) < wantedMm) low = middle;
    else high = middle;
  }
  return {
    gradientPerKm: low,
    beforeMm: totalMm(0),
    afterMm: totalMm(low),
    factors: setup.cells.elevationM.map((m) => parameters.precipitation_factor * heightFactor(low, m, aboveM)),
  };
}

function yearlyFallsMm(setup: Setup, parameters: Parameters, years: readonly Period[]): Float64Array {
  const { snow, run } = createFalls(setup, parameters);
  const { rain_mm, snowfall_mm } = snow.fluxes;
  const sumMm = new Float64Array(snow.count);
  for (const year of years)
    run(year, () => {
      for (let cell = 0; cell < snow.count; cell++) sumMm[cell] += rain_mm[cell] + snowfall_mm[cell];
    });
  return sumMm.map((mm) => mm / years.length);
}
