import type { Place } from "../../loaders/table/places-sheet.js";
import { InputError } from "../../model/errors.js";
import type { Raster } from "../../model/geo/raster.js";
import { PARAMETER_NAMES, type Parameters, resolveParameters } from "../../model/registry/parameters.js";
import type { Setup } from "../../model/simulation/basin-model.js";
import { checkStateFits, type SavedState } from "../../model/simulation/saved-state.js";
import { stateNames, stepCount } from "../../model/simulation/simulate.js";
import { landUseShares } from "../../model/terrain/land-use.js";
import type { PlacedPoint, Terrain } from "../../model/terrain/terrain.js";
import { addYears, MINUTES_PER_DAY, type Period, startOfDay } from "../../model/time.js";
import { countFallbacks, type Fallback } from "../../model/weather/fallbacks.js";
import type { Station } from "../../model/weather/forcing.js";
import { sampleNormals } from "../../model/weather/normals.js";
import { Findings, listSome } from "../findings.js";
import { readFacilities, riverPointsOf } from "../irrigation/facilities.js";
import { type Irrigation, linkFacilities } from "../irrigation/link.js";
import type { Study } from "../study/study.js";
import { seasonOf } from "../study/values.js";
import { buildTerrain, readDem, readGuides, readLandUse, readNormals } from "./basin.js";
import { type ObservedFlow, observedFlow } from "./flow.js";
import { type AssembledForcing, assembleForcing } from "./forcing.js";
import { Inputs, type SeriesFile } from "./inputs.js";
import { choosePeriod, describePeriod, MAX_YEARS, scoredPeriod } from "./period.js";
import { Records, spanOf } from "./records.js";
import { parseStateFile } from "./state-file.js";
import { checkStationDistances, matchStations } from "./stations.js";

const SHORT_WARMUP =
  "There is no whole year of weather from period.start, so the warm-up repeats the period itself, and may pile up its snow or " +
  "storms. Add weather, name an initial_state, or set period.warmup_years to 0.";

export interface Gauge extends PlacedPoint, ObservedFlow {
  name: string;
}

/** A study with all its files read and checked: ready to simulate, once or many times. */
export interface Prepared {
  study: Study;
  setup: Setup;
  parameters: Parameters;
  initialState: SavedState | undefined;
  dem: Raster;
  terrain: Terrain;
  irrigation: Irrigation | undefined;
  /** In the order of the setup's gauge cells. A study without gauges has its outlet. */
  gauges: Gauge[];
  weather: Records;
  flow: Records;
  fallbacks: Fallback[];
  warnings: string[];
  /** By path from the study's folder. */
  inputHashes: Map<string, string>;
}

/** What could be read of a study that may have problems. */
export interface Inspection {
  findings: Findings;
  terrain?: Terrain;
  irrigation?: Irrigation;
  period?: Period;
  weather?: Records;
  flow?: Records;
  prepared?: Prepared;
}

/** Takes every step whose inputs are sound, so that one pass finds all the problems. */
export async function inspect(study: Study): Promise<Inspection> {
  const findings = new Findings();
  const { warn } = findings;
  findings.problems.push(...study.missingFiles.values());
  const inputs = new Inputs(study, warn);
  const gaugePlaces = await findings.attempt(() => inputs.places("gauges", study.gauges ?? []));
  const { dem, terrain, irrigation } = await inspectTerrain(study, inputs, gaugePlaces, findings);

  const { initial_state } = study;
  const initialState = initial_state
    ? await findings.attempt(() => parseStateFile(inputs.read(initial_state)))
    : undefined;
  const { period, weather, assembled } = await inspectWeather(study, inputs, dem, initialState, findings);
  const flowFiles = await findings.attempt(() => inputs.series("flow", study.flow ?? []));
  const flow = flowFiles && period && (await findings.attempt(() => new Records(flowFiles, period)));
  const observed =
    flow &&
    gaugePlaces &&
    (await findings.attempt(() =>
      study.flow ? observedFlow(flow, gaugePlaces, study.time_step_min, warn) : new Map(),
    ));
  const normals = await findings.attempt(() => readNormals(study, inputs));
  const found = { findings, terrain, irrigation, period, weather, flow };
  if (!dem || !terrain || !assembled || !period || !weather) return found;

  const { forcing } = assembled;
  await findings.attempt(() => checkStationDistances(forcing.stations, terrain.cells, warn));
  if (normals?.length) {
    const rain = forcing.series.precipitation_mm?.values ?? [];
    const measuresRain = (station: Station): boolean => {
      const [column, columns] = [forcing.stations.indexOf(station), forcing.stations.length];
      return rain.some((mm, at) => at % columns === column && mm >= 0);
    };
    forcing.normals = await findings.attempt(() =>
      sampleNormals(normals, terrain.cells, forcing.stations, measuresRain),
    );
  }
  const points = terrain.points.filter(({ kind }) => kind === (gaugePlaces?.length ? "gauge" : "outlet"));
  const setup = { ...createSetup(study, terrain, assembled, period, points), works: irrigation?.works };
  const parameters = resolveParameters(study.parameters, study.methods);
  if (initialState) {
    await findings.attempt(() => checkStateFits(initialState, setup, stateNames(setup)));
    const changed = PARAMETER_NAMES.filter(
      (name) => (initialState.parameters[name] ?? parameters[name]) !== parameters[name],
    );
    if (changed.length > 0)
      warn(
        `initial_state was saved with other values of ${listSome(changed)}. The first weeks' flow may be false while the stores adjust.`,
      );
  }
  if (findings.problems.length > 0 || !flow) return found;

  const gauges = points.map((point) => ({
    ...point,
    name: gaugePlaces?.find(({ id }) => id === point.id)?.name ?? point.id,
    ...(observed?.get(point.id) ?? { observedM3s: new Float64Array(stepCount(setup)).fill(Number.NaN) }),
  }));
  const fallbacks = [...assembled.fallbacks, ...countFallbacks(forcing, period)];
  const prepared = {
    study,
    setup,
    parameters,
    initialState,
    dem,
    terrain,
    irrigation,
    gauges,
    weather,
    flow,
    fallbacks,
  };
  return { ...found, prepared: { ...prepared, warnings: findings.warnings, inputHashes: inputs.hashes } };
}

