import { MINUTES_PER_DAY, type Period } from "../core/time.js";
import { type Forcing, readRow } from "./forcing.js";
import type { ForcingVariable } from "./observations.js";

export const FALLBACK_RANGE_C = 8;
/** FAO-56, chapter 3: the mean of 2,000 stations. */
export const FALLBACK_WIND_MS = 2;
export const FALLBACK_SUNSHINE = { wetDayMm: 1, wet: 0.2, dry: 0.6 };
export const DEFAULT_WIND_HEIGHT_M = 10;

/** Whether any station has each variable on a day. */
export type Availability = Record<ForcingVariable, boolean>;

export function hasRange(has: Availability): boolean {
  return has.tmin_c && has.tmax_c;
}

export function radiationSource(has: Availability): "measured" | "sunshine" | "range" | "wetness" {
  if (has.shortwave_wm2) return "measured";
  if (has.sunshine_h) return "sunshine";
  return hasRange(has) ? "range" : "wetness";
}

export function humiditySource(has: Availability): "extremes" | "mean" | "dew_point" {
  if (has.humidity_min_pct && has.humidity_max_pct) return "extremes";
  return has.humidity_pct ? "mean" : "dew_point";
}

/** The methods that decide which weather is needed. */
interface Demands {
  reference_et?: string;
  heat_balance?: string;
  snowfall?: string;
}

function twoLayers({ heat_balance }: Demands): boolean {
  return heat_balance === "two_layer";
}

export interface FallbackRule {
  variable: ForcingVariable;
  method: string;
  applies(has: Availability, methods: Demands): boolean;
}

/** What stands in for a variable on a day when no station has it. */
export const FALLBACK_RULES: readonly FallbackRule[] = [
  { variable: "pet_mm", method: "FAO-56 Penman-Monteith", applies: (has) => !has.pet_mm },
  {
    variable: "shortwave_wm2",
    method: "from sunshine (Yoshida eq. 4.4)",
    applies: (has) => radiationSource(has) === "sunshine",
  },
  {
    variable: "shortwave_wm2",
    method: "from the temperature range (Yoshida eq. 2.32)",
    applies: (has) => radiationSource(has) === "range",
  },
  {
    variable: "shortwave_wm2",
    method: `sunshine for ${FALLBACK_SUNSHINE.wet * 100} % of a wet day and ${FALLBACK_SUNSHINE.dry * 100} % of a dry one`,
    applies: (has) => radiationSource(has) === "wetness",
  },
  {
    variable: "tmin_c",
    method: `a daily range of ${FALLBACK_RANGE_C} °C about the mean`,
    applies: (has, methods) => !hasRange(has) && (!has.pet_mm || (twoLayers(methods) && !has.humidity_pct)),
  },
  {
    variable: "humidity_pct",
    method: "dew point at the minimum temperature",
    applies: (has, methods) =>
      ((!has.pet_mm && methods.reference_et !== "hargreaves") || twoLayers(methods)) &&
      humiditySource(has) === "dew_point",
  },
  {
    variable: "wind_ms",
    method: `${FALLBACK_WIND_MS} m/s for evapotranspiration`,
    applies: (has, methods) =>
      ((!has.pet_mm && (methods.reference_et ?? "penman_monteith") === "penman_monteith") || twoLayers(methods)) &&
      !has.wind_ms,
  },
  { variable: "wind_ms", method: "no correction of snowfall for gauge catch", applies: (has) => !has.wind_ms },
  {
    variable: "longwave_wm2",
    method: "from temperature, humidity and cloud, for the two-layer heat balance",
    applies: (has, methods) => twoLayers(methods) && !has.longwave_wm2,
  },
  {
    variable: "snowfall_cm",
    method: "the share of precipitation that falls as snow, in place of its depth",
    applies: (has, { snowfall }) => snowfall === "depth" && !has.snowfall_cm,
  },
];

export interface Fallback {
  variable: ForcingVariable;
  method: string;
  days: number;
}

/** The fallbacks that a simulation of `period` uses, and on how many days. */
export function countFallbacks(forcing: Forcing, period: Period, methods: Demands = {}): Fallback[] {
  const row = new Float64Array(forcing.stations.length);
  const counts = FALLBACK_RULES.map(({ variable, method }) => ({ variable, method, days: 0 }));
  for (let minute = period.start; minute < period.end; minute += MINUTES_PER_DAY) {
    const entries = Object.entries(forcing.series).map(([name, series]) => [
      name,
      readRow(forcing, series, minute, row),
    ]);
    const has = Object.fromEntries(entries) as Availability;
    FALLBACK_RULES.forEach((rule, i) => {
      if (rule.applies(has, methods)) counts[i].days++;
    });
  }
  return counts.filter(({ days }) => days > 0);
}
