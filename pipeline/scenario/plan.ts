import type { Findings } from "../findings.js";
import type { AssembledForcing } from "../prepare/forcing.js";
import type { Inputs } from "../prepare/inputs.js";
import type { Prepared } from "../prepare/prepared.js";
import { changesTemperature, idleMoveWarning, movesOf } from "./changes.js";
import { correctClimate } from "./climate.js";

/** Returns the climate model's corrected weather, if the scenario has one. */
export async function planScenario(
  { study, setup, terrain, datedInputs }: Prepared,
  inputs: Inputs,
  findings: Findings,
): Promise<AssembledForcing | undefined> {
  const { warn, problems } = findings;
  const moves = movesOf(study);
  if (moves.length > 0 && study.initial_state)
    problems.push("initial_state holds the water of the observed land use. With scenario.land_use, set it to null.");
  for (const { from } of terrain.landMoved ? [] : moves)
    if (!setup.cells.landUse[from].some(Boolean)) warn(idleMoveWarning(from));
  if (changesTemperature(study) && study.methods.snowfall === "depth")
    problems.push(
      "methods.snowfall: depth takes the snow that was measured, which would not follow the scenario's temperature. Remove that method, from the study that the scenario is compared with too.",
    );
  if (changesTemperature(study) && setup.forcing.series.pet_mm)
    warn("The stations' pet_mm does not follow the scenario's temperature. Remove that column to have it computed.");

  const climate = study.scenario?.climate;
  if (!climate) return undefined;
  for (const { name } of datedInputs)
    problems.push(`scenario.climate cannot be run with ${name}, which needs records of the very days. Remove one.`);
  if (setup.stepMinutes < 1440) warn("scenario.climate has daily rain only, which falls evenly through each day.");
  return findings.attempt(() => correctClimate(climate, inputs, setup, warn));
}
