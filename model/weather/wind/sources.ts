import { allocate } from "../../core/part.js";
import { MINUTES_PER_DAY } from "../../core/time.js";
import { distanceM } from "../../terrain/geo/earth.js";
import { windRatioTo2m } from "../air.js";
import { DEFAULT_WIND_HEIGHT_M } from "../fallbacks.js";
import { type Forcing, readRow } from "../forcing.js";
import { eastward, northward } from "./direction.js";
import { SURFACE_LAYER_M, surfaceProfile } from "./layers.js";
import type { WindSetup } from "./setup.js";

/** A day's wind at each response's source: the stations at 2 m, then the upper wind. */
export interface WindSources extends Record<"speedMs" | "eastMs" | "northMs", Float64Array> {
  /** Returns whether any station has a speed that day. What a station lacks, it takes from the others. */
  read(midnight: number): boolean;
}

export function createSources(forcing: Forcing, wind: WindSetup): WindSources {
  const all = forcing.stations;
  const { speedMs, eastMs, northMs } = allocate(["speedMs", "eastMs", "northMs"], wind.responses.length);
  const { speeds, easts, norths } = allocate(["speeds", "easts", "norths"], all.length);
  const stations = wind.responses.flatMap(({ station }) => station ?? []);
  /** 1/d², from each source's station to every station. */
  const nearnessBySource = stations.map((own) =>
    Float64Array.from(all, ({ lon, lat }) => 1 / (1 + distanceM([all[own].lon, all[own].lat], [lon, lat]) ** 2)),
  );
  const to2m = Float64Array.from(all, ({ windHeightM }) => windRatioTo2m(windHeightM ?? DEFAULT_WIND_HEIGHT_M));

  /** A source's own value, or else the other stations' by 1/d². */
  function at(source: number, values: Float64Array, ifNone: number): number {
    if (!Number.isNaN(values[stations[source]])) return values[stations[source]];
    const nearness = nearnessBySource[source];
    let sum = 0;
    let total = 0;
    for (let station = 0; station < values.length; station++) {
      if (Number.isNaN(values[station])) continue;
      sum += nearness[station] * values[station];
      total += nearness[station];
    }
    return total > 0 ? sum / total : ifNone;
  }

  function read(midnight: number): boolean {
    if (!readRow(forcing, forcing.series.wind_ms, midnight, speeds)) return false;
    if (!readRow(forcing, forcing.series.wind_direction_deg, midnight, easts)) easts.fill(Number.NaN);
    for (let station = 0; station < speeds.length; station++) {
      speeds[station] *= to2m[station];
      norths[station] = northward(easts[station]);
      easts[station] = eastward(easts[station]);
    }
    const day = (midnight - forcing.period.start) / MINUTES_PER_DAY;
    const upperDeg = wind.upper?.directionDeg[day] ?? Number.NaN;
    const upperMs = Number.isNaN(upperDeg) ? Number.NaN : (wind.upper?.speedMs[day] ?? Number.NaN);
    const aloft = stations.length;
    eastMs[aloft] = northMs[aloft] = 0;
    for (let source = 0; source < aloft; source++) {
      speedMs[source] = at(source, speeds, 0);
      eastMs[source] = speedMs[source] * at(source, easts, eastward(upperDeg) || 0);
      northMs[source] = speedMs[source] * at(source, norths, northward(upperDeg) || 0);
      eastMs[aloft] += eastMs[source];
      northMs[aloft] += northMs[source];
    }
    // Without an upper wind, the stations' mean at the top of the surface layer stands in.
    const toMeanAloft = surfaceProfile(SURFACE_LAYER_M) / aloft;
    eastMs[aloft] = Number.isNaN(upperMs) ? eastMs[aloft] * toMeanAloft : upperMs * eastward(upperDeg);
    northMs[aloft] = Number.isNaN(upperMs) ? northMs[aloft] * toMeanAloft : upperMs * northward(upperDeg);
    return true;
  }

  return { speedMs, eastMs, northMs, read };
}
