import type { Place } from "../../loaders/table/places-sheet.js";
import { InputError } from "../../model/errors.js";
import type { Raster } from "../../model/geo/raster.js";
import { PARAMETER_NAMES, type Parameters, resolveParameters } from "../../model/registry/parameters.js";
import type { Setup } from "../../model/simulation/basin-model.js";
import { checkStateFits, type SavedState } from "../../model/simulation/saved-state.js";
import { stateNames, stepCount } from "../../model/simulation/simulate.js";
import { landUseShares } from "../../model/terrain/land-use.js";
import type { PlacedPoint, Terrain } from "../../model/terrain/terrain.js";
import { addYears, calendarDay, type Period } from "../../model/time.js";
import { countFallbacks, type Fallback } from "../../model/weather/fallbacks.js";
import { sampleNormals } from "../../model/weather/normals.js";
import { Findings, listSome, mapAll } from "../findings.js";
import type { Study } from "../study/study.js";
import { buildTerrain, readDem, readGuides, readLandUse } from "./basin.js";
import { type ObservedFlow, observedFlow } from "./flow.js";
import { type AssembledForcing, assembleForcing } from "./forcing.js";
import { Inputs } from "./inputs.js";
import { choosePeriod, describePeriod, scoredPeriod } from "./period.js";
import { Records } from "./records.js";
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
  const { dem, terrain } = await inspectTerrain(study, inputs, gaugePlaces, findings);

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
  const normals = await findings.attempt(async () =>
    (await mapAll(study.normals ?? [], (path) => inputs.bands("normals", path))).flat(),
  );
  const found = { findings, terrain, period, weather, flow };
  if (!dem || !terrain || !assembled || !period || !weather) return found;

  const { forcing } = assembled;
  await findings.attempt(() => checkStationDistances(forcing.stations, terrain.cells, warn));
  if (normals?.length) {
    const measuresRain = ({ id }: { id: string }): boolean => weather.variablesOf(id).includes("precipitation_mm");
    forcing.normals = await findings.attempt(() =>
      sampleNormals(normals, terrain.cells, forcing.stations, measuresRain),
    );
  }
  const points = terrain.points.filter(({ kind }) => kind === (gaugePlaces?.length ? "gauge" : "outlet"));
  const setup = createSetup(study, terrain, assembled, period, points);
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
  const prepared = { study, setup, parameters, initialState, dem, terrain, gauges, weather, flow, fallbacks };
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
): Promise<{ dem?: Raster; terrain?: Terrain }> {
  const dem = await findings.attempt(() => readDem(study, inputs, findings.warn));
  const guides = await findings.attempt(() => readGuides(study, inputs));
  const landUse = await findings.attempt(() => readLandUse(study, inputs));
  const terrain =
    dem && guides && gauges && (await findings.attempt(() => buildTerrain(study, dem, guides, gauges, findings.warn)));
  if (terrain && landUse)
    await findings.attempt(() => Object.assign(terrain.cells.landUse, landUseShares(terrain, landUse, findings.warn)));
  return { dem, terrain };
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
  const stations = places && (await findings.attempt(() => matchStations(places, weather, dem, findings.warn)));
  // Coverage does not depend on positions, so it is checked even when they are at fault.
  const unplaced = [...weather.stations.keys()].map((id) => ({ id, lon: 0, lat: 0, elevationM: 0 }));
  const assembled = await findings.attempt(() =>
    assembleForcing(study, weather, stations?.length ? stations : unplaced, findings.warn),
  );
  const year = { start: period.start, end: addYears(period.start, 1) };
  if (assembled && stations && !state && study.period.warmup_years > 0 && period.end < year.end) {
    // Weather that is only there to warm up is used if it is whole, and is never filled.
    const whole = await new Findings().attempt(() =>
      assembleForcing({ ...study, fill: {} }, new Records(files, year), stations, () => {}),
    );
    if (whole) assembled.forcing = whole.forcing;
    else findings.warn(SHORT_WARMUP);
  }
  return { period, weather, assembled: stations && assembled };
}

function createSetup(
  study: Study,
  terrain: Terrain,
  { forcing }: AssembledForcing,
  period: Period,
  gauges: readonly PlacedPoint[],
): Setup {
  const [first, last] = [study.paddy.season.start, study.paddy.season.end].map((day) =>
    calendarDay(Number(day.slice(0, 2)), Number(day.slice(3))),
  );
  return {
    model: study.model,
    cells: terrain.cells,
    forcing,
    period,
    warmupYears: study.period.warmup_years,
    stepMinutes: study.time_step_min,
    routingSubsteps: study.routing_substeps,
    methods: study.methods,
    riceSeason: { first, last },
    gaugeCells: gauges.map(({ cell }) => cell),
  };
}
