import type { Setup } from "../../model/basin/basin-model.js";
import { COMPARED_STATIONS, dailyValues } from "../../model/weather/interpolation/network.js";
import { REGRESSION_STATIONS, trendHeightsM } from "../../model/weather/interpolation/regression.js";
import { WEATHER_GROUP_NAMES } from "../../model/weather/interpolation/settings.js";
import { reportingOf } from "../../model/weather/interpolation/spread.js";
import type { Findings } from "../findings.js";

/** Sets of stations × cells × stations, beyond which solving for kriging's weights takes minutes. */
const SLOW_KRIGING = 5e9;

/** Whether the stations can bear the methods that the study chose. */
export function checkInterpolation(
  { interpolation, forcing, cells }: Setup,
  restarts: boolean,
  findings: Findings,
): void {
  const { problems, warn } = findings;
  const { stations } = forcing;
  for (const group of WEATHER_GROUP_NAMES) {
    const { method = "nearest_three", variogram } = interpolation?.[group] ?? {};
    if (method === "nearest_three") continue;
    const key = `interpolation.${group}`;
    const daily = dailyValues(forcing, group);
    const days = Array.from({ length: daily.length / stations.length }, (_, day) =>
      reportingOf(daily.subarray(day * stations.length, (day + 1) * stations.length)),
    ).filter((reporting) => reporting.length > 0);
    const most = days.reduce((count, reporting) => Math.max(count, reporting.length), 0);
    const sets = new Set(days.map(String)).size;
    if (method === "kriging" && sets * cells.count * most > SLOW_KRIGING)
      warn(
        `${key}: kriging must solve for ${sets} sets of reporting stations, which makes each run slow. Leave out distant stations, or those with many gaps.`,
      );
    if (most === 0) warn(`${key} has no effect, since no station measures ${group}.`);
    else if (method === "kriging" && typeof variogram !== "object") {
      if (most < COMPARED_STATIONS)
        problems.push(
          `${key}: fitting a variogram needs ${COMPARED_STATIONS} stations on one day, and there are at most ${most}. Give its values under variogram, or choose another method.`,
        );
      else if (restarts)
        warn(
          `${key}: the variogram is fitted to this run's weather, and so differs from that of the run it continues. Give both the same values under variogram.`,
        );
    } else if (method === "regression" && most < REGRESSION_STATIONS)
      problems.push(
        `${key}: regression needs ${REGRESSION_STATIONS} stations on one day, and there are at most ${most}. Add stations, or choose another method.`,
      );
    else if (method === "regression") {
      const sparse = days.filter(({ length }) => length < REGRESSION_STATIONS).length;
      if (sparse > 0)
        warn(
          `${key}: fewer than ${REGRESSION_STATIONS} stations report on ${sparse} of ${days.length} days, which are weighted by 1/d with no trend.`,
        );
      const topM = cells.elevationM.reduce((top, elevationM) => Math.max(top, elevationM));
      const limitsM = days
        .filter(({ length }) => length >= REGRESSION_STATIONS)
        .map((reporting) => trendHeightsM(reporting.map((station) => stations[station]))[1])
        .filter((limitM) => limitM < topM);
      if (limitsM.length > 0)
        warn(
          `${key}: the basin reaches ${Math.round(topM)} m, but on ${limitsM.length} of ${days.length} days the trend with height stops lower, at ${Math.round(limitsM.reduce((a, b) => Math.min(a, b)))} m at worst. Add a higher station, or choose another method.`,
        );
    }
  }
}
