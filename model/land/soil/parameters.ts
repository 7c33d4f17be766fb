import type { ParameterSpec } from "../../core/parameter-spec.js";

function rootZone(cover: string, value: number, published: number, source: string): ParameterSpec {
  return {
    label: `Root zone capacity, ${cover}`,
    unit: "mm",
    default: value,
    published,
    bounds: [value / 5, value * 5],
    log: true,
    description: `Srmax of ${cover}.`,
    source,
  };
}

function conductivity(cover: string, value: number): ParameterSpec {
  return {
    label: `Surface conductivity, ${cover}`,
    unit: "mm/h",
    default: value,
    bounds: [value / 20, value * 5],
    log: true,
    description: `Ksat of the surface of ${cover}.`,
    source: "Yoshida eq. 2.7; value ours",
  };
}

export const SOIL_PARAMETERS = {
  conductivity_forest_mm_h: conductivity("forest", 100),
  conductivity_farmland_mm_h: conductivity("farmland", 20),
  conductivity_urban_mm_h: conductivity("towns", 1),
  suction_mm: {
    label: "Wetting front suction",
    unit: "mm",
    default: 110,
    bounds: [40, 320],
    description: "ψ of Green and Ampt.",
    source: "Yoshida eq. 2.7; value ours",
  },
  root_zone_forest_mm: rootZone("forest", 230, 600, "Yoshida 3.3.3"),
  root_zone_upland_mm: rootZone("upland fields", 170, 300, "Yoshida 3.3.3"),
  root_zone_paddy_mm: rootZone("paddies", 125, 150, "Yoshida 3.3.3"),
  root_zone_urban_mm: rootZone("towns", 80, 80, "suiden"),
  root_zone_water_mm: rootZone("open water", 300, 300, "suiden"),
  bypass_exponent: {
    label: "Bypass exponent",
    unit: "",
    default: 2,
    bounds: [0.7, 7],
    limits: [0.1, 50],
    log: true,
    soil: "bypass",
    description: "β: the share wetness^β of arriving water passes the root zone.",
    source: "suiden, after HBV",
  },
  saturated_share: {
    label: "Saturated share",
    unit: "",
    default: 0.4,
    bounds: [0, 1],
    limits: [0, 1],
    soil: "bypass",
    description: "Of the water that passes the root zone, this share times the wetness runs off over saturated ground.",
    source: "suiden, after Yoshida 6.5.2",
  },
} as const satisfies Record<string, ParameterSpec>;
