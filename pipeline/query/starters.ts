import type { Starter, TableInfo } from "../../presentation/sql/catalogue.js";
import { FEATURES } from "../features.js";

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
  ...FEATURES.flatMap(({ starters = [] }) => starters),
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
