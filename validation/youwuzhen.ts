/** The Youwuzhen basin with its soils and sediment, under each paddy method and under the grid model. */
import { join } from "node:path";
import { calibrate } from "../model/analysis/calibration/calibrate.js";
import type { FittedRecord } from "../model/analysis/calibration/problem.js";
import { findingsOf, type PaddyMethod } from "../model/analysis/paddy-findings.js";
import type { Parameters } from "../model/basin/parameters.js";
import { simulate } from "../model/basin/simulate.js";
import { followPaddies } from "../model/land/hru/recorder.js";
import { planCalibration } from "../pipeline/calibration/plan.js";
import { withEvaluator } from "../pipeline/calibration/session.js";
import { hruSchema } from "../pipeline/hru/keys.js";
import { scoreSediment } from "../pipeline/hru/results.js";
import { prepare } from "../pipeline/prepare/prepare.js";
import type { Prepared } from "../pipeline/prepare/prepared.js";
import { scoreGauges } from "../pipeline/results/run.js";
import { readStudy } from "../pipeline/study/study.js";
import type { ScoreRow } from "../presentation/study.js";

export type Variant = PaddyMethod | "grid";
export const VARIANTS: Variant[] = ["module", "pothole", "curve_number", "grid"];
const SEDIMENT_RUNS = 600;

export function loadYouwuzhen(folder: string, variant: Variant): Promise<Prepared> {
  const study = readStudy(folder);
  if (variant === "grid") return prepare(study);
  return prepare({
    ...study,
    model: "hru",
    methods: { ...study.methods, paddy: variant },
    hru: hruSchema.parse({ soils: join(folder, "soil_properties.csv"), soil_map: join(folder, "soil.tif") }),
    sediment: [join(folder, "sediment.csv")],
  });
}

/** As the thesis does: on NSE, first the flow and then the sediment with the flow's parameters held. */
export async function fitYouwuzhen(prepared: Prepared, label: string): Promise<Partial<Parameters>> {
  let fitted: Partial<Parameters> = {};
  const records: FittedRecord[] = prepared.setup.hru ? ["flow", "sediment"] : ["flow"];
  for (const against of records) {
    const study = {
      ...prepared.study,
      calibration: { ...prepared.study.calibration, objective: "nse" as const, against },
    };
    const given = { ...prepared, study, parameters: { ...prepared.parameters, ...fitted } };
    const { problem, search } = planCalibration(given, against === "sediment" ? { runs: SEDIMENT_RUNS } : {}, () => {});
    const session = { label: `${label}, ${against}`, runs: search.runs };
    fitted = {
      ...fitted,
      ...(await withEvaluator(problem, session, (evaluate) => calibrate(problem, search, evaluate))).values,
    };
  }
  return fitted;
}

/** By period and metric, such as "validation nse". */
function named(scores: readonly ScoreRow[]): Record<string, number> {
  const kept = scores.filter(({ period, metric }) => period !== "all" && ["nse", "kge", "pbias"].includes(metric));
  return Object.fromEntries(kept.map(({ period, metric, value }) => [`${period} ${metric}`, value]));
}

export function scoreYouwuzhen(
  prepared: Prepared,
  variant: Variant,
  fitted: Partial<Parameters>,
): Record<"flow" | "sediment", Record<string, number>> & { percolationMm?: number } {
  const { setup, parameters } = prepared;
  const paddies = variant === "grid" ? undefined : { ...followPaddies(setup), variant };
  const { dischargeM3s, sedimentT } = simulate(setup, { ...parameters, ...fitted }, { onStep: paddies?.onStep });
  return {
    flow: named(scoreGauges(prepared, dischargeM3s)),
    sediment: named(scoreSediment(prepared, sedimentT)),
    percolationMm: paddies && findingsOf(setup, paddies.days, paddies.variant).percolationMm,
  };
}
