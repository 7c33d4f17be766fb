import { MINUTES_PER_DAY, stampOf } from "../../model/core/time.js";
import { ACCOUNT_TERMS } from "../../model/works/irrigation/accounts.js";
import { WORKS_FLOWS, type WorksKind } from "../../model/works/irrigation/flows.js";
import { type SeasonAccount, WORKS_COLUMNS } from "../../model/works/irrigation/recorder.js";
import type { IrrigationReport } from "../../presentation/irrigation.js";
import { column, number, renamed, several, type TableSpec, table, text, whole } from "../results/columns.js";
import { concatenate, repeatIds, Stamps, tableOf } from "../results/table.js";
import type { IrrigationRun } from "./link.js";
import { RESERVOIR_VARIABLES } from "./records.js";

const DISTRICT = "The district's id";
const YEAR = "In which the season starts";

function seriesTable(kind: WorksKind, meaning: string): TableSpec<IrrigationRun> {
  const key = kind.slice(0, -1);
  function from({ prepared: { setup, irrigation, otherRecords }, works }: IrrigationRun) {
    const records = kind === "reservoirs" ? otherRecords.reservoir_records : undefined;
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
      observed: several(({ items, records, setup }) => {
        if (!records?.stations.size) return undefined;
        const observed = RESERVOIR_VARIABLES.map((name) => [
          `observed_${name}`,
          concatenate(items.map(({ id }) => records.resample(id, name, setup.stepMinutes))),
        ]);
        return Object.fromEntries(observed);
      }),
    },
  );
}

function seasonsOf({ prepared, works }: IrrigationRun): SeasonAccount[] | undefined {
  return prepared.irrigation?.layout.districts.flatMap(({ id }) =>
    works.seasons.filter(({ district }) => district === id),
  );
}

export const IRRIGATION_TABLES = {
  reservoirs: seriesTable("reservoirs", "Each reservoir at each step, beside any records"),
  weirs: seriesTable("weirs", "Each weir at each step of the rice season"),
  districts: seriesTable("districts", "Each district at each step of the rice season"),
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
    { meaning: "Each district's water over each season, as depths over all its cells", from: seasonsOf },
    {
      district: text((season) => season.district, DISTRICT),
      year: whole((season) => season.year, YEAR),
      days: whole((season) => season.days, "Of the season, within the run"),
      terms: several((seasons) => tableOf(seasons, Object.keys(ACCOUNT_TERMS)), ACCOUNT_TERMS),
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
      return_ratio: number((season) => season.return_ratio, "Fr: the share of the intake that returns to the river"),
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

/** Over the rice seasons. */
export function districtMeans({
  prepared: { setup },
  works,
}: IrrigationRun): Record<keyof IrrigationReport["means"][number], number>[] {
  const steps = works.steps.districts.length;
  const years = (setup.period.end - setup.period.start) / MINUTES_PER_DAY / 365.25;
  const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
  return (setup.works?.districts ?? []).map((_, index) => {
    const [intake, pond, shortage, demand] = ["intake_m3s", "pond_mm", "shortage_m3s", "demand_m3s"].map((name) =>
      works.series.districts[name].subarray(index * steps, (index + 1) * steps),
    );
    const shortSteps = shortage.filter((m3s, step) => m3s > 0.01 * demand[step]).length;
    return {
      intakeM3s: total(intake) / steps,
      pondMm: total(pond) / steps,
      shortagePct: (100 * total(shortage)) / total(demand),
      shortDays: (shortSteps * setup.stepMinutes) / MINUTES_PER_DAY / years,
    };
  });
}
