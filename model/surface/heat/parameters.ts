import { linear, logarithmic, type ParameterSpec, type Values } from "../../core/parameter-spec.js";

const TABLE_3 = "Usutani Table 3";

function bulk(of: string, value: number): ParameterSpec {
  return logarithmic(`Bulk coefficient, ${of}`, "", value, [value / 4, value * 4], {
    limits: [1e-5, 0.1],
    description: `Of sensible and latent heat, for wind at 2 m: ${of}.`,
    source: TABLE_3,
  });
}

function efficiency(of: string, value: number): ParameterSpec {
  return logarithmic(`Evaporation efficiency, ${of}`, "", value, [value / 4, Math.min(1, value * 4)], {
    limits: [0, 1],
    description: `Evaporation as a share of that from a wet surface: ${of}.`,
    source: TABLE_3,
  });
}

function transmittance(of: string, value: number, leafArea: number): ParameterSpec {
  return linear(`Transmittance, ${of}`, "", value, [0.05, 0.95], {
    limits: [0, 1],
    description: `fv: the share of radiation that passes the canopy of ${of}.`,
    source: `Beer's law with a leaf area index of ${leafArea}`,
  });
}

function albedo(of: string, value: number, source: string): ParameterSpec {
  return linear(`Albedo, ${of}`, "", value, [value / 2, value * 1.5], {
    limits: [0, 1],
    description: `Of ${of} without snow.`,
    source,
  });
}

export const HEAT_PARAMETERS = {
  canopy_bulk_forest: bulk("forest canopy", 0.005),
  canopy_bulk_farmland: bulk("crops", 0.001),
  canopy_bulk_open: bulk("the sparse canopy of towns and water", 0.0001),
  ground_bulk_soil: bulk("ground under forest and crops", 0.001),
  ground_bulk_water: bulk("open water", 0.0013),
  ground_bulk_urban: bulk("towns and bare ground", 0.0015),
  ground_bulk_snow: bulk("snow", 0.002),
  canopy_efficiency_forest: efficiency("forest canopy", 0.1),
  canopy_efficiency_farmland: efficiency("crops", 0.2),
  canopy_efficiency_open: efficiency("the sparse canopy of towns and water", 0.001),
  ground_efficiency: efficiency("all ground but water and snow", 0.1),
  transmittance_forest: transmittance("forest", 0.22, 3),
  transmittance_farmland: transmittance("crops", 0.37, 2),
  albedo_forest: albedo("forest", 0.12, "suiden"),
  albedo_farmland: albedo("farmland", 0.23, "FAO-56's grass"),
  albedo_urban: albedo("towns and bare ground", 0.2, "FSM's snow-free ground"),
  albedo_water: albedo("open water", 0.08, "suiden"),
  canopy_capacity_mm: linear("Canopy capacity", "mm", 2, [0, 6], {
    description: "The rain or snow that a closed canopy holds.",
    source: "suiden",
  }),
};

export type HeatParameters = Values<typeof HEAT_PARAMETERS>;
