import type { BasinModel } from "../../basin/basin-model.js";
import { allocate } from "../../core/part.js";
import type { Clock, Period } from "../../core/time.js";
import { daysFrom } from "./melt-out.js";

/** What to keep of a run's snow: every cell on some days, and some cells on every day of a winter. */
export interface SnowWatch {
  /** Each day's first minute. */
  mapDays: number[];
  series: { cell: number; winter: Period }[];
}

/** Stores are those at the end of the day. */
export interface SnowRecord {
  /** For each of the watch's `mapDays`. */
  mapsMm: Float32Array[];
  series: Record<"snowMm" | "meltMm" | "depthM", Float64Array>[];
}

export function createSnowRecorder(
  watch: SnowWatch,
  cellCount: number,
): { kept: SnowRecord; record(model: BasinModel, clock: Clock): void } {
  const maps = new Map(watch.mapDays.map((day) => [day, new Float32Array(cellCount)]));
  const series = watch.series.map(({ winter }) =>
    allocate(["snowMm", "meltMm", "depthM"] as const, daysFrom(winter.start, winter.end)),
  );
  return {
    kept: { mapsMm: watch.mapDays.map((day) => maps.get(day) as Float32Array), series },
    record({ state, fluxes }, { midnight }) {
      maps.get(midnight)?.set(state.snow_mm);
      for (let i = 0; i < series.length; i++) {
        const { cell, winter } = watch.series[i];
        if (midnight < winter.start || midnight >= winter.end) continue;
        const day = daysFrom(winter.start, midnight);
        series[i].snowMm[day] = state.snow_mm[cell];
        series[i].depthM[day] = fluxes.snow_depth_m[cell];
        series[i].meltMm[day] += fluxes.melt_mm[cell];
      }
    },
  };
}
