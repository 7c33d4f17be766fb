import type { ParameterSpec } from "../registry/parameter-spec.js";

export const SNOW_PARAMETERS = {
  snow_threshold_c: {
    label: "Rain and snow threshold",
    unit: "°C",
    default: 2.25,
    bounds: [-1, 3.5],
    limits: [-10, 10],
    description:
      "Half the precipitation is snow at this daily mean. All is snow 1.75 °C below it, and none 1.75 °C above.",
    source: "Yoshida 4.3.2.1",
  },
  catch_coefficient_sm: {
    label: "Gauge catch coefficient",
    unit: "s/m",
    default: 0.346,
    bounds: [0, 0.5],
    limits: [0, 2],
    description:
      "m in the catch ratio of snow, for stations that give none. The default is that of AMeDAS's RT-3 gauge.",
    source: "Yoshida eq. 4.21",
  },
  snowfall_factor: {
    label: "Snowfall factor",
    unit: "",
    default: 1,
    bounds: [0.7, 2.2],
    limits: [0.1, 10],
    log: true,
    description: "Multiplies snowfall, for under-catch that no wind record explains.",
    source: "suiden",
  },
  k_sl_mm_kd: {
    label: "Turbulent melt factor",
    unit: "mm/(K d)",
    default: 1.7,
    bounds: [0.3, 10],
    limits: [0, 50],
    log: true,
    description: "k_sl: melt by sensible and latent heat for each degree above 0 °C. The default is Takada's.",
    source: "Yoshida eq. 4.17, 4.4.1",
  },
  radiation_melt_factor: {
    label: "Radiation melt factor",
    unit: "",
    default: 1,
    bounds: [0, 1.2],
    limits: [0, 3],
    description:
      "Multiplies the snow's net radiation, for shade and for heat that a cold pack absorbs without melting.",
    source: "suiden",
  },
  ground_melt_mm_d: {
    label: "Ground melt",
    unit: "mm/d",
    default: 1,
    bounds: [0, 2],
    description: "Melt at the base of the pack, by heat from the soil.",
    source: "Yoshida 4.2.1",
  },
  snow_cover_mm: {
    label: "Snow at half cover",
    unit: "mm",
    default: 0,
    bounds: [0, 300],
    description:
      "A pack of this depth covers half the cell, and only the covered part melts. At 0 any snow covers all.",
    source: "suiden",
  },
} as const satisfies Record<string, ParameterSpec>;
