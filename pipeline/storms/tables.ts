import { RUNOFF_COLUMNS, type Runoff } from "../../model/analysis/events/analyse.js";
import { STORES } from "../../model/analysis/events/runs.js";
import type { Storm } from "../../model/analysis/events/storms.js";
import { stepCount } from "../../model/core/steps.js";
import { formatDate, formatDateTime, MINUTES_PER_DAY } from "../../model/core/time.js";
import { column, fields, number, renamed, several, table, text } from "../results/columns.js";
import { concatenate, repeatIds, Stamps, stampsOf } from "../results/table.js";
import { INDEX_CLASS } from "./index-map.js";
import type { GaugeStorm, StormRun } from "./run.js";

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

function stormRows({ prepared: { setup, gauges }, storms: result }: StormRun) {
  return result?.storms.map((storm) => ({
    gauge: gauges[storm.gauge].id,
    ...describeStorm(storm, setup.period.start, result.stepMinutes),
    ...prefixed("observed", storm.observed),
    ...prefixed("simulated", storm.simulated),
    relative_error_pct: storm.relativeErrorPct,
    separation: storm.separation,
  }));
}

function stormSeries(run: StormRun) {
  if (!run.storms) return undefined;
  const { storms, stepMinutes } = run.storms;
  const rows = stormRows(run) ?? [];
  return {
    time: new Stamps(
      concatenate(storms.map(({ days }) => stampsOf({ period: days, stepMinutes }).minutes)),
      stepMinutes,
    ),
    repeated: (name: "gauge" | "start"): string[] =>
      storms.flatMap(({ series }, i) => Array<string>(series.rain_mm.length).fill(String(rows[i][name]))),
    joined: (name: keyof GaugeStorm["series"]): Float64Array => concatenate(storms.map(({ series }) => series[name])),
  };
}

export const STORM_TABLES = {
  storms: table(
    { meaning: "Each storm at each gauge", from: stormRows },
    fields({
      gauge: undefined,
      ...STORM_COLUMNS,
      ...renamed(RUNOFF_COLUMNS, (name) => `observed_${name}`, "Observed. "),
      ...renamed(RUNOFF_COLUMNS, (name) => `simulated_${name}`, "Simulated. "),
      relative_error_pct: "Of the simulated hydrograph",
      separation: "The method by which both flows were parted from their baseflow",
    }),
  ),
  storm_flow: table(
    { meaning: "Each storm in short steps", from: stormSeries },
    {
      gauge: column(({ repeated }) => repeated("gauge")),
      start: column(({ repeated }) => repeated("start"), STORM_COLUMNS.start),
      time: column(({ time }) => time),
      rain_mm: column(({ joined }) => joined("rain_mm")),
      simulated_m3s: column(({ joined }) => joined("flow_m3s")),
      observed_m3s: column(({ joined }) => joined("observed_m3s")),
      observed_base_m3s: column(({ joined }) => joined("observed_base_m3s"), "The observed flow's baseflow"),
      deficit_mm: column(({ joined }) => joined("deficit_mm"), STORES.deficit_mm),
      unsaturated_mm: column(({ joined }) => joined("unsaturated_mm"), STORES.unsaturated_mm),
    },
  ),
  catchment_stores: table(
    {
      meaning: "The stores of each gauge's catchment at each step",
      from: ({ prepared, storms }: StormRun) => storms && { ...prepared, daily: storms.daily },
    },
    {
      gauge: column(({ gauges, setup }) => repeatIds(gauges, stepCount(setup))),
      time: column(({ gauges, setup }) => stampsOf(setup, gauges.length)),
      stores: several(({ daily }) => {
        const names = Object.keys(STORES) as (keyof typeof STORES)[];
        return Object.fromEntries(names.map((name) => [name, concatenate(daily.map((series) => series[name]))]));
      }, STORES),
    },
  ),
  topographic_index: table(
    {
      meaning: "How ln(a / tan β) is distributed over each gauge's catchment",
      from: ({ prepared: { gauges, indexShares }, storms }: StormRun) =>
        storms &&
        gauges.flatMap(
          ({ id }) =>
            indexShares?.find(({ point }) => point === id)?.shares.map((share, rank) => ({ id, share, rank })) ?? [],
        ),
    },
    {
      gauge: text(({ id }) => id),
      index_from: number(({ rank }) => rank * INDEX_CLASS, "The class's lower bound"),
      share: number(({ share }) => share, "Of the catchment"),
    },
  ),
};
