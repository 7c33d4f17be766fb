import { linear, type ParameterSpec } from "../../core/parameter-spec.js";

function cropCoefficient(cover: string, value: number, source: string): ParameterSpec {
  return linear(`Crop coefficient, ${cover}`, "", value, [0.6 * value, 1.4 * value], {
    limits: [0, 3],
    description: `Kc: evapotranspiration of well-watered ${cover} over the reference.`,
    source,
  });
}

const SINGLE_LAYER = { heat_balance: "single_layer" } as const;

export const EVAPORATION_PARAMETERS = {
  kc_forest: { ...cropCoefficient("forest", 1.1, "Yoshida 2.2.3"), ...SINGLE_LAYER },
  kc_upland: { ...cropCoefficient("upland fields", 0.6, "Yoshida 2.2.3"), ...SINGLE_LAYER },
  kc_rice: cropCoefficient("rice", 1.1, "Yoshida 2.2.3"),
  kc_fallow: { ...cropCoefficient("fallow paddies", 0.3, "Yoshida 2.2.3"), ...SINGLE_LAYER },
  kc_urban: { ...cropCoefficient("towns", 0.3, "suiden"), ...SINGLE_LAYER },
  et_wetness_threshold: linear("Wetness for full ET", "", 0.75, [0.3, 1], {
    limits: [0.01, 1],
    soil: "bypass",
    description: "Evapotranspiration falls in proportion once the root zone holds less than this share.",
    source: "suiden, after HBV",
  }),
  interception_mm: linear("Interception capacity", "mm", 2, [0, 6], {
    ...SINGLE_LAYER,
    soil: "bypass",
    description: "Water that leaves and litter hold, which evaporates however dry the soil is.",
    source: "suiden",
  }),
};
