import { MINUTES_PER_DAY, SECONDS_PER_DAY } from "../../model/core/time.js";
import { OBSERVED_VARIABLES, type ObservedVariable } from "../../model/weather/observations.js";

export const DEGREES_PER_POINT = 22.5;

import { squeeze } from "./squeeze.js";

/** A variable, and how a column's numbers become its unit. */
export interface Measure {
  variable: ObservedVariable;
  scale: number;
  offset: number;
  /** The rest of the conversion, where that depends on the row's interval. */
  timing?(value: number, intervalMinutes: number): number;
}

type Unit = Partial<Omit<Measure, "variable">>;
/** By their spellings, separated by spaces. An empty one lets a heading go without a unit. */
type Units = Record<string, Unit>;

const per = (minutes: number): Unit => ({ timing: (rate, interval) => (rate * interval) / minutes });

const RADIATION: Units = {
  "w/m2 wm-2": {},
  "mj/m2 mjm-2": { timing: (mj, interval) => (mj * 1e6) / (60 * interval) },
  "mj/m2/d mj/m2/day": { scale: 1e6 / SECONDS_PER_DAY },
};
const DEPTH: Units = {
  " mm ミリ": {},
  "mm/d mm/day mm/日": per(MINUTES_PER_DAY),
  "mm/h mm/hr mm/hour mm/時": per(60),
  "0.1mm 1/10mm": { scale: 0.1 },
  cm: { scale: 10 },
  m: { scale: 1000 },
  "in inch inches": { scale: 25.4 },
};
const TEMPERATURE: Units = {
  " c degc celsius 度": {},
  "0.1c 0.1degc": { scale: 0.1 },
  "k kelvin": { offset: -273.15 },
  "f degf fahrenheit": { scale: 5 / 9, offset: -160 / 9 },
};
const HUMIDITY: Units = { " % pct percent": {} };
const FLOW: Units = {
  " m3/s m3/sec m3s-1 m3/秒 cms cumec cumecs": {},
  "l/s l/sec": { scale: 0.001 },
  "cfs ft3/s": { scale: 0.028316846592 },
  "m3/d m3/day m3/日": { scale: 1 / SECONDS_PER_DAY },
  "千m3/日 1000m3/d": { scale: 1000 / SECONDS_PER_DAY },
};

