import { asMeasured, METRICS } from "../../model/analysis/scores.js";
import { stepCount } from "../../model/core/steps.js";
import { average } from "../../model/core/sums.js";
import { Clock, inSeason, parseDate, stampOf } from "../../model/core/time.js";
import { ACCOUNT_TERMS } from "../../model/works/irrigation/accounts.js";
import {
  OPERATION_RECORDS,
  type OperationRecord,
  WORKS_FLOWS,
  type WorksKind,
} from "../../model/works/irrigation/flows.js";
import { levelAtM } from "../../model/works/irrigation/lake.js";
import { POND_COLUMNS, WORKS_COLUMNS } from "../../model/works/irrigation/recorder.js";
import { districtSeasons, SEASON_TOTALS, type SeasonAccount } from "../../model/works/irrigation/seasons.js";
import type { IrrigationReport } from "../../presentation/irrigation.js";
import { column, days, number, renamed, several, type TableSpec, table, text, whole } from "../results/columns.js";
import { scoreRecords } from "../results/run.js";
import { concatenate, repeatIds, Stamps, stampsOf, tableOf } from "../results/table.js";
import type { IrrigationRun } from "./link.js";
import { RESERVOIR_VARIABLES } from "./records.js";

const DISTRICT = "The district's id";
const YEAR = "In which the season starts";
const START = days((season: SeasonAccount) => parseDate(season.start), "The season's first day within the run");

function seriesTable(kind: WorksKind, meaning: string): TableSpec<IrrigationRun> {
  const key = kind.slice(0, -1);
  function from({ prepared: { setup, irrigation, otherRecords }, works }: IrrigationRun) {
    const records = {
      reservoirs: otherRecords.reservoir_records,
      weirs: otherRecords.intake_records,
      districts: undefined,
    }[kind];
    return (
      irrigation && {
        setup,
        records,
        items: irrigation.layout[kind],
        steps: works.steps[kind],
        series: works.series[kind],
      }
    );
  }
  return table(
    { meaning, from },
    {
      [key]: column(({ items, steps }) => repeatIds(items, steps.length), `The ${key}'s id`),
      time: column(({ items, steps, setup: { period, stepMinutes } }) => {
        const minutes = new Float64Array(items.length * steps.length).map((_, row) =>
          stampOf(period.start + steps[row % steps.length] * stepMinutes, stepMinutes),
        );
        return new Stamps(minutes, stepMinutes);
      }),
      series: several(({ series }) => series, {
        ...renamed(WORKS_FLOWS[kind], (flow) => `${flow}_m3s`),
        ...WORKS_COLUMNS[kind],
      }),
      levels: several(
        ({ setup, series, steps }) => {
          const dams = kind === "reservoirs" ? (setup.works?.reservoirs ?? []) : [];
          if (!dams.some(({ levels }) => levels)) return undefined;
          const levelOf = (m3: number, row: number): number => {
            const { levels } = dams[Math.floor(row / steps.length)];
            return levels ? levelAtM(levels, m3) : Number.NaN;
          };
          return { level_m: series.storage_m3.map(levelOf) };
        },
        kind === "reservoirs" ? { level_m: "At the step's end, for a reservoir that has `levels`" } : {},
      ),
      observed: several(({ items, records, setup, steps }) => {
        if (!records?.stations.size) return undefined;
        const observed = (kind === "weirs" ? (["intake_m3s"] as const) : RESERVOIR_VARIABLES).map((name) => {
          const whole = items.map(({ id }) => records.resample(id, name, setup.stepMinutes));
          return [
            `observed_${name}`,
            concatenate(whole.map((values) => Float64Array.from(steps, (step) => values[step]))),
          ];
        });
        return Object.fromEntries(observed);
      }),
    },
  );
}

/** Each record against the run, over every step. A weir takes nothing in the steps that its table leaves out. */
export function operationScores({ prepared, works }: IrrigationRun): IrrigationReport["operationScores"] {
  const { setup, operations } = prepared;
  return operations.flatMap(({ record, id, observed, spans, imposed }) => {
    const { kind, column: name } = OPERATION_RECORDS[record as OperationRecord];
    const first = works.steps[kind].length * (setup.works?.[kind].findIndex((own) => own.id === id) ?? 0);
    const simulated = new Float64Array(stepCount(setup));
    for (const [row, step] of works.steps[kind].entries()) simulated[step] = works.series[kind][name][first + row];
    return scoreRecords(prepared, setup.stepMinutes, [{ id, observed, simulated: asMeasured(simulated, spans) }]).map(
      ({ gauge, ...score }) => ({ facility: gauge, record, imposed, ...score }),
    );
  });
}

export function seasonsOf({ prepared, works }: IrrigationRun): SeasonAccount[] | undefined {
  return prepared.irrigation?.layout.districts.flatMap(({ id }) =>
    works.seasons.filter(({ district }) => district === id),
  );
}

