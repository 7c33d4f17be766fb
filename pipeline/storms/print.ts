import { average } from "../../model/core/sums.js";
import { fixed, printTable } from "../commands/print.js";
import type { StormRun } from "./run.js";

export function printStorms({ prepared: { gauges }, storms: result }: StormRun): void {
  const mean = (values: number[]): number => average(values.filter(Number.isFinite));
  printTable(
    [
      "Gauge",
      "Storms",
      "By recession",
      "Runoff ratio (%)",
      "Simulated",
      "Peak (m³/s/km²)",
      "Simulated",
      "Relative error (%)",
    ],
    (result ? gauges : []).map(({ id }, gauge) => {
      const all = result?.storms.filter((storm) => storm.gauge === gauge) ?? [];
      const measured = all.filter(({ observed }) => Number.isFinite(observed.direct_mm));
      const own = measured.length > 0 ? measured : all;
      const both = (name: "runoff_ratio_pct" | "peak_m3s_km2", digits: number): string[] =>
        (["observed", "simulated"] as const).map((source) =>
          fixed(mean(own.map((storm) => storm[source][name])), digits),
        );
      return [
        id,
        String(all.length),
        String(own.filter(({ separation }) => separation === "recession").length),
        ...both("runoff_ratio_pct", 1),
        ...both("peak_m3s_km2", 3),
        fixed(mean(own.map((storm) => storm.relativeErrorPct)), 1),
      ];
    }),
  );
}
