import { RUNOFF_COLUMNS, type Runoff } from "../../model/analysis/events/analyse.js";
import { STORES } from "../../model/analysis/events/runs.js";
import type { Storm } from "../../model/analysis/events/storms.js";
import { stepCount } from "../../model/core/steps.js";
import { formatDate, formatDateTime, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { Run } from "../run.js";
import { INDEX_CLASS } from "../storms/index-map.js";
import type { GaugeStorm } from "../storms/run.js";
import { concatenate, type ResultTable, Stamps, tableOf } from "./table.js";
import { repeatIds, stampsOf } from "./tables.js";

export const STORM_COLUMNS = {
  start: "When its rain began",
  rain_mm: "Up to the end of its recession",
  intensity_mm_h: "In its wettest hour",
  antecedent_mm: "The rain of the seven days before",
} as const;

/** `origin` is the start of the record's first step. */
export function describeStorm(
  storm: Storm,
  origin: number,
  stepMinutes: number,
): Record<keyof typeof STORM_COLUMNS, string | number> {
  const minute = origin + storm.first * stepMinutes;
  return {
    start: stepMinutes === MINUTES_PER_DAY ? formatDate(minute) : formatDateTime(minute),
    rain_mm: storm.rainMm,
    intensity_mm_h: storm.intensityMmH,
    antecedent_mm: storm.antecedentMm,
  };
}

function prefixed(prefix: string, runoff: Partial<Runoff>): Record<string, number> {
  return Object.fromEntries(
    Object.keys(RUNOFF_COLUMNS).map((name) => [`${prefix}_${name}`, runoff[name as keyof Runoff] ?? Number.NaN]),
  );
}

export function stormTables({ prepared, storms: result }: Run): Record<string, ResultTable> {
  if (!result) return {};
  const { setup, gauges, indexShares = [] } = prepared;
  const { storms, daily, stepMinutes } = result;
  const rows = storms.map((storm) => ({
    gauge: gauges[storm.gauge].id,
    ...describeStorm(storm, setup.period.start, stepMinutes),
    ...prefixed("observed", storm.observed),
    ...prefixed("simulated", storm.simulated),
    relative_error_pct: storm.relativeErrorPct,
    separation: storm.separation,
  }));
  const names = [
    "gauge",
    ...Object.keys({ ...STORM_COLUMNS, ...prefixed("observed", {}), ...prefixed("simulated", {}) }),
    "relative_error_pct",
    "separation",
  ];
  const repeated = (name: "gauge" | "start"): string[] =>
    storms.flatMap(({ series }, i) => Array<string>(series.rain_mm.length).fill(String(rows[i][name])));
  const joined = (name: keyof GaugeStorm["series"]): Float64Array =>
    concatenate(storms.map(({ series }) => series[name]));
  const stores = Object.keys(STORES) as (keyof typeof STORES)[];
  return {
    storms: tableOf(rows, names),
    storm_flow: {
      gauge: repeated("gauge"),
      start: repeated("start"),
      time: new Stamps(
        concatenate(storms.map(({ days }) => stampsOf({ period: days, stepMinutes }).minutes)),
        stepMinutes,
      ),
      rain_mm: joined("rain_mm"),
      simulated_m3s: joined("flow_m3s"),
      observed_m3s: joined("observed_m3s"),
      observed_base_m3s: joined("observed_base_m3s"),
      deficit_mm: joined("deficit_mm"),
      unsaturated_mm: joined("unsaturated_mm"),
    },
    catchment_stores: {
      gauge: repeatIds(gauges, stepCount(setup)),
      time: stampsOf(setup, gauges.length),
      ...Object.fromEntries(stores.map((name) => [name, concatenate(daily.map((series) => series[name]))])),
    },
    topographic_index: tableOf(
      gauges.flatMap(({ id }) =>
        (indexShares.find(({ point }) => point === id)?.shares ?? []).map((share, rank) => ({
          gauge: id,
          index_from: rank * INDEX_CLASS,
          share,
        })),
      ),
    ),
  };
}
