import type { SnowReport } from "../../presentation/snow.js";
import { matchedShare, meltSeasons, surveyErrorMm } from "../../presentation/snow-checks.js";
import { datesOf } from "../prepare/period.js";
import { scoreWithin } from "../results/run.js";
import type { SnowRun } from "./maps.js";
import { zoneAt } from "./zones.js";

export function snowScores(run: SnowRun): Pick<SnowReport, "seasonScores" | "surveyScores"> {
  const { setup, gauges, snow, snowSurveys } = run.prepared;
  const seasons = [...meltSeasons(datesOf(setup.period), setup.cells.lat[0])];
  const surveys = snowSurveys
    .map(({ position, sweMm }, i) => ({
      zone: zoneAt(snow.zones, position),
      observed_swe_mm: sweMm,
      simulated_swe_mm: run.surveyedSnowMm[i],
    }))
    .filter(({ observed_swe_mm }) => observed_swe_mm >= 0);
  const zones = [...new Set(surveys.map(({ zone }) => zone))];
  const groups = surveys.length === 0 ? [] : [undefined, ...(zones.length > 1 ? zones : [])];
  return {
    seasonScores: gauges
      .flatMap(({ id }, gauge) =>
        seasons.map(([season, dates]) => ({ gauge: id, season, ...scoreWithin(run, gauge, dates) })),
      )
      .filter(({ count }) => count > 0),
    surveyScores: groups.map((zone) => {
      const own = surveys.filter((survey) => zone === undefined || survey.zone === zone);
      const meanErrorMm = own.reduce((sum, survey) => sum + surveyErrorMm(survey), 0) / own.length;
      return { zone, count: own.length, matchedShare: matchedShare(own), meanErrorMm };
    }),
  };
}
