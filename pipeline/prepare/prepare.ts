import type { Setup } from "../../model/basin/basin-model.js";
import { structureOf } from "../../model/basin/methods.js";
import { PARAMETER_NAMES, type Parameters, resolveParameters } from "../../model/basin/parameters.js";
import { checkStateFits, type SavedState } from "../../model/basin/saved-state.js";
import { InputError } from "../../model/core/errors.js";
import { stepCount } from "../../model/core/steps.js";
import type { Period } from "../../model/core/time.js";
import type { PlacedPoint } from "../../model/terrain/terrain.js";
import { countFallbacks } from "../../model/weather/fallbacks.js";
import type { Forcing } from "../../model/weather/forcing.js";
import { readLevels } from "../aquifer/levels.js";
import { readRecord } from "../download/record.js";
import { Findings, listSome } from "../findings.js";
import { prepareFloods } from "../floods/prepare.js";
import { hruSettings } from "../hru/basin.js";
import { readDeliveries } from "../hru/records.js";
import { applyScenario } from "../scenario/apply.js";
import { planScenario } from "../scenario/plan.js";
import { planSnow, readSnowFiles } from "../snow/inputs.js";
import { fitMaps } from "../snow/maps.js";
import { prepareStorms } from "../storms/prepare.js";
import { interpolationOf } from "../study/interpolation-schema.js";
import type { Study } from "../study/study.js";
import { seasonOf } from "../study/values.js";
import type { BasinTerrain } from "./basin-terrain.js";
import { readReservoirRecords, readSnowSurveys } from "./comparisons.js";
import { observedFlow } from "./flow.js";
import { type Ground, prepareGround, prepareNormals } from "./ground.js";
import { identifyStations } from "./identify.js";
import { Inputs } from "./inputs.js";
import { checkInterpolation } from "./interpolation.js";
import { meetNeeds } from "./needs.js";
import { checkRunoff, reportConflicts } from "./plausible.js";
import type { Prepared } from "./prepared.js";
import { Records } from "./records.js";
import { parseStateFile } from "./state-file.js";
import { checkStructure } from "./structure.js";
import { prepareWeather } from "./weather.js";
import { prepareWind } from "./wind.js";

/** What could be read of a study that may have problems. */
export interface Inspection extends Ground {
  findings: Findings;
  period?: Period;
  weather?: Records;
  flow?: Records;
  /** Without the parameter maps, which `prepare` fits, and the scenario, which it then applies. */
  prepared?: Prepared;
}

