export { InputError } from "./errors.js";
export { type ReferenceDay, referenceEtMm } from "./evaporation/fao56.js";
export type { Methods } from "./registry/methods.js";
export { PARAMETERS, type ParameterName, type Parameters, resolveParameters } from "./registry/parameters.js";
export { type Scores, score } from "./scores.js";
