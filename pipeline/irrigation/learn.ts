/** From one reservoir's records to its learnt rule, a free run, and the keys that put it in a study. */
import { quote } from "../../loaders/text.js";
import {
  aroundDates,
  CURVE_DATES,
  curveThrough,
  type LearntReservoir,
  learnRule,
  type Operation,
  runFreely,
} from "../../model/analysis/calibration/release-rule.js";
import { type Scores, score } from "../../model/analysis/scores.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import type { Schedule } from "../../model/core/schedule.js";
import { average } from "../../model/core/sums.js";
import { Clock, DAYS_IN_LEAP_YEAR, formatDate, leapYearDay, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { Records } from "../prepare/records.js";
import { concatenate } from "../results/table.js";
import type { RuleSettings } from "./keys.js";

/** Less than this cannot tell a season's habit from one year's weather. */
const LEAST_FITTED_D = 2 * 365;
/** The free run starts from a storage that was recorded no longer ago than this. */
const OLDEST_STORAGE_D = 7;

export interface Learnt extends LearntReservoir {
  id: string;
  start: number;
  /** The fitted days come first. */
  fittedDays: number;
  observed: Operation;
  simulated: Record<"releaseM3s" | "storageM3", Float64Array>;
  scores: (Scores & { period: string; record: "release" | "storage"; method: "rule" | "days_mean" })[];
}

function slice({ days, inflowM3s, releaseM3s, storageM3 }: Operation, first: number, end?: number): Operation {
  return {
    days: days.slice(first, end),
    inflowM3s: inflowM3s.slice(first, end),
    releaseM3s: releaseM3s.slice(first, end),
    storageM3: storageM3.slice(first, end),
  };
}

/** The plainest forecast: each day of the year has the mean that it had in the fitted years. */
function daysMeans(fitted: Operation, name: "releaseM3s" | "storageM3", days: Int32Array): Float64Array {
  const byDay = Array.from({ length: DAYS_IN_LEAP_YEAR + 1 }, (): number[] => []);
  for (const [i, value] of fitted[name].entries()) if (!Number.isNaN(value)) byDay[fitted.days[i]].push(value);
  const overall = average(byDay.flat());
  const means = byDay.map((values, day) => (values.length > 0 ? average(values) : average(byDay[day - 1] ?? [])));
  return Float64Array.from(days, (day) => (Number.isNaN(means[day]) ? overall : means[day]));
}

/** `fitEnd` is the minute at which the last fitted day ends. No later release or storage reaches the rule or its run. */
export async function learnFromRecords(
  records: Records,
  id: string,
  { fitEnd, capacityM3 }: { fitEnd: number; capacityM3?: number },
  warn: Warn,
): Promise<Learnt> {
  const [inflowM3s, releaseM3s, storageM3] = (["inflow_m3s", "release_m3s", "storage_m3"] as const).map((name) =>
    records.resample(id, name, MINUTES_PER_DAY),
  );
  const clock = new Clock();
  const days = Int32Array.from(
    inflowM3s,
    (_, day) => clock.moveTo(records.period.start + day * MINUTES_PER_DAY).leapYearDay,
  );
  const first = Math.max(
    0,
    storageM3.findIndex((m3, day) => !Number.isNaN(m3 + inflowM3s[day])),
  );
  const observed = slice(
    { days, inflowM3s, releaseM3s, storageM3 },
    first,
    inflowM3s.findLastIndex(Number.isFinite) + 1,
  );
  const start = records.period.start + first * MINUTES_PER_DAY;
  const fittedDays = Math.max(0, Math.min(observed.days.length, (fitEnd - start) / MINUTES_PER_DAY));
  const until = formatDate(fitEnd - 1);

  const recorded = slice(observed, 0, fittedDays);
  const sums = recorded.inflowM3s.map((m3s, day) => m3s + recorded.releaseM3s[day] + recorded.storageM3[day]);
  const wholeDays = sums.filter(Number.isFinite).length;
  if (wholeDays < LEAST_FITTED_D)
    throw new InputError(
      `${quote(id)} has storage_m3, inflow_m3s and release_m3s together on ${wholeDays} days up to ${until}, but a rule needs ${LEAST_FITTED_D}. Add records, or give a later --fit-until.`,
    );
  if (aroundDates(recorded.days, sums, average).some(Number.isNaN))
    throw new InputError(
      `${quote(id)} has no records in some part of the year up to ${until}. A rule needs every season.`,
    );
  const usualM3s = curveThrough(aroundDates(recorded.days, recorded.inflowM3s, average));
  const filled = {
    ...observed,
    inflowM3s: observed.inflowM3s.map((m3s, day) => (Number.isNaN(m3s) ? usualM3s[observed.days[day]] : m3s)),
  };
  const gaps = observed.inflowM3s.filter(Number.isNaN).length;
  if (gaps > 0) warn(`${quote(id)} has no inflow on ${gaps} days, which take the usual inflow of their season.`);

  const fitted = slice(filled, 0, fittedDays);
  const later = slice(filled, fittedDays);
  const lastKnown = fitted.storageM3.findLastIndex(Number.isFinite);
  if (later.days.length === 0) warn(`${quote(id)} has no inflow after ${until}, so its rule is not tested.`);
  else if (fittedDays - 1 - lastKnown > OLDEST_STORAGE_D)
    throw new InputError(
      `${quote(id)} has no storage in the week up to ${until}, from which the free run would start. Choose another --fit-until.`,
    );
  const reservoir = await learnRule(fitted, capacityM3);
  const runs = [
    { period: "calibration", part: fitted, ...runFreely(reservoir, fitted, fitted.storageM3[0]) },
    { period: "validation", part: later, ...runFreely(reservoir, later, fitted.storageM3[lastKnown]) },
  ];
  const scores = runs.flatMap(({ period, part, ...run }) =>
    (["release", "storage"] as const).flatMap((record) => {
      const name = record === "release" ? "releaseM3s" : "storageM3";
      return [
        { period, record, method: "rule" as const, ...score(run[name], part[name]) },
        { period, record, method: "days_mean" as const, ...score(daysMeans(fitted, name, part.days), part[name]) },
      ];
    }),
  );
  const simulated = {
    releaseM3s: concatenate(runs.map((run) => run.releaseM3s)),
    storageM3: concatenate(runs.map((run) => run.storageM3)),
  };
  return { ...reservoir, id, start, fittedDays, observed, simulated, scores: scores.filter(({ count }) => count > 0) };
}

/** The keys of one entry of `irrigation.reservoirs`. */
export function keysOf({ rule, capacityM3, deadM3 }: LearntReservoir): {
  capacity_m3: number;
  dead_m3: number;
  rule: RuleSettings;
} {
  const two = (value: number): string => String(value).padStart(2, "0");
  const byDate = (curve: Schedule): Record<string, number> =>
    Object.fromEntries(
      CURVE_DATES.map(([month, day]) => [`${two(month)}-${two(day)}`, curve[leapYearDay(month, day)]]),
    );
  return {
    capacity_m3: capacityM3,
    dead_m3: deadM3,
    rule: {
      target_m3: byDate(rule.targetM3),
      release_m3s: byDate(rule.releaseM3s),
      inflow_m3s: byDate(rule.inflowM3s),
      flood_m3: byDate(rule.floodM3),
      hedging: rule.hedging,
      surplus_d: rule.surplusD,
      flood_d: rule.floodD,
      wet_share: rule.wetShare,
      dry_share: rule.dryShare,
      refilling: rule.refilling,
      memory_d: rule.memoryD,
      least_m3s: rule.leastM3s,
    },
  };
}
