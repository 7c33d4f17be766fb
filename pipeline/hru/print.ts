import { rate } from "../../model/analysis/scores.js";
import { SUBSTANCES, type Substance } from "../../model/core/variables.js";
import { fixed, printBalance, printTable, say } from "../commands/print.js";
import type { HruRun } from "./basin.js";
import { scoreSediment } from "./results.js";

/** The sediment's scores, and the balances of what the water carries. */
export function printLoads({ prepared, simulation }: HruRun): void {
  const scores = scoreSediment(prepared, simulation.sedimentT);
  const rows = scores
    .filter(({ metric }) => metric === "nse")
    .map(({ gauge, period, value: nse }) => {
      const pbias =
        scores.find((row) => row.gauge === gauge && row.period === period && row.metric === "pbias")?.value ??
        Number.NaN;
      return [
        gauge,
        period,
        fixed(nse, 3),
        rate("nse", nse, "sediment"),
        fixed(pbias, 1),
        rate("pbias", pbias, "sediment"),
      ];
    });
  printTable(["Sediment load", "Period", "NSE", "Rating", "PBIAS (%)", "Rating"], rows, 2);
  for (const substance of Object.keys(SUBSTANCES) as Substance[]) {
    const years = simulation.loadBalances[substance];
    if (years) printBalance(substance, years, prepared.setup.period);
  }
  if (simulation.loadBalances.nitrate) say("Nitrate is experimental: it has met no measurements.");
}
