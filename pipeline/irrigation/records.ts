/** Records of operation: what the reservoirs held and passed, and what the weirs took. */
import { quote } from "../../loaders/text.js";
import { InputError } from "../../model/core/errors.js";
import { MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import type { ObservedVariable } from "../../model/weather/observations.js";
import { storageAtM3 } from "../../model/works/irrigation/lake.js";
import type { Reservoir } from "../../model/works/irrigation/works.js";
import { listSome } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import { reportConflicts } from "../prepare/plausible.js";
import { Records } from "../prepare/records.js";

export const RESERVOIR_VARIABLES = ["storage_m3", "inflow_m3s", "release_m3s"] as const;

const KINDS = {
  reservoir_records: { facility: "reservoir", variables: RESERVOIR_VARIABLES, unnamed: undefined },
  intake_records: { facility: "weir", variables: ["intake_m3s"], unnamed: "intake_m3s" },
} as const;

/** Under the ids of the study's facilities, which the files may call by name. */
export async function readOperation(
  key: keyof typeof KINDS,
  paths: readonly string[] = [],
  facilities: readonly ({ id: string; name: string } & Partial<Reservoir>)[],
  period: Period,
  inputs: Inputs,
): Promise<Records> {
  const { facility, variables, unnamed } = KINDS[key];
  const files = (await inputs.series(key, paths, unnamed)).map((series) => ({
    ...series,
    stations: series.stations.map(
      (id, i) =>
        facilities.find((own) => [id, series.hints[i].name].some((text) => text === own.id || text === own.name))?.id ??
        id,
    ),
  }));
  const records = new Records(files, period);
  const strangers = [...records.stations].filter(([id]) => !facilities.some((own) => own.id === id));
  if (strangers.length > 0) {
    const known =
      facilities.length > 0
        ? `The study has ${listSome(facilities.map(({ id }) => quote(id)))}.`
        : "The study has none under irrigation.";
    const message = `${strangers[0][1]}: ${listSome(strangers.map(([id]) => quote(id)))} is no ${facility}. ${known}`;
    if (strangers.length === records.stations.size) throw new InputError(message);
    inputs.warn(`${message} Its records are ignored.`);
  }
  for (const own of facilities.filter(({ id }) => records.stations.has(id))) {
    const report = (fault: string): void => inputs.warn(`${records.stations.get(own.id)}: ${fault}`);
    if (own.capacityM3) checkStorage(records, { ...own, capacityM3: own.capacityM3 }, report);
    if (!records.variablesOf(own.id).some((variable) => (variables as readonly ObservedVariable[]).includes(variable)))
      report(`${quote(own.id)} has none of ${variables.join(", ")} in the period.`);
  }
  reportConflicts(records, inputs.warn);
  return records;
}

/** A level stands in for a storage that was not recorded. */
function checkStorage(
  records: Records,
  { id, levels, capacityM3 }: Pick<Reservoir, "id" | "levels" | "capacityM3">,
  report: (fault: string) => void,
): void {
  let beyond = 0;
  if (levels)
    records.derive(id, "stage_m", "storage_m3", (levelM) => {
      const storageM3 = storageAtM3(levels, levelM);
      if (Number.isNaN(storageM3)) beyond++;
      return storageM3;
    });
  if (beyond > 0)
    report(`${beyond} levels of ${quote(id)} lie beyond its curve of levels, and give no storage. Extend the curve.`);
  const variables = records.variablesOf(id);
  if (!levels && variables.includes("stage_m") && !variables.includes("storage_m3"))
    report(
      `the level of ${quote(id)} is not used. Give irrigation.reservoirs.${id}.levels, which turn it into storage.`,
    );
  const fullest = records.resample(id, "storage_m3", MINUTES_PER_DAY).reduce((most, m3) => Math.max(most, m3 || 0), 0);
  if (fullest > 0 && (fullest > 5 * capacityM3 || fullest < capacityM3 / 100))
    report(`the storage of ${quote(id)} reaches ${fullest} m³, against a capacity of ${capacityM3}. Check the unit.`);
}
