import type { Setup } from "../../model/basin/basin-model.js";
import { structureOf } from "../../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES, PARAMETERS } from "../../model/basin/parameters.js";
import type { YearBalance } from "../../model/core/balance.js";
import { stepCount } from "../../model/core/steps.js";
import { daysIn, formatStamp, MINUTES_PER_DAY, stampOf } from "../../model/core/time.js";
import { LAND_USES } from "../../model/terrain/cells.js";
import { OBSERVED_VARIABLES } from "../../model/weather/observations.js";
import type { ScoreRow } from "../../presentation/study.js";
import { coverageOf } from "../prepare/coverage.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Run } from "../run.js";
import { columnsOf, concatenate, type ResultTable, Stamps } from "./table.js";

/** The time of each step, `repeats` times over. */
export function stampsOf(setup: Pick<Setup, "period" | "stepMinutes">, repeats = 1): Stamps {
  const { period, stepMinutes } = setup;
  const steps = stepCount(setup);
  const minutes = new Float64Array(steps * repeats).map((_, row) =>
    stampOf(period.start + (row % steps) * stepMinutes, stepMinutes),
  );
  return new Stamps(minutes, stepMinutes);
}

/** Each id, `times` over. */
export function repeatIds(items: readonly { id: string }[], times: number): string[] {
  return items.flatMap(({ id }) => Array<string>(times).fill(id));
}

export function flowTable({ prepared: { setup, gauges }, simulation }: Run): ResultTable {
  return {
    gauge: repeatIds(gauges, stepCount(setup)),
    time: stampsOf(setup, gauges.length),
    simulated_m3s: concatenate(simulation.dischargeM3s),
    observed_m3s: concatenate(gauges.map(({ observedM3s }) => observedM3s)),
  };
}

export function balanceTable(balance: readonly YearBalance[]): ResultTable {
  const column = columnsOf(balance);
  const terms = Object.keys(balance[0]).filter((name) => name !== "year");
  return {
    year: column.whole((row) => row.year),
    ...Object.fromEntries(terms.map((name) => [name, column.number((row) => row[name])])),
  };
}

export function scoresTable(scores: readonly ScoreRow[]): ResultTable {
  const { text, number } = columnsOf(scores);
  return {
    gauge: text((row) => row.gauge),
    period: text((row) => row.period),
    metric: text((row) => row.metric),
    value: number((row) => row.value),
  };
}

export function basinTable({ prepared, basinMeans }: Run): ResultTable {
  // A mean of what passes each cell means nothing; the outflows are the basin's.
  const { discharge_m3s: _, sediment_t: __, nitrate_kg: ___, ...means } = basinMeans;
  return { time: stampsOf(prepared.setup), ...means };
}

export function cellsTable({ prepared: { terrain }, cellMeans }: Run): ResultTable {
  const { cells, squares } = terrain;
  return {
    cell: cells.downstream.map((_, cell) => cell),
    downstream: cells.downstream,
    square: squares,
    lon: cells.lon,
    lat: cells.lat,
    area_km2: cells.areaM2.map((m2) => m2 / 1e6),
    upstream_area_km2: cells.upstreamAreaM2.map((m2) => m2 / 1e6),
    elevation_m: cells.elevationM,
    slope: cells.slope,
    aspect_deg: cells.aspectDeg,
    hillslope_gradient: cells.hillslopeGradient,
    hillslope_length_m: cells.hillslopeLengthM,
    channel_length_m: cells.channelLengthM,
    channel_slope: cells.channelSlope,
    channel_width_m: cells.channelWidthM,
    ...Object.fromEntries(LAND_USES.map((use) => [`${use}_share`, cells.landUse[use]])),
    ...cellMeans,
  };
}

export function pointsTable({ terrain }: Prepared): ResultTable {
  const { text, number, whole } = columnsOf(terrain.points);
  return {
    kind: text((point) => point.kind),
    id: text((point) => point.id),
    cell: whole((point) => point.cell),
    lon: number((point) => point.snap.position[0]),
    lat: number((point) => point.snap.position[1]),
    moved_m: number((point) => point.snap.movedM),
    area_km2: number((point) => point.snap.areaKm2),
    stated_area_km2: number((point) => point.statedAreaKm2),
  };
}

