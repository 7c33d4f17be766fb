import type { Place } from "../../loaders/table/places-sheet.js";
import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/errors.js";
import { listSome } from "../findings.js";
import type { Records } from "./records.js";

/** Each gauge's discharge at the simulation's step, NaN where it was not measured. */
export function observedFlow(
  records: Records,
  gauges: readonly Place[],
  stepMinutes: number,
  warn: Warn,
): Map<string, Float64Array> {
  const ids = gauges.map(({ id }) => id);
  const strangers = [...records.stations.keys()].filter((id) => !ids.includes(id));
  if (strangers.length > 0) {
    const message = `The flow files have gauges with no position: ${listSome(strangers.map(quote))}.`;
    if (strangers.length === records.stations.size)
      throw new InputError(`${message} List them in the gauges file under the same ids.`);
    warn(`${message} They are ignored.`);
  }
  return new Map(
    ids.map((id) => {
      const intervals = records.intervalsOf(id, "discharge_m3s");
      if (intervals.length === 0) warn(`Gauge ${quote(id)} has no discharge_m3s in the period, and gets no scores.`);
      else if (Math.min(...intervals) > stepMinutes) {
        warn(
          `Gauge ${quote(id)} is measured every ${Math.min(...intervals)} minutes, so each value is compared with all the steps that it spans.`,
        );
      }
      return [id, records.resample(id, "discharge_m3s", stepMinutes)];
    }),
  );
}
