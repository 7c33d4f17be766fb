/** Gives rain that was measured over long intervals the timing of a finer gauge, since spread evenly it is no storm. */

import { MINUTES_PER_DAY } from "../../core/time.js";
import { distanceM } from "../../terrain/geo/earth.js";
import type { Station, StationSeries } from "../../weather/forcing.js";

/** A storm's intensity and peak need records at least this fine. */
export const COARSEST_MIN = 60;
/** A gauge that caught a smaller share of a total would pack it into a false burst. */
const LEAST_SHARE = 0.25;

export interface TimedRain {
  values: Float64Array;
  /** The same without the rain that no gauge could time, if there is any. */
  timedValues?: Float64Array;
}

/**
 * `spans` has the steps that each station's observation covers at each step, or 0. A value without an observation
 * is an estimate, which may come from a daily gauge, and is taken by days.
 */
export function timeRain(
  stations: readonly Station[],
  { stepMinutes, values: given }: StationSeries,
  spans: readonly Uint16Array[],
): TimedRain {
  const values = given.slice();
  const untimed: number[] = [];
  const at = (station: number, step: number): number => step * stations.length + station;
  const sum = (station: number, steps: readonly number[]): number =>
    steps.reduce((mm, step) => mm + (values[at(station, step)] || 0), 0);
  const nearest = stations.map(({ lon, lat }) => {
    const distancesM = stations.map((other) => distanceM([lon, lat], [other.lon, other.lat]));
    return [...stations.keys()].sort((a, b) => distancesM[a] - distancesM[b]);
  });

  function divide(station: number, span: number, first: number, length: number): void {
    const block = Array.from({ length }, (_, i) => first + i);
    const steps = block.filter((step) => spans[station][step] === span && !Number.isNaN(values[at(station, step)]));
    const evenMm = sum(station, steps);
    if (evenMm === 0) return;
    // Where the station's own finer record has part of the interval, the rest of the total is left to divide.
    const totalMm =
      span === 0 ? evenMm : Math.max(0, (evenMm * length) / steps.length - (sum(station, block) - evenMm));
    const finest = Math.min(length - 1, COARSEST_MIN / stepMinutes);
    const model = nearest[station].find(
      (other) =>
        steps.every((step) => spans[other][step] > 0 && spans[other][step] <= finest) &&
        sum(other, steps) > 0 &&
        sum(other, steps) >= LEAST_SHARE * totalMm,
    );
    const factor = model === undefined ? 0 : totalMm / sum(model, steps);
    for (const step of steps)
      values[at(station, step)] = model === undefined ? totalMm / steps.length : factor * values[at(model, step)];
    if (model === undefined && length * stepMinutes > COARSEST_MIN && steps.length > 1)
      untimed.push(...steps.map((step) => at(station, step)));
  }

  // Hours come first, so that they can pass a still finer pattern on to days.
  const lengths = [...new Set(spans.flatMap((own) => [...new Set(own)]))]
    .filter((span) => span > 1)
    .sort((a, b) => a - b);
  for (const span of [...lengths, 0]) {
    const length = span || MINUTES_PER_DAY / stepMinutes;
    for (const [station, own] of spans.entries())
      for (let first = 0; first < own.length; first += length)
        if (own.subarray(first, first + length).includes(span)) divide(station, span, first, length);
  }
  if (untimed.length === 0) return { values };
  const timedValues = values.slice();
  for (const index of untimed) timedValues[index] = 0;
  return { values, timedValues };
}
