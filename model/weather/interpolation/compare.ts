import type { ForcingVariable } from "../observations.js";
import type { WeatherParameters } from "../parameters.js";
import { COMPARED_STATIONS, dailyValues, measuredVariable, Network } from "./network.js";
import {
  boundsOf,
  INTERPOLATION_METHOD_NAMES,
  type InterpolationMethod,
  methodOf,
  type NetworkSetup,
  WEATHER_GROUP_NAMES,
  type WeatherGroup,
} from "./settings.js";
import type { Site, Weigher } from "./sites.js";
import { reportingOf } from "./spread.js";

const MAPPED_DAYS = 366;
/** For each variable, the scores and the maps each take a few seconds at most: sets × stations², and sets × stations × cells. */
const [SCORE_BUDGET, MAP_BUDGET] = [4e6, 3e7];

/** Estimate less observation, in the variable's unit. */
export interface LeftOutErrors {
  count: number;
  bias: number;
  mae: number;
  rmse: number;
}

export interface MethodResult extends LeftOutErrors {
  method: InterpolationMethod;
  /** In the order of the forcing's stations. */
  stations: LeftOutErrors[];
}

export interface GroupComparison extends ReturnType<Network["variograms"]> {
  group: WeatherGroup;
  variable: ForcingVariable;
  chosen: InterpolationMethod;
  days: number;
  /** Those that had enough stations, but whose set of stations was too rare to solve for. */
  skippedDays: number;
  mappedDays: number;
  methods: MethodResult[];
}

export interface Comparison {
  groups: GroupComparison[];
  /** The mean in each cell, by group and method: `temperature kriging`. */
  maps: Record<string, Float64Array>;
}

/** Leaves out each station in turn, and estimates its values from the others by every method, on the same days. */
export function compareMethods(setup: NetworkSetup, parameters: WeatherParameters): Comparison {
  const comparison: Comparison = { groups: [], maps: {} };
  for (const group of WEATHER_GROUP_NAMES) {
    const variable = measuredVariable(setup.forcing, group);
    const { sets, skippedDays, most } = daysByReportingSet(setup, group);
    if (!variable || sets.length === 0) continue;
    const days = sets.flat();
    const mappable = sets.slice(0, Math.ceil(MAP_BUDGET / (most * setup.cells.count))).flat();
    const mapped = mappable.filter((_, i) => i % Math.ceil(mappable.length / MAPPED_DAYS) === 0);
    const methods = INTERPOLATION_METHOD_NAMES.map((method) => {
      const network = new Network(setup, parameters, group, method);
      const weigher = network.weigher();
      comparison.maps[`${group} ${method}`] = meanMap(network, weigher, mapped);
      return { method, ...leaveOneOut(network, weigher, sets, boundsOf(group)) };
    });
    comparison.groups.push({
      group,
      variable,
      chosen: methodOf(setup.interpolation, group),
      days: days.length,
      skippedDays,
      mappedDays: mapped.length,
      methods,
      ...new Network(setup, parameters, group, "kriging").variograms(),
    });
  }
  return comparison;
}

/** The days of each set of reporting stations. A large network with many gaps keeps its commonest sets. */
function daysByReportingSet(
  { forcing }: NetworkSetup,
  group: WeatherGroup,
): { sets: number[][]; skippedDays: number; most: number } {
  const [daily, count] = [dailyValues(forcing, group), forcing.stations.length];
  const sets = new Map<string, number[]>();
  let most = 0;
  for (let day = 0; day * count < daily.length; day++) {
    const reporting = reportingOf(daily.subarray(day * count, (day + 1) * count));
    if (reporting.length < COMPARED_STATIONS) continue;
    most = Math.max(most, reporting.length);
    const key = String.fromCharCode(...reporting);
    if (!sets.get(key)?.push(day)) sets.set(key, [day]);
  }
  const commonest = [...sets.values()].sort((a, b) => b.length - a.length);
  const skipped = commonest.splice(Math.ceil(SCORE_BUDGET / most ** 2));
  return { sets: commonest, skippedDays: skipped.flat().length, most };
}

/** Each station's weights from the others. Its own is 0. */
export function leftOutWeights(weigher: Weigher, stations: readonly Site[]): Float64Array[] {
  if (weigher.leaveEachOut) return weigher.leaveEachOut(stations);
  return stations.map((site, station) => {
    const [others, weights] = [weigher(stations.toSpliced(station, 1))(site), new Float64Array(stations.length)];
    weights.set(others.subarray(0, station));
    weights.set(others.subarray(station), station + 1);
    return weights;
  });
}

function leaveOneOut(
  network: Network,
  weigher: Weigher,
  sets: readonly number[][],
  [lowest, highest]: [number, number],
): Omit<MethodResult, "method"> {
  const { stations } = network.sites;
  const sums = stations.map(() => ({ count: 0, error: 0, absolute: 0, square: 0 }));
  const estimates = new Float64Array(stations.length);
  for (const days of sets) {
    const reporting = reportingOf(network.observed(days[0]));
    const leftOut = leftOutWeights(
      weigher,
      reporting.map((station) => stations[station]),
    );
    for (const day of days) {
      const [observed, reduced] = [network.observed(day), network.reduced(day)];
      for (const [own, station] of reporting.entries()) {
        const estimate = reporting.reduce((sum, other, i) => sum + leftOut[own][i] * reduced[other], 0);
        estimates[station] = Math.min(highest, Math.max(lowest, estimate));
      }
      network.restore(estimates, "stations", day);
      for (const station of reporting) {
        const [sum, error] = [sums[station], estimates[station] - observed[station]];
        sum.count++;
        sum.error += error;
        sum.absolute += Math.abs(error);
        sum.square += error * error;
      }
    }
  }
  const errorsOf = (parts: typeof sums): LeftOutErrors => {
    const total = (name: keyof (typeof sums)[number]): number => parts.reduce((sum, part) => sum + part[name], 0);
    const count = total("count");
    return {
      count,
      bias: total("error") / count,
      mae: total("absolute") / count,
      rmse: (total("square") / count) ** 0.5,
    };
  };
  return { ...errorsOf(sums), stations: sums.map((sum) => errorsOf([sum])) };
}

function meanMap(network: Network, weigher: Weigher, days: readonly number[]): Float64Array {
  const { cells } = network.sites;
  const spread = network.spread(weigher);
  const [today, mean] = [new Float64Array(cells.length), new Float64Array(cells.length)];
  for (const day of days) {
    spread(network.reduced(day), today);
    network.restore(today, "cells", day);
    for (let cell = 0; cell < cells.length; cell++) mean[cell] += today[cell] / days.length;
  }
  return mean;
}
