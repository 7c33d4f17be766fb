import type { Setup } from "../../model/basin/basin-model.js";
import { structureOf } from "../../model/basin/methods.js";
import { PARAMETER_NAMES, type Parameters, resolveParameters } from "../../model/basin/parameters.js";
import { checkStateFits, type SavedState } from "../../model/basin/saved-state.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { stepCount } from "../../model/core/steps.js";
import type { Period } from "../../model/core/time.js";
import type { PlacedPoint } from "../../model/terrain/terrain.js";
import { countFallbacks } from "../../model/weather/fallbacks.js";
import type { Forcing } from "../../model/weather/forcing.js";
import { readRecord } from "../download/record.js";
import { FEATURES, type WholePrepared, type WholeStudy } from "../features.js";
import { Findings, listSome } from "../findings.js";
import { applyScenario } from "../scenario/apply.js";
import { planScenario } from "../scenario/plan.js";
import { croppingsFrom, periodOfStage } from "../study/cropping.js";
import type { Study } from "../study/settings.js";
import { seasonOf } from "../study/values.js";
import type { BasinTerrain } from "./basin-terrain.js";
import { observedFlow } from "./flow.js";
import { type Ground, prepareGround } from "./ground.js";
import { identifyStations } from "./identify.js";
import { Inputs } from "./inputs.js";
import { meetNeeds } from "./needs.js";
import { prepareNormals } from "./places.js";
import { checkRunoff, reportConflicts } from "./plausible.js";
import type { Prepared } from "./prepared.js";
import { Records } from "./records.js";
import { parseStateFile } from "./state-file.js";
import { checkStructure } from "./structure.js";
import { prepareWeather, rainGauges } from "./weather.js";

/** What could be read of a study that may have problems. */
export interface Inspection {
  ground: Ground;
  findings: Findings;
  period?: Period;
  weather?: Records;
  flow?: Records;
  /** Without what `prepare` fits, and the scenario, which it then applies. */
  prepared?: Prepared;
}

/** Takes every step whose inputs are sound, so that one pass finds all the problems. */
export async function inspect(given: Study): Promise<Inspection> {
  const findings = new Findings();
  const { attempt, warn } = findings;
  const study = meetNeeds(given, warn);
  findings.problems.push(...study.missingFiles.values());
  const inputs = new Inputs(study, warn);
  inputs.noteStudyFiles();
  const { downloads } = study;
  if (downloads) await attempt(() => inputs.read(downloads) && readRecord(downloads));
  const gaugePlaces = await attempt(() => inputs.places("gauges", study.gauges ?? []));
  const ground = await prepareGround(study, inputs, gaugePlaces, findings);
  const { terrain } = ground;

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
  const step = { study, inputs, findings };
  const found = { findings, ground, period, weather, flow };
  if (!terrain || !assembled || !period || !weather) {
    for (const feature of FEATURES) await attempt(() => feature.inspect?.(step, terrain));
    return found;
  }

  const forcing = { ...assembled.forcing, normals };
  const points = terrain.points.filter(({ kind }) => kind === (gaugePlaces?.length ? "gauge" : "outlet"));
  const setup = createSetup(study, terrain, forcing, period, points);
  const draft: Prepared = {
    ...ground,
    study,
    setup,
    parameters: resolveParameters(study.parameters, structureOf(study)),
    initialState,
    terrain,
    gauges: points.map((point) => ({
      ...point,
      name: gaugePlaces?.find(({ id }) => id === point.id)?.name ?? point.id,
      ...(observed?.get(point.id) ?? { observedM3s: new Float64Array(stepCount(setup)).fill(Number.NaN) }),
    })),
    weather,
    flow: flow ?? new Records([], period),
    otherRecords: {},
    operations: [],
    datedInputs: initial_state ? [{ name: "initial_state" }] : [],
    held: new Map(),
    fallbacks: assembled.fallbacks,
    warnings: findings.warnings,
    inputHashes: inputs.hashes,
  };
  setup.croppings = croppingsFrom("paddy.cropping", study.paddy.cropping, draft.parameters, findings.problems);
  for (const feature of FEATURES) await attempt(() => feature.prepare?.(draft, step));
  checkStructure(study, setup, findings);
  if (initialState) await attempt(() => checkState(initialState, setup, draft.parameters, findings));
  const climate = await planScenario(draft, inputs, findings);
  if (findings.problems.length > 0) return found;

  for (const { id, snap } of points) checkRunoff(draft.flow, id, snap.areaKm2, warn);
  const fallbacks = [...draft.fallbacks, ...countFallbacks(forcing, period, study.methods)];
  const inputHashes = new Map([...inputs.hashes].sort(([a], [b]) => (a < b ? -1 : 1)));
  return { ...found, prepared: { ...draft, climate, fallbacks, inputHashes } };
}

/** Throws one `InputError` with every problem. Warnings go to `warn` either way. */
export async function prepare(study: WholeStudy, warn: Warn = () => {}): Promise<WholePrepared> {
  const { findings, prepared } = await inspect(study);
  for (const message of findings.warnings) warn(message);
  if (!prepared) throw new InputError(findings.problems);
  const note: Warn = (message) => {
    prepared.warnings.push(message);
    warn(message);
  };
  for (const feature of FEATURES) Object.assign(prepared, await feature.fit?.(prepared, note));
  return applyScenario(prepared) as WholePrepared;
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
    forcing,
    period,
    warmupYears: study.period.warmup_years,
    stepMinutes: study.time_step_min,
    routingSubsteps: study.routing_substeps,
    methods: study.methods,
    riceSeason: seasonOf(study.paddy.season),
    pondsAllYear: study.paddy.ponds === "all_year",
    paddyCalendar: study.paddy.calendar.map((part) => periodOfStage(seasonOf(part), part)),
    gaugeCells: gauges.map(({ cell }) => cell),
  };
}
