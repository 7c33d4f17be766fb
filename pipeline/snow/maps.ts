/** Fits a study's parameter maps: precipitation first, since the melt-out dates depend on the snow that fell. */
import { type FitSettings, fitSites, interpolateKSl, type SiteFit } from "../../model/analysis/snow/fit.js";
import { correctForHeight, type HeightCorrection } from "../../model/analysis/snow/height-correction.js";
import type { SnowRecord } from "../../model/analysis/snow/recorder.js";
import type { Setup } from "../../model/basin/basin-model.js";
import type { ParameterName } from "../../model/basin/parameters.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { WEATHER_PARAMETERS } from "../../model/weather/parameters.js";
import { cached } from "../cache/cache.js";
import type { Prepared } from "../prepare/prepared.js";
import { withProgress } from "../progress.js";
import type { Run } from "../results/run.js";
import type { SnowInputs } from "./inputs.js";
import type { SnowStudy } from "./keys.js";
import type { SnowSurvey } from "./surveys.js";

export interface Snow extends SnowInputs {
  fits: SiteFit[];
  correction?: HeightCorrection;
}

export interface SnowPrepared extends Prepared {
  study: SnowStudy;
  snow: Snow;
  snowSurveys: SnowSurvey[];
}

export interface SnowRun extends Run {
  prepared: SnowPrepared;
  snow: SnowRecord;
  /** For each of the study's snow surveys. */
  surveyedSnowMm: Float64Array;
  /** Every cell's snow on the days that were watched, by their first minute. */
  snowMapsMm: Map<number, Float32Array>;
}

const OF_FALLS = [
  ...(Object.keys(WEATHER_PARAMETERS) as ParameterName[]),
  ...(["snow_threshold_c", "catch_coefficient_sm", "snowfall_factor", "snowfall_density_kgm3"] as const),
];
const OF_MELT: ParameterName[] = ["radiation_melt_factor", "ground_melt_mm_d", "snow_cover_mm"];
/** A correction beyond this factor, either way, more likely hides a fault in the data. */
const NOTABLE_FACTOR = 2;

export async function fitMaps(prepared: SnowPrepared, warn: Warn): Promise<{ setup: Setup; snow: Snow }> {
  const { setup: given, parameters, snow: inputs } = prepared;
  const settings = prepared.study.snow;
  const { sites, balance } = inputs;
  const maps = { ...inputs.givenMaps };
  const setup = (): Setup => (Object.keys(maps).length > 0 ? { ...given, parameterMaps: { ...maps } } : given);
  // The other parameters are left out of the keys, so that a calibration's values fit nothing anew.
  const keyOf = (names: readonly ParameterName[]): unknown => [setup(), names.map((name) => parameters[name])];

  const correction =
    balance &&
    (await cached("snow", ["balance", keyOf(OF_FALLS), balance], () => correctForHeight(given, parameters, balance)));
  if (correction) {
    maps.precipitation_factor = correction.factors;
    const furthest = correction.factors.reduce((a, b) => (Math.abs(Math.log(b)) > Math.abs(Math.log(a)) ? b : a));
    if (furthest > NOTABLE_FACTOR || furthest < 1 / NOTABLE_FACTOR)
      warn(
        `precipitation_balance multiplies some cells' precipitation by ${furthest.toFixed(2)}. Check the gauge's area and flow, or lower above_m.`,
      );
  }

  if (!settings || sites.length === 0) return { setup: setup(), snow: { ...inputs, fits: [], correction } };
  const search: FitSettings = { bounds: settings.k_sl_bounds, seed: settings.seed };
  const { fits } = await cached("snow", ["fit", keyOf([...OF_FALLS, ...OF_MELT]), sites, search], () =>
    withProgress("Fitting k_sl", sites.length, "places", async (update) => ({
      fits: await fitSites(setup(), parameters, sites, search, update),
    })),
  );
  const kept = fits.filter(({ status }) => status === "kept");
  const unmatched = fits.filter(({ status }) => status === "unmatched").length;
  const tally = `of ${fits.length} places with a melt-out date, no k_sl from ${search.bounds.join(" to ")} matches ${unmatched}, and ${fits.length - kept.length - unmatched} leave it open`;
  const advice = "Check the snowfall, and that the dates are those of the spring melt";
  if (kept.length === 0) throw new InputError(`k_sl cannot be fitted: ${tally}. ${advice}, or set snow.fit to none.`);
  if (kept.length < fits.length / 2) warn(`The map of k_sl rests on few places: ${tally}. ${advice}.`);
  maps.k_sl_mm_kd = interpolateKSl(given.cells, kept);
  return { setup: setup(), snow: { ...inputs, fits, correction } };
}

/**
 * What a calibration must leave alone, and why: the parameters that a map replaces, and those that one is fitted with.
 * Were those moved, the next run would fit other maps, and would not be the run that was calibrated.
 */
export function heldParameters({ givenMaps, sites, balance }: SnowInputs): Map<ParameterName, string> {
  const held = new Map<ParameterName, string>();
  const hold = (names: readonly ParameterName[], reason: string): void => {
    for (const name of names) held.set(name, reason);
  };
  if (sites.length > 0)
    hold(
      [...OF_FALLS, ...OF_MELT],
      'the map of k_sl is fitted with it. To free it, run "suiden snow" and name its parameter_maps.csv as snow.k_sl_map',
    );
  if (balance) hold(OF_FALLS, "precipitation_balance is closed with it. To free it, remove that key");
  hold(Object.keys(givenMaps) as ParameterName[], "a map replaces it");
  if (sites.length > 0) hold(["k_sl_mm_kd"], "a map replaces it. To fit one value instead, set snow.fit to none");
  return held;
}
