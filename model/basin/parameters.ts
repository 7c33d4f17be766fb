import { InputError } from "../core/errors.js";
import { CONDITIONS, limitsOf, onlyWith, type ParameterSpec } from "../core/parameter-spec.js";
import { namesOf, pick } from "../core/variables.js";
import { AQUIFER_PARAMETERS } from "../land/aquifer/parameters.js";
import { HILLSLOPE_PARAMETERS } from "../land/hillslope/parameters.js";
import { LAND_PARAMETERS, NITRATE_PARAMETERS, SEDIMENT_PARAMETERS } from "../land/hru/parameters.js";
import { CROP_DEMAND_PARAMETERS, PADDY_PARAMETERS } from "../land/paddy/parameters.js";
import { DELAY_PARAMETERS } from "../land/shared/parameters.js";
import { SOIL_PARAMETERS } from "../land/soil/parameters.js";
import { TANK_PARAMETERS } from "../land/tank/parameters.js";
import { GROUNDWATER_PARAMETERS, ROUGHNESS_PARAMETERS } from "../land/yoshida/parameters.js";
import { RIVER_PARAMETERS } from "../river/parameters.js";
import { EVAPORATION_PARAMETERS } from "../surface/canopy/parameters.js";
import { HEAT_PARAMETERS } from "../surface/heat/parameters.js";
import { SNOW_PARAMETERS } from "../surface/snow/parameters.js";
import { WEATHER_PARAMETERS } from "../weather/parameters.js";
import { chosenMethod, DEFAULT_METHODS, type ModelName, type Structure } from "./methods.js";
import { modelsWith, type Offer, offersOf, PRESETS } from "./presets.js";

/** A group of parameters, which are used where a basin has any of `parts`. */
function of<Name extends string>(parts: readonly Offer[], specs: Record<Name, ParameterSpec>): Record<Name, Declared> {
  return Object.fromEntries(namesOf(specs).map((name) => [name, { ...specs[name], parts }])) as Record<Name, Declared>;
}

type Declared = ParameterSpec & { parts?: readonly Offer[] };

/** A later entry changes who uses a parameter, and leaves it in its place. */
const ALL = {
  ...WEATHER_PARAMETERS,
  ...SNOW_PARAMETERS,
  ...of(["canopy"], EVAPORATION_PARAMETERS),
  ...onlyWith({ heat_balance: "two_layer" }, HEAT_PARAMETERS),
  ...of(["soil"], SOIL_PARAMETERS),
  ...of(["column"], GROUNDWATER_PARAMETERS),
  ...of(["tanks"], TANK_PARAMETERS),
  ...of(["slopes"], HILLSLOPE_PARAMETERS),
  ...of(["column"], ROUGHNESS_PARAMETERS),
  ...of(["nodes"], { ...DELAY_PARAMETERS, ...RIVER_PARAMETERS }),
  ...of(["ponds"], { ...PADDY_PARAMETERS, ...pick(EVAPORATION_PARAMETERS, ["kc_rice", "kc_fallow"]) }),
  ...of(["paddies"], pick(PADDY_PARAMETERS, ["paddy_outlet_mm"])),
  ...of(["ponds", "districts"], pick(PADDY_PARAMETERS, ["irrigation_efficiency"])),
  ...of(["ration"], pick(PADDY_PARAMETERS, ["unit_requirement_mm_d"])),
  ...of(["need"], CROP_DEMAND_PARAMETERS),
  ...of(["units"], { ...LAND_PARAMETERS, ...SEDIMENT_PARAMETERS }),
  ...of(["units"], onlyWith({ nitrate: "experimental" }, NITRATE_PARAMETERS)),
  ...of(["mesh"], AQUIFER_PARAMETERS),
};

export type ParameterName = keyof typeof ALL;
export type Parameters = Record<ParameterName, number>;

const DECLARED: Record<ParameterName, Declared> = ALL;
export const PARAMETER_NAMES = namesOf(DECLARED);

export interface ListedParameter extends ParameterSpec {
  /** The model that can use it, if only one can. */
  model?: ModelName;
  /** The models that can use it, if several can and some cannot. */
  models?: readonly ModelName[];
}

function withModels({ parts, ...spec }: Declared): ListedParameter {
  const models = parts && modelsWith(parts);
  return { ...spec, ...(models && (models.length === 1 ? { model: models[0] } : { models })) };
}

/** Every parameter. Validation, calibration, the study's schema, the docs and the site's labels come from here. */
export const PARAMETERS = Object.fromEntries(
  PARAMETER_NAMES.map((name) => [name, withModels(DECLARED[name])]),
) as Record<ParameterName, ListedParameter>;

export function isUsed(name: ParameterName, structure: Structure): boolean {
  const { parts, ...spec } = DECLARED[name];
  const offers = offersOf(structure);
  return (
    (parts?.some((part) => offers.has(part)) ?? true) &&
    CONDITIONS.every((key) => spec[key] === undefined || spec[key] === chosenMethod(structure, key))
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
  const defaults =
    PRESETS[methods.model ?? "grid"]?.defaults ?? (methods.soil === "published" ? "published" : "default");
  const entries = PARAMETER_NAMES.map((name) => {
    const spec = PARAMETERS[name];
    return [name, values[name] ?? spec[defaults] ?? spec.default];
  });
  return Object.fromEntries(entries) as Parameters;
}
