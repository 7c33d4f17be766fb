/** Learns a reservoir's rule from its daily records. */

import { createRandom } from "../../core/random.js";
import { type Schedule, scheduleOf } from "../../core/schedule.js";
import { bestOf, type Point, runSearch } from "../../core/search.js";
import { average } from "../../core/sums.js";
import { DAYS_IN_LEAP_YEAR, leapYearDay, SECONDS_PER_DAY } from "../../core/time.js";
import { type ReleaseRule, recentInflowM3s, ruleReleaseM3s } from "../../works/irrigation/rule.js";
import { score } from "../scores.js";
import { cmaEs } from "./cma-es.js";

/** A value for each day. Only the inflow must have no gaps. */
export interface Operation extends Record<"inflowM3s" | "releaseM3s" | "storageM3", Float64Array> {
  /** Of a leap year. */
  days: Int32Array;
}

export interface LearntReservoir {
  rule: ReleaseRule;
  capacityM3: number;
  deadM3: number;
}

/** A curve has a value on the first and the sixteenth of each month, from the eight days on either side. */
export const CURVE_DATES = Array.from({ length: 24 }, (_, i) => [1 + (i >> 1), i % 2 ? 16 : 1] as const);
const CURVE_DAYS = CURVE_DATES.map(([month, day]) => leapYearDay(month, day));
const HALF_WINDOW_D = 8;
const RUNS = 1500;
const AXES = 11;

/** As an operator would write it. The keys that are printed then give the run that is scored. */
const rounded = (value: number): number => Number(value.toPrecision(4));

function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const at = share * (sorted.length - 1);
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}

const known = (values: Float64Array): Float64Array => values.filter((value) => !Number.isNaN(value));

/** A statistic of the values around each date of a curve. NaN where there are none. */
export function aroundDates(
  days: Int32Array,
  values: Float64Array,
  statistic: (near: Float64Array) => number,
): number[] {
  return CURVE_DAYS.map((date) => {
    const awayD = (day: number): number => Math.min(Math.abs(day - date), DAYS_IN_LEAP_YEAR - Math.abs(day - date));
    const near = known(values.filter((_, i) => awayD(days[i]) <= HALF_WINDOW_D));
    return near.length > 0 ? statistic(near) : Number.NaN;
  });
}

export function curveThrough(values: readonly number[]): Schedule {
  return scheduleOf(
    CURVE_DAYS.map((day, i) => [day, Math.max(0, rounded(values[i]))] as const),
    "curve",
  );
}

/** The rule alone, from a first storage. It keeps the order of a study's reservoir, and gives the same numbers. */
export function runFreely(
  { rule, capacityM3, deadM3 }: LearntReservoir,
  { days, inflowM3s: inflows }: Pick<Operation, "days" | "inflowM3s">,
  firstM3: number,
): Record<"releaseM3s" | "storageM3", Float64Array> {
  const releaseM3s = new Float64Array(days.length);
  const storageM3 = new Float64Array(days.length);
  const now = { storedM3: Math.min(firstM3, capacityM3), deadM3, inflowM3s: 0.5, recentM3s: rule.inflowM3s[days[0]] };
  for (let i = 0; i < days.length; i++) {
    now.inflowM3s = Math.max(inflows[i], -now.storedM3 / SECONDS_PER_DAY);
    now.recentM3s = recentInflowM3s(now.recentM3s, now.inflowM3s, rule.memoryD, 1);
    const waterM3 = Math.max(0, now.storedM3 + now.inflowM3s * SECONDS_PER_DAY);
    const askedM3 = ruleReleaseM3s(rule, days[i], now, SECONDS_PER_DAY) * SECONDS_PER_DAY;
    now.storedM3 = storageM3[i] = Math.min(capacityM3, waterM3 - Math.max(0, Math.min(askedM3, waterM3 - deadM3)));
    releaseM3s[i] = (waterM3 - now.storedM3) / SECONDS_PER_DAY;
  }
  return { releaseM3s, storageM3 };
}

/**
 * The curves come from the records' usual and high values. A search then sets eleven numbers, so that a free run over
 * the same days has the best mean NSE of release and storage. The first day must have a storage.
 */
export async function learnRule(records: Operation, statedCapacityM3?: number): Promise<LearntReservoir> {
  const { days, storageM3, releaseM3s, inflowM3s } = records;
  // The middle of three days, so that one bad reading sets neither the capacity nor the dead storage.
  const steady = known(storageM3).map((_, i, all) => quantile(all.subarray(Math.max(0, i - 1), i + 2), 0.5));
  const capacityM3 = statedCapacityM3 ?? rounded(quantile(steady, 1));
  const deadM3 = rounded(0.9 * quantile(steady, 0));
  const leastM3s = rounded(quantile(known(releaseM3s), 0.02));
  const curvesOf = (values: Float64Array, share: number): Record<"mean" | "ranked", number[]> => ({
    mean: aroundDates(days, values, average),
    ranked: aroundDates(days, values, (near) => quantile(near, share)),
  });
  const storage = curvesOf(storageM3, 0.95);
  const release = curvesOf(releaseM3s, 0.5);
  const inflow = curvesOf(inflowM3s, 0.5);
  const between = (from: readonly number[], to: readonly number[], share: number): number[] =>
    from.map((value, i) => value + share * (to[i] - value));
  const logarithmic = (share: number, lowest: number, highest: number): number =>
    rounded(lowest * (highest / lowest) ** share);

  function reservoirAt([toMean, scale, target, flood, hedging, surplus, emptying, wet, dry, refilling, memory]: Point) {
    const targetM3 = between(storage.mean, storage.ranked, 1.5 * target - 0.5).map((m3) => Math.min(m3, capacityM3));
    const floodM3 =
      flood < 0.5
        ? between(storage.mean, storage.ranked, 2 * flood)
        : storage.ranked.map((m3) => m3 + (2 * flood - 1) * (capacityM3 - m3));
    const rule: ReleaseRule = {
      targetM3: curveThrough(targetM3),
      releaseM3s: curveThrough(between(release.ranked, release.mean, toMean).map((m3s) => (0.4 + scale) * m3s)),
      inflowM3s: curveThrough(between(inflow.ranked, inflow.mean, toMean)),
      floodM3: curveThrough(floodM3.map((m3, i) => Math.min(capacityM3, Math.max(m3, targetM3[i])))),
      hedging: rounded(2.5 * hedging),
      surplusD: logarithmic(surplus, 3, 3000),
      floodD: logarithmic(emptying, 1, 100),
      wetShare: rounded(wet),
      dryShare: rounded(dry),
      refilling: rounded(4 * refilling),
      memoryD: logarithmic(memory, 1, 60),
      leastM3s,
    };
    return { rule, capacityM3, deadM3 };
  }

  function loss(point: Point): number {
    const run = runFreely(reservoirAt(point), records, storageM3[0]);
    return -(score(run.releaseM3s, releaseM3s).nse + score(run.storageM3, storageM3).nse) / 2;
  }

  const search = cmaEs({ start: Array(AXES).fill(0.5), runs: RUNS, random: createRandom(1) });
  return reservoirAt(bestOf(await runSearch(search, RUNS, (points) => points.map(loss))).point);
}
