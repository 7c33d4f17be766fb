/** ECMWF's totals carry a plain unit, such as m, whatever time they were gathered over, so that needs checking. */
import { InputError, type Warn } from "../../model/core/errors.js";
import { MINUTES_PER_DAY } from "../../model/core/time.js";
import { textOf, type Variable } from "./dataset.js";
import { timeMethodOf } from "./quantities.js";
import type { TimeAxis } from "./time-axis.js";
import { ratio } from "./units.js";

const ACCUMULATED = ["tp", "ssrd", "strd"];
/** A total since midnight rises often, and falls only by rounding. Real hours fall about as often as they rise. */
const [FEWEST_RISES, RISES_PER_FALL, ROUNDING] = [12, 20, 1e-3];

/** `values` are each point's steps in turn. */
export function checkAccumulation(
  file: string,
  variable: Variable,
  values: Float64Array,
  axis: TimeAxis,
  warn?: Warn,
): void {
  const units = textOf(variable, "units");
  if (!ACCUMULATED.includes(variable.name) || !(ratio(units, "m") ?? ratio(units, "J m-2"))) return;
  const [place, method] = [`${file}: ${variable.name}`, timeMethodOf(variable)];
  if (method === "sum") return;
  const fix = `Give each step's own total, with the cell_methods "time: sum"`;
  if (axis.stepMinutes === MINUTES_PER_DAY && method === undefined)
    warn?.(`${place} is taken as each day's total. Check that it is not the mean of the hours, or one of them.`);
  else if (axis.stepMinutes > 60)
    throw new InputError(`${place} may hold only one hour of each ${axis.stepMinutes / 60}, as ERA5 does. ${fix}.`);
  else if (onlyRises(values, axis)) throw new InputError(`${place} adds up through each day, as in ERA5-Land. ${fix}.`);
}

function onlyRises(values: Float64Array, { starts }: TimeAxis): boolean {
  let [rises, falls] = [0, 0];
  for (let at = 1; at < values.length; at++) {
    const step = at % starts.length;
    if (step === 0 || starts[step] % MINUTES_PER_DAY === 0) continue;
    if (values[at] > values[at - 1] * (1 + ROUNDING)) rises++;
    else if (values[at] < values[at - 1] * (1 - ROUNDING)) falls++;
  }
  return rises >= FEWEST_RISES && rises > RISES_PER_FALL * falls;
}
