import type { Starter, TableInfo } from "../../presentation/sql/catalogue.js";

/** Each `needs` a column, as `table.column`, in a table that has rows. None names a gauge or a station. */
const STARTERS: (Starter & { needs: string })[] = [
  {
    title: "The yearly water balance",
    needs: "balance.year",
    sql: `SELECT year,
  round(precipitation_mm) AS precipitation_mm,
  round(evapotranspiration_mm) AS evapotranspiration_mm,
  round(outflow_mm) AS outflow_mm,
  round(storage_change_mm) AS storage_change_mm
FROM balance
ORDER BY year`,
  },
  {
    title: "Each year's highest flow",
    needs: "flow.simulated_m3s",
    sql: `SELECT gauge, year(time) AS year,
  arg_max(time, simulated_m3s) AS peak_time,
  round(max(simulated_m3s), 2) AS peak_m3s
FROM flow
GROUP BY ALL
ORDER BY gauge, year`,
  },
  {
    title: "Simulated and observed flow by month",
    needs: "flow.observed_m3s",
    sql: `SELECT gauge, month(time) AS month,
  round(avg(simulated_m3s), 2) AS simulated_m3s,
  round(avg(observed_m3s), 2) AS observed_m3s
FROM flow
WHERE observed_m3s IS NOT NULL
GROUP BY ALL
ORDER BY gauge, month`,
  },
  {
    title: "The wettest days at any station",
    needs: "weather.precipitation_mm",
    sql: `SELECT station, elevation, time, precipitation_mm
FROM weather JOIN stations ON station = id
ORDER BY precipitation_mm DESC NULLS LAST
LIMIT 20`,
  },
  {
    title: "Precipitation and evapotranspiration by height",
    needs: "cells.evapotranspiration_mm",
    sql: `SELECT floor(elevation_m / 200) * 200 AS from_m,
  round(sum(area_km2), 1) AS area_km2,
  round(weighted_avg(precipitation_mm, area_km2)) AS precipitation_mm,
  round(weighted_avg(evapotranspiration_mm, area_km2)) AS evapotranspiration_mm
FROM cells
GROUP BY ALL
ORDER BY from_m`,
  },
  {
    title: "The longest gaps in the records",
    needs: "gaps.days",
    sql: "SELECT * FROM gaps\nORDER BY days DESC\nLIMIT 20",
  },
  {
    title: "The seasons of greatest shortage",
    needs: "districts.shortage_m3s",
    sql: `SELECT district, year(time) AS year,
  round(100 * sum(shortage_m3s) / sum(demand_m3s), 1) AS shortage_pct
FROM districts
GROUP BY ALL
HAVING sum(demand_m3s) > 0
ORDER BY shortage_pct DESC
LIMIT 20`,
  },
  {
    title: "Each reservoir's lowest storage",
    needs: "reservoirs.storage_m3",
    sql: `SELECT reservoir, year(time) AS year,
  arg_min(time, storage_m3) AS lowest_time,
  round(min(storage_m3)) AS lowest_m3
FROM reservoirs
GROUP BY ALL
ORDER BY reservoir, year`,
  },
  {
    title: "The model's error at each snow survey site",
    needs: "snow_surveys.observed_swe_mm",
    sql: `SELECT site, count(observed_swe_mm) AS surveys,
  round(avg(simulated_swe_mm - observed_swe_mm)) AS bias_mm
FROM snow_surveys
GROUP BY site
ORDER BY site`,
  },
  {
    title: "The largest floods",
    needs: "flood_events.peak_area_km2",
    sql: `SELECT point, start, days, round(peak_area_km2, 2) AS peak_area_km2
FROM flood_events
ORDER BY peak_area_km2 DESC
LIMIT 20`,
  },
  {
    title: "The runoff of the largest storms",
    needs: "storms.rain_mm",
    sql: `SELECT gauge, start, round(rain_mm, 1) AS rain_mm,
  round(simulated_runoff_ratio_pct) AS simulated_runoff_ratio_pct
FROM storms
ORDER BY rain_mm DESC
LIMIT 20`,
  },
];

/** `absent` names columns that are there but hold nothing. */
export function startersFor(tables: readonly TableInfo[], absent: readonly string[]): Starter[] {
  const present = tables
    .filter(({ rows }) => rows > 0)
    .flatMap(({ name, columns }) => columns.map((column) => `${name}.${column.name}`));
  return STARTERS.filter(({ needs }) => present.includes(needs) && !absent.includes(needs)).map(({ title, sql }) => ({
    title,
    sql,
  }));
}
