import { quote } from "../../loaders/text.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { GRID_VARIABLES } from "../../model/basin/old/variables.js";
import { SIMULATED } from "../../model/basin/simulated.js";
import { TANK_VARIABLES } from "../../model/land/tank/variables.js";
import { HEAT_FLUXES } from "../../model/surface/heat/variables.js";
import { FLOOD_STATE } from "../../model/works/flood/variables.js";
import type { Study } from "../study/study.js";
import { nearestWord } from "../study/validate.js";

/** The variables that can be mapped. None if the model's cells are no grid. */
export function griddedVariables({ model, methods, pools }: Setup): string[] {
  if (model !== "grid" && model !== "tank") return [];
  const variables = {
    ...(model === "grid" ? GRID_VARIABLES : TANK_VARIABLES),
    ...(methods.heat_balance === "two_layer" && HEAT_FLUXES),
    ...(pools?.length ? FLOOD_STATE : {}),
  };
  return Object.entries(variables).flatMap(([name, { role }]) => (role === "memory" ? [] : name));
}

export function problemsOfGrids({ grids }: Study, setup: Setup): string[] {
  if (!grids) return [];
  const known = griddedVariables(setup);
  if (known.length === 0)
    return [
      `grids needs square cells, and those of model: ${setup.model} are no grid. Use model: grid or tank, or set grids to null.`,
    ];
  return grids.variables
    .filter((name) => !known.includes(name))
    .map((name) =>
      Object.hasOwn(SIMULATED, name)
        ? `grids.variables has ${name}, which this study's model and methods do not report. Remove it.`
        : `grids.variables has ${quote(name)}, which is no variable. Did you mean ${quote(nearestWord(name, known))}?`,
    );
}
