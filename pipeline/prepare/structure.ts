import type { Setup } from "../../model/basin/basin-model.js";
import { structureOf } from "../../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES, PARAMETERS } from "../../model/basin/parameters.js";
import { type Findings, listSome } from "../findings.js";
import type { Study } from "../study/settings.js";

/** Refuses what the study's methods cannot do with its inputs, rather than leave it out in silence. */
export function checkStructure(study: Study, setup: Setup, { problems, warn }: Findings): void {
  if (study.methods.snowfall === "depth" && !setup.forcing.series.snowfall_cm)
    problems.push("methods.snowfall: depth needs snowfall_cm in the weather. Add that column, or remove the method.");

  // One file of parameters may serve both soil columns and every paddy method, so those are not counted.
  const unused = PARAMETER_NAMES.filter((name) => {
    const { soil = study.methods.soil, paddy } = PARAMETERS[name];
    return name in study.parameters && !isUsed(name, { ...structureOf(study), soil, paddy });
  });
  if (unused.length > 0)
    warn(`This study's model and methods do not use ${listSome(unused)}. Those values have no effect.`);
}
