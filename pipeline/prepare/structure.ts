import type { Setup } from "../../model/basin/basin-model.js";
import { structureOf } from "../../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES, PARAMETERS } from "../../model/basin/parameters.js";
import { MINUTES_PER_DAY } from "../../model/core/time.js";
import { type Findings, listSome } from "../findings.js";
import type { Study } from "../study/study.js";
import { problemsOfGrids } from "./grids.js";

/** Refuses what the study's methods cannot do with its inputs, rather than leave it out in silence. */
export function checkStructure(study: Study, setup: Setup, { problems, warn }: Findings): void {
  problems.push(...problemsOfGrids(study, setup));
  if (study.methods.snowfall === "depth" && !setup.forcing.series.snowfall_cm)
    problems.push("methods.snowfall: depth needs snowfall_cm in the weather. Add that column, or remove the method.");
  if (study.methods.runoff === "green_ampt" && setup.forcing.series.precipitation_mm?.stepMinutes === MINUTES_PER_DAY)
    problems.push(
      "methods.runoff: green_ampt needs rain and a time_step_min shorter than a day, since a day's mean rain all soaks in. Give both, or remove the method.",
    );
  if (!study.hru?.deliveries && setup.hru?.covers.some(({ irrigated }) => irrigated))
    warn("Irrigated covers draw on hru.deliveries, and there are none. Only paddies draw on the reaches.");

  // One file of parameters may serve both soil columns and every paddy method, so those are not counted.
  const unused = PARAMETER_NAMES.filter((name) => {
    const { soil = study.methods.soil, paddy } = PARAMETERS[name];
    return name in study.parameters && !isUsed(name, { ...structureOf(study), soil, paddy });
  });
  if (unused.length > 0)
    warn(`This study's model and methods do not use ${listSome(unused)}. Those values have no effect.`);
}
