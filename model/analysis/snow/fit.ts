/** Yoshida 4.2.2 and 4.4.1: k_sl from melt-out dates. */

import type { Setup } from "../../basin/basin-model.js";
import type { Parameters } from "../../basin/parameters.js";
import { selectSetup } from "../../basin/subset.js";
import { createRandom } from "../../core/random.js";
import { sceUa } from "../../core/sce-ua.js";
import { bestOf, runSearch, type Search } from "../../core/search.js";
import { sum } from "../../core/sums.js";
import { MINUTES_PER_DAY, type Period } from "../../core/time.js";
import type { Cells } from "../../terrain/cells.js";
import type { Station } from "../../weather/forcing.js";
import { createInterpolator } from "../../weather/interpolation/inverse-distance.js";
import { createFalls } from "./falls.js";
import { daysFrom, MAX_MISS_DAYS, MAX_SPREAD, winterAround } from "./melt-out.js";
import { meltOutCurve, recordWinter } from "./replay.js";

export const SEEDS = 10;
export const DEFAULT_K_SL_BOUNDS: [number, number] = [0, 15];
const [COMPLEXES, RUNS] = [4, 120];
/** The winters of this many dates are in memory at a time, at a daily step. */
const DATES_AT_ONCE = 1000;

/** A cell on a snow line, or a station in a cell, with the first minute of each day on which it melted out. */
export interface MeltOutSite {
  cell: number;
  station?: Station;
  dates: number[];
}

export interface SiteFit extends MeltOutSite, Pick<Station, "lon" | "lat" | "elevationM"> {
  /** The mean over the seeds. */
  kSl: number;
  lowest: number;
  highest: number;
  /** For each date, the melt-out with that mean, or NaN if no cover lasts. */
  simulated: number[];
  /** The mean absolute difference that the best estimate leaves. */
  missDays: number;
  status: "kept" | "spread" | "unmatched";
}

export interface FitSettings {
  bounds: readonly [number, number];
  /** The first of the seeds. */
  seed: number;
}

interface Target {
  winter: Period;
  day: number;
  meltOut(kSl: number): number;
}

/** The part of a date's winter that the setup simulates. */
export function simulatedWinter({ period, cells }: Pick<Setup, "period" | "cells">, date: number): Period {
  const { start, end } = winterAround(date, cells.lat[0]);
  return { start: Math.max(start, period.start), end: Math.min(end, period.end) };
}

export async function fitSites(
  setup: Setup,
  parameters: Parameters,
  sites: readonly MeltOutSite[],
  settings: FitSettings,
  onFitted?: (count: number) => void,
): Promise<SiteFit[]> {
  const fits: SiteFit[] = [];
  while (fits.length < sites.length) {
    let dates = 0;
    const batch = sites.slice(fits.length).filter((site) => {
      dates += site.dates.length;
      return dates - site.dates.length < (DATES_AT_ONCE * setup.stepMinutes) / MINUTES_PER_DAY;
    });
    const places = placeSites(setup, batch);
    const { lon, lat, elevationM } = places.cells;
    for (const [i, targets] of targetsOf(places, parameters, batch).entries()) {
      const estimate = await estimateKSl(targets, settings);
      fits.push({ ...batch[i], lon: lon[i], lat: lat[i], elevationM: elevationM[i], ...estimate });
      onFitted?.(fits.length);
    }
  }
  return fits;
}

/** A cell for each site. A station's is moved to its place and height, and is level. */
function placeSites(setup: Setup, sites: readonly MeltOutSite[]): Setup {
  const places = selectSetup(
    setup,
    sites.map(({ cell }) => cell),
  );
  const { lon, lat, elevationM, slope } = places.cells;
  for (const [i, { station }] of sites.entries())
    if (station) [lon[i], lat[i], elevationM[i], slope[i]] = [station.lon, station.lat, station.elevationM, 0];
  return places;
}

function targetsOf(places: Setup, parameters: Parameters, sites: readonly MeltOutSite[]): Target[][] {
  const falls = createFalls(places, parameters);
  const dated = sites.flatMap(({ dates }, site) =>
    dates.map((date) => ({ site, date, winter: simulatedWinter(places, date) })),
  );
  const targets = sites.map((): Target[] => []);
  const winters = new Map(dated.map(({ winter }) => [winter.start, winter]));
  for (const winter of [...winters.values()].sort((a, b) => a.start - b.start)) {
    const within = dated.filter((one) => one.winter.start === winter.start);
    const records = recordWinter(
      falls,
      winter,
      within.map(({ site }) => site),
    );
    for (const [i, { site, date }] of within.entries())
      targets[site].push({ winter, day: daysFrom(winter.start, date), meltOut: meltOutCurve(records[i], parameters) });
  }
  return targets;
}

async function estimateKSl(
  targets: readonly Target[],
  { bounds: [low, high], seed }: FitSettings,
): Promise<Omit<SiteFit, keyof MeltOutSite | keyof Station>> {
  const valueAt = ([position]: number[]): number => low + (high - low) * position;
  const miss = (kSl: number): number =>
    targets.reduce((sum, { day, meltOut }) => sum + Math.abs(meltOut(kSl) - day), 0) / targets.length;
  const estimates: number[] = [];
  for (let offset = 0; offset < SEEDS; offset++) {
    const random = createRandom(seed + offset);
    // A start that all seeds shared could lie on the flat floor, and hide its width.
    const search = untilExact(sceUa({ start: [random.uniform()], runs: RUNS, random }, COMPLEXES));
    const trials = await runSearch(search, RUNS, (points) => points.map((point) => miss(valueAt(point))));
    estimates.push(valueAt(bestOf(trials).point));
  }
  const kSl = sum(estimates) / SEEDS;
  const [lowest, highest] = [Math.min(...estimates), Math.max(...estimates)];
  const missDays = Math.min(...estimates.map(miss));
  const simulated = targets.map(({ winter, meltOut }) =>
    meltOut(kSl) < 0 ? Number.NaN : winter.start + meltOut(kSl) * MINUTES_PER_DAY,
  );
  // Several winters' dates scatter about any k_sl. Only a miss that most of them share condemns the place.
  const lateDays = targets.map(({ day, meltOut }) => meltOut(kSl) - day).sort((a, b) => a - b);
  const sharedMissDays = Math.max(lateDays[(lateDays.length - 1) >> 1], -lateDays[lateDays.length >> 1]);
  const status = sharedMissDays > MAX_MISS_DAYS ? "unmatched" : highest - lowest >= MAX_SPREAD ? "spread" : "kept";
  return { kSl, lowest, highest, simulated, missDays, status };
}

/** Nothing beats a miss of no days, so the search may end there. */
function* untilExact(search: Search): Search {
  for (let next = search.next(); !next.done; ) {
    const losses = yield next.value;
    if (losses.includes(0)) return;
    next = search.next(losses);
  }
}

/** Yoshida 4.2.2: by 1/d² from the three nearest points. Four decimals let a saved map give the same run. */
export function interpolateKSl(cells: Cells, points: readonly Pick<SiteFit, "lon" | "lat" | "kSl">[]): Float64Array {
  const interpolator = createInterpolator(cells, points, 1);
  interpolator.atStations.set(points.map(({ kSl }) => kSl));
  interpolator.interpolate(0);
  return interpolator.fields[0].map((kSl) => Number(kSl.toFixed(4)));
}
