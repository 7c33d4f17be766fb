import { linear, logarithmic } from "../../core/parameter-spec.js";

const SOURCE = "Ichikawa 4.1";

export const HILLSLOPE_PARAMETERS = {
  slope_conductivity_ms: logarithmic("Topsoil conductivity down the slope", "m/s", 0.015, [1e-4, 0.3], {
    limits: [1e-8, 10],
    description: "k: far above a soil core's, since it includes pipes and roots.",
    source: SOURCE,
  }),
  slope_soil_m: logarithmic("Topsoil depth", "m", 1, [0.1, 30], {
    limits: [0.001, 100],
    description: "D: water flows on the surface once this layer is full.",
    source: SOURCE,
  }),
  slope_effective_porosity: logarithmic("Effective porosity", "", 0.2, [0.02, 0.4], {
    limits: [0.001, 1],
    description: "γe: the porosity less the field capacity.",
    source: SOURCE,
  }),
  slope_field_capacity: logarithmic("Field capacity", "", 0.1, [0.02, 0.5], {
    limits: [0.001, 1],
    description: "γc: the share of the topsoil's volume that capillarity can hold.",
    source: SOURCE,
  }),
  slope_retention_exponent: logarithmic("Retention exponent", "", 6, [1.5, 30], {
    limits: [1, 100],
    description: "N: the higher it is, the more of the field capacity fills before water flows.",
    source: SOURCE,
  }),
  slope_roughness: logarithmic("Surface roughness", "s/m^(1/3)", 0.6, [0.05, 20], {
    limits: [0.001, 1000],
    description: "n: Manning's, for flow over the slopes.",
    source: SOURCE,
  }),
  slope_flow_exponent: linear("Surface flow exponent", "", 1.667, [1.2, 2], {
    limits: [1, 3],
    description: "m: 5/3 by Manning's formula.",
    source: SOURCE,
  }),
  slope_bedrock_share: linear("Share through bedrock", "", 0, [0, 0.8], {
    limits: [0, 1],
    description: "The share of the slopes' runoff that reaches the channel through a slow store. The paper has none.",
    source: "suiden",
  }),
  slope_bedrock_recession_d: logarithmic("Bedrock recession", "d", 100, [5, 1000], {
    limits: [0.1, 10_000],
    description: "The time in which that store's outflow falls to 1/e.",
    source: "suiden",
  }),
};
