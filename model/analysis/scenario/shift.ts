import { Clock } from "../../core/time.js";
import type { Forcing, StationSeries } from "../../weather/forcing.js";
import type { ForcingVariable } from "../../weather/observations.js";

/** One number for the whole year, or twelve from January. */
export type Monthly = number | readonly number[];

export function byMonth(given: Monthly): readonly number[] {
  return typeof given === "number" ? Array(12).fill(given) : given;
}

export function differsFrom(given: Monthly, unchanged: number): boolean {
  return byMonth(given).some((value) => value !== unchanged);
}

/**
 * The delta-change method: every day keeps its place, and each interval of rain its share of the day.
 * Relative humidity, wind, radiation and any given potential evapotranspiration stay as they were measured.
 */
export function shiftWeather(forcing: Forcing, warmingC: Monthly, precipitationPct: Monthly): Forcing {
  const series = { ...forcing.series };
  const alter = (names: ForcingVariable[], by: Monthly, to: (value: number, change: number) => number): void => {
    for (const name of names) if (series[name]) series[name] = alterByMonth(forcing, series[name], byMonth(by), to);
  };
  if (differsFrom(warmingC, 0))
    alter(["temperature_c", "tmin_c", "tmax_c"], warmingC, (celsius, added) => celsius + added);
  if (differsFrom(precipitationPct, 100))
    alter(["precipitation_mm", "snowfall_cm"], precipitationPct, (depth, pct) => depth * (pct / 100));
  return { ...forcing, series };
}

function alterByMonth(
  { period, stations }: Forcing,
  { stepMinutes, values }: StationSeries,
  changes: readonly number[],
  to: (value: number, change: number) => number,
): StationSeries {
  const clock = new Clock();
  const altered = values.map((value, at) => {
    clock.moveTo(period.start + Math.floor(at / stations.length) * stepMinutes);
    return to(value, changes[clock.month - 1]);
  });
  return { stepMinutes, values: altered };
}
