import type { Setup } from "../../basin/basin-model.js";
import { structureOf } from "../../basin/methods.js";
import { isUsed, type Parameters } from "../../basin/parameters.js";
import { simulate, warmupPeriod } from "../../basin/simulate.js";
import { areaWeights, basinMean } from "../../core/balance.js";
import { stepCount } from "../../core/steps.js";
import { MINUTES_PER_DAY } from "../../core/time.js";
import type { HruSetup } from "../../land/hru/setup.js";
import { paddyShareOf } from "../../land/paddy/fields.js";
import { type Fit, matchParameters } from "./axes.js";
import type { FittedRecord } from "./problem.js";

/** Snow's share of precipitation above which its main parameters are fitted, and above which all are. */
const [SOME_SNOW, MUCH_SNOW] = [0.01, 0.15];

/**
 * The pull toward the starting values when the parameters were chosen automatically: moving one across its whole
 * range must gain this much efficiency. It keeps what a short record cannot determine near what suits other rivers.
 */
export const DEFAULT_PRIOR_WEIGHT = 0.015;

/** The efficiency scales the whole intake, and the others set its level apart from the weather. */
const INTAKE_FITS = { irrigation_efficiency: true, paddy_percolation_mm_d: true, through_flow_mm_d: true };

/** The parameters that these records at a gauge can determine in this basin. */
export function automaticFits(
  setup: Setup,
  base: Parameters,
  records: readonly FittedRecord[] = ["flow"],
): Record<string, Fit> {
  const structure = structureOf(setup);
  const fits = Object.entries({
    ...(records.some((record) => record !== "sediment" && record !== "intake") && {
      ...candidateFits(setup, snowShareOf(setup, base)),
      ...(setup.hru && unitFits(setup, setup.hru)),
    }),
    ...(records.includes("intake") && INTAKE_FITS),
    ...(records.includes("sediment") && sedimentFits(setup)),
  });
  return Object.fromEntries(fits.filter(([key]) => matchParameters(key).some((name) => isUsed(name, structure))));
}

function candidateFits(setup: Setup, snow: number): Record<string, Fit> {
  const published = setup.methods.soil === "published";
  const daily = setup.forcing.series.precipitation_mm?.stepMinutes === MINUTES_PER_DAY;
  return {
    precipitation_factor: true,
    snow_threshold_c: snow > SOME_SNOW,
    snowfall_factor: snow > SOME_SNOW,
    k_sl_mm_kd: snow > SOME_SNOW,
    radiation_melt_factor: snow > MUCH_SNOW,
    snow_cover_mm: snow > MUCH_SNOW,
    ground_melt_mm_d: snow > MUCH_SNOW,
    ground_bulk_snow: snow > SOME_SNOW,
    transmittance_forest: snow > SOME_SNOW && setup.cells.landUse.forest.some((share) => share > 0),
    "canopy_efficiency_*": { factor: [0.25, 4] },
    "tank_*": true,
    slope_conductivity_ms: true,
    slope_soil_m: true,
    slope_effective_porosity: true,
    slope_field_capacity: true,
    slope_retention_exponent: true,
    slope_roughness: true,
    "slope_bedrock_*": true,
    "conductivity_*": !daily && setup.stepMinutes < MINUTES_PER_DAY && { factor: [0.02, 5] },
    "root_zone_*": { factor: published ? [0.05, 3] : [0.2, 5] },
    bypass_exponent: !published,
    et_wetness_threshold: !published,
    saturated_share: !published,
    drainage_delay_d_mm: published,
    baseflow_m2_d: published,
    baseflow_decay_mm: true,
    slow_share: !published,
    slow_recession_d: !published,
    deep_exchange: !published,
    "roughness_*": { factor: [0.05, 50] },
    runoff_delay_d: daily,
    channel_roughness: true,
    aquifer_conductivity_m_d: true,
    effective_porosity: true,
    bank_exchange: true,
    leakage_per_d: true,
    vadose_delay_d: true,
    overland_speed_m_d: true,
  };
}

const hasPaddies = ({ cells }: Setup): boolean =>
  paddyShareOf(cells).some((share, cell) => share > cells.landUse.abandoned_paddy[cell]);

/** Most of Sakaguchi's Table 3.1, and the potential percolation, which the thesis leaves to later work (4.2). */
function unitFits(setup: Setup, { reaches }: HruSetup): Record<string, Fit> {
  return {
    curve_number_factor: true,
    surface_lag: true,
    soil_depth_factor: true,
    soil_conductivity_factor: true,
    slope_length_factor: true,
    lateral_lag_factor: true,
    soil_evaporation_compensation: true,
    recharge_delay_d: true,
    baseflow_recession_per_d: true,
    revap_share: true,
    deep_share: true,
    deep_return_share: true,
    potential_percolation_mm_d: hasPaddies(setup),
    channel_roughness: reaches.some(({ roughness }) => roughness === undefined),
  };
}

/** Sakaguchi Table 3.6, and the three of the paddy module (3.9). */
function sedimentFits(setup: Setup): Record<string, Fit> {
  return {
    erosion_factor: true,
    "resuspension_*": true,
    channel_erodibility: true,
    "overflow_load_*": hasPaddies(setup),
    puddling_t_ha: hasPaddies(setup),
  };
}

function snowShareOf(setup: Setup, base: Parameters): number {
  const weights = areaWeights(setup.cells);
  let [snowMm, allMm] = [0, 0];
  simulate({ ...setup, warmupYears: 0 }, base, {
    onStep({ fluxes }) {
      snowMm += basinMean(fluxes.snowfall_mm, weights);
      allMm += basinMean(fluxes.snowfall_mm, weights) + basinMean(fluxes.rain_mm, weights);
    },
  });
  return snowMm / allMm;
}

/** A small basin affords more runs. The count depends on the work and not on a clock, so that it is reproducible. */
export function defaultRuns(setup: Setup): number {
  const steps = stepCount(setup) + setup.warmupYears * stepCount({ ...setup, period: warmupPeriod(setup) });
  return 100 * Math.round(Math.max(1200, Math.min(2400, 1.5e9 / (steps * setup.cells.count))) / 100);
}
