import type { Metric } from "../../model/analysis/scores.js";
import { TAKADA } from "../../presentation/claims.js";
import type { DateRange } from "../../presentation/study.js";
import { scoreWithin } from "../results/run.js";
import type { Claim } from "./claim.js";
import { datesLike, gaugeLike } from "./matching.js";

export function takadaScore(metric: Metric, wanted: DateRange): Claim["measure"] {
  return ({ run }) => {
    const [gauge, period] = [gaugeLike(run, TAKADA.areaKm2), datesLike(run, wanted)];
    return (
      gauge && {
        value: scoreWithin(run, gauge.index, period.dates)[metric],
        data: `Flow at ${gauge.name}, ${period.label}`,
        unlike: gauge.unlike ?? period.unlike,
      }
    );
  };
}

export const FLOW_CLAIMS: Claim[] = [
  {
    claim: "Relative error of the flow",
    source: "Yoshida 3.4.1",
    about: "seki",
    published: TAKADA.relativeErrorPct,
    unit: "%",
    digits: 1,
    tolerance: 5,
    theirData: "Daily flow at Takada, 2003 to 2007",
    measure: takadaScore("relative_error", TAKADA.dates),
  },
];
