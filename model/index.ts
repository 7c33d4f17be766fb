export { type Scores, score } from "./analysis/scores.js";
export type { Methods } from "./basin/methods.js";
export { PARAMETERS, type ParameterName, type Parameters, resolveParameters } from "./basin/parameters.js";
export { InputError } from "./core/errors.js";
export { type ReferenceDay, referenceEtMm } from "./weather/fao56.js";
