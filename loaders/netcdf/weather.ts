/** Gridded weather in CF NetCDF. Each point of the grid becomes a station. */
import type { Table } from "apache-arrow";
import { InputError } from "../../model/core/errors.js";
import { MINUTES_PER_DAY, stampOf } from "../../model/core/time.js";
import type { Loaded } from "../loaded.js";
import { faultsOf, mergePoints, type Place, placesTable } from "../places.js";
import { SeriesBuilder } from "../series/builder.js";
import type { ReadOptions } from "../source.js";
import type { Measure } from "../table/units.js";
import { checkAccumulation } from "./accumulations.js";
import { chooseFields, type Field, NAME_IT } from "./choose.js";
import type { NetcdfSource, Variable } from "./dataset.js";
import { checkDimensions, readField } from "./field.js";
import { findOrography, groundHeightsM, sensorHeightM } from "./heights.js";
import { withVariables } from "./open.js";
import { type Grid, gridOf, type Point } from "./points.js";
import { measureFor } from "./quantities.js";
import { readTimeAxis, type TimeAxis } from "./time-axis.js";

/** Of one file's points, steps and variables. */
const MAX_VALUES = 150_000_000;

/** A file with nothing but the ground's height is a list of places. */
export function readNetcdf(source: NetcdfSource, options: ReadOptions): Promise<Loaded> {
  const file = source.name;
  return withVariables(source, (all) => {
    const { fields, others } = chooseFields(file, all, options);
    const orography = findOrography(all);
    const unknown = others.filter((name) => name !== orography?.name).join(", ");
    if (fields.length === 0 && (unknown || !orography))
      throw new InputError(
        unknown
          ? `${file} has no weather that suiden knows by name, only ${unknown}. ${NAME_IT}`
          : `${file} has no variable with a time coordinate, and no orography. docs/reference/netcdf.md says what is read.`,
      );
    if (unknown) options.warn?.(`${file}: passed over ${unknown}, which suiden does not use or know by name.`);
    const groups = new Map<string, Field[]>();
    for (const field of fields) {
      const key = [field.time.name, ...field.source.dimensions].join();
      groups.set(key, [...(groups.get(key) ?? []), field]);
    }
    const parts = [...groups.values()].map((group) => readGroup(file, group, all, options));
    const ground = orography ? readGround(file, orography, all, options) : [];
    const points = placesTable(file, mergePoints([...parts.flatMap(({ places }) => places), ...ground]));
    if (parts.length === 0) return { kind: "places", table: points };
    return { kind: "series", tables: parts.map(({ table }) => table), points };
  });
}

function placeOf({ id, lon, lat }: Point, known: Partial<Place>): Place {
  const unknown = { elevation: null, area_km2: null, wind_height_m: null, catch_coefficient_sm: null };
  return { id, name: null, lon, lat, prefecture: null, since: null, catalogue: true, ...unknown, ...known };
}

function readGround(file: string, orography: Variable, all: readonly Variable[], { around }: ReadOptions): Place[] {
  const grid = gridOf(file, orography, all, around);
  const heightsM = groundHeightsM(file, orography, grid);
  const places = grid.points.map((point, i) =>
    placeOf(point, { elevation: Number.isNaN(heightsM[i]) ? null : heightsM[i] }),
  );
  const [fault] = places.flatMap(faultsOf);
  if (fault) throw new InputError(`${file}: in ${orography.name}, ${fault}`);
  return places;
}

/** Fields that share their points and times. A point without any value, as at sea, is left out. */
function readGroup(
  file: string,
  fields: readonly Field[],
  all: readonly Variable[],
  options: ReadOptions,
): { table: Table; places: Place[] } {
  const [{ source: first, time }] = fields;
  const grid = gridOf(file, first, all, options.around);
  const sensorsM = fields.map(({ source }) => sensorHeightM(file, source, all));
  for (const { source } of fields) checkDimensions(file, source, grid, time);
  const axis = readTimeAxis(file, time, all, options);
  const { stepMinutes, rows, starts } = axis;
  if (grid.points.length * starts.length * fields.length > MAX_VALUES)
    throw new InputError(
      `${file} has over ${MAX_VALUES / 1e6} million values at its ${grid.points.length} points, which is the limit. Split it by years.`,
    );
  const columns = fields.map((field) => ({
    ...readColumn(file, field, grid, axis, options),
    conserved: field.quantity === "precipitation_mm" || field.quantity === "snowfall_cm",
  }));

  const builder = new SeriesBuilder(file, options, { intervalMinutes: stepMinutes });
  const hasTimeOfDay = stepMinutes < MINUTES_PER_DAY;
  const stamps = rows.map(({ start }) => ({ minute: stampOf(start, stepMinutes), hasTimeOfDay, endsDay: false }));
  const windHeightM = sensorsM[fields.findIndex(({ quantity }) => quantity === "wind_ms")] ?? null;
  const places: Place[] = [];
  for (const [index, point] of grid.points.entries()) {
    const at = index * starts.length;
    if (columns.every(({ values }) => values.subarray(at, at + starts.length).every(Number.isNaN))) continue;
    places.push(placeOf(point, { wind_height_m: windHeightM }));
    Object.assign(builder.hintsOf(point.id), { lon: point.lon, lat: point.lat });
    rows.forEach(({ step, wetSteps }, row) => {
      builder.beginRow(point.id, stamps[row], step + 1);
      for (const { measure, values, conserved } of columns) {
        const own = values[at + step];
        const shared = conserved && wetSteps.length !== 1 && !Number.isNaN(own);
        builder.add(measure, shared ? wetSteps.reduce((sum, wet) => sum + values[at + wet], 0) : own);
      }
    });
  }
  if (places.length === 0)
    throw new InputError(`${file}: ${first.name} has only missing values${options.around ? " at the basin" : ""}.`);
  return { table: builder.finish(), places };
}

/** Each point's steps in turn, and what makes them our unit. */
function readColumn(
  file: string,
  { source, quantity, time, derived }: Field,
  grid: Grid,
  axis: TimeAxis,
  { warn }: ReadOptions,
): { measure: Measure; values: Float64Array } {
  const read = (variable: Variable, as: Field["quantity"]): { measure: Measure; values: Float64Array } => {
    const measure = measureFor(file, variable, as, axis.stepMinutes);
    const values = readField(variable, grid, time.dimensions[0]);
    checkAccumulation(file, variable, values, axis, warn);
    return { measure, values };
  };
  if (!derived) return read(source, quantity);
  if (quantity === "wind_ms" && axis.stepMinutes === MINUTES_PER_DAY)
    warn?.(
      `${file}: wind_ms comes from the daily ${source.name} and ${derived.second.name}, which understates a wind that turns.`,
    );
  const [first, second] = [source, derived.second]
    .map((part) => read(part, derived.partsAs))
    .map(({ measure: { scale, offset }, values }) => values.map((value) => value * scale + offset));
  const values = first.map((value, at) => derived.compute(value, second[at]));
  return { measure: { variable: quantity, scale: 1, offset: 0 }, values };
}
