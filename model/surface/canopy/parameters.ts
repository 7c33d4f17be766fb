import type { ParameterSpec } from "../../core/parameter-spec.js";

function cropCoefficient(cover: string, value: number, source: string): ParameterSpec {
  return {
    label: `Crop coefficient, ${cover}`,
    unit: "",
    default: value,
    bounds: [0.6 * value, 1.4 * value],
    limits: [0, 3],
    description: `Kc: evapotranspiration of well-watered ${cover} over the reference.`,
    source,
  };
}

const SINGLE_LAYER = { heat_balance: "single_layer" } as const;

export const EVAPORATION_PARAMETERS = {
  kc_forest: { ...cropCoefficient("forest", 1.1, "Yoshida 2.2.3"), ...SINGLE_LAYER },
  kc_upland: { ...cropCoefficient("upland fields", 0.6, "Yoshida 2.2.3"), ...SINGLE_LAYER },
  kc_rice: cropCoefficient("rice", 1.1, "Yoshida 2.2.3"),
  kc_fallow: { ...cropCoefficient("fallow paddies", 0.3, "Yoshida 2.2.3"), ...SINGLE_LAYER },
  kc_urban: { ...cropCoefficient("towns", 0.3, "suiden"), ...SINGLE_LAYER },
  et_wetness_threshold: {
    label: "Wetness for full ET",
    unit: "",
    default: 0.75,
    bounds: [0.3, 1],
    limits: [0.01, 1],
    soil: "bypass",
    description: "Evapotranspiration falls in proportion once the root zone holds less than this share.",
    source: "suiden, after HBV",
  },
  interception_mm: {
    label: "Interception capacity",
    unit: "mm",
    default: 2,
    bounds: [0, 6],
    ...SINGLE_LAYER,
    soil: "bypass",
    description: "Water that leaves and litter hold, which evaporates however dry the soil is.",
    source: "suiden",
  },
} as const satisfies Record<string, ParameterSpec>;
