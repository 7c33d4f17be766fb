/** What the stations' records say of the rain in short steps, beyond its amounts. */
import type { Period } from "../../model/core/time.js";
import type { Forcing, StationSeries } from "../../model/weather/forcing.js";
import { findGaps } from "../../model/weather/gaps.js";
import type { Records } from "../prepare/records.js";

/** For each station and step, how many steps its observation spans. 0 where the value is missing, filled or estimated. */
export function measuredSpans(
  { stations }: Forcing,
  { stepMinutes, values }: StationSeries,
  weather: Records,
): Uint16Array[] {
  return stations.map(({ id }, station) => {
    const spans = weather.spans(id, "precipitation_mm", stepMinutes);
    return Uint16Array.from(weather.resample(id, "precipitation_mm", stepMinutes), (mm, step) =>
      mm === values[step * stations.length + station] ? (spans?.[step] ?? 1) : 0,
    );
  });
}

/** When no station measured, so that the rain was filled. */
export function filledGaps(spans: readonly Uint16Array[], period: Period, stepMinutes: number): Period[] {
  return findGaps(period, stepMinutes, (step) => spans.every((own) => own[step] === 0));
}
