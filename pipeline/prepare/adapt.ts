import { HRU_METHODS, type ModelName } from "../../model/basin/methods.js";
import type { Warn } from "../../model/core/errors.js";
import type { Study } from "../study/study.js";

/** These work on the cells of a grid. */
const GRID_KEYS = ["irrigation", "reservoir_records", "floods", "storms", "snow", "precipitation_balance"] as const;
const GRIDDED: ModelName[] = ["grid", "tank"];
/** Each of these models has a key of its own name. */
const WITH_KEY = ["hru", "hillslope", "aquifer"] as const;

function warnOfIdleKeys(study: Study, warn: Warn): void {
  for (const model of WITH_KEY.filter((other) => other !== study.model)) {
    const methods =
      model === "hru" ? HRU_METHODS.filter((key) => study.methods[key]).map((key) => `methods.${key}`) : [];
    const idle = [...(study[model] ? [model] : []), ...methods];
    if (idle.length > 0)
      warn(`Only model: ${model} uses ${idle.join(", ")}. With model: ${study.model} that has no effect.`);
  }
}

/** A study can switch its model. What the one in use lacks is named, and left out. */
export function adaptToModel(study: Study, warn: Warn): Study {
  const { methods, model } = study;
  warnOfIdleKeys(study, warn);
  if (GRIDDED.includes(model)) return study;
  const windless = study.terrain.dem.length === 0;
  const oneLayer = model === "hru" || model === "aquifer";
  const dropped = [
    ...GRID_KEYS.filter((key) => study[key] !== undefined),
    ...(windless && study.wind?.method === "mass_consistent" ? ["wind"] : []),
    ...(methods.soil === "published" ? ["methods.soil"] : []),
    ...(oneLayer && methods.heat_balance === "two_layer" ? ["methods.heat_balance"] : []),
    ...(oneLayer && study.routing_substeps > 1 ? ["routing_substeps"] : []),
  ];
  if (dropped.length === 0) return study;
  warn(`model: ${model} cannot use ${dropped.join(", ")}, and runs without. Set each to null to confirm that.`);
  return {
    ...study,
    ...Object.fromEntries(GRID_KEYS.map((key) => [key, undefined])),
    wind: windless ? undefined : study.wind,
    methods: { ...methods, soil: "bypass", heat_balance: oneLayer ? "single_layer" : methods.heat_balance },
    routing_substeps: oneLayer ? 1 : study.routing_substeps,
  };
}
