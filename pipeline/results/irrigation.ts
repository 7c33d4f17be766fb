import { stampOf } from "../../model/core/time.js";
import { ACCOUNT_TERMS, type Account } from "../../model/works/irrigation/accounts.js";
import type { WorksKind } from "../../model/works/irrigation/flows.js";
import type { WorksLayout } from "../../presentation/irrigation.js";
import { RESERVOIR_VARIABLES } from "../prepare/comparisons.js";
import type { Run } from "../run.js";
import { columnsOf, concatenate, type ResultTable, Stamps } from "./table.js";
import { repeatIds } from "./tables.js";

function seriesTable(
  { prepared: { setup }, works }: Run,
  kind: WorksKind,
  items: readonly { id: string }[],
): ResultTable {
  const steps = works.steps[kind];
  const minutes = new Float64Array(items.length * steps.length).map((_, row) =>
    stampOf(setup.period.start + steps[row % steps.length] * setup.stepMinutes, setup.stepMinutes),
  );
  return {
    [kind.slice(0, -1)]: repeatIds(items, steps.length),
    time: new Stamps(minutes, setup.stepMinutes),
    ...works.series[kind],
  };
}

function districtCellsTable({ districts }: WorksLayout): ResultTable {
  const { text, whole } = columnsOf(
    districts.flatMap(({ id, cells, returns }) =>
      cells.map((cell, index) => ({ id, cell, priority: index + 1, returns: returns.includes(cell) })),
    ),
  );
  return {
    district: text((row) => row.id),
    cell: whole((row) => row.cell),
    priority: whole((row) => row.priority),
    return_point: whole((row) => Number(row.returns)),
  };
}

/** The tables of a study that has facilities. */
export function irrigationTables(run: Run): Record<string, ResultTable> {
  const layout = run.prepared.irrigation?.layout;
  if (!layout) return {};
  const { seasons } = run.works;
  const sorted = layout.districts.flatMap(({ id }) => seasons.filter(({ district }) => district === id));
  const [all, whole] = [sorted, sorted.filter(({ return_ratio }) => Number.isFinite(return_ratio))].map(columnsOf);
  const keys = ({ text, whole }: typeof all): ResultTable => ({
    district: text((row) => row.district),
    year: whole((row) => row.year),
  });
  const { reservoirRecords, setup } = run.prepared;
  const observed = (reservoirRecords.stations.size > 0 ? RESERVOIR_VARIABLES : []).map((variable) => [
    `observed_${variable}`,
    concatenate(layout.reservoirs.map(({ id }) => reservoirRecords.resample(id, variable, setup.stepMinutes))),
  ]);
  const terms = Object.keys(ACCOUNT_TERMS) as (keyof Account)[];
  return {
    reservoirs: { ...seriesTable(run, "reservoirs", layout.reservoirs), ...Object.fromEntries(observed) },
    weirs: seriesTable(run, "weirs", layout.weirs),
    districts: seriesTable(run, "districts", layout.districts),
    district_cells: districtCellsTable(layout),
    district_balance: {
      ...keys(all),
      days: all.whole((row) => row.days),
      ...Object.fromEntries(terms.map((term) => [term, all.number((row) => row[term])])),
    },
    return_ratio: { ...keys(whole), return_ratio: whole.number((row) => row.return_ratio) },
  };
}
