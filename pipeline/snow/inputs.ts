/** Reads and checks what a study says of snow, and settles where its parameter maps will come from. It runs nothing. */
import { quote } from "../../loaders/text.js";
import { interpolateKSl, type MeltOutSite, type SiteFit } from "../../model/analysis/snow/fit.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { PARAMETERS } from "../../model/basin/parameters.js";
import type { SavedState } from "../../model/basin/saved-state.js";
import { InputError } from "../../model/core/errors.js";
import { formatDate, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { MAPPED_PARAMETERS, ParameterMaps } from "../../model/surface/snow/snow.js";
import { bandOf } from "../../model/terrain/bands.js";
import type { Station } from "../../model/weather/forcing.js";
import type { Step } from "../feature.js";
import { type Findings, listSome } from "../findings.js";
import type { BasinTerrain } from "../prepare/basin-terrain.js";
import { scoredPeriod } from "../prepare/period.js";
import { cellAt } from "../prepare/places.js";
import type { Prepared } from "../prepare/prepared.js";
import { rainGauges } from "../prepare/weather.js";
import { balanceTarget, type GaugedBalance } from "./balance.js";
import { type DepthStation, snowLineSites, stationSites, useOf } from "./dates.js";
import { readImages, type SnowImage } from "./images.js";
import { parseKSlMap } from "./k-sl-map.js";
import type { SnowSettings, SnowStudy } from "./keys.js";
import { readZones, type Zone } from "./zones.js";

export interface SnowFiles {
  images: SnowImage[];
  zones: Zone[];
  kSlPoints?: Pick<SiteFit, "lon" | "lat" | "kSl">[];
}

export interface SnowInputs extends Omit<SnowFiles, "kSlPoints"> {
  /** Those in the basin. */
  depthStations: DepthStation[];
  /** From `snow.k_sl_map`, or from the state that the run continues. */
  givenMaps: ParameterMaps;
  /** What the other maps are to be fitted to. */
  sites: MeltOutSite[];
  balance?: GaugedBalance;
}

function fitOf(snow: SnowSettings | undefined): NonNullable<SnowSettings["fit"]> {
  return snow?.fit ?? (snow?.images ? "both" : "none");
}

/** What has problems is left empty. */
export async function readSnowFiles(
  { study, inputs, findings }: Step<SnowStudy>,
  terrain: BasinTerrain | undefined,
): Promise<SnowFiles> {
  const { snow } = study;
  if (!snow) return { images: [], zones: [] };
  const { k_sl_map, fit } = snow;
  if (study.methods.heat_balance === "two_layer" && (k_sl_map || fitOf(snow) !== "none"))
    findings.problems.push(
      `methods.heat_balance: two_layer melts snow without k_sl, so it can neither fit nor use a map of it. ${k_sl_map ? "Remove snow.k_sl_map and set" : "Set"} snow.fit to none, or use single_layer.`,
    );
  if ((fit === "images" || fit === "both") && !snow.images)
    findings.problems.push(`snow.fit is ${fit}, but there is no snow.images. Name the images, or set it to depths.`);
  return {
    images: (await findings.attempt(() => readImages(study, inputs, terrain?.shapes?.squares))) ?? [],
    zones: (await findings.attempt(() => readZones(snow, inputs))) ?? [],
    kSlPoints: k_sl_map ? await findings.attempt(() => parseKSlMap(inputs.read(k_sl_map))) : undefined,
  };
}

export async function planSnow(
  study: SnowStudy,
  files: SnowFiles,
  basin: Prepared,
  findings: Findings,
): Promise<SnowInputs> {
  const { setup, weather, initialState } = basin;
  const { images, zones, kSlPoints } = files;
  const fit = fitOf(study.snow);
  const measuring = setup.forcing.stations.filter(({ id }) => weather.variablesOf(id).includes("snow_depth_m"));
  const depthStations = measuring.flatMap((station) => {
    const cell = study.terrain.bands ? bandOf(setup.cells, station) : cellAt(setup.cells, [station.lon, station.lat]);
    return cell < 0 ? [] : [{ station, cell, depthM: weather.resample(station.id, "snow_depth_m", MINUTES_PER_DAY) }];
  });
  const inherit = (name: (typeof MAPPED_PARAMETERS)[number]): Promise<Float64Array | undefined> =>
    findings.attempt(() => savedMap(initialState, name, setup));

  const givenMaps: ParameterMaps = {};
  const kSl = kSlPoints
    ? await findings.attempt(() => spreadPoints(kSlPoints, setup))
    : fit !== "none" && (await inherit("k_sl_mm_kd"));
  if (kSl) givenMaps.k_sl_mm_kd = kSl;
  const factors = study.precipitation_balance && (await inherit("precipitation_factor"));
  if (factors) givenMaps.precipitation_factor = factors;
  const { measuresRain } = rainGauges(setup.forcing);
  const measuringRain = setup.forcing.stations.filter((_, i) => measuresRain[i]);
  const balance = factors
    ? undefined
    : await findings.attempt(() => balanceTarget(study, setup, basin.gauges, measuringRain));

  const fitting = fit !== "none" && !kSl && !study.snow?.k_sl_map;
  const sites = fitting ? chooseSites(study, setup, { images, depthStations, measuring }, findings) : [];
  const { k_sl_mm_kd = PARAMETERS.k_sl_mm_kd.default } = study.parameters;
  if ((kSl || sites.length > 0) && k_sl_mm_kd !== PARAMETERS.k_sl_mm_kd.default)
    findings.warn("The map of k_sl replaces the parameter k_sl_mm_kd, whose value has no effect.");
  return { images, zones, depthStations, givenMaps, sites, balance };
}

function savedMap(
  state: SavedState | undefined,
  name: (typeof MAPPED_PARAMETERS)[number],
  { cells }: Setup,
): Float64Array | undefined {
  const values = state?.parameter_maps?.[name];
  if (!values || (values.length === cells.count && values.every((value) => value >= 0)))
    return values && Float64Array.from(values);
  throw new InputError(`initial_state has no valid map of ${name}. Save it again from a run of this study.`);
}

function spreadPoints(points: NonNullable<SnowFiles["kSlPoints"]>, { cells }: Setup): Float64Array {
  if (points.some(({ lon, lat }) => cellAt(cells, [lon, lat]) >= 0)) return interpolateKSl(cells, points);
  throw new InputError("No point of snow.k_sl_map lies in the basin. Check that it is this basin's, in degrees.");
}

function chooseSites(
  study: SnowStudy,
  setup: Setup,
  { images, depthStations, measuring }: Pick<SnowInputs, "images" | "depthStations"> & { measuring: Station[] },
  { warn, problems }: Findings,
): MeltOutSite[] {
  const [fit, withheld] = [fitOf(study.snow), scoredPeriod(study.validation)];
  const sites: MeltOutSite[] = [];
  if (fit !== "depths") {
    const outside = images.filter(({ date }) => useOf(date, setup, withheld) === "outside");
    if (outside.length > 0)
      warn(
        `The period lacks the winters of the snow images of ${listSome(
          outside.map(({ date }) => formatDate(date)),
          3,
        )}, so k_sl is not fitted to them.`,
      );
    sites.push(...snowLineSites(images, setup, withheld));
  }
  if (fit !== "images") {
    const strangers = measuring.filter((station) => !depthStations.some((inside) => inside.station === station));
    if (strangers.length > 0)
      warn(`Snow depths from outside the basin are not fitted to: ${listSome(strangers.map(({ id }) => quote(id)))}.`);
    if (study.snow?.fit && measuring.length === 0)
      problems.push(
        `snow.fit is ${fit}, but the weather has no snow_depth_m in the period. Add it, or change snow.fit.`,
      );
    sites.push(...stationSites(depthStations, setup, withheld));
  }
  if (sites.length === 0 && problems.length === 0)
    warn(
      "There is no melt-out date within the period and outside the validation period, so k_sl is not fitted, and is the same in every cell. " +
        "To use an earlier fit, name its parameter_maps.csv as snow.k_sl_map.",
    );
  return sites;
}
