import type { ParameterSpec } from "../core/parameter-spec.js";

function roughness(cover: string, value: number, source: string): ParameterSpec {
  return {
    label: `Roughness, ${cover}`,
    unit: "s/m^(1/3)",
    default: value,
    bounds: [value / 20, value * 50],
    log: true,
    model: "grid",
    description: `N: the equivalent roughness of ${cover}.`,
    source,
  };
}

export const ROUTING_PARAMETERS = {
  roughness_forest: roughness("forest", 1.5, "Yoshida 2.2.1.3"),
  roughness_upland: roughness("upland fields", 0.4, "Yoshida 2.2.1.3"),
  roughness_paddy: roughness("paddies", 2.5, "Yoshida 2.2.1.3"),
  roughness_urban: roughness("towns and open water", 0.1, "suiden"),
  runoff_delay_d: {
    label: "Runoff delay",
    unit: "d",
    default: 0,
    bounds: [0, 3],
    limits: [0, 100],
    models: ["grid", "tank", "hru", "hillslope"],
    description:
      "The time that runoff takes to enter the channel. It stands for travel that a daily step cannot show, and for " +
      "rain gauges whose day starts in the morning. Leave it at 0 with records shorter than a day.",
    source: "suiden, after Yoshida 2.2.1.3",
  },
  channel_roughness: {
    label: "Channel roughness",
    unit: "s/m^(1/3)",
    default: 0.04,
    tank: 0.05,
    models: ["grid", "tank", "hru", "hillslope"],
    bounds: [0.01, 0.4],
    log: true,
    description: "Manning's n of the channels.",
    source: "Yoshida eq. 2.12; value ours. Usutani section 4 for the tank model",
  },
} as const satisfies Record<string, ParameterSpec>;
