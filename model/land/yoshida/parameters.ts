import type { ParameterSpec } from "../../core/parameter-spec.js";

function roughness(cover: string, value: number, source: string): ParameterSpec {
  return {
    label: `Roughness, ${cover}`,
    unit: "s/m^(1/3)",
    default: value,
    bounds: [value / 20, value * 50],
    log: true,
    description: `N: the equivalent roughness of ${cover}.`,
    source,
  };
}

export const GROUNDWATER_PARAMETERS = {
  drainage_delay_d_mm: {
    label: "Unsaturated zone delay",
    unit: "d/mm",
    default: 0.001,
    bounds: [0.0001, 0.1],
    log: true,
    description: "Td: days that recharge takes for each millimetre of deficit.",
    source: "Yoshida eq. 2.2; value ours",
  },
  baseflow_m2_d: {
    label: "Baseflow at saturation",
    unit: "m²/d",
    default: 500,
    published: 100,
    bounds: [5, 2000],
    log: true,
    description: "Rc0: seepage into each metre of channel when there is no deficit.",
    source: "Yoshida eq. 2.6; value ours",
  },
  baseflow_decay_mm: {
    label: "Baseflow decay",
    unit: "mm",
    default: 20,
    published: 30,
    bounds: [3, 300],
    limits: [1, 1e4],
    log: true,
    description: "fr: the deficit that cuts baseflow by a factor of e.",
    source: "Yoshida eq. 2.6; value ours",
  },
  groundwater_flow_m2_d: {
    label: "Transmissivity at saturation",
    unit: "m²/d",
    default: 5,
    bounds: [0.1, 500],
    limits: [0, 1e6],
    log: true,
    description:
      "Qb0: groundwater flow to the next cell, for each metre of width and unit gradient, when there is no deficit.",
    source: "Yoshida eq. 2.5; value ours",
  },
  groundwater_decay_mm: {
    label: "Transmissivity decay",
    unit: "mm",
    default: 30,
    bounds: [3, 300],
    limits: [1, 1e4],
    log: true,
    description: "fb: the deficit that cuts groundwater flow between cells by a factor of e.",
    source: "Yoshida eq. 2.5; value ours",
  },
  slow_share: {
    label: "Slow groundwater share",
    unit: "",
    default: 0.3,
    bounds: [0, 0.95],
    limits: [0, 1],
    soil: "bypass",
    description: "The share of recharge that enters the slow store.",
    source: "suiden",
  },
  slow_recession_d: {
    label: "Slow groundwater recession",
    unit: "d",
    default: 80,
    bounds: [15, 1000],
    log: true,
    soil: "bypass",
    description: "The mean time that water stays in the slow store.",
    source: "suiden",
  },
  deep_exchange: {
    label: "Deep exchange",
    unit: "",
    default: 0,
    bounds: [-0.8, 0.8],
    limits: [-1, 5],
    soil: "bypass",
    description: "Groundwater gained from beyond the basin as a share of baseflow, or lost if negative.",
    source: "suiden, after GR4J",
  },
} as const satisfies Record<string, ParameterSpec>;

export const ROUGHNESS_PARAMETERS = {
  roughness_forest: roughness("forest", 1.5, "Yoshida 2.2.1.3"),
  roughness_upland: roughness("upland fields", 0.4, "Yoshida 2.2.1.3"),
  roughness_paddy: roughness("paddies", 2.5, "Yoshida 2.2.1.3"),
  roughness_urban: roughness("towns and open water", 0.1, "suiden"),
} as const satisfies Record<string, ParameterSpec>;
