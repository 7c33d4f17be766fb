import { declare, type Part } from "../../core/part.js";
import type { Frame } from "../../terrain/frame.js";
import type { WeatherParameters } from "../parameters.js";
import { allocateWeather, type Weather, type WeatherSetup } from "./cell-weather.js";
import { chooseInterpolation } from "./choose.js";
import { adjustWind, estimateRadiation, estimateReferenceEt, spreadObservations } from "./daily.js";
import { spreadPrecipitation } from "./precipitation.js";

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
