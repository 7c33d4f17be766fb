/** The inputs that the tables of results do not already carry. */

import { MINUTES_PER_DAY } from "../../model/core/time.js";
import { OBSERVED_VARIABLES, type ObservedVariable } from "../../model/weather/observations.js";
import type { WorksLayout } from "../../presentation/irrigation.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Records } from "../prepare/records.js";
import type { Run } from "../run.js";
import { columnsOf, concatenate, type ResultTable, Stamps } from "./table.js";
import { stampsOf } from "./tables.js";

export function inputTables({ prepared, storms }: Run): Record<string, ResultTable> {
  const { setup, gauges, weather, flow, irrigation } = prepared;
  const shortest = Math.min(setup.stepMinutes, storms?.stepMinutes ?? MINUTES_PER_DAY);
  const stations = setup.forcing.stations.map(({ id }) => id);
  const ids = gauges.map(({ id }) => id);
  const steps =
    shortest < MINUTES_PER_DAY && measured(weather, "station", stations, OBSERVED_VARIABLES, shortest, true);
  const stage = measured(flow, "gauge", ids, ["stage_m"], setup.stepMinutes, false);
  return {
    gauges: gaugesTable(prepared),
    ...(irrigation && { facilities: facilitiesTable(irrigation.layout) }),
    ...(steps && { weather_steps: steps }),
    ...(stage && { stage }),
  };
}

function gaugesTable({ gauges }: Prepared): ResultTable {
  const { text, number } = columnsOf(gauges);
  return {
    id: text((gauge) => gauge.id),
    name: text((gauge) => gauge.name),
    lon: number((gauge) => gauge.snap.position[0]),
    lat: number((gauge) => gauge.snap.position[1]),
  };
}

function facilitiesTable({ reservoirs, weirs }: WorksLayout): ResultTable {
  const { text, number } = columnsOf([
    ...reservoirs.map((dam) => ({ ...dam, kind: "reservoir", capacityM3s: undefined })),
    ...weirs.map((weir) => ({ ...weir, kind: "weir", serves: weir.district, capacityM3: undefined })),
  ]);
  return {
    kind: text((row) => row.kind),
    id: text((row) => row.id),
    name: text((row) => row.name),
    serves: text((row) => row.serves ?? ""),
    capacity_m3: number((row) => row.capacityM3),
    capacity_m3s: number((row) => row.capacityM3s),
  };
}

/** The steps at which a place has any of the variables, if there are such. `subdaily` leaves out daily records. */
function measured(
  records: Records,
  key: string,
  places: readonly string[],
  candidates: readonly ObservedVariable[],
  stepMinutes: number,
  subdaily: boolean,
): ResultTable | undefined {
  const has = (id: string, variable: ObservedVariable): boolean =>
    records.intervalsOf(id, variable).some((minutes) => !subdaily || minutes < MINUTES_PER_DAY);
  const variables = candidates.filter((variable) => places.some((id) => has(id, variable)));
  if (variables.length === 0) return undefined;
  const { minutes } = stampsOf({ period: records.period, stepMinutes });
  const parts = places.map((id) => {
    const columns = variables.map((variable) => {
      const values = records.resample(id, variable, stepMinutes);
      const spans = subdaily ? records.spans(id, variable, stepMinutes) : undefined;
      return spans ? values.map((value, step) => (spans[step] * stepMinutes < MINUTES_PER_DAY ? value : NaN)) : values;
    });
    const known = (_: number, step: number): boolean => columns.some((values) => !Number.isNaN(values[step]));
    return { id, minutes: minutes.filter(known), columns: columns.map((values) => values.filter(known)) };
  });
  return {
    [key]: parts.flatMap((part) => Array<string>(part.minutes.length).fill(part.id)),
    time: new Stamps(concatenate(parts.map((part) => part.minutes)), stepMinutes),
    ...Object.fromEntries(variables.map((name, i) => [name, concatenate(parts.map(({ columns }) => columns[i]))])),
  };
}
