/** Synthetic basins and weather for the model's tests. */

import { createFrame } from "../../model/basin/compose.js";
import { resolveParameters } from "../../model/basin/parameters.js";
import { allocate, declare } from "../../model/core/part.js";
import { createRandom } from "../../model/core/random.js";
import { Clock, parseDate } from "../../model/core/time.js";
import { COLUMN_FLUXES, COLUMN_STATE } from "../../model/land/yoshida/column.js";
import { accumulateAreas, allocateCells, LAND_USES } from "../../model/terrain/cells.js";
import { LON_LAT } from "../../model/terrain/geo/raster.js";

export const DAY = 1440;
export const START = parseDate("2003-10-01");

/** A chain of forested cells of 1 km², with any attribute replaced. */
export function chain(count = 1, attributes = {}) {
  const cells = allocateCells(count);
  const values = {
    lon: 138,
    lat: 37,
    areaM2: 1e6,
    hillslopeGradient: 0.1,
    hillslopeLengthM: 500,
    channelLengthM: 1000,
    channelSlope: 0.01,
    channelWidthM: 5,
    ...attributes,
  };
  for (const [name, value] of Object.entries(values))
    typeof value === "number" ? cells[name].fill(value) : cells[name].set(value);
  cells.downstream.set(Array.from({ length: count }, (_, i) => (i + 1 < count ? i + 1 : -1)));
  cells.landUse.forest.fill(1);
  accumulateAreas(cells);
  return cells;
}

/** Each of `weather` is a constant or a function of the day and the station. */
export function setupOf(
  cells,
  days,
  weather,
  { stations = [{ id: "a", lon: 138, lat: 37, elevationM: 0 }], ...settings } = {},
) {
  const period = { start: START, end: START + days * DAY };
  const series = Object.entries(weather).map(([name, value]) => {
    const at = (_, i) =>
      typeof value === "number" ? value : value(Math.floor(i / stations.length), i % stations.length);
    return [name, { stepMinutes: DAY, values: Float64Array.from({ length: days * stations.length }, at) }];
  });
  return {
    model: "grid",
    cells,
    forcing: { period, stations, series: Object.fromEntries(series) },
    period,
    warmupYears: 0,
    stepMinutes: DAY,
    routingSubsteps: 1,
    methods: { soil: "bypass" },
    riceSeason: { first: 115, last: 253 },
    gaugeCells: [cells.count - 1],
    ...settings,
  };
}

/** Seasons with storms and snow. */
export function seasonalWeather(seed) {
  const random = createRandom(seed);
  const winter = (day) => Math.cos((2 * Math.PI * (day - 110)) / 365);
  return {
    precipitation_mm: () => (random.uniform() < 0.4 ? 6 * Math.exp(random.normal()) : 0),
    temperature_c: (day) => 10 - 11 * winter(day) + 2 * random.normal(),
    pet_mm: (day) => 2.2 - 1.8 * winter(day),
  };
}

/** Any tree of cells, from slivers to whole squares, flat to steep, with any mix of land uses. */
export function randomCells(random) {
  const count = 1 + random.index(12);
  const cells = allocateCells(count);
  const between = (low, high) => low * (high / low) ** random.uniform();
  const lat = -70 + 145 * random.uniform();
  for (let i = 0; i < count; i++) {
    cells.downstream[i] = i === count - 1 || random.uniform() < 0.1 ? -1 : i + 1 + random.index(count - i - 1);
    cells.lon[i] = 138 + random.uniform();
    cells.lat[i] = lat + random.uniform();
    cells.areaM2[i] = between(100, 1e8);
    cells.elevationM[i] = 3000 * random.uniform();
    cells.slope[i] = random.uniform();
    cells.aspectDeg[i] = 360 * random.uniform();
    cells.hillslopeGradient[i] = between(1e-3, 1);
    cells.hillslopeLengthM[i] = Math.sqrt(cells.areaM2[i]) / 2;
    cells.channelLengthM[i] = between(10, 1e4);
    cells.channelSlope[i] = between(2e-4, 0.5);
    cells.channelWidthM[i] = between(0.5, 300);
    for (let quarter = 0; quarter < 4; quarter++) cells.landUse[LAND_USES[random.index(LAND_USES.length)]][i] += 0.25;
  }
  accumulateAreas(cells);
  return cells;
}

/** Droughts, cloudbursts and frost, with gaps at all stations but the first, and any choice of optional variables. */
export function randomWeather(random) {
  const wetness = random.uniform();
  const gappy = (value) => (_, station) => (station > 0 && random.uniform() < 0.2 ? Number.NaN : value());
  const optional = {
    tmin_c: () => -25 + 30 * random.uniform(),
    tmax_c: () => 5 + 35 * random.uniform(),
    humidity_pct: () => 100 * random.uniform(),
    wind_ms: () => 15 * random.uniform(),
    sunshine_h: () => Math.max(0, 20 * random.uniform() - 5),
    shortwave_wm2: () => 400 * random.uniform(),
    longwave_wm2: () => 150 + 300 * random.uniform(),
    snowfall_cm: () => Math.max(0, 60 * random.uniform() - 40),
    pet_mm: () => 12 * random.uniform() - 1,
  };
  const sometimes = (value) => () => (random.uniform() < 0.3 ? Number.NaN : value());
  return {
    precipitation_mm: gappy(() =>
      random.uniform() < wetness ? Math.min(900, 8 * Math.exp(1.8 * random.normal())) : 0,
    ),
    temperature_c: gappy(() => 10 + 12 * random.normal()),
    ...Object.fromEntries(
      Object.entries(optional).flatMap(([name, value]) => (random.uniform() < 0.5 ? [[name, sometimes(value)]] : [])),
    ),
  };
}

/** A raster in degrees near the Seki, four pixels to a side of a third-order square. */
export function raster(width, height, valueAt, grid = {}) {
  const values = Float32Array.from({ length: width * height }, (_, i) => valueAt(i % width, Math.floor(i / width)));
  return {
    width,
    height,
    left: 138,
    top: 37.25,
    pixelWidth: 1 / 320,
    pixelHeight: 1 / 480,
    projection: LON_LAT,
    values,
    ...grid,
  };
}

/** The centre of one of that raster's pixels. */
export const pixel = (column, row) => [138 + (column + 0.5) / 320, 37.25 - (row + 0.5) / 480];

/** The frame of a setup at its first midnight, for parts that are run one by one. */
export function frameOf(setup, values = {}) {
  const frame = createFrame(setup, new Clock());
  frame.clock.moveTo(setup.period.start);
  Object.assign(frame.parameters, resolveParameters(values));
  return frame;
}

/** Yoshida's column, with nothing above it. */
export function columnOf(frame) {
  const ports = allocate(["lateralMm", "pondOverflowMm"], frame.count);
  return { ...frame, ...declare(COLUMN_STATE, COLUMN_FLUXES, frame.count), ...ports };
}
