import { stepsWithin } from "../../model/core/steps.js";
import { formatDate } from "../../model/core/time.js";
import { SEKI_SNOW, TAKADA } from "../../presentation/claims.js";
import type { SnowReport } from "../../presentation/snow.js";
import { gradientOf, SURVEY_BAND_MM } from "../../presentation/snow-checks.js";
import { periodOf } from "../prepare/period.js";
import type { Claim } from "../review/claim.js";
import { takadaScore } from "../review/flow.js";
import { datesLike, placeLike, unlikeArea } from "../review/matching.js";
import type { SnowRun } from "./maps.js";
import { zoneAt } from "./zones.js";

const JAPANESE = { Myoko: "妙高", Ikenotaira: "池の平", Iiyama: "飯山" };

const SURVEYS = (Object.keys(JAPANESE) as (keyof typeof JAPANESE)[]).map(
  (zone): Claim<SnowRun> => ({
    claim: `Snow surveys matched within ${SURVEY_BAND_MM} mm, as at ${zone}`,
    source: "Yoshida 4.4.2",
    about: "seki",
    published: SEKI_SNOW.matchedPct[zone],
    atLeast: zone === "Iiyama",
    unit: "%",
    digits: 0,
    tolerance: 10,
    theirData: `Surveys of the ${zone} zone`,
    measure({ reports }) {
      const scores = (reports.snow as SnowReport | undefined)?.surveyScores ?? [];
      const zones = scores.map((row) => ({ ...row, id: "", name: row.zone ?? "all zones" }));
      const found = placeLike(zones, [zone, JAPANESE[zone]]);
      return (
        found && {
          value: 100 * found.place.matchedShare,
          data: `Surveys of ${found.place.name}, ${found.place.count} in all`,
          unlike: found.unlike,
        }
      );
    },
  }),
);

/** Of each zone that was surveyed at several heights in the thesis's month. */
function zoneGradients({ prepared: { snowSurveys, snow, setup } }: SnowRun): number[] {
  const samples = snowSurveys
    .filter(({ day, sweMm }) => sweMm >= 0 && formatDate(day).startsWith(SEKI_SNOW.gradient.month))
    .map(({ position, cell, sweMm }) => ({
      zone: zoneAt(snow.zones, position),
      elevation_m: setup.cells.elevationM[cell],
      swe_mm: sweMm,
    }));
  return [...new Set(samples.map(({ zone }) => zone))]
    .map((zone) => gradientOf(samples.filter((sample) => sample.zone === zone)))
    .filter(Number.isFinite);
}

const GRADIENTS = (
  [
    ["least", SEKI_SNOW.gradient.leastMmM, Math.min],
    ["most", SEKI_SNOW.gradient.mostMmM, Math.max],
  ] as const
).map(
  ([word, published, extreme]): Claim<SnowRun> => ({
    claim: `The snow's gain with height, in the zone where it is ${word}`,
    source: "Yoshida 4.3.2.2, Fig. 4.4",
    about: "seki",
    published,
    unit: "mm/m",
    digits: 3,
    tolerance: 0.3,
    theirData: "Surveys of four zones in February 2006",
    measure({ run }) {
      const gradients = zoneGradients(run);
      return {
        value: extreme(...gradients),
        data: "Surveys of that month, against the heights of their cells",
        unlike: gradients.length === 4 ? undefined : "The surveys are not in four zones.",
      };
    },
  }),
);

const SEASONS = SEKI_SNOW.seasons.flatMap(({ year, relativeErrorPct, chiSquareM3s }) =>
  (
    [
      ["Relative error", "relative_error", relativeErrorPct, "%", 5],
      ["χ² error", "chi_square", chiSquareM3s, "m³/s", 2],
    ] as const
  ).map(([label, metric, published, unit, tolerance]): Claim<SnowRun> => {
    const dates = { start: `${year - 1}-12-01`, end: `${year}-05-31` };
    return {
      claim: `${label} of the flow in the snow season of ${year}`,
      source: "Yoshida 4.4.3",
      about: "seki",
      published,
      unit,
      digits: 1,
      tolerance,
      theirData: "Daily flow at Takada, December to May",
      measure: (evidence) =>
        evidence.reports.snow && !datesLike(evidence.run, dates).unlike
          ? takadaScore(metric, dates)(evidence)
          : undefined,
    };
  }),
);

const MELT = SEKI_SNOW.melt.map(
  ({ month, name, pct }): Claim<SnowRun> => ({
    claim: `Melt as a share of the flow in ${name}`,
    source: "Yoshida 4.4.3",
    about: "seki",
    published: pct,
    unit: "%",
    digits: 0,
    tolerance: 10,
    theirData: "The thesis's own run above Takada, 2003 to 2007",
    measure({ run, reports }) {
      if (!reports.snow) return undefined;
      const { setup } = run.prepared;
      const { dates, label, unlike } = datesLike(run, TAKADA.dates);
      const [first, end] = stepsWithin(setup, periodOf(dates));
      let [meltMm, flowMm] = [0, 0];
      for (let step = first; step < end; step++) {
        if (Number(formatDate(setup.period.start + step * setup.stepMinutes).slice(5, 7)) !== month) continue;
        meltMm += run.basinMeans.melt_mm[step];
        flowMm += run.basinMeans.outflow_mm[step];
      }
      const areaKm2 = setup.cells.areaM2.reduce((sum, m2) => sum + m2) / 1e6;
      const isLarger = unlikeArea(Math.abs(areaKm2 / TAKADA.areaKm2 - 1), TAKADA.areaKm2);
      return {
        value: (100 * meltMm) / flowMm,
        data: `The whole basin, ${label}`,
        unlike: isLarger ? "Ours is of the whole basin, whose outlet is not at Takada." : unlike,
      };
    },
  }),
);

const SPREAD: Claim<SnowRun> = {
  claim: "Places left out of the melt coefficient's map, since their estimates spread",
  source: "Yoshida 4.4.1",
  about: "seki",
  published: (100 * SEKI_SNOW.fits.spread) / SEKI_SNOW.fits.places,
  unit: "%",
  digits: 0,
  tolerance: 10,
  theirData: `${SEKI_SNOW.fits.spread} of ${SEKI_SNOW.fits.places} places with a melt-out date`,
  measure({ run }) {
    const { fits } = run.prepared.snow;
    const spread = fits.filter(({ status }) => status === "spread").length;
    return { value: (100 * spread) / fits.length, data: `${spread} of ${fits.length} such places` };
  },
};

export const SNOW_CLAIMS: Claim<SnowRun>[] = [...GRADIENTS, SPREAD, ...SURVEYS, ...SEASONS, ...MELT];
