import { linear, logarithmic } from "../../core/parameter-spec.js";

const OURS = "the value is suiden's";

export const AQUIFER_PARAMETERS = {
  aquifer_conductivity_m_d: logarithmic("Aquifer's conductivity", "m/d", 15, [0.5, 300], {
    description: "K, saturated.",
    source: `Takeuchi eq. 1; ${OURS}`,
  }),
  effective_porosity: linear("Aquifer's effective porosity", "", 0.15, [0.03, 0.35], {
    limits: [0.001, 1],
    description: "ne: the water that a metre of rise or fall takes or gives.",
    source: `Takeuchi eq. 1; ${OURS}`,
  }),
  leakage_per_d: linear("Leakage", "1/d", 0, [0, 0.0005], {
    limits: [0, 1],
    description: "l over the saturated thickness: what sinks through the aquifer's base.",
    source: "Takeuchi eq. 1; the law is suiden's",
  }),
  bank_exchange: logarithmic("Exchange with a connected drain", "", 5, [0.2, 50], {
    description: "Cg1: while the water table stands above the drain's bed.",
    source: `Takeuchi eq. 6; ${OURS}`,
  }),
  bed_exchange: logarithmic("Loss from a perched drain", "", 0.02, [0.001, 1], {
    description: "Cg2: while the water table lies below the drain's bed.",
    source: `Takeuchi eq. 6; ${OURS}`,
  }),
  vadose_delay_d: logarithmic("Delay above the water table", "d", 2, [0.1, 60], {
    description: "The mean time from the root zone to the water table.",
    source: "suiden",
  }),
  overland_speed_m_d: logarithmic("Speed of surface water", "m/d", 2000, [50, 20_000], {
    description: "A triangle's surface tank empties in the time that this takes to cross it.",
    source: "suiden, after Takeuchi 2-1",
  }),
  drain_roughness: logarithmic("Drains' roughness", "s/m^(1/3)", 0.025, [0.012, 0.1], {
    description: "Manning's n of drains that state none.",
    source: `Takeuchi eq. 5; ${OURS}`,
  }),
};
