import { type ComparedRun, DAIDO, type SlopeReport } from "../../model/analysis/slope-comparison.js";
import type { Claim } from "../review/claim.js";

function inStorm(rainMm: number, value: (runs: ComparedRun[]) => number, data: string): Claim["measure"] {
  return ({ reports }) => {
    const storm = (reports.hillslopes as SlopeReport | undefined)?.storms.find((tried) => tried.rainMm === rainMm);
    return storm && { value: value(storm.runs), data: `A design storm of ${rainMm} mm. ${data}` };
  };
}

const AT_LEAST = { about: "method", unit: "", atLeast: true, tolerance: 0 } as const;
const [FIRST_MM, SECOND_MM] = DAIDO.rainsMm;

export const HILLSLOPE_CLAIMS: Claim[] = [
  {
    ...AT_LEAST,
    claim: "The distributed run's cost over the lumped run's",
    source: "Ichikawa 4.1",
    digits: 0,
    published: DAIDO.speedUp,
    theirData: "Run times for the Daido River in August 1982",
    measure: inStorm(FIRST_MM, ([full, lumped]) => full.solves / lumped.solves, "Equations solved, not time"),
  },
  {
    ...AT_LEAST,
    claim: "The lumped run's gap after the rain over its gap during the rain",
    source: "Ichikawa 4.1 and 5",
    digits: 2,
    published: 1,
    theirData: "The Daido River in September 1990. The paper says only that the gap grows once the rain ends",
    measure: inStorm(SECOND_MM, ([, lumped]) => lumped.gapAfterPct / lumped.gapDuringPct, "One day of each"),
  },
  {
    ...AT_LEAST,
    claim: "The gap after the rain with one lump over that with stages",
    source: "Ichikawa 5",
    digits: 2,
    published: 1,
    theirData: "None: the paper proposes stages to narrow the gap, and does not try them",
    measure: inStorm(
      SECOND_MM,
      ([, lumped, staged]) => lumped.gapAfterPct / staged.gapAfterPct,
      "The fewest stages tried",
    ),
  },
];