/** Takes every step whose inputs are sound, so that one pass finds all the problems. */
export async function inspect(given: Study): Promise<Inspection> {
  const findings = new Findings();
  const { warn } = findings;
  const study = meetNeeds(given, warn);
  const attempt = findings.attempt.bind(findings);
  findings.problems.push(...study.missingFiles.values());
  const inputs = new Inputs(study, warn);
  inputs.noteStudyFiles();
  const { downloads } = study;
  if (downloads) await attempt(() => inputs.read(downloads) && readRecord(downloads));
  const gaugePlaces = await attempt(() => inputs.places("gauges", study.gauges ?? []));
  const { terrain, irrigation, floodGround, indexShares } = await prepareGround(study, inputs, gaugePlaces, findings);

  const { initial_state } = study;
  const initialState = initial_state ? await attempt(() => parseStateFile(inputs.read(initial_state))) : undefined;
  const { period, weather, assembled } = await prepareWeather(study, inputs, terrain?.cells, initialState, findings);
  const flowFiles = await attempt(async () => {
    const discharge = await inputs.series("flow", study.flow ?? [], "discharge_m3s");
    const sediment = await inputs.series("sediment", study.sediment ?? []);
    return identifyStations([...discharge, ...sediment], gaugePlaces ?? [], []).files;
  });
  const flow = flowFiles && period && (await attempt(() => new Records(flowFiles, period)));
  if (flow) reportConflicts(flow, warn);
  const observed =
    flow &&
    gaugePlaces &&
    (study.flow ?? study.sediment) &&
    (await attempt(() => observedFlow(flow, gaugePlaces, study, warn)));
  const places = terrain && assembled && { cells: terrain.cells, ...rainGauges(assembled.forcing) };
  const normals = study.normals && (await attempt(() => prepareNormals(study, inputs, places, warn)));
  const snowFiles = await readSnowFiles(study, inputs, terrain, findings);
  const found = { findings, terrain, irrigation, floodGround, period, weather, flow };
  if (!terrain || !assembled || !period || !weather) return found;

  const forcing = { ...assembled.forcing, normals };
  const points = terrain.points.filter(({ kind }) => kind === (gaugePlaces?.length ? "gauge" : "outlet"));
  const setup: Setup = { ...createSetup(study, terrain, forcing, period, points), works: irrigation?.works };
  if (terrain.hru)
    setup.hru = {
      ...terrain.hru,
      deliveries: await attempt(() => readDeliveries(hruSettings(study), inputs, setup, warn)),
    };
  const { aquifer } = study;
  if (terrain.aquifer && aquifer)
    setup.aquifer = { ...terrain.aquifer, records: await attempt(() => readLevels(aquifer, inputs, setup, warn)) };
  setup.wind = await attempt(() => prepareWind(study, inputs, setup, findings));
  const { floods, pools } = await prepareFloods(study, inputs, floodGround, setup, findings);
  if (pools) setup.pools = pools;
  const parameters = resolveParameters(study.parameters, structureOf(study));
  checkStructure(study, setup, findings);
  checkInterpolation(setup, initialState !== undefined, findings);
  if (initialState) await attempt(() => checkState(initialState, setup, parameters, findings));
  const reservoirRecords = await attempt(() => readReservoirRecords(study, inputs, irrigation?.layout, period, warn));
  const snowSurveys = await attempt(() => readSnowSurveys(study, inputs, terrain.cells, period, warn));
  const gauges = points.map((point) => ({
    ...point,
    name: gaugePlaces?.find(({ id }) => id === point.id)?.name ?? point.id,
    ...(observed?.get(point.id) ?? { observedM3s: new Float64Array(stepCount(setup)).fill(Number.NaN) }),
  }));
  const basin = { setup, weather, gauges, initialState, measuresRain: rainGauges(forcing).measuresRain };
  const snow = { ...(await planSnow(study, snowFiles, basin, findings)), fits: [] };
  const stormRecords = flow && (await prepareStorms(study, inputs, { ...basin, flow }, findings));
  const climate = await planScenario(study, inputs, setup, findings);
  if (findings.problems.length > 0 || !flow || !reservoirRecords || !snowSurveys) return found;

  for (const { id, snap } of points) checkRunoff(flow, id, snap.areaKm2, warn);
  const fallbacks = [...assembled.fallbacks, ...countFallbacks(forcing, period, study.methods)];
  const inputHashes = new Map([...inputs.hashes].sort(([a], [b]) => (a < b ? -1 : 1)));
  const records = { gauges, weather, flow, reservoirRecords, snowSurveys, snow, floods, stormRecords, indexShares };
  const provenance = { fallbacks, warnings: findings.warnings, inputHashes };
  return {
    ...found,
    prepared: { study, setup, parameters, initialState, terrain, irrigation, climate, ...records, ...provenance },
  };
}

/** Throws one `InputError` with every problem. Warnings go to `warn` either way. */
export async function prepare(study: Study, warn: (message: string) => void = () => {}): Promise<Prepared> {
  const { findings, prepared } = await inspect(study);
  for (const message of findings.warnings) warn(message);
  if (!prepared) throw new InputError(findings.problems);
  const { setup, parameters, snow, warnings } = prepared;
  const fitted = await fitMaps(setup, parameters, snow, prepared.study.snow, (message) => {
    warnings.push(message);
    warn(message);
  });
  return applyScenario({ ...prepared, ...fitted });
}

function rainGauges({ stations, series }: Forcing): { stations: Forcing["stations"]; measuresRain: boolean[] } {
  const measuresRain = stations.map(() => false);
  series.precipitation_mm?.values.forEach((mm, at) => {
    if (mm >= 0) measuresRain[at % stations.length] = true;
  });
  return { stations, measuresRain };
}

function checkState(state: SavedState, setup: Setup, parameters: Parameters, { warn }: Findings): void {
  const changed = PARAMETER_NAMES.filter((name) => (state.parameters[name] ?? parameters[name]) !== parameters[name]);
  if (changed.length > 0)
    warn(
      `initial_state was saved with other values of ${listSome(changed)}. The first weeks' flow may be false while the stores adjust.`,
    );
  checkStateFits(state, setup);
}

function createSetup(
  study: Study,
  terrain: BasinTerrain,
  forcing: Forcing,
  period: Period,
  gauges: readonly PlacedPoint[],
): Setup {
  return {
    model: study.model,
    cells: terrain.cells,
    slopes: terrain.hillslopes?.slopes,
    forcing,
    period,
    warmupYears: study.period.warmup_years,
    stepMinutes: study.time_step_min,
    routingSubsteps: study.routing_substeps,
    methods: study.methods,
    interpolation: study.interpolation && interpolationOf(study.interpolation),
    riceSeason: seasonOf(study.paddy.season),
    pondsAllYear: study.paddy.ponds === "all_year",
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
