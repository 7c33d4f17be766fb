/** The tables of what every run simulates. */
import { METRICS } from "../../model/analysis/scores.js";
import { structureOf } from "../../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES, PARAMETERS } from "../../model/basin/parameters.js";
import type { YearBalance } from "../../model/core/balance.js";
import { stepCount } from "../../model/core/steps.js";
import { SUBSTANCES, type Substance } from "../../model/core/variables.js";
import { LAND_USES, type LandUse } from "../../model/terrain/cells.js";
import type { ScoreRow } from "../../presentation/study.js";
import { column, number, several, type TableSpec, table, text, whole } from "./columns.js";
import { INPUT_TABLES, QUALITY_TABLES } from "./inputs.js";
import type { Run } from "./run.js";
import { concatenate, repeatIds, stampsOf, tableOf } from "./table.js";

export function balanceTable(
  substance: Substance,
  from: (run: Run) => readonly YearBalance[] | undefined,
): TableSpec<Run> {
  const { suffix } = SUBSTANCES[substance];
  return table(
    { meaning: `The basin's ${substance} balance in each year`, from },
    {
      year: whole((row) => row.year),
      terms: several(
        (years) =>
          tableOf(
            years,
            Object.keys(years[0]).filter((name) => name !== "year"),
          ),
        {
          [`storage_change_${suffix}`]: "Of every store",
          [`residual_${suffix}`]: "What came in, less the other terms",
        },
      ),
    },
  );
}

export function scoresTable(meaning: string, from: (run: Run) => readonly ScoreRow[] | undefined): TableSpec<Run> {
  return table(
    { meaning, from },
    {
      gauge: text((row) => row.gauge),
      period: text((row) => row.period, "all, calibration or validation"),
      metric: text((row) => row.metric, `One of ${Object.keys(METRICS).join(", ")}`),
      value: number((row) => row.value, "The metric's value"),
    },
  );
}

const flow = table(
  { meaning: "Discharge at each gauge and step", from: (run: Run) => ({ ...run.prepared, ...run.simulation }) },
  {
    gauge: column(({ gauges, setup }) => repeatIds(gauges, stepCount(setup))),
    time: column(({ gauges, setup }) => stampsOf(setup, gauges.length)),
    simulated_m3s: column(({ dischargeM3s }) => concatenate(dischargeM3s)),
    observed_m3s: column(({ gauges }) => concatenate(gauges.map(({ observedM3s }) => observedM3s))),
  },
);

const points = table(
  {
    meaning: "Gauges and facilities, as snapped to the rivers",
    from: ({ prepared: { terrain } }: Run) =>
      terrain.points.map((point) => ({ ...point, areaKm2: terrain.cells.upstreamAreaM2[point.cell] / 1e6 })),
  },
  {
    kind: text((point) => point.kind, "What stands there"),
    id: text((point) => point.id),
    cell: whole((point) => point.cell),
    lon: number((point) => point.snap.position[0]),
    lat: number((point) => point.snap.position[1]),
    moved_m: number((point) => point.snap.movedM, "From the position given"),
    area_km2: number((point) => point.areaKm2, "Its catchment in the model"),
    stated_area_km2: number((point) => point.statedAreaKm2, "Its catchment as given"),
  },
);

const byShare = <Value>(of: (use: LandUse) => Value): Record<string, Value> =>
  Object.fromEntries(LAND_USES.map((use) => [`${use}_share`, of(use)]));

const cells = table(
  {
    meaning: "Each cell's terrain and land use, its fluxes in a mean year and its mean stores",
    from: ({ prepared: { terrain }, cellMeans }: Run) => ({ ...terrain.cells, squares: terrain.squares, cellMeans }),
  },
  {
    cell: column((all) => all.downstream.map((_, cell) => cell)),
    downstream: column((all) => all.downstream, "The cell that it drains to, or -1 at an outlet"),
    square: column(
      (all) => all.squares,
      "The code of its square on the mesh, or the id of its sub-basin. A band of height has none",
    ),
    lon: column((all) => all.lon),
    lat: column((all) => all.lat),
    area_km2: column((all) => all.areaM2.map((m2) => m2 / 1e6), "Its part of the basin"),
    upstream_area_km2: column((all) => all.upstreamAreaM2.map((m2) => m2 / 1e6), "All that drains through it"),
    elevation_m: column((all) => all.elevationM),
    slope: column((all) => all.slope, "Of the cell as one tilted plane, rise over run"),
    aspect_deg: column((all) => all.aspectDeg, "The way that plane faces, clockwise from north"),
    hillslope_gradient: column((all) => all.hillslopeGradient, "Of the two hillslopes that flank the channel"),
    hillslope_length_m: column(
      (all) => all.hillslopeLengthM,
      "Half the side of a square with its area, or 500 m for a band of height",
    ),
    channel_length_m: column((all) => all.channelLengthM, "Of its channel"),
    channel_slope: column((all) => all.channelSlope, "Of its channel, rise over run"),
    channel_width_m: column((all) => all.channelWidthM, "Of its channel"),
    shares: several(
      (all) => byShare((use) => all.landUse[use]),
      byShare((use) => `Land use: ${use.replace("_", " ")}, 0 to 1`),
    ),
    means: several((all) => all.cellMeans),
  },
);

const basin = table(
  { meaning: "The basin's mean of each simulated variable at each step", arrowOnly: true, from: (run: Run) => run },
  {
    time: column((run) => stampsOf(run.prepared.setup)),
    // A mean of what passes each cell means nothing; the outflows are the basin's.
    means: several(({ basinMeans: { discharge_m3s: _, sediment_t: __, nitrate_kg: ___, ...means } }) => means),
  },
);

const parameters = table(
  {
    meaning: "The parameter values used",
    arrowOnly: true,
    from: (run: Run) =>
      PARAMETER_NAMES.filter((name) => isUsed(name, structureOf(run.prepared.setup))).map((name) => ({
        name,
        value: run.parameters[name],
      })),
  },
  {
    name: text((row) => row.name, "The parameter"),
    value: number((row) => row.value, "Its value"),
    unit: text((row) => PARAMETERS[row.name].unit, "Its unit"),
  },
);

export const TABLES = {
  flow,
  balance: balanceTable("water", (run) => run.simulation.balance),
  scores: scoresTable("The fit at each gauge", (run) => run.scores),
  points,
  cells,
  ...QUALITY_TABLES,
  basin,
  parameters,
  ...INPUT_TABLES,
};
