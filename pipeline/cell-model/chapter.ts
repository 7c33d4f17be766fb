import { DEFAULT_METHODS, type Methods, structureOf } from "../../model/basin/methods.js";
import { PARAMETER_NAMES, PARAMETERS, resolveParameters } from "../../model/basin/parameters.js";
import { offersOf } from "../../model/basin/presets.js";
import { SOIL_PARAMETERS } from "../../model/land/soil/parameters.js";
import type { OtherSoil } from "../../presentation/study.js";
import type { Prepared } from "../prepare/prepared.js";
import { scoreGauges } from "../results/run.js";
import { concatenate } from "../results/table.js";
import type { Chapter } from "../site/chapter.js";
import { type Comparison, startComparison } from "../site/comparison.js";

const ABOUT = {
  page: "cell-model",
  title: "The cell model",
  question: "Where does a cell keep its water through the year? (Yoshida, chapter 2)",
};

/** The same basin, weather and snow under the other soil column, whose own parameters take their defaults. */
function withOtherSoil({ setup, parameters }: Prepared): Comparison {
  const methods: Methods = {
    ...setup.methods,
    soil: setup.methods.soil === "published" ? DEFAULT_METHODS.soil : "published",
  };
  const common = PARAMETER_NAMES.filter((name) => !(name in SOIL_PARAMETERS) && !PARAMETERS[name].soil);
  return {
    setup: { ...setup, methods },
    parameters: resolveParameters(Object.fromEntries(common.map((name) => [name, parameters[name]])), methods),
  };
}

export async function cellModelChapter(prepared: Prepared): Promise<Chapter> {
  if (!offersOf(structureOf(prepared.setup)).has("column")) return { ...ABOUT, needs: "model: grid" };
  const comparison = withOtherSoil(prepared);
  const dischargeM3s = await startComparison(comparison);
  const otherSoil: OtherSoil = { soil: comparison.setup.methods.soil, scores: scoreGauges(prepared, dischargeM3s) };
  return {
    ...ABOUT,
    tables: { "other-soil": { simulated_m3s: concatenate(dischargeM3s) } },
    json: { "other-soil": otherSoil },
  };
}
