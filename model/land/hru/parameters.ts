import type { ParameterSpec } from "../../core/parameter-spec.js";

type Bounds = readonly [number, number];

function factor(label: string, bounds: Bounds, description: string, source: string): ParameterSpec {
  return {
    label: `${label}, factor`,
    unit: "",
    default: 1,
    bounds,
    limits: [0.001, 1000],
    log: true,
    description,
    source,
  };
}

function share(label: string, value: number, bounds: Bounds, description: string, source: string): ParameterSpec {
  return { label, unit: "", default: value, bounds, limits: [0, 1], description, source };
}

const RANKED = "Sakaguchi Table 3.1";
const SWAT = "Neitsch et al. (2011)";

export const LAND_PARAMETERS = {
  curve_number_factor: factor(
    "Curve numbers",
    [0.5, 1.25],
    "On every cover's CN II, which stays from 25 to 98.",
    RANKED,
  ),
  surface_lag: {
    label: "Surface lag coefficient",
    unit: "h/d",
    default: 4,
    bounds: [0.1, 24],
    log: true,
    description: "SURLAG: held runoff leaves at this over the time of concentration, each day.",
    source: SWAT,
  },
  soil_depth_factor: factor("Soil depth", [0.5, 3], "On the depth of every layer.", RANKED),
  available_water_factor: factor("Available water", [0.5, 2], "On every layer's AWC.", RANKED),
  soil_conductivity_factor: factor("Soil conductivity", [0.1, 10], "On every layer's Ks.", RANKED),
  topsoil_conductivity_factor: factor(
    "Topsoil conductivity",
    [0.1, 10],
    "On the top layer's Ks besides. Entrapped air lowers it.",
    "Sakaguchi 3.10",
  ),
  slope_length_factor: factor("Slope length", [0.25, 4], "On every unit's Lhill.", RANKED),
  lateral_lag_factor: factor("Lateral flow's lag", [0.02, 5], "On TTlag.", "Sakaguchi eq. 2.15"),
  canopy_factor: factor("Canopy storage", [0.25, 4], "On what every cover's full canopy holds.", RANKED),
  soil_evaporation_compensation: share(
    "Soil evaporation compensation",
    0.95,
    [0.01, 1],
    "ESCO: the lower it is, the more deep layers evaporate.",
    RANKED,
  ),
  uptake_compensation: share(
    "Uptake compensation",
    1,
    [0.01, 1],
    "EPCO: the share of what dry layers fail to give that roots seek below.",
    RANKED,
  ),
  recharge_delay_d: {
    label: "Recharge delay",
    unit: "d",
    default: 31,
    bounds: [0.5, 300],
    log: true,
    description: "δgw: from the soil's bottom to the aquifers.",
    source: "Sakaguchi eq. 2.16",
  },
  baseflow_recession_per_d: {
    label: "Baseflow recession",
    unit: "1/d",
    default: 0.048,
    bounds: [0.005, 1],
    log: true,
    description: "αgw of the shallow aquifer.",
    source: "Sakaguchi eq. 2.17",
  },
  baseflow_threshold_mm: {
    label: "Baseflow threshold",
    unit: "mm",
    default: 100,
    bounds: [0, 500],
    description: "GWQMN: the shallow aquifer feeds the reach above this.",
    source: RANKED,
  },
  revap_threshold_mm: {
    label: "Revap threshold",
    unit: "mm",
    default: 50,
    bounds: [0, 500],
    description: "REVAPMN: water rises from the shallow aquifer above this.",
    source: RANKED,
  },
  revap_share: share("Revap coefficient", 0.02, [0, 0.2], "Revap over the reference evapotranspiration.", RANKED),
  deep_share: share("Deep share of recharge", 0.05, [0, 0.7], "βdeep.", "Sakaguchi eq. 2.18"),
  deep_recession_per_d: {
    label: "Deep aquifer's recession",
    unit: "1/d",
    default: 0.01,
    bounds: [0.002, 0.1],
    log: true,
    description: "The rate at which it drains.",
    source: "suiden",
  },
  deep_return_share: share(
    "Deep aquifer's return",
    0,
    [0, 1],
    "The share of its outflow that enters the reach. The rest leaves the basin, as all does in the thesis.",
    "suiden",
  ),
  bed_conductivity_mm_h: {
    label: "Bed conductivity",
    unit: "mm/h",
    default: 0,
    bounds: [0, 150],
    description: "Of reaches that state none.",
    source: RANKED,
  },
  muskingum_weight: {
    ...share("Muskingum weight", 0.2, [0, 0.5], "X: the inflow's part in a reach's storage.", "Sakaguchi eq. 2.20"),
    limits: [0, 0.5],
    routing: "muskingum",
  },
  potential_percolation_mm_d: {
    label: "Potential percolation",
    unit: "mm/d",
    default: 10,
    bounds: [0, 40],
    paddy: "module",
    description: "Pp: what a ponded paddy loses downward, sideways and through its bunds.",
    source: "Sakaguchi eq. 3.1; the value is suiden's",
  },
  pond_evaporation_coefficient: {
    ...share(
      "Pond evaporation coefficient",
      0.6,
      [0.4, 1.1],
      "η of open water and the paddy module.",
      "Sakaguchi eq. 3.8",
    ),
    limits: [0, 2],
  },
  covering_leaf_area: {
    label: "Leaf area that shades a pond",
    unit: "",
    default: 4,
    bounds: [2, 6],
    limits: [0.1, 20],
    description: "LAIevap: at this a paddy's pond stops evaporating.",
    source: "Sakaguchi 2.5",
  },
  intake_share: share(
    "Intake share",
    0.8,
    [0, 1],
    "The most of a reach's flow that paddies take, without deliveries.",
    "suiden",
  ),
} as const satisfies Record<string, ParameterSpec>;

