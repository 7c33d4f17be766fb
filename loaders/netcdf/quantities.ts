/** Which of our variables a NetCDF variable is, and how its unit becomes ours. */
import { InputError } from "../../model/core/errors.js";
import type { ForcingVariable } from "../../model/weather/observations.js";
import { type Measure, measureOf } from "../table/units.js";
import { quote } from "../text.js";
import { textOf, type Variable } from "./dataset.js";
import { type Conversion, ratio, toCelsius } from "./units.js";

interface Kind {
  example: string;
  convert(units: string, stepSeconds: number): Conversion | undefined;
}

/** Each choice is a unit, and how much of ours one of it makes in a step. */
function oneOf(example: string, choices: (stepSeconds: number) => Record<string, number>): Kind {
  return {
    example,
    convert(units, stepSeconds) {
      for (const [unit, worth] of Object.entries(choices(stepSeconds))) {
        const times = ratio(units, unit);
        if (times) return { scale: times * worth, offset: 0 };
      }
      return undefined;
    },
  };
}

const WATER = oneOf("kg m-2 s-1, mm/day or mm", (s) => ({ mm: 1, "kg m-2": 1, "mm s-1": s, "kg m-2 s-1": s }));
const RADIATION = oneOf("W m-2 or J m-2", (s) => ({ "W m-2": 1, "J m-2": 1 / s }));
const HUMIDITY: Kind = {
  example: "% or 1",
  convert: (units) => (/^(%|percent|1)$/.test(units) ? { scale: units === "1" ? 100 : 1, offset: 0 } : undefined),
};
const TEMPERATURE: Kind = { example: "K or degC", convert: toCelsius };
const DIRECTION: Kind = {
  example: "degree",
  convert: (units) => (/^deg(rees?)?(_true)?$/.test(units) ? { scale: 1, offset: 0 } : undefined),
};

/** CF's standard names, and then the names of CMIP, ECMWF, NCEP, NARO, APHRODITE and others, in lower case. */
const QUANTITIES: Record<ForcingVariable, [kind: Kind, standardNames: string, names: string]> = {
  precipitation_mm: [
    WATER,
    "precipitation_flux precipitation_amount lwe_precipitation_rate lwe_thickness_of_precipitation_amount",
    "pr pradjust tp mtpr avg_tprate prate apcp apcp_surface r1h rr pre prec precip prcp precipitation rain rainfall",
  ],
  temperature_c: [
    TEMPERATURE,
    "air_temperature",
    "tas tasadjust t2m 2t air tair tmp tmp_mea tmp_2maboveground tmp_1d5maboveground tave tg",
  ],
  tmin_c: [TEMPERATURE, "", "tasmin tasminadjust mn2t tmp_min tn"],
  tmax_c: [TEMPERATURE, "", "tasmax tasmaxadjust mx2t tmp_max tx"],
  humidity_pct: [HUMIDITY, "relative_humidity", "hurs rhs rhum rh2m"],
  humidity_min_pct: [HUMIDITY, "", "hursmin rhsmin"],
  humidity_max_pct: [HUMIDITY, "", "hursmax rhsmax"],
  wind_ms: [oneOf("m s-1", () => ({ "m s-1": 1 })), "wind_speed", "sfcwind si10 ws10 wspd"],
  wind_direction_deg: [DIRECTION, "wind_from_direction", "wdir"],
  sunshine_h: [oneOf("h or s", (s) => ({ h: 1, "h h-1": s / 3600 })), "duration_of_sunshine", "sund ssd"],
  shortwave_wm2: [
    RADIATION,
    "surface_downwelling_shortwave_flux_in_air surface_downwelling_shortwave_flux",
    "rsds ssrd msdwswrf avg_sdswrf dswrf swdown gsr",
  ],
  longwave_wm2: [
    RADIATION,
    "surface_downwelling_longwave_flux_in_air surface_downwelling_longwave_flux",
    "rlds strd msdwlwrf avg_sdlwrf dlwrf lwdown dlr",
  ],
  pet_mm: [WATER, "water_potential_evaporation_flux water_potential_evaporation_amount", "evspsblpot"],
  snowfall_cm: [oneOf("cm", () => ({ cm: 1 })), "thickness_of_snowfall_amount", ""],
};
const EXTREMES: Record<string, Record<string, ForcingVariable>> = {
  temperature_c: { minimum: "tmin_c", maximum: "tmax_c" },
  humidity_pct: { minimum: "humidity_min_pct", maximum: "humidity_max_pct" },
};
/** Standard names that say too little to overrule a variable's name. Many files call all precipitation rainfall. */
const VAGUE = /^(unknown|[^_]*|.*rainfall_\w+)$/;

function listedIn(column: 1 | 2, word: string): ForcingVariable | undefined {
  const found = Object.entries(QUANTITIES).find(([, row]) => word && row[column].split(" ").includes(word));
  return found?.[0] as ForcingVariable | undefined;
}

/** What the variable's `cell_methods` say was done over time, such as "mean". */
export function timeMethodOf(variable: Variable): string | undefined {
  return /time: (?:\w+: )*(\w+)/.exec(textOf(variable, "cell_methods"))?.[1];
}

export function quantityOf(variable: Variable): ForcingVariable | undefined {
  const standardName = textOf(variable, "standard_name");
  const named = listedIn(2, variable.name.toLowerCase()) ?? forcingCalled(variable.name);
  const quantity = listedIn(1, standardName) ?? (VAGUE.test(standardName) ? named : undefined);
  if (!quantity) return undefined;
  const method = timeMethodOf(variable) ?? "";
  // Extremes share their standard name with the mean, and not every file has cell methods.
  if (named && Object.values(EXTREMES[quantity] ?? {}).includes(named)) return named;
  if (method !== "minimum" && method !== "maximum") return quantity;
  return quantity in EXTREMES ? EXTREMES[quantity][method] : /min|max/.test(quantity) ? quantity : undefined;
}

/** By a name that a table's heading could have. */
export function forcingCalled(name: string): ForcingVariable | undefined {
  const { variable = "" } = measureOf(name) ?? measureOf(`${name} W/m2`) ?? {};
  return variable in QUANTITIES ? (variable as ForcingVariable) : undefined;
}

export function measureFor(file: string, source: Variable, variable: ForcingVariable, stepMinutes: number): Measure {
  const [units, [{ convert, example }]] = [textOf(source, "units"), QUANTITIES[variable]];
  const conversion = convert(units, 60 * stepMinutes);
  if (conversion) return { variable, ...conversion };
  throw new InputError(
    `${file}: ${source.name} has ${units ? `the units ${quote(units)}` : "no units"}, but ${variable} needs such as ${example}. ` +
      `Set them with: ncatted -a units,${source.name},o,c,UNITS`,
  );
}
