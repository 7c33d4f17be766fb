import { quote } from "../../loaders/text.js";
import { automaticFits, DEFAULT_PRIOR_WEIGHT, defaultRuns } from "../../model/analysis/calibration/automatic.js";
import { type Axis, type Fit, matchParameters, resolveAxes } from "../../model/analysis/calibration/axes.js";
import type { SearchPlan } from "../../model/analysis/calibration/calibrate.js";
import { DEFAULT_OBJECTIVE } from "../../model/analysis/calibration/objective.js";
import { type FittedRecord, type Problem, type Target, trimSetup } from "../../model/analysis/calibration/problem.js";
import { defaultMethod } from "../../model/analysis/calibration/searches.js";
import { structureOf } from "../../model/basin/methods.js";
import type { ParameterName } from "../../model/basin/parameters.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { stepsWithin } from "../../model/core/steps.js";
import { MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import { OPERATION_RECORDS } from "../../model/works/irrigation/flows.js";
import { listSome } from "../findings.js";
import { describePeriod, scoredPeriod } from "../prepare/period.js";
import type { Prepared } from "../prepare/prepared.js";
import type { StudySettings } from "../study/schema.js";

/** Fewer observations than this cannot tell one parameter set from another. */
const MIN_OBSERVATIONS = 30;

export type Calibratable = Pick<Prepared, "setup" | "parameters" | "initialState"> & {
  gauges: Pick<Prepared["gauges"][number], "id" | "cell" | "observedM3s" | "spans" | "observedSedimentT">[];
  study: Pick<StudySettings, "calibration" | "validation">;
  held?: Prepared["held"];
  operations?: Prepared["operations"];
};

export interface CalibrationPlan {
  problem: Problem;
  search: SearchPlan;
  gaugeIds: string[];
}

/** Turns a study's calibration settings into a problem and a search, choosing whatever it leaves open. */
export function planCalibration(
  prepared: Calibratable,
  overrides: Partial<SearchPlan>,
  warn: Warn,
  fits?: Record<string, Fit>,
): CalibrationPlan {
  const settings = prepared.study.calibration ?? {};
  const records = [...new Set([settings.against ?? "flow"].flat())];
  if (records.includes("sediment") && !prepared.setup.hru)
    throw new InputError(
      "calibration.against names sediment, which only model: hru simulates. Use that model, or fit the flow.",
    );
  const scored = scoredPart(prepared, warn);
  const targets = records.flatMap((record) => chooseTargets(prepared, scored, record, warn));
  const trimmed = trimSetup(
    prepared.setup,
    scored,
    targets.map(({ cell }) => cell),
    prepared.initialState,
  );
  const { auto = settings.parameters === undefined, ...named } = settings.parameters ?? {};
  const chosen = fits ?? {
    ...(auto ? withoutNamed(automaticFits(trimmed.setup, prepared.parameters, records), Object.keys(named)) : {}),
    ...named,
  };
  const axes = withoutHeld(
    resolveAxes(chosen, prepared.parameters, structureOf(prepared.setup)),
    prepared.held ?? new Map(),
    fits ? [] : Object.keys(named).flatMap(matchParameters),
    warn,
  );
  const objective =
    typeof settings.objective === "string" ? { [settings.objective]: 1 } : (settings.objective ?? DEFAULT_OBJECTIVE);
  const runs = overrides.runs ?? settings.runs ?? defaultRuns(trimmed.setup);
  return {
    problem: { ...trimmed, scored, targets, objective, base: prepared.parameters, axes },
    search: {
      runs,
      method: overrides.method ?? settings.method ?? defaultMethod(runs, axes.length),
      seed: overrides.seed ?? settings.seed ?? 1,
      priorWeight: settings.prior_weight ?? (auto ? DEFAULT_PRIOR_WEIGHT : 0),
    },
    gaugeIds: [...new Set(targets.flatMap(({ id, record }) => (record in OPERATION_RECORDS ? [] : id)))],
  };
}

/** A held parameter is left out of an automatic choice, and refused where the study `asked` for it. */
function withoutHeld(
  axes: readonly Axis[],
  held: ReadonlyMap<ParameterName, string>,
  asked: readonly ParameterName[],
  warn: Warn,
): Axis[] {
  const dropped = axes.flatMap(({ names }) => names).filter((name) => held.has(name));
  const refused = dropped.filter((name) => asked.includes(name));
  if (refused.length > 0)
    throw new InputError(refused.map((name) => `calibration.parameters cannot fit ${name}: ${held.get(name)}.`));
  for (const reason of new Set(dropped.map((name) => held.get(name))))
    warn(`Not varied: ${listSome(dropped.filter((name) => held.get(name) === reason))}. For each, ${reason}.`);
  return axes.filter(({ names }) => !names.some((name) => held.has(name)));
}

/** A study's own entry replaces the automatic one that covers the same parameter. */
function withoutNamed(fits: Record<string, Fit>, keys: readonly string[]): Record<string, Fit> {
  const named = keys.flatMap(matchParameters);
  return Object.fromEntries(
    Object.entries(fits).filter(([key]) => !matchParameters(key).some((name) => named.includes(name))),
  );
}

function scoredPart({ study, setup, gauges }: Calibratable, warn: Warn): Period {
  const asked = scoredPeriod(study.calibration) ?? setup.period;
  const scored = { start: Math.max(asked.start, setup.period.start), end: Math.min(asked.end, setup.period.end) };
  const unknown = Object.keys(study.calibration?.gauges ?? {}).filter((id) => !gauges.some((gauge) => gauge.id === id));
  if (unknown.length > 0)
    throw new InputError(
      `calibration.gauges names ${unknown.map(quote).join(", ")}, which the gauges file does not list.`,
    );
  const withheld = scoredPeriod(study.validation);
  if (!withheld) warn("The study has no validation period, so nothing will show how the fit does on other years.");
  else if (study.calibration?.start && withheld.start < scored.end && withheld.end > scored.start) {
    warn("The calibration and validation periods overlap. The overlap is left out of the fit.");
  }
  return scored;
}

function chooseTargets(
  { study, setup, gauges, operations = [] }: Calibratable,
  scored: Period,
  record: FittedRecord,
  warn: Warn,
): (Target & { id: string; cell: number })[] {
  const atGauges = record === "flow" || record === "sediment";
  const weights = atGauges ? study.calibration?.gauges : undefined;
  const withheld = scoredPeriod(study.validation);
  const timing = record === "sediment" ? { ...setup, stepMinutes: MINUTES_PER_DAY } : setup;
  const recorded = atGauges
    ? gauges.map((gauge) => ({ ...gauge, observed: record === "flow" ? gauge.observedM3s : gauge.observedSedimentT }))
    : operations.filter((operation) => operation.record === record && !operation.imposed);
  const targets = recorded.flatMap(({ id, cell, spans, observed: given }) => {
    const weight = weights ? (Object.hasOwn(weights, id) ? weights[id] : 0) : 1;
    const whole = given?.slice();
    if (weight === 0 || !whole) return [];
    if (withheld) whole.fill(Number.NaN, ...stepsWithin(timing, withheld));
    const observed = whole.slice(...stepsWithin(timing, scored));
    const measured = observed.filter((value) => !Number.isNaN(value));
    if (measured.length >= MIN_OBSERVATIONS && measured.some((value) => value !== measured[0]))
      return [{ id, cell, record, observed, spans: spans?.slice(...stepsWithin(setup, scored)), weight }];
    if (measured.length > 0 || weights)
      warn(
        `${atGauges ? "Gauge" : "The facility"} ${quote(id)} has too few differing values${record === "flow" ? "" : ` of ${record}`} in the calibration period, and is not fitted.`,
      );
    return [];
  });
  if (targets.length > 0) return targets;
  const asked = scoredPeriod(study.calibration) ?? setup.period;
  const lacking = atGauges
    ? `No gauge has ${MIN_OBSERVATIONS} values of ${record === "flow" ? "discharge_m3s" : "sediment load"}`
    : `No facility has ${MIN_OBSERVATIONS} values of ${OPERATION_RECORDS[record].variable} that are not imposed`;
  throw new InputError(
    `${lacking} in ${describePeriod(asked)} outside the validation period. Add ${record} records, or change calibration.start and calibration.end.`,
  );
}
