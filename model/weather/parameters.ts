import { linear, logarithmic, type Values } from "../core/parameter-spec.js";

export const WEATHER_PARAMETERS = {
  temperature_lapse_c_km: linear("Temperature lapse rate", "°C/km", 6.5, [3, 9], {
    limits: [-10, 15],
    description: "How much colder it is a kilometre higher.",
    source: "Yoshida 4.3.2.1",
  }),
  precipitation_gradient_per_km: linear("Precipitation gradient", "1/km", 0.2, [0, 0.8], {
    limits: [-2, 2],
    description: "Precipitation grows as exp(gradient × height). Unused with normals, or with regression.",
    source: "suiden, after Yoshida 3.3.3",
  }),
  precipitation_factor: logarithmic("Precipitation factor", "", 1, [0.7, 1.45], {
    limits: [0.1, 10],
    description: "Multiplies all precipitation, for a network that misses the basin's mean.",
    source: "suiden, after Yoshida 3.3.3",
  }),
};

export type WeatherParameters = Values<typeof WEATHER_PARAMETERS> & { catch_coefficient_sm: number };
