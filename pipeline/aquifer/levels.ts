import { quote } from "../../loaders/text.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { simulatedPeriod } from "../../model/basin/simulate.js";
import { InputError } from "../../model/core/errors.js";
import { formatDate, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { AquiferSetup } from "../../model/land/aquifer/setup.js";
import { mapAll } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import type { AquiferSettings } from "./keys.js";

/** The daily records of the levels that the study names by a station. */
export async function readLevels(
  settings: AquiferSettings,
  inputs: Inputs,
  setup: Setup,
): Promise<AquiferSetup["records"]> {
  const given = [...Object.values(settings.fixed_heads), ...Object.values(settings.outlets)].map(
    ({ level_m }) => level_m,
  );
  const stations = [...new Set(given.filter((level) => typeof level === "string"))];
  if (stations.length === 0) return undefined;
  const period = simulatedPeriod(setup);
  const records = await inputs.records("aquifer.levels", settings.levels ?? [], period, { defaultVariable: "stage_m" });
  const levelsM = await mapAll(stations, async (station) => {
    if (!records.stations.has(station))
      throw new InputError(
        `A level_m names the station ${quote(station)}, which aquifer.levels lacks. Add its record, or give a height.`,
      );
    const own = records.resample(station, "stage_m", MINUTES_PER_DAY);
    const gap = own.findIndex(Number.isNaN);
    if (gap < 0) return [station, own] as const;
    throw new InputError(
      `${records.stations.get(station)}: ${quote(station)} has no stage_m on ${formatDate(period.start + gap * MINUTES_PER_DAY)}. Give every day of the period and its warm-up.`,
    );
  });
  return { start: period.start, levelsM: Object.fromEntries(levelsM) };
}
