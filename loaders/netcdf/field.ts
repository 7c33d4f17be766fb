/** Reads a variable at some points, whatever the order of its dimensions. */
import { InputError } from "../../model/core/errors.js";
import { valueRange } from "../../model/terrain/geo/raster.js";
import { product, stridesOf, type Variable } from "./dataset.js";
import type { Grid } from "./points.js";
import { unpacker } from "./unpack.js";

/** Of one slice, so that a wide box is read a few steps at a time. */
const MAX_SLICE_VALUES = 2 ** 23;

/** Refuses a dimension that is neither time nor place and leaves a choice. */
export function checkDimensions(file: string, field: Variable, grid: Grid, time: Variable): void {
  for (const [axis, name] of field.dimensions.entries()) {
    const length = field.shape[axis];
    if (name === time.dimensions[0] && grid.dimensions.includes(name))
      throw new InputError(`${file}: the positions of ${field.name} change with time. suiden needs fixed points.`);
    if (name === time.dimensions[0] && length !== time.shape[0])
      throw new InputError(`${file}: ${field.name} has ${length} of ${time.shape[0]} times. Fetch it again.`);
    if (name !== time.dimensions[0] && !grid.dimensions.includes(name) && length !== 1)
      throw new InputError(
        `${file}: ${field.name} has ${length} values along ${name}, such as members or levels. ` +
          `Keep one, as with: ncks -d ${name},0 IN.nc OUT.nc`,
      );
  }
}

/** Each point's steps in turn, unpacked. Any other dimension is read at its first index. */
export function readField(field: Variable, { dimensions, points }: Grid, timeDimension?: string): Float64Array {
  const timeAxis = field.dimensions.indexOf(timeDimension ?? "");
  const steps = field.shape[timeAxis] ?? 1;
  const gridAxes = field.dimensions.map((name) => dimensions.indexOf(name));
  const box = gridAxes.map((axis) => (axis < 0 ? [0, 0] : valueRange(points.map(({ indices }) => indices[axis]))));
  const [start, count] = [box.map(([first]) => first), box.map(([first, last]) => last - first + 1)];
  const stepsAtOnce = Math.ceil(MAX_SLICE_VALUES / product(count));
  const [values, unpack] = [new Float64Array(points.length * steps), unpacker(field)];
  for (let first = 0; first < steps; first += stepsAtOnce) {
    const length = Math.min(stepsAtOnce, steps - first);
    if (timeAxis >= 0) [start[timeAxis], count[timeAxis]] = [first, length];
    const [slice, strides] = [field.read(start, count), stridesOf(count)];
    const timeStride = strides[timeAxis] ?? 0;
    for (const [point, { indices }] of points.entries()) {
      const offset = gridAxes.reduce(
        (sum, own, axis) => (own < 0 ? sum : sum + (indices[own] - start[axis]) * strides[axis]),
        0,
      );
      for (let step = 0; step < length; step++)
        values[point * steps + first + step] = unpack(slice[offset + step * timeStride]);
    }
  }
  return values;
}