/** Each variable's names, separated by commas, and its units. */
const QUANTITIES: Record<ObservedVariable, [names: string, units: Units]> = {
  precipitation_mm: [
    "precipitation,precip,prcp,rain,rainfall,降水量,降水量の合計,日降水量,雨量,日雨量,時間雨量,降雨量",
    DEPTH,
  ],
  temperature_c: [
    "temperature,temp,tmean,tavg,mean temperature,air temperature,mean temp,気温,平均気温,日平均気温",
    TEMPERATURE,
  ],
  tmin_c: [
    "tmin,min temperature,minimum temperature,min temp,temperature min,temp min,最低気温,日最低気温",
    TEMPERATURE,
  ],
  tmax_c: [
    "tmax,max temperature,maximum temperature,max temp,temperature max,temp max,最高気温,日最高気温",
    TEMPERATURE,
  ],
  humidity_pct: ["humidity,relative humidity,rh,湿度,相対湿度,平均湿度,平均相対湿度", HUMIDITY],
  humidity_min_pct: ["humidity min,min humidity,rhmin,最小湿度,最小相対湿度", HUMIDITY],
  humidity_max_pct: ["humidity max,max humidity,rhmax,最大湿度,最大相対湿度", HUMIDITY],
  wind_ms: [
    "wind,wind speed,風速,平均風速,日平均風速",
    {
      " m/s m/sec ms-1": {},
      "km/h kph": { scale: 1 / 3.6 },
      "kt knots": { scale: 1852 / 3600 },
      mph: { scale: 0.44704 },
    },
  ],
  wind_direction_deg: [
    "wind direction,wind dir,風向,最多風向,平均風向",
    { " deg degree degrees 度": {}, "16方位": { scale: DEGREES_PER_POINT } },
  ],
  sunshine_h: [
    "sunshine,sunshine duration,日照,日照時間",
    { " h hr hrs hour hours 時間": {}, "min minutes 分": { scale: 1 / 60 } },
  ],
  shortwave_wm2: [
    "shortwave,solar,radiation,solar radiation,shortwave radiation,日射量,全天日射量,合計全天日射量",
    RADIATION,
  ],
  longwave_wm2: [
    "longwave,longwave radiation,downward longwave radiation,下向き長波放射量,下向き赤外放射量",
    RADIATION,
  ],
  pet_mm: ["pet,et0,eto,potential evapotranspiration,reference evapotranspiration,可能蒸発散量,基準蒸発散量", DEPTH],
  snow_depth_m: ["snow depth,積雪,積雪深,最深積雪,積雪の深さ", { m: {}, cm: { scale: 0.01 }, mm: { scale: 0.001 } }],
  snowfall_cm: ["snowfall,降雪,降雪量,降雪量合計,降雪の深さ", { cm: {}, m: { scale: 100 } }],
  swe_mm: [
    "swe,snow water equivalent,積雪水量,積雪相当水量",
    { " mm kg/m2": {}, cm: { scale: 10 }, m: { scale: 1000 } },
  ],
  discharge_m3s: ["discharge,flow,streamflow,q,流量,日流量,日平均流量,河川流量", FLOW],
  stage_m: ["stage,water level,水位,日水位,日平均水位,平均水位,河川水位,貯水位", { " m": {}, cm: { scale: 0.01 } }],
  sediment_g_per_l: [
    "sediment,suspended sediment,sediment concentration,ss,ssc,懸濁物質,懸濁物質濃度,浮遊砂濃度",
    { "gperl g/l kg/m3": {}, "mg/l mgperl g/m3 ppm": { scale: 0.001 } },
  ],
  sediment_t: [
    "sediment,sediment load,懸濁物質負荷量,浮遊砂量",
    { t: {}, kg: { scale: 0.001 }, "t/d t/day": per(MINUTES_PER_DAY) },
  ],
  storage_m3: [
    "storage,貯水量,有効貯水量",
    {
      m3: {},
      "千m3 1000m3 10^3m3": { scale: 1e3 },
      "万m3 10^4m3": { scale: 1e4 },
      "百万m3 10^6m3 millionm3 mcm": { scale: 1e6 },
    },
  ],
  inflow_m3s: ["inflow,流入量,全流入量", FLOW],
  release_m3s: ["release,outflow,放流量,全放流量", FLOW],
  intake_m3s: ["intake,diversion,取水量,日取水量,取水流量", FLOW],
};

const MEASURES = new Map<string, Measure>();
const NAMES = new Set<string>();
const UNIT_SPELLINGS = new Set<string>();
for (const variable of OBSERVED_VARIABLES) {
  const [names, units] = QUANTITIES[variable];
  for (const [spellings, unit] of Object.entries(units)) {
    const measure = { variable, scale: 1, offset: 0, ...unit };
    for (const spelling of spellings.split(" ").map(squeeze)) {
      UNIT_SPELLINGS.add(spelling);
      for (const name of names.split(",").map(squeeze)) {
        NAMES.add(name);
        if (!MEASURES.has(name + spelling)) MEASURES.set(name + spelling, measure);
        // As in "precipitation_mm (mm)", where the unit is given twice.
        if (Object.keys(unit).length === 0) MEASURES.set(squeeze(variable) + spelling, measure);
      }
    }
  }
}

/** The variable and unit that a heading such as "Rain (mm)" or "最深積雪(cm)" names. */
export function measureOf(heading: string): Measure | undefined {
  return MEASURES.get(squeeze(heading));
}

/** A variable, by any of its names, in another unit. */
export function measureIn({ variable }: Measure, unit: string): Measure | undefined {
  return measureOf(QUANTITIES[variable][0].split(",")[0] + unit);
}

export function isUnit(text: string): boolean {
  return text !== "" && UNIT_SPELLINGS.has(squeeze(text));
}

/** Whether a heading is a quantity's name and nothing more. */
export function isBareName(heading: string): boolean {
  return NAMES.has(squeeze(heading));
}

/** Whether a heading names one of our quantities, whatever its unit. */
export function namesQuantity(heading: string): boolean {
  return NAMES.has(squeeze(heading.replace(/[([].*/, "")));
}
