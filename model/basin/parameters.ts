import { InputError } from "../core/errors.js";
import { CONDITIONS, limitsOf, onlyWith, type ParameterSpec } from "../core/parameter-spec.js";
import { pick } from "../core/variables.js";
import { AQUIFER_PARAMETERS } from "../land/aquifer/parameters.js";
import { HILLSLOPE_PARAMETERS } from "../land/hillslope/parameters.js";
import { LAND_PARAMETERS, NITRATE_PARAMETERS, SEDIMENT_PARAMETERS } from "../land/hru/parameters.js";
import { PADDY_PARAMETERS } from "../land/paddy/parameters.js";
import { SOIL_PARAMETERS } from "../land/soil/parameters.js";
import { TANK_PARAMETERS } from "../land/tank/parameters.js";
import { ROUTING_PARAMETERS } from "../river/parameters.js";
import { EVAPORATION_PARAMETERS } from "../surface/canopy-parameters.js";
import { HEAT_PARAMETERS } from "../surface/heat/parameters.js";
import { SNOW_PARAMETERS } from "../surface/snow/parameters.js";
import { WEATHER_PARAMETERS } from "../weather/parameters.js";
import { chosenMethod, DEFAULT_METHODS, type Structure } from "./methods.js";

const WITH_PADDIES = { models: ["grid", "aquifer"] } as const;
/** Those of infiltration and the root zone, which the aquifer model shares. */
const ABOVE_GROUNDWATER = (Object.keys(SOIL_PARAMETERS) as (keyof typeof SOIL_PARAMETERS)[]).filter((name) =>
  /^(conductivity|suction|root_zone|bypass|saturated)_/.test(name),
);

const ALL = {
  ...WEATHER_PARAMETERS,
  ...SNOW_PARAMETERS,
  ...onlyWith({ models: ["grid", "tank", "hillslope", "aquifer"] }, EVAPORATION_PARAMETERS),
  ...onlyWith({ heat_balance: "two_layer" }, HEAT_PARAMETERS),
  ...onlyWith({ model: "grid" }, SOIL_PARAMETERS),
  ...onlyWith(WITH_PADDIES, pick(SOIL_PARAMETERS, ABOVE_GROUNDWATER)),
  ...onlyWith({ model: "tank" }, TANK_PARAMETERS),
  ...onlyWith({ model: "hillslope" }, HILLSLOPE_PARAMETERS),
  ...ROUTING_PARAMETERS,
  ...onlyWith(WITH_PADDIES, PADDY_PARAMETERS),
  paddy_outlet_mm: { ...PADDY_PARAMETERS.paddy_outlet_mm, models: ["grid", "hru", "aquifer"] as const },
  ...onlyWith({ model: "hru" }, { ...LAND_PARAMETERS, ...SEDIMENT_PARAMETERS }),
  ...onlyWith({ model: "hru", nitrate: "experimental" }, NITRATE_PARAMETERS),
  ...onlyWith({ model: "aquifer" }, AQUIFER_PARAMETERS),
};

export type ParameterName = keyof typeof ALL;
export type Parameters = Record<ParameterName, number>;

/** Every parameter. Validation, calibration, the study's schema, the docs and the site's labels come from here. */
export const PARAMETERS: Record<ParameterName, ParameterSpec> = ALL;
export const PARAMETER_NAMES = Object.keys(ALL) as ParameterName[];

export function isUsed(name: ParameterName, structure: Structure): boolean {
  const { model = "grid" } = structure;
  const spec = PARAMETERS[name];
  const chosen = (key: (typeof CONDITIONS)[number]): string => (key === "model" ? model : chosenMethod(structure, key));
  return (
    (spec.models?.includes(model) ?? true) && CONDITIONS.every((key) => (spec[key] ?? chosen(key)) === chosen(key))
  );
}

/** The defaults for the chosen methods, overlaid with `values`, which are checked by name. */
export function resolveParameters(values: Partial<Parameters> = {}, methods: Structure = DEFAULT_METHODS): Parameters {
  const problems = Object.entries(values).flatMap(([name, value]) => {
    if (!Object.hasOwn(PARAMETERS, name)) return [`There is no parameter ${name}.`];
    const [lowest, highest] = limitsOf(PARAMETERS[name as ParameterName]);
    return value >= lowest && value <= highest
      ? []
      : [`The parameter ${name} is ${value}, but must lie from ${lowest} to ${highest}.`];
  });
  if (problems.length > 0) throw new InputError(problems);
  const entries = PARAMETER_NAMES.map((name) => {
    const spec = PARAMETERS[name];
    const special = methods.model === "tank" ? spec.tank : methods.soil === "published" ? spec.published : undefined;
    return [name, values[name] ?? special ?? spec.default];
  });
  return Object.fromEntries(entries) as Parameters;
}
