import type { Part } from "../core/part.js";
import { declare } from "../core/part.js";
import type { Frame } from "../terrain/frame.js";
import type { Weather } from "./cell-weather.js";
import { allocateWeather } from "./cell-weather.js";
import { estimateRadiation, estimateReferenceEt, spreadObservations } from "./daily.js";
import { chooseInterpolation } from "./interpolation/choose.js";
import type { WeatherParameters } from "./parameters.js";
import { spreadPrecipitation } from "./precipitation.js";
import type { WeatherSetup } from "./setup.js";
import { adjustWind } from "./wind/field.js";

/** Carries the stations' weather to the cells. It stores nothing, so any days can be run. */
export function createWeather(frame: Frame<WeatherSetup, WeatherParameters>): Weather & Part {
  const weather = { ...frame, ...allocateWeather(frame.cells, frame.setup.forcing) };
  return {
    ...weather,
    ...declare({}, {}, frame.count),
    opening: [chooseInterpolation(weather), spreadPrecipitation(weather)],
    eachDay: [
      spreadObservations(weather),
      ...adjustWind(weather),
      estimateRadiation(weather),
      estimateReferenceEt(weather),
    ],
  };
}
