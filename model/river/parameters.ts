import type { ParameterSpec } from "../core/parameter-spec.js";

export const RIVER_PARAMETERS = {
  channel_roughness: {
    label: "Channel roughness",
    unit: "s/m^(1/3)",
    default: 0.04,
    tank: 0.05,
    bounds: [0.01, 0.4],
    log: true,
    description: "Manning's n of the channels.",
    source: "Yoshida eq. 2.12; value ours. Usutani section 4 for the tank model",
  },
} as const satisfies Record<string, ParameterSpec>;
