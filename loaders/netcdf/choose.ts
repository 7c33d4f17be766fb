/** Picks the weather among a file's variables. */
import { InputError } from "../../model/core/errors.js";
import type { ForcingVariable } from "../../model/weather/observations.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import { textOf, type Variable } from "./dataset.js";
import { DERIVATIONS, type Derivation } from "./derived.js";
import { forcingCalled, quantityOf } from "./quantities.js";
import { isTime } from "./time-units.js";

export interface Field {
  source: Variable;
  quantity: ForcingVariable;
  time: Variable;
  /** If the quantity follows from `source` and a second variable. */
  derived?: Derivation & { second: Variable };
}

export const NAME_IT =
  "Name one as the file's layer, and say what it is with variable (--layer, --variable, or tables.files in a study).";

/** The variable that dates a field: a dimension's own, or else one that its `coordinates` name. */
function timeOf(field: Variable, all: readonly Variable[]): Variable | undefined {
  const listed = textOf(field, "coordinates").split(/\s+/);
  const times = all.filter(
    (other) =>
      other.shape.length <= 1 &&
      isTime(other) &&
      (other.shape.length === 0 ? listed.includes(other.name) : field.dimensions.includes(other.dimensions[0])),
  );
  // A forecast's own axis may be the time of its issue.
  const valid = times.filter((time) => textOf(time, "standard_name") !== "forecast_reference_time");
  return valid.find(({ name }) => field.dimensions.includes(name)) ?? valid.find(({ shape }) => shape[0]) ?? valid[0];
}

/** The fields that are read, and the names of those that vary in time but are not. */
export function chooseFields(
  file: string,
  all: readonly Variable[],
  { layer, variable }: ReadOptions,
): { fields: Field[]; others: string[] } {
  const bounds = all.map((other) => textOf(other, "bounds"));
  const data = all.filter((other) => !isTime(other) && !bounds.includes(other.name) && !/_b(ou)?nds$/.test(other.name));
  const dated = data.filter((other) => timeOf(other, all) && other.name === (layer ?? other.name));
  if (layer && dated.length === 0)
    throw new InputError(
      `${file} has no dated variable ${quote(layer)}. It has ${data.map(({ name }) => name).join(", ")}.`,
    );
  if (variable && (dated.length !== 1 || !forcingCalled(variable)))
    throw new InputError(
      dated.length === 1
        ? `${file}: ${quote(variable)} is no weather variable, and only weather is read from NetCDF.`
        : `${file} has ${dated.length} dated variables, so it is unclear which is ${variable}. ${NAME_IT}`,
    );
  const undated = data.find((other) => !layer && other.shape.length > 1 && quantityOf(other) && !dated.includes(other));
  if (undated) throw new InputError(`${file}: ${undated.name} has no time coordinate. Add one, with CF's units.`);
  const fields = dated.flatMap((source): Field[] => {
    const quantity = variable ? forcingCalled(variable) : quantityOf(source);
    return quantity ? [{ source, quantity, time: timeOf(source, all) as Variable }] : [];
  });
  for (const { source, quantity } of fields) {
    const twin = fields.find((other) => other.quantity === quantity && other.source !== source);
    if (twin)
      throw new InputError(
        `${file}: ${source.name} and ${twin.source.name} are both ${quantity}. Remove one, or name one as the file's layer (--layer).`,
      );
  }
  for (const derivation of DERIVATIONS.filter(({ quantity }) => !fields.some((field) => field.quantity === quantity))) {
    const [[source, ...rivals], [second]] = derivation.parts.map((isPart) => dated.filter(isPart));
    if (!source || rivals.length > 0 || source.dimensions.join() !== second?.dimensions.join()) continue;
    const time = timeOf(source, all) as Variable;
    fields.push({ source, quantity: derivation.quantity, time, derived: { ...derivation, second } });
  }
  const used = fields.flatMap(({ source, derived }) => [source, derived?.second]);
  const unread = dated.filter((other) => other.shape.length > 1 && !used.includes(other));
  return { fields, others: unread.map(({ name }) => name) };
}