/** Throws one `InputError` with every problem. Warnings go to `warn` either way. */
export async function prepare(study: Study, warn: (message: string) => void = () => {}): Promise<Prepared> {
  const { findings, prepared } = await inspect(study);
  for (const message of findings.warnings) warn(message);
  if (!prepared) throw new InputError(findings.problems);
  return prepared;
}

async function inspectTerrain(
  study: Study,
  inputs: Inputs,
  gauges: Place[] | undefined,
  findings: Findings,
): Promise<{ dem?: Raster; terrain?: Terrain; irrigation?: Irrigation }> {
  const dem = await findings.attempt(() => readDem(study, inputs, findings.warn));
  const guides = await findings.attempt(() => readGuides(study, inputs));
  const landUse = await findings.attempt(() => readLandUse(study, inputs));
  if (!dem) return {};
  const { irrigation } = study;
  const facilities =
    irrigation && (await findings.attempt(() => readFacilities(irrigation, inputs, dem, findings.warn)));
  const points = facilities ? riverPointsOf(facilities) : [];
  const terrain =
    guides && gauges && (await findings.attempt(() => buildTerrain(study, dem, guides, gauges, points, findings.warn)));
  const shares = terrain && landUse && (await findings.attempt(() => landUseShares(terrain, landUse, findings.warn)));
  if (!terrain || !shares) return { dem, terrain };
  Object.assign(terrain.cells.landUse, shares);
  return {
    dem,
    terrain,
    irrigation: facilities && linkFacilities({ ...study, irrigation }, facilities, terrain, dem, findings),
  };
}

async function inspectWeather(
  study: Study,
  inputs: Inputs,
  dem: Raster | undefined,
  state: SavedState | undefined,
  findings: Findings,
): Promise<{ period?: Period; weather?: Records; assembled?: AssembledForcing }> {
  const places = await findings.attempt(() => inputs.places("stations", study.stations));
  const files = await findings.attempt(() => inputs.series("weather", study.weather));
  const period = files && (await findings.attempt(() => choosePeriod(study, files, state)));
  if (!files || !period) return {};
  for (const key of ["calibration", "validation"] as const) {
    const scored = scoredPeriod(study[key]);
    if (scored && (scored.start < period.start || scored.end > period.end)) {
      findings.warn(
        `${key} (${describePeriod(scored)}) reaches beyond the period (${describePeriod(period)}). Only the overlap is scored.`,
      );
    }
  }
  const weather = await findings.attempt(() => new Records(files, period));
  if (!weather) return { period };
  const whole =
    study.station_records === "checked" && places && places.length > 1 ? await wholeRecord(files, weather) : undefined;
  const stations = places && (await findings.attempt(() => matchStations(places, weather, whole, dem, findings.warn)));
  // Coverage does not depend on positions, so it is checked even when they are at fault.
  const unplaced = [...weather.stations.keys()].map((id) => ({ id, lon: 0, lat: 0, elevationM: 0 }));
  const assembled = await findings.attempt(() =>
    assembleForcing(study, weather, stations && whole, stations?.length ? stations : unplaced, findings.warn),
  );
  const year = { start: period.start, end: addYears(period.start, 1) };
  if (assembled && stations && !state && study.period.warmup_years > 0 && period.end < year.end) {
    // Weather that is only there to warm up is used if it is whole, and is never filled.
    const longer = await new Findings().attempt(() =>
      assembleForcing({ ...study, fill: {} }, new Records(files, year), whole, stations, () => {}),
    );
    if (longer) assembled.forcing = longer.forcing;
    else findings.warn(SHORT_WARMUP);
  }
  return { period, weather, assembled: stations && assembled };
}

/** All the years in the files, if they are enough to compare stations. Faults outside the period are not this run's. */
async function wholeRecord(files: readonly SeriesFile[], weather: Records): Promise<Records | undefined> {
  const span = spanOf(files, ["precipitation_mm", "temperature_c", "tmin_c", "tmax_c"]) ?? weather.period;
  const [start, end] = [startOfDay(span.start), startOfDay(span.end + MINUTES_PER_DAY - 1)];
  if (end < addYears(start, 3) || end > addYears(start, MAX_YEARS)) return undefined;
  if (start === weather.period.start && end === weather.period.end) return weather;
  return new Findings().attempt(() => new Records(files, { start, end }));
}

function createSetup(
  study: Study,
  terrain: Terrain,
  { forcing }: AssembledForcing,
  period: Period,
  gauges: readonly PlacedPoint[],
): Setup {
  return {
    model: study.model,
    cells: terrain.cells,
    forcing,
    period,
    warmupYears: study.period.warmup_years,
    stepMinutes: study.time_step_min,
    routingSubsteps: study.routing_substeps,
    methods: study.methods,
    riceSeason: seasonOf(study.paddy.season),
    paddyCalendar: study.paddy.calendar.map((part) => ({
      ...seasonOf(part),
      drained: part.drained,
      managementDepthMm: part.management_depth_mm,
      outletMm: part.outlet_mm,
      requirementFactor: part.requirement_factor,
    })),
    gaugeCells: gauges.map(({ cell }) => cell),
  };
}
