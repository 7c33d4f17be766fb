import { quote } from "../../loaders/text.js";
import type { Warn } from "../../model/core/errors.js";
import { DAYS_PER_YEAR, formatDate, formatStamp, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { ObservedVariable } from "../../model/weather/observations.js";
import type { Records } from "./records.js";

const MIN_DAYS = 300;

/** Where a long record's daily mean lies at any place on Earth with a river, and the usual cause if it does not. */
const USUAL_MEANS: Partial<Record<ObservedVariable, { within: [number, number]; low?: string; high: string }>> = {
  precipitation_mm: { within: [0.03, 25], low: "metres", high: "tenths of a millimetre" },
  temperature_c: { within: [-60, 35], high: "°F or tenths of a degree" },
  wind_ms: { within: [0, 12], high: "km/h or tenths of a m/s" },
  shortwave_wm2: { within: [35, 400], low: "MJ/m² a day", high: "a daily maximum" },
  pet_mm: { within: [0.05, 12], low: "metres", high: "tenths of a millimetre" },
};
/** In mm a year over the catchment. */
const USUAL_RUNOFF = [2, 15_000];

function longMean(records: Records, station: string, variable: ObservedVariable): number {
  const days = records.resample(station, variable, MINUTES_PER_DAY).filter((value) => !Number.isNaN(value));
  return days.length < MIN_DAYS ? Number.NaN : days.reduce((sum, value) => sum + value) / days.length;
}

/** Reports records whose every value is possible, but whose mean suggests another unit. */
export function checkUnits(records: Records, warn: Warn): void {
  for (const [station, place] of records.stations) {
    for (const variable of records.variablesOf(station)) {
      const usual = USUAL_MEANS[variable];
      const mean = usual ? longMean(records, station, variable) : Number.NaN;
      if (!usual || !(mean < usual.within[0] || mean > usual.within[1])) continue;
      const cause = mean > usual.within[1] ? usual.high : mean > 0 && usual.low;
      warn(
        `${place}: ${variable} of ${quote(station)} has a daily mean of ${Number(mean.toPrecision(3))}, ${cause ? `as if it were in ${cause}` : "which is unlikely"}. Check the unit.`,
      );
    }
  }
}

export function checkRunoff(records: Records, gauge: string, areaKm2: number, warn: Warn): void {
  const measured = [...records.resample(gauge, "discharge_m3s", MINUTES_PER_DAY).entries()].filter(
    ([, m3s]) => !Number.isNaN(m3s),
  );
  if (
    measured.length > 2 &&
    measured.every(([day]) => formatDate(records.period.start + day * MINUTES_PER_DAY).endsWith("-01"))
  )
    warn(
      `${records.stations.get(gauge)}: ${quote(gauge)} has discharge only on the first of each month, and is scored against those days. If these are monthly means, give daily flow.`,
    );
  const mm = (longMean(records, gauge, "discharge_m3s") * DAYS_PER_YEAR * 86.4) / areaKm2;
  if (mm < USUAL_RUNOFF[0] || mm > USUAL_RUNOFF[1])
    warn(
      `${records.stations.get(gauge)}: the discharge of ${quote(gauge)} makes ${Number(mm.toPrecision(2))} mm a year over its catchment. Check that it is in m³/s, and the gauge's position.`,
    );
}

/** One warning for each pair of files. The `conflicts` table has every value. */
export function reportConflicts({ conflicts }: Records, warn: Warn): void {
  const pairs = new Map<string, { first: (typeof conflicts)[number]; count: number }>();
  for (const conflict of conflicts) {
    const key = `${conflict.keptFile}\n${conflict.droppedFile}`;
    pairs.set(key, { first: pairs.get(key)?.first ?? conflict, count: (pairs.get(key)?.count ?? 0) + 1 });
  }
  for (const { first, count } of pairs.values()) {
    const { station, variable, stamp, intervalMinutes, kept, keptFile, dropped, droppedFile } = first;
    warn(
      `${keptFile} overrides ${droppedFile} in ${count === 1 ? "one value" : `${count} values, first`}: ${variable} of ${quote(station)} at ` +
        `${formatStamp(stamp, intervalMinutes)} is ${kept}, not ${dropped}.`,
    );
  }
}
