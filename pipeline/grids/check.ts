import { quote } from "../../loaders/text.js";
import { assembleBasin } from "../../model/basin/assemble.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { SIMULATED } from "../../model/basin/simulated.js";
import { Clock } from "../../model/core/time.js";
import { nearestWord } from "../study/validate.js";
import type { GridsSettings } from "./keys.js";

/** The variables that can be mapped. */
export function griddedVariables(setup: Setup): string[] {
  const { variables } = assembleBasin(setup, new Clock());
  return Object.entries(variables).flatMap(([name, { role }]) => (role === "memory" ? [] : name));
}

export function problemsOfGrids(grids: GridsSettings | undefined, setup: Setup): string[] {
  if (!grids) return [];
  const known = griddedVariables(setup);
  return grids.variables
    .filter((name) => !known.includes(name))
    .map((name) =>
      Object.hasOwn(SIMULATED, name)
        ? `grids.variables has ${name}, which this study's model and methods do not report. Remove it.`
        : `grids.variables has ${quote(name)}, which is no variable. Did you mean ${quote(nearestWord(name, known))}?`,
    );
}