export const IRRIGATION_TABLES = {
  reservoirs: seriesTable("reservoirs", "Each reservoir at each step, beside any records"),
  weirs: seriesTable("weirs", "Each weir at each step in which any district can take water, beside any records"),
  districts: seriesTable("districts", "Each district at each of those steps"),
  district_seasons: table(
    {
      meaning: "Each district's totals over each of its seasons, or over the part that the run covers",
      from: seasonsOf,
    },
    {
      district: text((season) => season.district, DISTRICT),
      year: whole((season) => season.year, YEAR),
      start: START,
      end: days((season) => parseDate(season.end), "Its last day within the run"),
      whole: whole((season) => Number(season.whole), "1 if the run covers all of it"),
      totals: several((seasons) => tableOf(seasons, Object.keys(SEASON_TOTALS)), SEASON_TOTALS),
    },
  ),
  farm_ponds: table(
    {
      meaning: "All the farm ponds together, at each step",
      from: ({ prepared, works }: IrrigationRun) => works.ponds && { ponds: works.ponds, setup: prepared.setup },
    },
    { time: column(({ setup }) => stampsOf(setup)), series: several(({ ponds }) => ponds, POND_COLUMNS) },
  ),
  operation_scores: table(
    {
      meaning: "The fit to each record of a weir or reservoir",
      from: (run: IrrigationRun) => (run.prepared.operations.length > 0 ? operationScores(run) : undefined),
    },
    {
      facility: text((row) => row.facility, "The weir's or reservoir's id"),
      record: text((row) => row.record, "intake, storage, inflow or release"),
      period: text((row) => row.period, "all, calibration or validation"),
      metric: text((row) => row.metric, `One of ${Object.keys(METRICS).join(", ")}`),
      value: number((row) => row.value ?? undefined, "The metric's value"),
      imposed: whole((row) => Number(row.imposed), "1 if the run follows this record, so that the fit is no evidence"),
    },
  ),
  district_cells: table(
    {
      meaning: "The cells of each district",
      from: ({ prepared }: IrrigationRun) =>
        prepared.irrigation?.layout.districts.flatMap((own) =>
          own.cells.map((cell, index) => ({ ...own, cell, index })),
        ),
    },
    {
      district: text(({ id }) => id, DISTRICT),
      cell: whole(({ cell }) => cell),
      priority: whole(({ index }) => index + 1, "The order of service, from 1"),
      return_point: whole(({ cell, returns }) => Number(returns.includes(cell)), "1 where water leaves the district"),
    },
  ),
  district_balance: table(
    {
      meaning: "Each district's water over each season, as depths over all its cells",
      from: (run: IrrigationRun) => seasonsOf(run)?.filter(({ residual_mm }) => Number.isFinite(residual_mm)),
    },
    {
      district: text((season) => season.district, DISTRICT),
      year: whole((season) => season.year, YEAR),
      days: whole((season) => season.days, "Of the season, within the run"),
      terms: several((seasons) => tableOf(seasons, Object.keys(ACCOUNT_TERMS)), ACCOUNT_TERMS),
      start: START,
    },
  ),
  return_ratio: table(
    {
      meaning: "Each district's return flow over each whole season",
      from: (run: IrrigationRun) => seasonsOf(run)?.filter(({ return_ratio }) => Number.isFinite(return_ratio)),
    },
    {
      district: text((season) => season.district, DISTRICT),
      year: whole((season) => season.year, YEAR),
      return_ratio: number(
        (season) => season.return_ratio,
        "Fr with all that the district's channels gain, percolation included",
      ),
      surface_return_ratio: number((season) => season.surface_return_ratio, "The thesis's Fr, with surface flow alone"),
      start: START,
    },
  ),
  facilities: table(
    {
      meaning: "The reservoirs and weirs",
      arrowOnly: true,
      from: ({ prepared: { irrigation } }: IrrigationRun) =>
        irrigation && [
          ...irrigation.layout.reservoirs.map((dam) => ({ ...dam, kind: "reservoir", capacityM3s: undefined })),
          ...irrigation.layout.weirs.map((weir) => ({
            ...weir,
            kind: "weir",
            serves: weir.district,
            capacityM3: undefined,
          })),
        ],
    },
    {
      kind: text((row) => row.kind, "reservoir or weir"),
      id: text((row) => row.id),
      name: text((row) => row.name),
      serves: text((row) => row.serves ?? "", "A reservoir's weir, or a weir's district"),
      capacity_m3: number((row) => row.capacityM3, "A reservoir's"),
      capacity_m3s: number((row) => row.capacityM3s, "The most that a weir can take"),
    },
  ),
};

/** Each district's mean depth of water over its own seasons. */
export function meanPondsMm({ prepared: { setup }, works }: IrrigationRun): number[] {
  const steps = works.steps.districts;
  const clock = new Clock();
  return (setup.works?.districts ?? []).map((district, index) => {
    const seasons = districtSeasons(setup, district);
    const depthsMm = works.series.districts.pond_mm.subarray(index * steps.length, (index + 1) * steps.length);
    return average(
      depthsMm.filter((_, row) => {
        clock.moveTo(setup.period.start + steps[row] * setup.stepMinutes);
        return seasons.some((season) => inSeason(clock.calendarDay, season));
      }),
    );
  });
}
