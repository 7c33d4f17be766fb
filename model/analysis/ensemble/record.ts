/** What is kept of one member. */

import { sum } from "../../core/sums.js";
import type { Period, Season } from "../../core/time.js";
import { type Daily, type MemberRun, runDaily } from "./daily.js";
import { type Indicator, REGIMES, type Regime } from "./indicators.js";
import type { MonthRow, YearRow } from "./result.js";
import { type Span, waterYearMonth, wholeMonths, wholeSeasons, wholeWaterYears } from "./spans.js";
import { daysUntilShare, lowestRunningMean, mean, reachedOn } from "./statistics.js";

export interface MemberRecord {
  period: Period;
  waterYearMonth: number;
  years: Omit<YearRow, "member">[];
  months: Omit<MonthRow, "member">[];
  flows: { gauge: string; dailyM3s: Float64Array }[];
}

/** A year with less snow than this has no timing to speak of. */
const LEAST_SNOW_MM = 1;

type Measure = (days: Float64Array) => number;

const highest: Measure = (days) => Math.max(...days);

function meltDay(share: number): Measure {
  return (days) => (sum(days) < LEAST_SNOW_MM ? Number.NaN : daysUntilShare(days, share));
}

/** The indicators that each daily series gives. */
const MEASURES: Record<Regime, Partial<Record<Indicator, Measure>>> = {
  precipitation_mm: { precipitation_mm: sum },
  snowfall_mm: { snowfall_mm: sum },
  melt_mm: { melt_mm: sum, melt_start_day: meltDay(0.1), melt_half_day: meltDay(0.5), melt_end_day: meltDay(0.9) },
  evapotranspiration_mm: { evapotranspiration_mm: sum },
  outflow_mm: { outflow_mm: sum },
  snow_mm: {
    peak_snow_mm: highest,
    peak_snow_day: (days) => (highest(days) < LEAST_SNOW_MM ? Number.NaN : days.indexOf(highest(days)) + 1),
  },
  mean_flow_m3s: {
    mean_flow_m3s: mean,
    peak_flow_m3s: highest,
    low_flow_7d_m3s: (days) => lowestRunningMean(days, 7),
    flow_355d_m3s: (days) => reachedOn(days, 355),
    flow_half_day: (days) => daysUntilShare(days, 0.5),
  },
  storage_m3: { lowest_storage_m3: (days) => Math.min(...days) },
  demand_m3: { demand_m3: sum },
  shortage_m3: { shortage_m3: sum },
  dry_ha_d: { dry_ha_d: sum },
};

function yearRows({ name, place, values }: Daily, spans: readonly Span[]): MemberRecord["years"] {
  return (Object.entries(MEASURES[name]) as [Indicator, Measure][]).flatMap(([indicator, measure]) =>
    spans.map(({ label, days }) => ({ indicator, place, year: label, value: measure(values.subarray(...days)) })),
  );
}

function shortageShares(years: MemberRecord["years"]): MemberRecord["years"] {
  const demands = years.filter(({ indicator }) => indicator === "demand_m3");
  return years
    .filter(({ indicator }) => indicator === "shortage_m3")
    .map((row, i) => ({
      ...row,
      indicator: "shortage_pct",
      value: row.value > 0 ? (100 * row.value) / demands[i].value : 0,
    }));
}

function monthRows({ name, place, values }: Daily, months: readonly Span[]): MemberRecord["months"] {
  const measure: Measure = REGIMES[name].total ? sum : mean;
  return Array.from({ length: 12 }, (_, index) => ({
    indicator: name,
    place,
    month: index + 1,
    value: mean(months.filter(({ label }) => label === index + 1).map(({ days }) => measure(values.subarray(...days)))),
  }));
}

export function reduceDaily(
  series: readonly Daily[],
  { period, riceSeason, latitude }: { period: Period; riceSeason: Season; latitude: number },
): MemberRecord {
  const month = waterYearMonth(latitude);
  const waterYears = wholeWaterYears(period, month);
  const months = wholeMonths(period);
  const years = series.flatMap((daily) =>
    yearRows(
      daily,
      REGIMES[daily.name].of === "district" ? wholeSeasons(period, daily.season ?? riceSeason) : waterYears,
    ),
  );
  return {
    period,
    waterYearMonth: month,
    years: [...years, ...shortageShares(years)],
    months: series.flatMap((daily) => monthRows(daily, months)),
    flows: series
      .filter(({ name }) => name === "mean_flow_m3s")
      .map(({ place, values }) => ({ gauge: place, dailyM3s: values })),
  };
}

export function recordMember(run: MemberRun): MemberRecord {
  const { period, riceSeason, cells } = run.setup;
  return reduceDaily(runDaily(run), { period, riceSeason, latitude: cells.lat[0] });
}
