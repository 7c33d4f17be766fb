/** Where a variable's values lie: CF conventions, sections 4.1, 4.2 and 5. */
import { InputError } from "../../model/core/errors.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import { valueRange } from "../../model/terrain/geo/raster.js";
import { product, stridesOf, textOf, type Variable } from "./dataset.js";
import { asWritten, readWhole } from "./unpack.js";

export interface Point {
  id: string;
  lon: number;
  lat: number;
  /** Along each of the grid's dimensions. */
  indices: number[];
}

export interface Grid {
  dimensions: string[];
  points: Point[];
}

const MAX_POINTS = 20_000;
/** How far from the basin a point is kept if the file is a list of places, which has no spacing. */
const LIST_REACH_DEG = 1;
const AXES = {
  longitude: { units: /^degrees?_?e(ast)?$/i, names: /^(nav_)?lon(gitude)?$/i },
  latitude: { units: /^degrees?_?n(orth)?$/i, names: /^(nav_)?lat(itude)?$/i },
};

function candidatesFor(field: Variable, all: readonly Variable[], axis: keyof typeof AXES): Variable[] {
  return all.filter((other) => {
    const [units, standardName] = [textOf(other, "units"), textOf(other, "standard_name")];
    // A rotated pole's axes are in degrees too.
    if (standardName.startsWith("grid_") || /^r(lon|lat)$/.test(other.name)) return false;
    const named = AXES[axis].names.test(other.name) && /^(deg\w*)?$/i.test(units);
    return (
      (AXES[axis].units.test(units) || standardName === axis || named) &&
      other.dimensions.every((dimension) => field.dimensions.includes(dimension))
    );
  });
}

export function hasPosition(field: Variable, all: readonly Variable[]): boolean {
  return candidatesFor(field, all, "longitude").length > 0 && candidatesFor(field, all, "latitude").length > 0;
}

function coordinateOf(file: string, field: Variable, all: readonly Variable[], axis: keyof typeof AXES): Variable {
  const found = candidatesFor(field, all, axis);
  const listed = found.filter(({ name }) => textOf(field, "coordinates").split(/\s+/).includes(name));
  const choices = listed.length > 0 ? listed : found;
  if (choices.length === 1) return choices[0];
  throw new InputError(
    choices.length === 0
      ? `${file}: ${field.name} has no ${axis} in degrees. Add it, or regrid the file, as with cdo remapnn.`
      : `${file}: ${field.name} could take its ${axis} from ${choices.map(({ name }) => name).join(" or ")}. Name one in its coordinates attribute.`,
  );
}

function wrapped(degrees: number): number {
  return degrees - 360 * Math.round(degrees / 360);
}

/** The same for a position in single or double precision, and east of 180° or west of 0°. */
function pointAt(rawLon: number, rawLat: number, indices: number[]): Point {
  const [lon, lat] = [wrapped(rawLon), rawLat].map((degrees) => Math.round(degrees * 1e6) / 1e6);
  const [east, north] = [rawLon, rawLat].map((degrees) => {
    const single = wrapped(asWritten(Math.fround(degrees)));
    return Math.sign(single) * (Math.round(Math.abs(single) * 1e4 + 1e-6) / 1e4);
  });
  const id = `${Math.abs(north)}${north < 0 ? "S" : "N"}_${Math.abs(east)}${east < 0 ? "W" : "E"}`;
  return { id, lon, lat, indices };
}

/** Of a grid, the points within one spacing of any position in `around`: the corners of the squares that hold them. */
export function gridOf(file: string, field: Variable, all: readonly Variable[], around?: readonly LonLat[]): Grid {
  const coordinates = (["longitude", "latitude"] as const).map((axis) => coordinateOf(file, field, all, axis));
  const dimensions = field.dimensions.filter((name) => coordinates.some((own) => own.dimensions.includes(name)));
  const shape = dimensions.map((name) => field.shape[field.dimensions.indexOf(name)]);
  const [lons, lats] = coordinates.map((coordinate) => sampler(coordinate, dimensions, shape));
  const [count, strides] = [product(shape), stridesOf(shape)];
  const [[west, east], [south, north]] = [0, 1].map((axis) => valueRange((around ?? []).map((at) => at[axis])));
  const points: Point[] = [];
  const indices = shape.map(() => 0);
  for (let flat = 0; flat < count; flat++) {
    for (let axis = 0; axis < shape.length; axis++) indices[axis] = Math.floor(flat / strides[axis]) % shape[axis];
    const [lon, lat] = [lons.at(indices), lats.at(indices)];
    if (Number.isNaN(lon + lat)) continue;
    if (Math.abs(lat) > 90 || Math.abs(lon) > 720)
      throw new InputError(`${file}: ${field.name} has a point at lon ${lon}, lat ${lat}. Give both in degrees.`);
    if (around && count > 1) {
      const high = lats.reach(indices);
      if (lat < south - high || lat > north + high) continue;
      const wide = lons.reach(indices);
      if (Math.abs(wrapped(lon - (west + east) / 2)) > (east - west) / 2 + wide) continue;
      if (!around.some((at) => Math.abs(lat - at[1]) <= high && Math.abs(wrapped(lon - at[0])) <= wide)) continue;
    }
    if (points.push(pointAt(lon, lat, [...indices])) > MAX_POINTS)
      throw new InputError(
        `${file} has over ${MAX_POINTS} points${around ? " at the basin" : ""}, which is the limit. ` +
          (around ? "Use a coarser grid." : "A study keeps only those at its basin; or cut it with cdo sellonlatbox."),
      );
  }
  if (points.length === 0)
    throw new InputError(
      `${file} has no point at the basin. It covers lon ${lons.range()} and lat ${lats.range()}. Fetch the basin's part of the grid.`,
    );
  if (new Set(points.map(({ id }) => id)).size < points.length)
    throw new InputError(`${file}: ${field.name} has two points at one position. Keep one of them.`);
  return { dimensions, points };
}

interface Sampler {
  at(indices: readonly number[]): number;
  /** How much the coordinate changes across one square of the grid. */
  reach(indices: readonly number[]): number;
  range(): string;
}

function sampler(coordinate: Variable, dimensions: readonly string[], shape: readonly number[]): Sampler {
  const [values, own] = [readWhole(coordinate), stridesOf(coordinate.shape)];
  const strides = dimensions.map((name) => own[coordinate.dimensions.indexOf(name)] ?? 0);
  const offsetOf = (indices: readonly number[]): number =>
    strides.reduce((sum, stride, axis) => sum + stride * indices[axis], 0);
  return {
    at: (indices) => values[offsetOf(indices)],
    reach(indices) {
      const here = offsetOf(indices);
      const change = (other: number): number => Math.abs(wrapped(values[other] - values[here])) || 0;
      let sum = 0;
      for (let axis = 0; axis < strides.length && strides.length > 1; axis++)
        sum += Math.max(
          indices[axis] > 0 ? change(here - strides[axis]) : 0,
          indices[axis] < shape[axis] - 1 ? change(here + strides[axis]) : 0,
        );
      return sum || LIST_REACH_DEG;
    },
    range: () =>
      valueRange(values)
        .map((degrees) => +degrees.toFixed(3))
        .join(" to "),
  };
}
