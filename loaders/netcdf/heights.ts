/** The ground's height at a grid's points, and a variable's above it. */
import { InputError } from "../../model/core/errors.js";
import { quote } from "../text.js";
import { product, textOf, type Variable } from "./dataset.js";
import { readField } from "./field.js";
import { type Grid, hasPosition } from "./points.js";
import { ratio } from "./units.js";
import { readWhole } from "./unpack.js";

const STANDARD_GRAVITY_MS2 = 9.80665;
const GROUND_STANDARD_NAMES = ["surface_altitude", "surface_geopotential"];
const GROUND_NAMES = /^(orog|orography|elevation|elev|altitude|alt|topo|hsurf|zs|z|標高)$/i;
const PRESSURE = /^(h?pa|mb(ar)?|millibars?)$/i;
/** CMIP and ECMWF define these at 10 m. */
const TEN_METRE_WINDS = /^(sfcwind|si10|ws10|u10|uas)$/i;
const HIGHEST_SENSOR_M = 100;

/** Its coordinates that have one value, such as a level. */
function levelsOf(field: Variable, all: readonly Variable[]): Variable[] {
  const names = [...field.dimensions, ...textOf(field, "coordinates").split(/\s+/)];
  return all.filter(({ name, shape }) => names.includes(name) && product(shape) === 1);
}

function hasPressureLevels(field: Variable, all: readonly Variable[]): boolean {
  const axes = [...levelsOf(field, all), ...all.filter(({ name }) => field.dimensions.includes(name))];
  return axes.some((axis) => PRESSURE.test(textOf(axis, "units")));
}

export function findOrography(all: readonly Variable[]): Variable | undefined {
  // A lone z is a level, unless it is ECMWF's geopotential.
  const named = (variable: Variable): boolean =>
    GROUND_NAMES.test(variable.name) &&
    !variable.dimensions.includes(variable.name) &&
    (variable.name !== "z" || variable.shape.length > 1) &&
    !hasPressureLevels(variable, all);
  const placed = all.filter((variable) => hasPosition(variable, all));
  return (
    placed.find((variable) => GROUND_STANDARD_NAMES.includes(textOf(variable, "standard_name"))) ?? placed.find(named)
  );
}

export function groundHeightsM(file: string, orography: Variable, grid: Grid): Float64Array {
  const units = textOf(orography, "units");
  const scale = ratio(units, "m") ?? (ratio(units, "m2 s-2") ?? Number.NaN) / STANDARD_GRAVITY_MS2;
  if (Number.isNaN(scale))
    throw new InputError(`${file}: ${orography.name} has the units ${quote(units)}, but a height needs m or m2 s-2.`);
  return readField(orography, grid).map((height) => height * scale);
}

/** How far above the ground a variable holds, if the file says. One of the upper air is refused. */
export function sensorHeightM(file: string, field: Variable, all: readonly Variable[]): number | undefined {
  const level = levelsOf(field, all).find(
    (axis) => textOf(axis, "standard_name") === "height" || /^(height|lev(el)?$)/.test(axis.name),
  );
  const scale = level && ratio(textOf(level, "units"), "m");
  const heightM = level && scale ? readWhole(level)[0] * scale : undefined;
  if (hasPressureLevels(field, all) || (heightM ?? 0) > HIGHEST_SENSOR_M)
    throw new InputError(`${file}: ${field.name} is of the upper air. The model needs the weather near the ground.`);
  return heightM || (TEN_METRE_WINDS.test(field.name) ? 10 : undefined);
}
