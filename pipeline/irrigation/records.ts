import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import type { WorksLayout } from "../../presentation/irrigation.js";
import { listSome } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import { reportConflicts } from "../prepare/plausible.js";
import { Records } from "../prepare/records.js";
import type { IrrigationStudy } from "./keys.js";

export const RESERVOIR_VARIABLES = ["storage_m3", "inflow_m3s", "release_m3s"] as const;

/** Under the ids of the study's reservoirs, which the files may call by name. */
export async function readReservoirRecords(
  study: IrrigationStudy,
  inputs: Inputs,
  layout: WorksLayout | undefined,
  period: Period,
  warn: Warn,
): Promise<Records> {
  const reservoirs = layout?.reservoirs ?? [];
  const files = (await inputs.series("reservoir_records", study.reservoir_records ?? [])).map((series) => ({
    ...series,
    stations: series.stations.map(
      (id, i) =>
        reservoirs.find((dam) => [id, series.hints[i].name].some((text) => text === dam.id || text === dam.name))?.id ??
        id,
    ),
  }));
  const records = new Records(files, period);
  const strangers = [...records.stations].filter(([id]) => !reservoirs.some((reservoir) => reservoir.id === id));
  if (strangers.length > 0) {
    const known =
      reservoirs.length > 0
        ? `The study has ${listSome(reservoirs.map(({ id }) => quote(id)))}.`
        : "The study has none under irrigation.";
    const message = `${strangers[0][1]}: ${listSome(strangers.map(([id]) => quote(id)))} is no reservoir. ${known}`;
    if (strangers.length === records.stations.size) throw new InputError(message);
    warn(`${message} Its records are ignored.`);
  }
  for (const { id, capacityM3 } of reservoirs) {
    const fullest = records
      .resample(id, "storage_m3", MINUTES_PER_DAY)
      .reduce((most, m3) => Math.max(most, m3 || 0), 0);
    if (fullest > 0 && (fullest > 5 * capacityM3 || fullest < capacityM3 / 100))
      warn(
        `${records.stations.get(id)}: the storage of ${quote(id)} reaches ${fullest} m³, against a capacity of ${capacityM3}. Check the unit.`,
      );
    if (
      records.stations.has(id) &&
      !records.variablesOf(id).some((variable) => RESERVOIR_VARIABLES.includes(variable as never))
    )
      warn(`${records.stations.get(id)}: ${quote(id)} has none of ${RESERVOIR_VARIABLES.join(", ")} in the period.`);
  }
  reportConflicts(records, warn);
  return records;
}
