import { dailySums } from "../../model/analysis/scores.js";
import { daysIn, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { Account } from "../../model/land/hru/accounts.js";
import { paddyAreasM2 } from "../../model/land/hru/recorder.js";
import type { ScoreRow } from "../../presentation/study.js";
import type { Prepared } from "../prepare/prepared.js";
import { column, number, renamed, several, table, text, whole } from "../results/columns.js";
import { scoreRecords } from "../results/run.js";
import { concatenate, dayStamps, repeatIds } from "../results/table.js";
import { balanceTable, scoresTable } from "../results/tables.js";
import type { HruRun } from "./basin.js";

function dailySediment({ setup }: Prepared, sedimentT: readonly Float64Array[] = []): Float64Array[] {
  return sedimentT.map((loads) => dailySums(loads, setup.stepMinutes));
}

/** Of the daily load. */
export function scoreSediment(prepared: Prepared, sedimentT: readonly Float64Array[] | undefined): ScoreRow[] {
  const simulated = dailySediment(prepared, sedimentT);
  const records = prepared.gauges.flatMap(({ id, observedSedimentT: observed }, gauge) =>
    observed && simulated[gauge] ? { id, observed, simulated: simulated[gauge] } : [],
  );
  return scoreRecords(prepared, MINUTES_PER_DAY, records);
}

/** The four terms of a balance over the whole run. */
function terms<Data>(of: (data: Data) => Account, substance: string, unit: string, what: string) {
  const nameOf = (term: string): string => `${substance}_${term}_${unit}`;
  const meanings = {
    in: `The ${substance} that entered the ${what} over the run`,
    out: `The ${substance} that left it`,
    storage_change: "Of its stores",
    residual: "What entered, less the other two",
  };
  return several(
    (data: Data) => Object.fromEntries(Object.entries(of(data)).map(([term, values]) => [nameOf(term), values])),
    renamed(meanings, nameOf),
  );
}

function basinOf({ prepared: { setup }, hru: record }: HruRun) {
  return setup.hru && record && { ...setup.hru, ...record.accounts, cells: setup.cells, rows: setup.hru.units };
}

const SUBBASIN = "The sub-basin's id";

const units = table(
  { meaning: "Each hydrologic response unit, with its balances", from: basinOf },
  {
    cell: whole((_, cell) => cell),
    subbasin: column(({ rows, reaches }) => rows.map(({ reach }) => reaches[reach].id), SUBBASIN),
    cover: column(({ rows, covers }) => rows.map(({ cover }) => covers[cover].id), "Its cover"),
    soil: column(
      ({ rows, soils }) => rows.map(({ pond, soil }) => (pond ? "" : soils[soil].id)),
      "Its soil, unless it is open water",
    ),
    area_ha: column(({ cells }) => cells.areaM2.map((m2) => m2 / 1e4), "Its own area"),
    slope: column(({ cells }) => cells.hillslopeGradient, "Its mean slope"),
    slope_length_m: column(({ cells }) => cells.hillslopeLengthM, "Lhill"),
    late_d: number((unit) => unit.lateDays, "How much later than the calendar its paddies are worked"),
    higher_mm: number((unit) => unit.higherMm, "How much higher their outlets stand"),
    water: terms(({ water }) => water.units, "water", "mm", "unit"),
    sediment: terms(({ sediment }) => sediment.units, "sediment", "t_ha", "unit"),
  },
);

const reaches = table(
  {
    meaning: "Each sub-basin's reach, with its balances",
    from(run: HruRun) {
      const basin = basinOf(run);
      return basin && { ...basin, rows: basin.reaches.map((reach) => ({ ...reach, cells: basin.cells })) };
    },
  },
  {
    subbasin: text(({ id }) => id, SUBBASIN),
    downstream: column(
      ({ rows }) => rows.map(({ next }) => rows[next]?.id ?? ""),
      "The sub-basin below, unless this is an outlet",
    ),
    cell: whole(({ cell }) => cell, "The unit in whose row of cells the reach's values stand"),
    area_ha: number(({ areaM2 }) => areaM2 / 1e4, "Its own area"),
    length_m: number(({ cells, cell }) => cells.channelLengthM[cell], "Along the main stream"),
    slope: number(({ cells, cell }) => cells.channelSlope[cell], "Of its bed"),
    width_m: number(({ cells, cell }) => cells.channelWidthM[cell], "Between its banks"),
    depth_m: number(({ depthM }) => depthM, "Of its banks"),
    water: terms(({ water }) => water.reaches, "water", "m3", "reach"),
    sediment: terms(({ sediment }) => sediment.reaches, "sediment", "t", "reach"),
  },
);

export const HRU_TABLES = {
  units,
  reaches,
  soils: table(
    {
      meaning: "Each soil's layers, before the parameters' factors",
      from: (run: HruRun) => basinOf(run)?.soils.flatMap((soil) => soil.layers.map((layer) => ({ ...layer, soil }))),
    },
    {
      soil: text(({ soil }) => soil.id, "The soil's id"),
      depth_mm: number((layer) => layer.bottomMm, "Of the layer's bottom"),
      bulk_density_g_cm3: number((layer) => layer.bulkDensityGCm3, "Dry"),
      available_water: number(
        (layer) => layer.availableWater,
        "Between field capacity and the wilting point, for each mm of soil",
      ),
      conductivity_mm_h: number((layer) => layer.conductivityMmH, "Saturated"),
      clay_pct: number((layer) => layer.clayPct, "Of the fine earth"),
      silt_pct: number((layer) => layer.siltPct, "Of the fine earth, in USDA's class"),
      sand_pct: number((layer) => layer.sandPct, "Of the fine earth, in USDA's class"),
      erodibility: number(({ soil }) => soil.erodibility, "K of the USLE"),
    },
  ),
  paddies: table(
    {
      meaning: "The mean over the cultivated paddies on each day",
      from: ({ prepared: { setup }, hru }: HruRun) =>
        hru && paddyAreasM2(setup).size > 0 ? { ...hru, setup } : undefined,
    },
    {
      time: column(({ setup }) => dayStamps(setup.period)),
      series: several(({ paddies }) => paddies, {
        percolating_share: "Of their area, with 1 mm or more of percolation",
      }),
    },
  ),
  loads: table(
    { meaning: "What passes each gauge on each day", from: (run: HruRun) => run.hru && { ...run.prepared, run } },
    {
      gauge: column(({ gauges, setup }) => repeatIds(gauges, daysIn(setup.period))),
      time: column(({ gauges, setup }) => dayStamps(setup.period, gauges.length)),
      sediment_t: column(
        ({ run }) => concatenate(dailySediment(run.prepared, run.simulation.sedimentT)),
        "Simulated sediment load",
      ),
      observed_sediment_t: column(({ gauges, setup }) =>
        concatenate(
          gauges.map((gauge) => gauge.observedSedimentT ?? new Float64Array(daysIn(setup.period)).fill(Number.NaN)),
        ),
      ),
      nitrate_kg: column(
        ({ run }) => run.hru?.nitrateKg && concatenate(run.hru.nitrateKg),
        "Simulated nitrate nitrogen; experimental",
      ),
    },
  ),
  sediment_scores: scoresTable(
    "The fit of the daily sediment load, whose unit is t",
    ({ prepared, simulation: { sedimentT } }) => sedimentT && scoreSediment(prepared, sedimentT),
  ),
  sediment_balance: balanceTable("sediment", (run) => run.simulation.loadBalances.sediment),
  nitrate_balance: balanceTable("nitrate", (run) => run.simulation.loadBalances.nitrate),
};
