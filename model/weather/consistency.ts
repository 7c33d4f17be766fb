/**
 * Keeps a network of stations consistent through time. Interpolation skips a station that has no value, so a station
 * that opens, closes or fails would shift the whole field, and parameters fitted in one period would not suit the next.
 * Both remedies use the weather alone.
 */

import { addYears, Clock, MINUTES_PER_DAY, type Period } from "../core/time.js";
import { distanceM } from "../terrain/geo/earth.js";
import type { Station } from "./forcing.js";

/** One variable at each station, day by day from `period.start`. */
export interface Network {
  period: Period;
  stations: readonly Pick<Station, "lon" | "lat">[];
  series: readonly Float64Array[];
}

const NEIGHBOURS = 3;
const MIN_DAYS_A_YEAR = 300;
const MIN_REFERENCE_YEARS = 5;
/** A year is suspect below this share of its usual ratio, and this many of the ratio's median deviations. */
const [SUSPECT_SHARE, SUSPECT_DEVIATIONS] = [0.6, 6];
const IMPLAUSIBLE_RISE = 3;
/** The offsets come from the first years that two stations share, so that a new year of records changes no old result. */
const [MIN_SHARED_DAYS, MAX_SHARED_DAYS] = [730, 1826];

/** The other stations that measure the variable, nearest first. */
export function neighboursOf({ stations, series }: Network, station: number): number[] {
  const awayM = stations.map(({ lon, lat }) => distanceM([lon, lat], [stations[station].lon, stations[station].lat]));
  return [...stations.keys()]
    .filter((other) => other !== station && !series[other].every(Number.isNaN))
    .sort((a, b) => awayM[a] - awayM[b]);
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export interface SuspectYear extends Period {
  /** What it caught, as a share of what its neighbours and its earlier years imply. */
  share: number;
}

/**
 * Double-mass analysis by years: those in which a rain gauge caught far less, beside each of its neighbours, than it
 * did in the years before. Gauges fail by missing rain, so only a vast rise is listed too.
 */
export function suspectYears(network: Network, station: number): SuspectYear[] {
  const { period, series } = network;
  const neighbours = neighboursOf(network, station).slice(0, NEIGHBOURS);
  const earlier = neighbours.map((): Catch[] => []);
  const suspect: SuspectYear[] = [];
  for (let year = 0; addYears(period.start, year) < period.end; year++) {
    const [start, end] = [addYears(period.start, year), Math.min(period.end, addYears(period.start, year + 1))];
    const days = [start, end].map((minute) => (minute - period.start) / MINUTES_PER_DAY);
    const catches = neighbours.map((other) => {
      const { count, own, theirs } = sharedSums(series[station].subarray(...days), series[other].subarray(...days));
      return count >= MIN_DAYS_A_YEAR && theirs > 0 ? { own: own / count, theirs: theirs / count } : undefined;
    });
    const verdicts = catches.flatMap((now, i) =>
      now && earlier[i].length >= MIN_REFERENCE_YEARS ? [judge(now, earlier[i])] : [],
    );
    const share = median(verdicts.map((verdict) => verdict.share));
    const failed = verdicts.length > 0 && verdicts.every(({ low, alone }) => low && (alone || verdicts.length > 1));
    if (failed || (share > IMPLAUSIBLE_RISE && verdicts.every(({ leapt }) => leapt)))
      suspect.push({ start, end, share });
    else if (!verdicts.some(({ low }) => low))
      for (const [i, now] of catches.entries()) if (now?.own) earlier[i].push(now);
  }
  return suspect;
}

/** A year's mean precipitation at a station and at one neighbour. */
type Catch = Record<"own" | "theirs", number>;

/** One neighbour is evidence `alone` only if the station fell below its median, and the neighbour did not leap. */
function judge(now: Catch, earlier: readonly Catch[]): { share: number; low: boolean; alone: boolean; leapt: boolean } {
  const logRatio = ({ own, theirs }: Catch): number => Math.log(own / theirs);
  const usual = median(earlier.map(logRatio));
  const spread = median(earlier.map((year) => Math.abs(logRatio(year) - usual)));
  const share = Math.exp(logRatio(now) - usual);
  const leaps = (side: keyof Catch): boolean =>
    now[side] > Math.max(...earlier.map((year) => year[side])) / SUSPECT_SHARE;
  return {
    share,
    leapt: leaps("own"),
    low: share < SUSPECT_SHARE && usual - logRatio(now) > SUSPECT_DEVIATIONS * spread,
    alone: now.own < median(earlier.map(({ own }) => own)) && !leaps("theirs"),
  };
}

function sharedSums(a: Float64Array, b: Float64Array, maxDays = a.length): Record<"count" | "own" | "theirs", number> {
  const sums = { count: 0, own: 0, theirs: 0 };
  for (let day = 0; day < a.length && sums.count < maxDays; day++) {
    if (Number.isNaN(a[day] + b[day])) continue;
    sums.count++;
    sums.own += a[day];
    sums.theirs += b[day];
  }
  return sums;
}

/** The normal-ratio method (Paulhus and Kohler 1952): a station's precipitation over a neighbour's, or NaN. */
export function usualRatio({ series }: Network, station: number, other: number): number {
  const { count, own, theirs } = sharedSums(series[station], series[other], MAX_SHARED_DAYS);
  return count >= MIN_SHARED_DAYS && theirs > 0 ? own / theirs : Number.NaN;
}

/** A station's temperature less a neighbour's, for each month from January. NaN where they share too few days. */
export function usualDifferences({ period, series }: Network, station: number, other: number): Float64Array {
  const [sums, counts] = [new Float64Array(12), new Float64Array(12)];
  const clock = new Clock();
  let shared = 0;
  for (let day = 0; day < series[station].length && shared < MAX_SHARED_DAYS; day++) {
    const difference = series[station][day] - series[other][day];
    if (Number.isNaN(difference)) continue;
    clock.moveTo(period.start + day * MINUTES_PER_DAY);
    sums[clock.month - 1] += difference;
    counts[clock.month - 1]++;
    shared++;
  }
  return sums.map((sum, month) => (shared >= MIN_SHARED_DAYS ? sum / counts[month] : Number.NaN));
}
