import { asMeasured, METRICS, type Metric, type Scores, score } from "../../model/analysis/scores.js";
import type { Parameters } from "../../model/basin/parameters.js";
import type { SavedState } from "../../model/basin/saved-state.js";
import type { Simulation } from "../../model/basin/simulate.js";
import { stepsWithin } from "../../model/core/steps.js";
import type { DateRange, ScoreRow } from "../../presentation/study.js";
import { periodOf, scoredPeriod } from "../prepare/period.js";
import type { Prepared } from "../prepare/prepared.js";

/** What one simulation leaves, as plain data. */
export interface Recorded {
  simulation: Omit<Simulation, "saveState">;
  state: SavedState;
  basinMeans: Record<string, Float64Array>;
  cellMeans: Record<string, Float64Array>;
}

/** One simulation of a study, with all that its tables need. */
export interface Run extends Recorded {
  prepared: Prepared;
  parameters: Parameters;
  scores: ScoreRow[];
  /** Those that the results gave, beside the prepared study's. */
  warnings: string[];
}

export function scoreGauges(prepared: Prepared, dischargeM3s: readonly Float64Array[]): ScoreRow[] {
  const records = prepared.gauges.map(({ id, observedM3s, spans }, gauge) => ({
    id,
    observed: observedM3s,
    simulated: asMeasured(dischargeM3s[gauge], spans),
  }));
  return scoreRecords(prepared, prepared.setup.stepMinutes, records);
}

/** Every metric, for each gauge and period that has observations. */
export function scoreRecords(
  { study, setup }: Prepared,
  stepMinutes: number,
  records: readonly { id: string; observed: Float64Array; simulated: Float64Array }[],
): ScoreRow[] {
  const periods = {
    all: setup.period,
    calibration: scoredPeriod(study.calibration),
    validation: scoredPeriod(study.validation),
  };
  return records.flatMap(({ id, observed, simulated }) =>
    Object.entries(periods).flatMap(([name, period]) => {
      if (!period) return [];
      const steps = stepsWithin({ period: setup.period, stepMinutes }, period);
      const scores = score(simulated.subarray(...steps), observed.subarray(...steps));
      if (scores.count === 0) return [];
      return (Object.keys(METRICS) as Metric[]).map((metric) => ({
        gauge: id,
        period: name,
        metric,
        value: scores[metric],
      }));
    }),
  );
}

export function scoreWithin({ prepared: { setup, gauges }, simulation }: Run, gauge: number, dates: DateRange): Scores {
  const { observedM3s, spans } = gauges[gauge];
  const steps = stepsWithin(setup, periodOf(dates));
  return score(asMeasured(simulation.dischargeM3s[gauge], spans).subarray(...steps), observedM3s.subarray(...steps));
}
