import type { Cells } from "../../terrain/cells.js";
import type { Frame } from "../../terrain/frame.js";
import { pressureKpa } from "../air.js";
import type { Availability } from "../fallbacks.js";
import type { Forcing } from "../forcing.js";
import { createInterpolator, type Interpolator } from "../interpolation/inverse-distance.js";
import type { NetworkSetup } from "../interpolation/settings.js";
import { FORCING_VARIABLES, type ForcingVariable } from "../observations.js";
import type { WeatherParameters } from "../parameters.js";
import { SunBands } from "../sun.js";
import type { WindSetup } from "../wind/setup.js";

const FIELDS = [...FORCING_VARIABLES, "day_precipitation", "catch_coefficient"] as const;
/** Each field's index in the interpolator. */
export const FIELD = Object.fromEntries(FIELDS.map((name, index) => [name, index])) as Record<
  (typeof FIELDS)[number],
  number
>;

/** The weather in each cell. All but the rate of precipitation holds for the whole day. */
export interface CellWeather {
  interpolator: Interpolator;
  /** The interpolated observations, valid where `has` says so. Wind is at 2 m. */
  observed: Record<ForcingVariable, Float64Array>;
  has: Availability;
  /** Precipitation during the step, as a gauge would measure it, and over the day. */
  rateMmD: Float64Array;
  dayMm: Float64Array;
  /** m of Yoshida eq. 4.21, from the gauges that each cell's precipitation comes from. */
  catchCoefficientSM: Float64Array;
  pressureKpa: Float64Array;
  /** On level ground. */
  shortwaveMj: Float64Array;
  sunshineRatio: Float64Array;
  referenceEtMmD: Float64Array;
  sun: SunBands;
}

export function allocateWeather(cells: Cells, forcing: Forcing): CellWeather {
  const interpolator = createInterpolator(cells, forcing.stations, FIELDS.length);
  const { fields } = interpolator;
  const byVariable = <Value>(value: (variable: ForcingVariable) => Value): Record<ForcingVariable, Value> =>
    ({ ...Object.fromEntries(FORCING_VARIABLES.map((variable) => [variable, value(variable)])) }) as Record<
      ForcingVariable,
      Value
    >;
  return {
    interpolator,
    observed: byVariable((variable) => fields[FIELD[variable]]),
    has: byVariable(() => false),
    rateMmD: fields[FIELD.precipitation_mm],
    dayMm: fields[FIELD.day_precipitation],
    catchCoefficientSM: fields[FIELD.catch_coefficient],
    pressureKpa: cells.elevationM.map(pressureKpa),
    shortwaveMj: new Float64Array(cells.count),
    sunshineRatio: new Float64Array(cells.count),
    referenceEtMmD: new Float64Array(cells.count),
    sun: new SunBands(cells.lat),
  };
}

export interface WeatherSetup extends NetworkSetup {
  methods: { reference_et?: "penman_monteith" | "priestley_taylor" | "hargreaves" };
  wind?: WindSetup;
}

export interface Weather extends CellWeather, Frame<WeatherSetup, WeatherParameters> {}
