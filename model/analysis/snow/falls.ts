import type { Setup } from "../../basin/basin-model.js";
import { compose, createFrame } from "../../basin/compose.js";
import type { Parameters } from "../../basin/parameters.js";
import { Clock, type Period } from "../../core/time.js";
import { createSnow, type Snow } from "../../surface/snow/snow.js";
import { splitRainAndSnow } from "../../surface/snow/snowfall.js";
import { createWeather } from "../../weather/cells/weather.js";

/** A model's weather, rain and snowfall without the rest of it. They have no memory, so any days can be run. */
export function createFalls(
  setup: Setup,
  parameters: Parameters,
): { snow: Snow; run(period: Period, onStep: () => void): void } {
  const frame = createFrame(setup, new Clock());
  const weather = createWeather(frame);
  const snow = createSnow(frame, weather);
  const model = compose(frame, [weather, { ...snow, eachStep: [splitRainAndSnow(snow)] }]);
  model.start(parameters);
  return {
    snow,
    run({ start, end }, onStep) {
      for (let minute = start; minute < end; minute += setup.stepMinutes) {
        frame.clock.moveTo(minute);
        model.step();
        onStep();
      }
    },
  };
}
