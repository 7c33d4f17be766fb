import { type Bounds, linear, logarithmic, type ParameterSpec } from "../../core/parameter-spec.js";

function factor(label: string, bounds: Bounds, description: string, source: string): ParameterSpec {
  return logarithmic(`${label}, factor`, "", 1, bounds, {
    limits: [0.001, 1000],
    description,
    source,
  });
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
  surface_lag: logarithmic("Surface lag coefficient", "h/d", 4, [0.1, 24], {
    description: "SURLAG: held runoff leaves at this over the time of concentration, each day.",
    source: SWAT,
  }),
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
  soil_evaporation_compensation: linear("Soil evaporation compensation", "", 0.95, [0.01, 1], {
    limits: [0, 1],
    description: "ESCO: the lower it is, the more deep layers evaporate.",
    source: RANKED,
  }),
  uptake_compensation: linear("Uptake compensation", "", 1, [0.01, 1], {
    limits: [0, 1],
    description: "EPCO: the share of what dry layers fail to give that roots seek below.",
    source: RANKED,
  }),
  recharge_delay_d: logarithmic("Recharge delay", "d", 31, [0.5, 300], {
    description: "δgw: from the soil's bottom to the aquifers.",
    source: "Sakaguchi eq. 2.16",
  }),
  baseflow_recession_per_d: logarithmic("Baseflow recession", "1/d", 0.048, [0.005, 1], {
    description: "αgw of the shallow aquifer.",
    source: "Sakaguchi eq. 2.17",
  }),
  baseflow_threshold_mm: linear("Baseflow threshold", "mm", 100, [0, 500], {
    description: "GWQMN: the shallow aquifer feeds the reach above this.",
    source: RANKED,
  }),
  revap_threshold_mm: linear("Revap threshold", "mm", 50, [0, 500], {
    description: "REVAPMN: water rises from the shallow aquifer above this.",
    source: RANKED,
  }),
  revap_share: linear("Revap coefficient", "", 0.02, [0, 0.2], {
    limits: [0, 1],
    description: "Revap over the reference evapotranspiration.",
    source: RANKED,
  }),
  deep_share: linear("Deep share of recharge", "", 0.05, [0, 0.7], {
    limits: [0, 1],
    description: "βdeep.",
    source: "Sakaguchi eq. 2.18",
  }),
  deep_recession_per_d: logarithmic("Deep aquifer's recession", "1/d", 0.01, [0.002, 0.1], {
    description: "The rate at which it drains.",
    source: "suiden",
  }),
  deep_return_share: linear("Deep aquifer's return", "", 0, [0, 1], {
    limits: [0, 1],
    description:
      "The share of its outflow that enters the reach. The rest leaves the basin, as all does in the thesis.",
    source: "suiden",
  }),
  bed_conductivity_mm_h: linear("Bed conductivity", "mm/h", 0, [0, 150], {
    description: "Of reaches that state none.",
    source: RANKED,
  }),
  muskingum_weight: linear("Muskingum weight", "", 0.2, [0, 0.5], {
    limits: [0, 0.5],
    routing: "muskingum",
    description: "X: the inflow's part in a reach's storage.",
    source: "Sakaguchi eq. 2.20",
  }),
  potential_percolation_mm_d: linear("Potential percolation", "mm/d", 10, [0, 40], {
    paddy: "module",
    description: "Pp: what a ponded paddy loses downward, sideways and through its bunds.",
    source: "Sakaguchi eq. 3.1; the value is suiden's",
  }),
  pond_evaporation_coefficient: linear("Pond evaporation coefficient", "", 0.6, [0.4, 1.1], {
    limits: [0, 2],
    description: "η of open water and the paddy module.",
    source: "Sakaguchi eq. 3.8",
  }),
  covering_leaf_area: linear("Leaf area that shades a pond", "", 4, [2, 6], {
    limits: [0.1, 20],
    description: "LAIevap: at this a paddy's pond stops evaporating.",
    source: "Sakaguchi 2.5",
  }),
  intake_share: linear("Intake share", "", 0.8, [0, 1], {
    limits: [0, 1],
    description: "The most of a reach's flow that paddies take, without deliveries.",
    source: "suiden",
  }),
};

export const SEDIMENT_PARAMETERS = {
  erosion_factor: factor("Soil loss", [0.003, 10], "On the MUSLE, as on C or P.", "Sakaguchi Table 3.6"),
  half_hour_rain_share: linear("Wettest half hour", "", 0.25, [0.05, 0.8], {
    limits: [0.021, 0.99],
    description: "α0.5: its share of a day's rain, for the peak runoff.",
    source: SWAT,
  }),
  resuspension_coefficient: logarithmic("Resuspension coefficient", "t/m³", 0.005, [0.0001, 0.1], {
    description: "Csp: what water at 1 m/s can carry.",
    source: "Sakaguchi eq. 2.22, Table 3.6",
  }),
  resuspension_exponent: linear("Resuspension exponent", "", 1.5, [1, 2.5], {
    limits: [0, 5],
    description: "spexp: on the velocity.",
    source: "Sakaguchi eq. 2.22, Table 3.6",
  }),
  channel_erodibility: logarithmic("Channel erodibility", "", 0.001, [0.0001, 1], {
    limits: [0, 1],
    description: "Kch Cch: the share of its spare capacity that a flow lifts.",
    source: "Sakaguchi eq. 2.24",
  }),
  overflow_load_coefficient: logarithmic("Overflow load coefficient", "g/L", 0.04, [0.002, 0.8], {
    limits: [0, 100],
    paddy: "module",
    description: "a: the concentration in an overflow of 1 mm/d.",
    source: "Sakaguchi eq. 3.12",
  }),
  overflow_load_exponent: linear("Overflow load exponent", "", 1.35, [1, 2], {
    limits: [0.1, 4],
    paddy: "module",
    description: "b: on the day's overflow.",
    source: "Sakaguchi eq. 3.12",
  }),
  puddling_t_ha: linear("Puddling load", "t/ha", 0.17, [0, 0.6], {
    paddy: "module",
    description: "TSS: of a whole puddling period.",
    source: "Sakaguchi eq. 3.13, Table 3.3",
  }),
};

const TRIAL = "suiden, after Sakaguchi 3.11 and 4.2";

export const NITRATE_PARAMETERS = {
  rain_nitrate_mg_l: linear("Nitrate in rain", "mg/L", 0.4, [0, 2], {
    description: "As nitrogen.",
    source: TRIAL,
  }),
  canal_nitrate_mg_l: linear("Nitrate in canal water", "mg/L", 0.5, [0, 5], {
    description: "As nitrogen, in the deliveries.",
    source: TRIAL,
  }),
  nitrate_travel_d: logarithmic("Nitrate's travel time", "d", 365, [10, 7300], {
    description: "The mean, from the soil's bottom to the reach. The warm-up should be several times as long.",
    source: TRIAL,
  }),
  denitrification_per_d: linear("Denitrification rate", "1/d", 0.05, [0, 0.5], {
    description: "In the pond and the soil of a ponded paddy.",
    source: TRIAL,
  }),
};
