import { basinFigures, largestRatioGap, TEST_BASINS, type TestBasin } from "../../model/analysis/events/published.js";
import { TERRACES } from "../../presentation/claims.js";
import type { StormReport } from "../../presentation/storms.js";
import { terraceTables } from "../published.js";
import { type Claim, mean } from "../review/claim.js";
import { datesLike, unlikeArea } from "../review/matching.js";
import type { StormRun } from "./run.js";

const SIMULATED = ["cultivated", "abandoned"] as const;
/** Table 6.2's first storm and its last. */
const STORMS = { start: "2007-08-22", end: "2009-11-11" };

const figuresOf = (basin: TestBasin): ReturnType<typeof basinFigures> => basinFigures(terraceTables(), basin);

const RETENTION = TEST_BASINS.map(
  (basin): Claim<StormRun> => ({
    claim: `The most rain that the ${basin} basin retains`,
    source: "Yoshida 6.3.3, Fig. 6.14",
    about: "table",
    published: TERRACES.retentionMm[basin],
    unit: "mm",
    digits: 0,
    tolerance: 5,
    theirData: "An envelope of the measured storms, by a rule that is not given",
    measure: () => ({
      value: figuresOf(basin).greatestRetentionMm,
      data: "An envelope with no storm of Table 6.2 above it",
    }),
  }),
);

const ERRORS = SIMULATED.flatMap((basin) =>
  (["errorPct", "largeErrorPct"] as const).map(
    (name): Claim<StormRun> => ({
      claim: `The thesis's mean error in the ${basin} basin's ${name === "errorPct" ? "" : "large "}storms`,
      source: "Yoshida 6.5.2",
      about: "table",
      published: TERRACES[name][basin],
      unit: "%",
      digits: 1,
      tolerance: 0.1,
      theirData: "Its 10-minute runs",
      measure: () => ({ value: figuresOf(basin)[name], data: "The rows of Table 6.4" }),
    }),
  ),
);

const OWN_ERRORS = SIMULATED.map(
  (basin): Claim<StormRun> => ({
    claim: `The model's mean error in the storms of the most ${basin} basin`,
    source: "Yoshida 6.5.2",
    about: "higashi_kubiki",
    published: TERRACES.errorPct[basin],
    unit: "%",
    digits: 1,
    tolerance: 5,
    theirData: "10-minute runs against the measured storms of 2007 to 2009",
    measure({ run, reports }) {
      const report = reports["storm-report"] as StormReport | undefined;
      if (!report || !run.storms) return undefined;
      const shares = report.catchments.map((own) => own[`${basin}_km2`] / own.area_km2);
      const gauge = shares.indexOf(Math.max(...shares));
      if (!(shares[gauge] > 0)) return undefined;
      const errors = run.storms.storms
        .flatMap((storm) => (storm.gauge === gauge ? storm.relativeErrorPct : []))
        .filter(Number.isFinite);
      const { name, area_km2 } = report.catchments[gauge];
      const theirs = report.thesis.areas[TEST_BASINS.indexOf(basin)].area_km2;
      return {
        value: mean(errors),
        data: `The storms at ${name}, ${errors.length} in all, in steps of ${report.stepMinutes} minutes`,
        unlike: unlikeArea(Math.abs(area_km2 / theirs - 1), theirs) ?? datesLike(run, STORMS).unlike,
      };
    },
  }),
);

export const STORM_CLAIMS: Claim<StormRun>[] = [
  {
    claim: "The abandoned basin's greatest peak coefficient, over the cultivated one's",
    source: "Yoshida 6.3.2",
    about: "table",
    published: TERRACES.peakCoefficientRatio,
    unit: "",
    digits: 2,
    tolerance: 0.05,
    theirData: "Coefficients of the measured storms, rounded to two places",
    measure: () => ({
      value: figuresOf("abandoned").greatestPeakCoefficient / figuresOf("cultivated").greatestPeakCoefficient,
      data: "Eqs. 6.1 and 6.2 on the rain and peaks of Table 6.3",
    }),
  },
  {
    claim: "The abandoned basin's greatest lead in direct runoff ratio",
    source: "Yoshida 6.3.4",
    about: "table",
    published: TERRACES.ratioGapPoints,
    unit: "points",
    digits: 1,
    tolerance: 0.1,
    theirData: "The measured storms of 2007 to 2009",
    measure() {
      const { storm, points } = largestRatioGap(terraceTables());
      return { value: points, data: `The rows of Table 6.2, where it falls in storm ${storm}` };
    },
  },
  ...RETENTION,
  ...ERRORS,
  ...OWN_ERRORS,
];
