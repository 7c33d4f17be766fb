/** Reduces a run, step by step, to a daily series for the basin and for each gauge, reservoir and district. */

import type { BasinModel, Setup } from "../../basin/basin-model.js";
import type { Parameters } from "../../basin/parameters.js";
import type { SavedState } from "../../basin/saved-state.js";
import { simulate } from "../../basin/simulate.js";
import { areaWeights, basinMean } from "../../core/balance.js";
import { daysIn, MINUTES_PER_DAY } from "../../core/time.js";
import { NO_WORKS } from "../../works/irrigation/works.js";
import type { Regime } from "./indicators.js";
import { BASIN } from "./result.js";

export interface MemberRun {
  setup: Setup;
  parameters: Parameters;
  initialState?: SavedState;
  /** In the order of the setup's gauge cells. */
  gaugeIds: readonly string[];
}

export interface Daily {
  name: Regime;
  place: string;
  values: Float64Array;
}

/** `read` gives the day's value so far, from the one before this step. */
interface Track extends Daily {
  read(model: BasinModel, soFar: number): number;
}

function tracksOf({ setup, gaugeIds }: MemberRun): Track[] {
  const { cells, period, gaugeCells, stepMinutes, works = NO_WORKS } = setup;
  const weights = areaWeights(cells);
  const track = (name: Regime, place: string, read: Track["read"]): Track => ({
    name,
    place,
    read,
    values: new Float64Array(daysIn(period)),
  });
  const fluxes = ["snowfall_mm", "melt_mm", "evapotranspiration_mm", "outflow_mm"] as const;
  return [
    track(
      "precipitation_mm",
      BASIN,
      ({ fluxes }, soFar) =>
        soFar + basinMean(fluxes.precipitation_mm, weights) + basinMean(fluxes.precipitation_correction_mm, weights),
    ),
    ...fluxes.map((name) => track(name, BASIN, (model, soFar) => soFar + basinMean(model.fluxes[name], weights))),
    track("snow_mm", BASIN, ({ state }) => basinMean(state.snow_mm, weights)),
    ...gaugeCells.map((cell, gauge) =>
      track(
        "mean_flow_m3s",
        gaugeIds[gauge],
        ({ fluxes }, soFar) => soFar + fluxes.discharge_m3s[cell] * (stepMinutes / MINUTES_PER_DAY),
      ),
    ),
    ...works.reservoirs.map(({ id, cell }) =>
      track("storage_m3", id, ({ state }) => (state.reservoir_mm[cell] * cells.areaM2[cell]) / 1000),
    ),
    ...works.districts.flatMap(({ id }, i) => [
      track("demand_m3", id, ({ flows }, soFar) => soFar + flows.districts.demand[i]),
      track("shortage_m3", id, ({ flows }, soFar) => soFar + flows.districts.shortage[i]),
    ]),
  ];
}

export function runDaily(run: MemberRun): Daily[] {
  const { setup, parameters, initialState } = run;
  const tracks = tracksOf(run);
  simulate(setup, parameters, {
    initialState,
    onStep(model, clock) {
      const day = (clock.midnight - setup.period.start) / MINUTES_PER_DAY;
      for (const { values, read } of tracks) values[day] = read(model, values[day]);
    },
  });
  return tracks.map(({ name, place, values }) => ({ name, place, values }));
}
