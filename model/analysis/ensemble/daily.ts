/** Reduces a run, step by step, to a daily series for the basin and for each gauge, reservoir and district. */

import type { Setup } from "../../basin/basin-model.js";
import type { Parameters } from "../../basin/parameters.js";
import type { SavedState } from "../../basin/saved-state.js";
import { finish } from "../../basin/simulate.js";
import { areaWeights, basinMean } from "../../core/balance.js";
import type { Season } from "../../core/time.js";
import { districtSeasons } from "../../works/irrigation/seasons.js";
import { NO_WORKS } from "../../works/irrigation/works.js";
import { dryArea, follow, meanDischarge, type Probe, storage } from "../follow.js";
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
  /** From a district's first crop of a year to its last. */
  season?: Season;
}

type Track = [name: Regime, place: string, probe: Probe, season?: Season];

function tracksOf({ setup, gaugeIds }: MemberRun): Track[] {
  const { cells, gaugeCells, works = NO_WORKS } = setup;
  const weights = areaWeights(cells);
  const precipitation: Probe = ({ fluxes }, soFar) =>
    soFar + basinMean(fluxes.precipitation_mm, weights) + basinMean(fluxes.precipitation_correction_mm, weights);
  const summed = ["snowfall_mm", "melt_mm", "evapotranspiration_mm", "outflow_mm"] as const;
  return [
    ["precipitation_mm", BASIN, precipitation],
    ...summed.map((name): Track => [name, BASIN, ({ fluxes }, soFar) => soFar + basinMean(fluxes[name], weights)]),
    ["snow_mm", BASIN, ({ state }) => basinMean(state.snow_mm, weights)],
    ...gaugeCells.map((cell, gauge): Track => ["mean_flow_m3s", gaugeIds[gauge], meanDischarge(setup, cell)]),
    ...works.reservoirs.map(({ id, cell }): Track => ["storage_m3", id, storage(setup, [cell])]),
    ...works.districts.flatMap((district, i): Track[] => {
      const { id } = district;
      const seasons = districtSeasons(setup, district);
      const year = { first: seasons[0].first, last: seasons[seasons.length - 1].last };
      return [
        ["demand_m3", id, ({ flows }, soFar) => soFar + flows.districts.demand[i], year],
        ["shortage_m3", id, ({ flows }, soFar) => soFar + flows.districts.shortage[i], year],
        ["dry_ha_d", id, dryArea(setup, [i]), year],
      ];
    }),
  ];
}

export function runDaily(run: MemberRun): Daily[] {
  const tracks = tracksOf(run);
  const probes = Object.fromEntries(tracks.map(([, , probe], index) => [index, probe]));
  const series = finish(follow(run, probes, { initialState: run.initialState }));
  return tracks.map(([name, place, , season], index) => ({ name, place, season, values: series[index] }));
}
