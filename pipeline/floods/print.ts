import { score } from "../../model/analysis/scores.js";
import { areaAt } from "../../model/works/flood/curves.js";
import { fixed, printTable } from "../commands/print.js";
import type { FloodGround } from "./ground.js";
import type { FloodRun } from "./prepare.js";
import { capacityM3s, extentScores, floodEvents } from "./results.js";

/** The sections as they were completed, and the DEMs' errors. */
export function printFloodPoints({ points, benchmarks }: FloodGround): void {
  printTable(
    [
      "Flood point",
      "Capacity (m³/s)",
      "Bed (m)",
      "Ground",
      "Crest",
      "Width (m)",
      "Slope",
      "n",
      "Plain 1 m above the crest (km²)",
    ],
    points.map((point) => {
      const { bedM, crestM, widthM, slope, roughness } = point.section;
      return [
        point.id,
        fixed(capacityM3s(point), 1),
        ...[bedM, point.groundM, crestM].map((metres) => fixed(metres, 2)),
        fixed(widthM, 0),
        `1/${fixed(1 / slope, 0)}`,
        fixed(roughness, 3),
        fixed(areaAt(point.curves, crestM + 1) / 1e6, 2),
      ];
    }),
  );
  printTable(
    ["DEM", "Benchmarks", "Mean error (m)", "RMSE (m)"],
    [...new Set(benchmarks.map(({ dem }) => dem))].map((dem) => {
      const own = benchmarks.filter((benchmark) => benchmark.dem === dem);
      const { rmse } = score(
        own.map(({ demM }) => demM),
        own.map(({ surveyedM }) => surveyedM),
      );
      const biasM = own.reduce((sum, { demM, surveyedM }) => sum + demM - surveyedM, 0) / own.length;
      return [dem, String(own.length), fixed(biasM, 2), fixed(rmse, 2)];
    }),
  );
}

export function printFloods(run: FloodRun): void {
  const { floods } = run.prepared;
  if (!floods) return;
  printFloodPoints(floods);
  const events = floodEvents(run).map(({ row }) => row);
  printTable(
    ["Flood point", "Largest flood", "Floods", "Its days", "Level (m)", "Area (km²)", "Peak in (m³/s)", "Peak out"],
    floods.points.map(({ id }) => {
      const own = events.filter(({ point }) => point === id).sort((a, b) => b.peak_level_m - a.peak_level_m);
      const [top] = own;
      const figures = [top?.days, top?.peak_level_m, top?.peak_area_km2, top?.peak_inflow_m3s, top?.peak_outflow_m3s];
      return [
        id,
        top?.start ?? "-",
        String(own.length),
        ...figures.map((value, i) => fixed(value, [1, 2, 2, 1, 1][i])),
      ];
    }),
    2,
  );
  printTable(
    ["Extent", "Point", "Observed (km²)", "Simulated", "Hits", "Misses", "False alarms", "CSI"],
    extentScores(run, floods).map((row) => [
      row.extent,
      row.point,
      ...[row.observed_km2, row.simulated_km2, row.hits_km2, row.misses_km2, row.false_alarms_km2, row.csi].map(
        (value) => fixed(value, 2),
      ),
    ]),
    2,
  );
}
