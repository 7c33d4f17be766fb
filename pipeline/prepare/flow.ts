import type { Place } from "../../loaders/table/places-sheet.js";
import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/errors.js";
import { listSome } from "../findings.js";
import type { Records } from "./records.js";

export interface ObservedFlow {
  /** At each step; NaN where it was not measured. */
  observedM3s: Float64Array;
  /** How many steps each observation spans, if any spans several. */
  spans?: Uint16Array;
}

/** Each gauge's discharge at the simulation's step. */
export function observedFlow(
  records: Records,
  gauges: readonly Place[],
  stepMinutes: number,
  warn: Warn,
): Map<string, ObservedFlow> {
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
      const observedM3s = records.resample(id, "discharge_m3s", stepMinutes);
      return [id, { observedM3s, spans: records.spans(id, "discharge_m3s", stepMinutes) }];
    }),
  );
}
