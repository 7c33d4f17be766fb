import type { ParameterSpec, Values } from "../core/parameter-spec.js";

export const WEATHER_PARAMETERS = {
  temperature_lapse_c_km: {
    label: "Temperature lapse rate",
    unit: "°C/km",
    default: 6.5,
    bounds: [3, 9],
    limits: [-10, 15],
    description: "How much colder it is a kilometre higher.",
    source: "Yoshida 4.3.2.1",
  },
  precipitation_gradient_per_km: {
    label: "Precipitation gradient",
    unit: "1/km",
    default: 0.2,
    bounds: [0, 0.8],
    limits: [-2, 2],
    description: "Precipitation grows as exp(gradient × height). Unused with normals, or with regression.",
    source: "suiden, after Yoshida 3.3.3",
  },
  precipitation_factor: {
    label: "Precipitation factor",
    unit: "",
    default: 1,
    bounds: [0.7, 1.45],
    limits: [0.1, 10],
    log: true,
    description: "Multiplies all precipitation, for a network that misses the basin's mean.",
    source: "suiden, after Yoshida 3.3.3",
  },
} as const satisfies Record<string, ParameterSpec>;

export type WeatherParameters = Values<typeof WEATHER_PARAMETERS> & { catch_coefficient_sm: number };
