/** What an ensemble measures. Each is of the whole basin, or of every gauge, reservoir or district. */
export interface IndicatorSpec {
  of: "basin" | "gauge" | "reservoir" | "district";
  unit: string;
  meaning: string;
}

const DAY = "Days from the water year's start until";

/** By water year, and for districts over the rice seasons of a year. */
export const INDICATORS = {
  precipitation_mm: { of: "basin", unit: "mm", meaning: "Precipitation, corrected" },
  snowfall_mm: { of: "basin", unit: "mm", meaning: "Snowfall, corrected" },
  melt_mm: { of: "basin", unit: "mm", meaning: "Snowmelt" },
  evapotranspiration_mm: { of: "basin", unit: "mm", meaning: "Actual evapotranspiration" },
  outflow_mm: { of: "basin", unit: "mm", meaning: "River outflow" },
  peak_snow_mm: { of: "basin", unit: "mm", meaning: "The most snow water at a day's end" },
  peak_snow_day: { of: "basin", unit: "d", meaning: `${DAY} the peak of snow` },
  melt_start_day: { of: "basin", unit: "d", meaning: `${DAY} 10 % of its melt is done` },
  melt_half_day: { of: "basin", unit: "d", meaning: `${DAY} half of its melt is done` },
  melt_end_day: { of: "basin", unit: "d", meaning: `${DAY} 90 % of its melt is done` },
  mean_flow_m3s: { of: "gauge", unit: "m³/s", meaning: "The mean flow" },
  peak_flow_m3s: { of: "gauge", unit: "m³/s", meaning: "The highest daily flow" },
  low_flow_7d_m3s: { of: "gauge", unit: "m³/s", meaning: "The lowest mean of 7 days running" },
  flow_355d_m3s: { of: "gauge", unit: "m³/s", meaning: "The flow that is reached on 355 days (渇水)" },
  flow_half_day: { of: "gauge", unit: "d", meaning: `${DAY} half of its flow has passed` },
  lowest_storage_m3: { of: "reservoir", unit: "m³", meaning: "The least storage at a day's end" },
  demand_m3: { of: "district", unit: "m³", meaning: "The planned intake" },
  shortage_m3: { of: "district", unit: "m³", meaning: "The demand less the intake" },
  shortage_pct: { of: "district", unit: "%", meaning: "The shortage as a share of the demand" },
  dry_ha_d: { of: "district", unit: "ha d", meaning: "Hectare-days on which rice stood without water" },
} as const satisfies Record<string, IndicatorSpec>;
export type Indicator = keyof typeof INDICATORS;

/** By calendar month: a month's total, or its mean. */
export const REGIMES = {
  precipitation_mm: { ...INDICATORS.precipitation_mm, total: true },
  snowfall_mm: { ...INDICATORS.snowfall_mm, total: true },
  melt_mm: { ...INDICATORS.melt_mm, total: true },
  evapotranspiration_mm: { ...INDICATORS.evapotranspiration_mm, total: true },
  outflow_mm: { ...INDICATORS.outflow_mm, total: true },
  snow_mm: { of: "basin", unit: "mm", meaning: "The mean snow water", total: false },
  mean_flow_m3s: { ...INDICATORS.mean_flow_m3s, total: false },
  storage_m3: { of: "reservoir", unit: "m³", meaning: "The mean storage", total: false },
  demand_m3: { ...INDICATORS.demand_m3, total: true },
  shortage_m3: { ...INDICATORS.shortage_m3, total: true },
  dry_ha_d: { ...INDICATORS.dry_ha_d, total: true },
} as const satisfies Record<string, IndicatorSpec & { total: boolean }>;
export type Regime = keyof typeof REGIMES;
