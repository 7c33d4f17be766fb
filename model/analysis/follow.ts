/** Daily series from a run, for ensembles and for pages that run the model themselves. */

import type { BasinModel, Setup } from "../basin/basin-model.js";
import type { Parameters } from "../basin/parameters.js";
import { saveState } from "../basin/saved-state.js";
import { createStepper, type SimulateOptions, type Stepwise } from "../basin/simulate.js";
import { areaWeights, basinMean } from "../core/balance.js";
import { allocate } from "../core/part.js";
import { sum } from "../core/sums.js";
import { daysIn, MINUTES_PER_DAY, SECONDS_PER_DAY } from "../core/time.js";

/** A run before it starts. Without a state it warms up. */
export interface Start {
  setup: Setup;
  parameters: Parameters;
  state?: BasinModel["state"];
}

export type DailySeries = Record<string, Float64Array>;

/** Gives a day's value so far, from the one before this step. */
export type Probe = (model: BasinModel, soFar: number) => number;
export type Probes = Record<string, Probe>;

export function gaugeSeries(gauge: number): string {
  return `discharge_m3s ${gauge}`;
}

export function meanDischarge({ stepMinutes }: Setup, cell: number): Probe {
  return ({ fluxes }, soFar) => soFar + fluxes.discharge_m3s[cell] * (stepMinutes / MINUTES_PER_DAY);
}

/** The water in the reservoirs of some cells. */
export function storage({ cells }: Setup, dams: readonly number[]): Probe {
  return ({ state }) => dams.reduce((m3, cell) => m3 + (state.reservoir_mm[cell] * cells.areaM2[cell]) / 1000, 0);
}

/** The hectares of some districts on which rice stands without water, as the day's mean. */
export function dryArea({ stepMinutes }: Setup, districts: readonly number[]): Probe {
  const perM2 = stepMinutes / MINUTES_PER_DAY / 1e4;
  return ({ flows }, soFar) => districts.reduce((ha, index) => ha + sum(flows.dryM2[index]) * perM2, soFar);
}

/** Stores are those at the day's end. */
export function basinProbes(setup: Setup): Probes {
  const { cells, gaugeCells, works } = setup;
  const weights = areaWeights(cells);
  const dams = works?.reservoirs.map(({ cell }) => cell) ?? [];
  return {
    ...Object.fromEntries(gaugeCells.map((cell, gauge) => [gaugeSeries(gauge), meanDischarge(setup, cell)])),
    snow_mm: ({ state }) => basinMean(state.snow_mm, weights),
    evapotranspiration_mm: ({ fluxes }, soFar) => soFar + basinMean(fluxes.evapotranspiration_mm, weights),
    storage_m3: storage(setup, dams),
    demand_m3s: ({ flows }, soFar) => soFar + sum(flows.districts.demand) / SECONDS_PER_DAY,
    shortage_m3s: ({ flows }, soFar) => soFar + sum(flows.districts.shortage) / SECONDS_PER_DAY,
    dry_ha: dryArea(setup, [...(works?.districts.keys() ?? [])]),
  };
}

export function cellProbes(setup: Setup, cell: number): Probes {
  const sums = ["rain_mm", "snowfall_mm", "evapotranspiration_mm"].map((name): [string, Probe] => [
    name,
    ({ fluxes }, soFar) => soFar + fluxes[name][cell],
  ]);
  return {
    ...Object.fromEntries(sums),
    snow_mm: ({ state }) => state.snow_mm[cell],
    root_zone_mm: ({ state, fluxes }) => (state.root_zone_mm ?? fluxes.soil_water_mm)[cell],
    discharge_m3s: meanDischarge(setup, cell),
  };
}

export function* follow(
  { setup, parameters, state }: Start,
  probes: Probes,
  { initialState = state && saveState(state, setup, parameters), onStep }: SimulateOptions = {},
): Stepwise<DailySeries> {
  const series = allocate(Object.keys(probes), daysIn(setup.period));
  const entries = Object.entries(probes);
  yield* createStepper(setup)(parameters, {
    initialState,
    onStep(model, clock, step) {
      const day = (clock.midnight - setup.period.start) / MINUTES_PER_DAY;
      for (const [name, probe] of entries) series[name][day] = probe(model, series[name][day]);
      onStep?.(model, clock, step);
    },
  });
  return series;
}
