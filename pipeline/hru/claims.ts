import type { PaddyFindings, PaddyMethod } from "../../model/analysis/paddy-findings.js";
import { ARATA } from "../../presentation/claims.js";
import type { PaddyReport } from "../../presentation/paddy-methods.js";
import type { Claim, Evidence } from "../review/claim.js";
import { datesLike } from "../review/matching.js";

function methodOf({ reports }: Evidence, wanted: PaddyMethod): PaddyReport["methods"][number] | undefined {
  const report = reports["paddy-methods"] as PaddyReport | undefined;
  return report?.hasPaddies ? report.methods.find(({ method }) => method === wanted) : undefined;
}

function ofPaddies(method: PaddyMethod, value: (findings: PaddyFindings) => number, dated = true): Claim["measure"] {
  return (evidence) => {
    const findings = methodOf(evidence, method)?.findings;
    const unlike = dated ? datesLike(evidence.run, ARATA.dates).unlike : undefined;
    return (
      findings && { value: value(findings), data: "The mean over the cultivated paddies, in the whole run", unlike }
    );
  };
}

const THEIRS = "The Arata basin's paddies, October 2004 to September 2006";
const PER_CENT = { unit: "%", digits: 0, theirData: THEIRS };
const LABELS = { module: "the paddy module", pothole: "the pothole method", curve_number: "the curve number" };

export const PADDY_CLAIMS: Claim[] = [
  {
    ...PER_CENT,
    claim: "Ponded days on which the pothole method percolates",
    source: "Sakaguchi 2.8, Table 2.8",
    about: "method",
    published: ARATA.potholeDaysPct,
    theirData: "The 16 days of Table 2.8",
    tolerance: 20,
    measure: ofPaddies("pothole", (findings) => 100 * findings.percolatingShare, false),
  },
  ...(["module", "curve_number"] as const).map(
    (method): Claim => ({
      claim: `A rice season's percolation under ${LABELS[method]}`,
      source: method === "module" ? "Sakaguchi Table 3.2" : "Sakaguchi 2.8",
      unit: "mm",
      digits: 0,
      theirData: THEIRS,
      about: "arata",
      published: method === "module" ? ARATA.season.percolationMm : ARATA.curveNumberPercolationMm,
      tolerance: 200,
      measure: ofPaddies(method, (findings) => findings.percolationMm),
    }),
  ),
  ...(["ponded", "drained"] as const).map(
    (state): Claim => ({
      ...PER_CENT,
      claim: `The share of rain that runs off ${state} paddies`,
      source: "Sakaguchi 3.4.3",
      about: "arata",
      published: 100 * ARATA.runoffRatio[state],
      tolerance: 15,
      measure: ofPaddies("module", (findings) => 100 * findings.runoffRatio[state]),
    }),
  ),
  ...(Object.keys(LABELS) as PaddyMethod[]).map(
    (method): Claim => ({
      claim: `NSE of the validation period under ${LABELS[method]}`,
      source: method === "module" ? "Sakaguchi 3.5" : "Sakaguchi 2.7",
      unit: "",
      digits: 2,
      theirData: "The Arata's mouth, October 2004 to September 2005, after a calibration for each method",
      about: "arata",
      published: ARATA.nse[method].validation,
      tolerance: 0.1,
      measure(evidence) {
        const row = methodOf(evidence, method)?.scores.find(
          ({ period, metric }) => period === "validation" && metric === "nse",
        );
        const isOwn = (evidence.reports["paddy-methods"] as PaddyReport | undefined)?.own === method;
        const unlike = isOwn
          ? datesLike(evidence.run, ARATA.dates).unlike
          : "The parameters were not fitted again for this method.";
        return row && { value: row.value, data: "The first gauge with records", unlike };
      },
    }),
  ),
];
