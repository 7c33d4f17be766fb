/** The tables of what a run was given. */
import { daysIn, formatStamp, MINUTES_PER_DAY } from "../../model/core/time.js";
import { FLAG_NAMES, OBSERVED_VARIABLES, type ObservedVariable } from "../../model/weather/observations.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Records } from "../prepare/records.js";
import { coverageOf } from "../prepare/records.js";
import { column, days, number, several, type TableSpec, table, text, whole } from "./columns.js";
import type { Run } from "./run.js";
import { concatenate, dayStamps, type ResultTable, repeatIds, Stamps, stampsOf } from "./table.js";

const stations = table(
  { meaning: "The weather stations", arrowOnly: true, from: (run: Run) => run.prepared.setup.forcing.stations },
  {
    id: text((station) => station.id),
    name: text((station) => station.name ?? ""),
    lon: number((station) => station.lon),
    lat: number((station) => station.lat),
    elevation: number((station) => station.elevationM, "Height above the sea"),
  },
);

const weather = table(
  {
    meaning: "Each station's observations by day, before gaps are filled",
    arrowOnly: true,
    from: ({ prepared }: Run) => ({
      ...prepared.setup.forcing,
      period: prepared.setup.period,
      records: prepared.weather,
    }),
  },
  {
    station: column(({ stations, period }) => repeatIds(stations, daysIn(period))),
    time: column(({ stations, period }) => dayStamps(period, stations.length)),
    variables: several(({ stations, records }) =>
      Object.fromEntries(
        OBSERVED_VARIABLES.filter((name) => stations.some(({ id }) => records.variablesOf(id).includes(name))).map(
          (name) => [name, concatenate(stations.map(({ id }) => records.resample(id, name, MINUTES_PER_DAY)))],
        ),
      ),
    ),
  },
);

const gauges = table(
  { meaning: "The river gauges' names", arrowOnly: true, from: (run: Run) => run.prepared.gauges },
  {
    id: text((gauge) => gauge.id),
    name: text((gauge) => gauge.name),
    lon: number((gauge) => gauge.snap.position[0]),
    lat: number((gauge) => gauge.snap.position[1]),
  },
);

function measuredTable(
  meaning: string,
  place: string,
  from: (run: Run) => ReturnType<typeof measured>,
): TableSpec<Run> {
  return table(
    { meaning, arrowOnly: true, from },
    { [place]: column((own) => own.places), time: column((own) => own.time), variables: several((own) => own.columns) },
  );
}

function coverageIn({ prepared: { setup, weather, flow, gauges } }: Run) {
  const gauged = coverageOf(flow).filter(({ station }) => gauges.some(({ id }) => id === station));
  return [...coverageOf(weather), ...gauged].map((series) => ({
    ...series,
    missing: daysIn(setup.period) - series.days,
  }));
}

export const INPUT_TABLES = {
  stations,
  weather,
  gauges,
  weather_steps: measuredTable(
    "Observations of less than a day, at the shortest step that is simulated",
    "station",
    ({ prepared }) => {
      const { setup, shortStepMinutes: minutes = setup.stepMinutes } = prepared;
      return minutes < MINUTES_PER_DAY
        ? measured(prepared.weather, setup.forcing.stations, OBSERVED_VARIABLES, minutes, true)
        : undefined;
    },
  ),
  stage: measuredTable("Observed stage at each gauge and step", "gauge", ({ prepared }) =>
    measured(prepared.flow, prepared.gauges, ["stage_m"], prepared.setup.stepMinutes, false),
  ),
  coverage: table(
    { meaning: "How complete each observed series is", arrowOnly: true, from: coverageIn },
    {
      station: text((row) => row.station),
      variable: text((row) => row.variable),
      days: whole((row) => row.days, "With a value"),
      missing_days: whole((row) => row.missing, "Without one"),
    },
  ),
  gaps: table(
    {
      meaning: "Each run of days that a series lacks",
      arrowOnly: true,
      from: (run: Run) => coverageIn(run).flatMap((series) => series.gaps.map((gap) => ({ ...series, ...gap }))),
    },
    {
      station: text((gap) => gap.station),
      variable: text((gap) => gap.variable),
      first: days((gap) => gap.start, "Its first day"),
      last: days((gap) => gap.end - MINUTES_PER_DAY, "Its last day"),
      days: whole((gap) => daysIn(gap), "Its length"),
    },
  ),
};

/** By the keys that give their files. */
export function recordsOf({ weather, flow, otherRecords }: Prepared): [kind: string, records: Records][] {
  return Object.entries({ weather, flow, ...otherRecords });
}

export const QUALITY_TABLES = {
  flags: table(
    {
      meaning: "Each run of flagged observations",
      from: (run: Run) => recordsOf(run.prepared).flatMap(([, own]) => own.flags),
    },
    {
      station: text((row) => row.station),
      variable: text((row) => row.variable),
      flag: text((row) => row.flag, `One of ${FLAG_NAMES.slice(1).join(", ")}`),
      first: text((row) => formatStamp(row.first, row.intervalMinutes), "The time of its first value"),
      last: text((row) => formatStamp(row.last, row.intervalMinutes), "The time of its last value"),
      values: whole((row) => 1 + (row.last - row.first) / row.intervalMinutes, "How many it has"),
      file: text((row) => row.file, "Where they were read"),
    },
  ),
  conflicts: table(
    {
      meaning: "Each value on which two files disagree",
      from: (run: Run) => recordsOf(run.prepared).flatMap(([, own]) => own.conflicts),
    },
    {
      station: text((row) => row.station),
      variable: text((row) => row.variable),
      time: text((row) => formatStamp(row.stamp, row.intervalMinutes)),
      kept: number((row) => row.kept, "The value used"),
      kept_file: text((row) => row.keptFile, "Where that was read"),
      dropped: number((row) => row.dropped, "The other value"),
      dropped_file: text((row) => row.droppedFile, "Where that was read"),
    },
  ),
};

/** The steps at which a place has any of the variables, if there are such. `subdaily` leaves out daily records. */
function measured(
  records: Records,
  places: readonly { id: string }[],
  candidates: readonly ObservedVariable[],
  stepMinutes: number,
  subdaily: boolean,
): { places: string[]; time: Stamps; columns: ResultTable } | undefined {
  const has = (id: string, variable: ObservedVariable): boolean =>
    records.intervalsOf(id, variable).some((minutes) => !subdaily || minutes < MINUTES_PER_DAY);
  const variables = candidates.filter((variable) => places.some(({ id }) => has(id, variable)));
  if (variables.length === 0) return undefined;
  const { minutes } = stampsOf({ period: records.period, stepMinutes });
  const parts = places.map(({ id }) => {
    const columns = variables.map((variable) =>
      subdaily
        ? records.resampleFine(id, variable, stepMinutes, MINUTES_PER_DAY - 1)
        : records.resample(id, variable, stepMinutes),
    );
    const known = (_: number, step: number): boolean => columns.some((values) => !Number.isNaN(values[step]));
    return { id, minutes: minutes.filter(known), columns: columns.map((values) => values.filter(known)) };
  });
  return {
    places: parts.flatMap((part) => Array<string>(part.minutes.length).fill(part.id)),
    time: new Stamps(concatenate(parts.map((part) => part.minutes)), stepMinutes),
    columns: Object.fromEntries(
      variables.map((name, i) => [name, concatenate(parts.map(({ columns }) => columns[i]))]),
    ),
  };
}
