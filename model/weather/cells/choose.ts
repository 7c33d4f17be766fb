import type { Process } from "../../core/part.js";
import { MINUTES_PER_DAY } from "../../core/time.js";
import { inverseDistance } from "../interpolation/distance.js";
import { measuredVariable, Network } from "../interpolation/network.js";
import { canOvershoot, methodOf, WEATHER_GROUP_NAMES, WEATHER_GROUPS } from "../interpolation/settings.js";
import { FIELD, type Weather } from "./cell-weather.js";

/** Hands the interpolator the study's methods, where they are not the default. */
export function chooseInterpolation({ setup, parameters, interpolator }: Weather): Process {
  let chosenFor: string | undefined;
  return {
    start() {
      // A variogram depends on these two alone, so a calibration that leaves them keeps the weights from run to run.
      const heightEffects = `${parameters.temperature_lapse_c_km} ${parameters.precipitation_gradient_per_km}`;
      if (heightEffects === chosenFor) return;
      chosenFor = heightEffects;
      for (const group of WEATHER_GROUP_NAMES) {
        const method = methodOf(setup.interpolation, group);
        if (method === "nearest_three" || !measuredVariable(setup.forcing, group)) continue;
        const network = new Network(setup, parameters, group, method);
        const spread = network.spread(network.weigher());
        const { spreads } = interpolator;
        for (const variable of WEATHER_GROUPS[group]) spreads[FIELD[variable]] = spread;
        if (group !== "precipitation") continue;
        spreads[FIELD.day_precipitation] = spread;
        // Within a day, every gauge has some weight, so that a cell's total always has an interval to fall in.
        if (canOvershoot(method) && setup.forcing.series.precipitation_mm?.stepMinutes !== MINUTES_PER_DAY)
          spreads[FIELD.precipitation_mm] = network.spread(inverseDistance(2));
      }
    },
  };
}
