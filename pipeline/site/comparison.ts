import { DEFAULT_METHODS, type Methods } from "../../model/registry/methods.js";
import { PARAMETER_NAMES, PARAMETERS, type Parameters, resolveParameters } from "../../model/registry/parameters.js";
import type { Setup } from "../../model/simulation/basin-model.js";
import { simulate } from "../../model/simulation/simulate.js";
import { SOIL_PARAMETERS } from "../../model/soil/parameters.js";
import type { Prepared } from "../prepare/prepare.js";

/** A run that a chapter sets beside the study's own. */
export interface Comparison {
  setup: Setup;
  parameters: Parameters;
}

/** The same basin, weather and snow under the other soil column, whose own parameters take their defaults. */
export function withOtherSoil({ setup, parameters }: Prepared): Comparison {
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

/** As a worker, so that comparisons run beside the study's own simulation. */
export default function dischargeOf({ setup, parameters }: Comparison): Float64Array[] {
  return simulate(setup, parameters).dischargeM3s;
}
