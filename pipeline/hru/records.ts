import { quote } from "../../loaders/text.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { simulatedPeriod } from "../../model/basin/simulate.js";
import { InputError } from "../../model/core/errors.js";
import { daysIn, formatDate, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { HruSetup } from "../../model/land/hru/setup.js";
import { listSome } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import { fillFrom } from "../prepare/records.js";
import type { HruSettings } from "./keys.js";

const FLOWS = ["discharge_m3s", "inflow_m3s", "release_m3s"] as const;

/** The canals' sum on each day of the period and of its warm-up. */
export async function readDeliveries(
  { deliveries: paths, delivery_pct }: HruSettings,
  inputs: Inputs,
  setup: Setup,
): Promise<HruSetup["deliveries"]> {
  if (!paths) return undefined;
  const period = simulatedPeriod(setup);
  const records = await inputs.records("hru.deliveries", paths, period, {
    defaultVariable: "discharge_m3s",
    station: "canal",
  });
  const shares = new Map(Object.entries(delivery_pct));
  const problems = [...shares.keys()]
    .filter((canal) => !records.stations.has(canal))
    .map(
      (canal) =>
        `hru.delivery_pct names ${quote(canal)}, but the canals are ${listSome([...records.stations.keys()].map(quote))}.`,
    );
  const m3s = new Float64Array(daysIn(period));
  for (const [canal, place] of records.stations) {
    const own = m3s.map(() => Number.NaN);
    for (const variable of FLOWS) fillFrom(own, records.resample(canal, variable, MINUTES_PER_DAY));
    const missing = own.filter(Number.isNaN).length;
    if (missing > 0)
      problems.push(
        `${place}: ${quote(canal)} has no flow on ${missing} days, first on ${formatDate(period.start + MINUTES_PER_DAY * own.findIndex(Number.isNaN))}. Give every day of the period and its warm-up, with 0 for a closed canal.`,
      );
    for (const [day, flow] of own.entries()) m3s[day] += (flow * (shares.get(canal) ?? 100)) / 100;
  }
  if (records.stations.size === 0) problems.push("hru.deliveries has no canal's flow. Add it, or remove the key.");
  if (problems.length > 0) throw new InputError(problems);
  return { start: period.start, m3s };
}