export function stationsTable({ setup }: Prepared): ResultTable {
  const { text, number } = columnsOf(setup.forcing.stations);
  return {
    id: text((station) => station.id),
    name: text((station) => station.name ?? ""),
    lon: number((station) => station.lon),
    lat: number((station) => station.lat),
    elevation: number((station) => station.elevationM),
  };
}

/** The stations' daily weather as it was read, before anything is derived or filled. */
export function weatherTable({ setup, weather }: Prepared): ResultTable {
  const { stations } = setup.forcing;
  const days = daysIn(setup.period);
  const variables = OBSERVED_VARIABLES.filter((variable) =>
    stations.some(({ id }) => weather.variablesOf(id).includes(variable)),
  );
  const columns = variables.map((variable) => [
    variable,
    concatenate(stations.map(({ id }) => weather.resample(id, variable, MINUTES_PER_DAY))),
  ]);
  return {
    station: repeatIds(stations, days),
    time: stampsOf({ period: setup.period, stepMinutes: MINUTES_PER_DAY }, stations.length),
    ...Object.fromEntries(columns),
  };
}

/** `coverage` has a row for each series; `gaps` has one for each run of days that it lacks. */
export function coverageTables({ setup, weather, flow, gauges }: Prepared): Record<"coverage" | "gaps", ResultTable> {
  const gauged = coverageOf(flow).filter(({ station }) => gauges.some(({ id }) => id === station));
  const coverage = [...coverageOf(weather), ...gauged];
  const gaps = coverage.flatMap((series) => series.gaps.map((gap) => ({ ...series, ...gap })));
  const [series, gap] = [columnsOf(coverage), columnsOf(gaps)];
  return {
    coverage: {
      station: series.text((row) => row.station),
      variable: series.text((row) => row.variable),
      days: series.whole((row) => row.days),
      missing_days: series.whole((row) => daysIn(setup.period) - row.days),
    },
    gaps: {
      station: gap.text((row) => row.station),
      variable: gap.text((row) => row.variable),
      first: new Stamps(
        gap.number((row) => row.start),
        MINUTES_PER_DAY,
      ),
      last: new Stamps(
        gap.number((row) => row.end - MINUTES_PER_DAY),
        MINUTES_PER_DAY,
      ),
      days: gap.whole(daysIn),
    },
  };
}

export function parametersTable({ parameters, prepared }: Run): ResultTable {
  const { text, number } = columnsOf(PARAMETER_NAMES.filter((name) => isUsed(name, structureOf(prepared.setup))));
  return {
    name: text((name) => name),
    value: number((name) => parameters[name]),
    unit: text((name) => PARAMETERS[name].unit),
  };
}

/** `flags` has a row for each run of flagged values, and `conflicts` one for each value on which two files disagree. */
export function qualityTables({
  weather,
  flow,
  reservoirRecords,
}: Prepared): Record<"flags" | "conflicts", ResultTable> {
  const all = [weather, flow, reservoirRecords];
  const [flag, conflict] = [
    columnsOf(all.flatMap(({ flags }) => flags)),
    columnsOf(all.flatMap(({ conflicts }) => conflicts)),
  ];
  return {
    flags: {
      station: flag.text((run) => run.station),
      variable: flag.text((run) => run.variable),
      flag: flag.text((run) => run.flag),
      first: flag.text((run) => formatStamp(run.first, run.intervalMinutes)),
      last: flag.text((run) => formatStamp(run.last, run.intervalMinutes)),
      values: flag.whole((run) => 1 + (run.last - run.first) / run.intervalMinutes),
      file: flag.text((run) => run.file),
    },
    conflicts: {
      station: conflict.text((row) => row.station),
      variable: conflict.text((row) => row.variable),
      time: conflict.text((row) => formatStamp(row.stamp, row.intervalMinutes)),
      kept: conflict.number((row) => row.kept),
      kept_file: conflict.text((row) => row.keptFile),
      dropped: conflict.number((row) => row.dropped),
      dropped_file: conflict.text((row) => row.droppedFile),
    },
  };
}
