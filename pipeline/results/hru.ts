import { dailySums } from "../../model/analysis/scores.js";
import { daysIn, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { Account } from "../../model/land/hru/accounts.js";
import { paddyAreasM2 } from "../../model/land/hru/recorder.js";
import type { HruSetup } from "../../model/land/hru/setup.js";
import type { ScoreRow } from "../../presentation/study.js";
import type { Prepared } from "../prepare/prepared.js";
import { type Run, scoreRecords } from "../run.js";
import { columnsOf, concatenate, type ResultTable, tableOf } from "./table.js";
import { balanceTable, repeatIds, scoresTable, stampsOf } from "./tables.js";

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

function termsOf(account: Account, substance: string, unit: string): ResultTable {
  return Object.fromEntries(Object.entries(account).map(([term, values]) => [`${substance}_${term}_${unit}`, values]));
}

function soilsTable({ soils }: HruSetup): ResultTable {
  return tableOf(
    soils.flatMap(({ id, layers, erodibility }) =>
      layers.map((layer) => ({
        soil: id,
        depth_mm: layer.bottomMm,
        bulk_density_g_cm3: layer.bulkDensityGCm3,
        available_water: layer.availableWater,
        conductivity_mm_h: layer.conductivityMmH,
        clay_pct: layer.clayPct,
        silt_pct: layer.siltPct,
        sand_pct: layer.sandPct,
        erodibility,
      })),
    ),
  );
}

export function hruTables({ prepared, hru: record, simulation }: Run): Record<string, ResultTable> {
  const { setup, gauges } = prepared;
  const { hru, cells } = setup;
  if (!hru || !record) return {};
  const { water, sediment } = record.accounts;
  const [unit, reach] = [columnsOf(hru.units), columnsOf(hru.reaches)];
  const days = { period: setup.period, stepMinutes: MINUTES_PER_DAY };
  const unobserved = new Float64Array(daysIn(setup.period)).fill(Number.NaN);
  return {
    units: {
      cell: Int32Array.from(hru.units.keys()),
      subbasin: unit.text((own) => hru.reaches[own.reach].id),
      cover: unit.text((own) => hru.covers[own.cover].id),
      soil: unit.text((own) => (own.pond ? "" : hru.soils[own.soil].id)),
      area_ha: cells.areaM2.map((m2) => m2 / 1e4),
      slope: cells.hillslopeGradient,
      slope_length_m: cells.hillslopeLengthM,
      late_d: unit.number((own) => own.lateDays),
      higher_mm: unit.number((own) => own.higherMm),
      ...termsOf(water.units, "water", "mm"),
      ...termsOf(sediment.units, "sediment", "t_ha"),
    },
    reaches: {
      subbasin: reach.text((own) => own.id),
      downstream: reach.text((own) => hru.reaches[own.next]?.id ?? ""),
      cell: reach.whole((own) => own.cell),
      area_ha: reach.number((own) => own.areaM2 / 1e4),
      length_m: reach.number((own) => cells.channelLengthM[own.cell]),
      slope: reach.number((own) => cells.channelSlope[own.cell]),
      width_m: reach.number((own) => cells.channelWidthM[own.cell]),
      depth_m: reach.number((own) => own.depthM),
      ...termsOf(water.reaches, "water", "m3"),
      ...termsOf(sediment.reaches, "sediment", "t"),
    },
    soils: soilsTable(hru),
    ...(paddyAreasM2(setup).size > 0 && { paddies: { time: stampsOf(days), ...record.paddies } }),
    loads: {
      gauge: repeatIds(gauges, unobserved.length),
      time: stampsOf(days, gauges.length),
      sediment_t: concatenate(dailySediment(prepared, simulation.sedimentT)),
      observed_sediment_t: concatenate(gauges.map((gauge) => gauge.observedSedimentT ?? unobserved)),
      ...(record.nitrateKg && { nitrate_kg: concatenate(record.nitrateKg) }),
    },
    sediment_scores: scoresTable(scoreSediment(prepared, simulation.sedimentT)),
    ...Object.fromEntries(
      Object.entries(simulation.loadBalances).map(([substance, years]) => [
        `${substance}_balance`,
        balanceTable(years),
      ]),
    ),
  };
}
