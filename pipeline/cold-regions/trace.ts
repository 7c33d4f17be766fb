import { CatchmentRecorder, type CatchmentYear } from "../../model/basin/catchments.js";
import { simulate } from "../../model/basin/simulate.js";
import { areaWeights, basinMean } from "../../model/core/balance.js";
import { daysIn, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { Comparison } from "../site/comparison.js";

const FOLLOWED = ["rain_mm", "snowfall_mm", "evapotranspiration_mm", "condensation_mm", "temperature_c", "wind_ms"];
const PARTS = ["interception_loss_mm", "transpiration_mm", "ground_evaporation_mm", "snow_evaporation_mm"];

export interface Traceable extends Comparison {
  depthCells: number[];
}

/** What the page on cold regions shows of a run with one heat balance. */
export interface HeatTrace {
  dischargeM3s: Float64Array[];
  years: CatchmentYear[];
  /** At the end of each day, for each of `depthCells`. */
  depthM: Float64Array[];
  /** The basin's evapotranspiration on each day, and its parts where the run has them. */
  dailyMm: Record<string, Float64Array>;
  worstResidualWm2: number;
}

export default function trace({ setup, parameters, initialState, depthCells }: Traceable): HeatTrace {
  const catchments = new CatchmentRecorder(setup, FOLLOWED);
  const [days, weights] = [daysIn(setup.period), areaWeights(setup.cells)];
  const depthM = depthCells.map(() => new Float64Array(days));
  const names = ["evapotranspiration_mm", ...(setup.methods.heat_balance === "two_layer" ? PARTS : [])];
  const dailyMm = Object.fromEntries(names.map((name) => [name, new Float64Array(days)]));
  let worstResidualWm2 = 0;
  const { dischargeM3s } = simulate(setup, parameters, {
    initialState,
    onStep(model, clock, step) {
      const { fluxes } = model;
      const day = (clock.midnight - setup.period.start) / MINUTES_PER_DAY;
      catchments.record(model, clock, step);
      for (const [site, cell] of depthCells.entries()) depthM[site][day] = fluxes.snow_depth_m[cell];
      for (const name of names) dailyMm[name][day] += basinMean(fluxes[name], weights);
      for (const wm2 of fluxes.heat_residual_wm2 ?? []) worstResidualWm2 = Math.max(worstResidualWm2, wm2);
    },
  });
  return { dischargeM3s, years: catchments.years, depthM, dailyMm, worstResidualWm2 };
}