export const SEDIMENT_PARAMETERS = {
  erosion_factor: factor("Soil loss", [0.003, 10], "On the MUSLE, as on C or P.", "Sakaguchi Table 3.6"),
  half_hour_rain_share: {
    ...share("Wettest half hour", 0.25, [0.05, 0.8], "α0.5: its share of a day's rain, for the peak runoff.", SWAT),
    limits: [0.021, 0.99],
  },
  resuspension_coefficient: {
    label: "Resuspension coefficient",
    unit: "t/m³",
    default: 0.005,
    bounds: [0.0001, 0.1],
    log: true,
    description: "Csp: what water at 1 m/s can carry.",
    source: "Sakaguchi eq. 2.22, Table 3.6",
  },
  resuspension_exponent: {
    label: "Resuspension exponent",
    unit: "",
    default: 1.5,
    bounds: [1, 2.5],
    limits: [0, 5],
    description: "spexp: on the velocity.",
    source: "Sakaguchi eq. 2.22, Table 3.6",
  },
  channel_erodibility: {
    ...share(
      "Channel erodibility",
      0.001,
      [0.0001, 1],
      "Kch Cch: the share of its spare capacity that a flow lifts.",
      "Sakaguchi eq. 2.24",
    ),
    log: true,
  },
  overflow_load_coefficient: {
    label: "Overflow load coefficient",
    unit: "g/L",
    default: 0.04,
    bounds: [0.002, 0.8],
    limits: [0, 100],
    log: true,
    paddy: "module",
    description: "a: the concentration in an overflow of 1 mm/d.",
    source: "Sakaguchi eq. 3.12",
  },
  overflow_load_exponent: {
    label: "Overflow load exponent",
    unit: "",
    default: 1.35,
    bounds: [1, 2],
    limits: [0.1, 4],
    paddy: "module",
    description: "b: on the day's overflow.",
    source: "Sakaguchi eq. 3.12",
  },
  puddling_t_ha: {
    label: "Puddling load",
    unit: "t/ha",
    default: 0.17,
    bounds: [0, 0.6],
    paddy: "module",
    description: "TSS: of a whole puddling period.",
    source: "Sakaguchi eq. 3.13, Table 3.3",
  },
} as const satisfies Record<string, ParameterSpec>;

const TRIAL = "suiden, after Sakaguchi 3.11 and 4.2";

export const NITRATE_PARAMETERS = {
  rain_nitrate_mg_l: {
    label: "Nitrate in rain",
    unit: "mg/L",
    default: 0.4,
    bounds: [0, 2],
    description: "As nitrogen.",
    source: TRIAL,
  },
  canal_nitrate_mg_l: {
    label: "Nitrate in canal water",
    unit: "mg/L",
    default: 0.5,
    bounds: [0, 5],
    description: "As nitrogen, in the deliveries.",
    source: TRIAL,
  },
  nitrate_travel_d: {
    label: "Nitrate's travel time",
    unit: "d",
    default: 365,
    bounds: [10, 7300],
    log: true,
    description: "The mean, from the soil's bottom to the reach. The warm-up should be several times as long.",
    source: TRIAL,
  },
  denitrification_per_d: {
    label: "Denitrification rate",
    unit: "1/d",
    default: 0.05,
    bounds: [0, 0.5],
    description: "In the pond and the soil of a ponded paddy.",
    source: TRIAL,
  },
} as const satisfies Record<string, ParameterSpec>;
