import { BalanceError } from "../../core/balance.js";
import { allocate } from "../../core/part.js";
import { stepCount } from "../../core/steps.js";
import { sum } from "../../core/sums.js";
import { Clock, inSeason } from "../../core/time.js";
import { IRRIGATED_PONDS } from "../../land/paddy/fields.js";
import type { IrrigatedBasin, WithWorks } from "./accounts.js";
import { flowNames, type WorksKind } from "./flows.js";
import { ceilingM3 } from "./releases.js";
import { districtSeasons, type SeasonAccount, SeasonKeeper } from "./seasons.js";
import { imposedAt, NO_WORKS, paddyAreaM2, type Works } from "./works.js";

/** The columns beside the flows. */
export const WORKS_COLUMNS = {
  reservoirs: { storage_m3: "Vr at the step's end", upper_m3: "The most that it may hold" },
  weirs: {},
  districts: {
    net_outflow_m3s: "Qnet",
    precipitation_mm: "Over all its cells",
    pond_mm: "The mean depth on its paddies",
    planted_share: "Of its paddies. Blank with the HRU model, whose crops follow a calendar",
    unserved_ha: "Paddies that asked for water and went without",
    dry_ha: "Rice that stands without water",
  },
} as const;

export const POND_COLUMNS = {
  inflow_m3s: "What they catch",
  supply_m3s: "What they give to paddies",
  storage_m3: "At the step's end",
} as const;

type Columns = Record<string, Float64Array>;

/** Follows the works through a run. Weirs and districts are recorded in the steps in which any of them can take water. */
export class WorksRecorder {
  /** The steps that are recorded for each kind. */
  readonly steps: Record<WorksKind, number[]>;
  /** Each column holds one facility after another. */
  readonly series: Record<WorksKind, Columns>;
  /** All the farm ponds together, at every step. */
  readonly ponds?: Columns;
  readonly seasons: SeasonAccount[] = [];
  private readonly works: Works;
  private readonly keepers: SeasonKeeper[];
  private readonly paddyM2: number[];
  private readonly calendar = new Clock();
  private storedM3: number[] = [];
  private row = 0;

  constructor(private readonly setup: IrrigatedBasin) {
    this.works = setup.works ?? NO_WORKS;
    const { districts, weirs, ponds = [] } = this.works;
    this.keepers = districts.map((_, index) => new SeasonKeeper(setup, index));
    const seasons = districts.length > 0 ? this.keepers.flatMap((keeper) => keeper.seasons) : districtSeasons(setup);
    const all = Array.from({ length: stepCount(setup) }, (_, step) => step);
    const taking = all.filter((step) => {
      const { calendarDay, leapYearDay, minute } = this.clockAt(step);
      return (
        seasons.some((season) => inSeason(calendarDay, season)) ||
        districts.some(({ canalM3s }) => canalM3s?.[leapYearDay]) ||
        weirs.some(({ imposed }) => imposedAt(imposed, minute) > 0)
      );
    });
    this.steps = { reservoirs: all, weirs: taking, districts: taking };
    const columnsOf = (kind: WorksKind): Columns =>
      allocate(
        [...flowNames(kind).map((name) => `${name}_m3s`), ...Object.keys(WORKS_COLUMNS[kind])],
        this.steps[kind].length * this.works[kind].length,
      );
    this.series = { reservoirs: columnsOf("reservoirs"), weirs: columnsOf("weirs"), districts: columnsOf("districts") };
    this.ponds = ponds.length > 0 ? allocate(Object.keys(POND_COLUMNS), all.length) : undefined;
    this.paddyM2 = districts.map((district) => paddyAreaM2(setup.cells, district));
  }

  /** Before the first step. */
  start(model: WithWorks): void {
    this.storedM3 = this.works.reservoirs.map(({ cell }) => this.volumeM3(model.state.reservoir_mm, cell));
    for (const keeper of this.keepers) keeper.turnTo(model, this.clockAt(0));
  }

  record(model: WithWorks, clock: Clock, step: number): void {
    this.recordReservoirs(model, clock, step);
    this.recordPonds(model, step);
    if (this.steps.districts[this.row] === step) this.recordDistricts(model);
    for (const keeper of this.keepers) keeper.addStep(model, clock);
    const next = this.clockAt(step + 1);
    if (next.minute === next.midnight)
      this.seasons.push(...this.keepers.flatMap((keeper) => keeper.turnTo(model, next) ?? []));
  }

  private clockAt(step: number): Clock {
    this.calendar.moveTo(this.setup.period.start + step * this.setup.stepMinutes);
    return this.calendar;
  }

  private volumeM3(depthMm: Float64Array, cell: number): number {
    return (depthMm[cell] * this.setup.cells.areaM2[cell]) / 1000;
  }

  private copyFlows(model: WithWorks, kind: WorksKind, row: number): void {
    const rows = this.steps[kind].length;
    for (const [name, volumesM3] of Object.entries<Float64Array>(model.flows[kind])) {
      const column = this.series[kind][`${name}_m3s`];
      for (let i = 0; i < volumesM3.length; i++) column[i * rows + row] = volumesM3[i] / (60 * this.setup.stepMinutes);
    }
  }

  private recordReservoirs(model: WithWorks, clock: Clock, step: number): void {
    if (this.works.reservoirs.length === 0) return;
    this.copyFlows(model, "reservoirs", step);
    const { inflow, outflow, municipal, evaporation } = model.flows.reservoirs;
    this.works.reservoirs.forEach((reservoir, i) => {
      const storedM3 = this.volumeM3(model.state.reservoir_mm, reservoir.cell);
      const lostM3 = outflow[i] + evaporation[i] + (reservoir.piped ? municipal[i] : 0);
      const residualM3 = inflow[i] - lostM3 - (storedM3 - this.storedM3[i]);
      if (!(Math.abs(residualM3) <= 1e-12 * (Math.abs(inflow[i]) + this.storedM3[i] + 1))) {
        throw new BalanceError(
          `The balance of ${reservoir.id} is off by ${residualM3} m³. Please report this with the study.`,
        );
      }
      const at = i * this.steps.reservoirs.length + step;
      this.series.reservoirs.storage_m3[at] = this.storedM3[i] = storedM3;
      this.series.reservoirs.upper_m3[at] = ceilingM3(reservoir, clock);
    });
  }

  private recordPonds({ flows, state }: WithWorks, step: number): void {
    if (!this.ponds) return;
    this.ponds.inflow_m3s[step] = flows.ponds.inflow[0] / (60 * this.setup.stepMinutes);
    this.ponds.supply_m3s[step] = flows.ponds.supply[0] / (60 * this.setup.stepMinutes);
    for (const { cell } of this.works.ponds ?? [])
      this.ponds.storage_m3[step] += this.volumeM3(state.farm_pond_mm, cell);
  }

  private recordDistricts(model: WithWorks): void {
    this.copyFlows(model, "weirs", this.row);
    this.copyFlows(model, "districts", this.row);
    const columns = this.series.districts;
    this.keepers.forEach(({ account }, i) => {
      const at = i * this.steps.districts.length + this.row;
      const [precipitationM3, netM3] = account.addStep(model);
      const pondM3 = sum(IRRIGATED_PONDS.map((name) => account.volumeM3(model.state[name])));
      columns.net_outflow_m3s[at] = netM3 / (60 * this.setup.stepMinutes);
      columns.precipitation_mm[at] = (1000 * precipitationM3) / account.areaM2;
      columns.pond_mm[at] = (1000 * pondM3) / this.paddyM2[i];
      const { planted_share } = model.fluxes;
      columns.planted_share[at] = planted_share
        ? (1000 * account.volumeM3(planted_share)) / this.paddyM2[i]
        : Number.NaN;
      columns.unserved_ha[at] = model.flows.unservedM2[i] / 1e4;
      columns.dry_ha[at] = account.areaM2 > 0 ? sum(model.flows.dryM2[i]) / 1e4 : Number.NaN;
    });
    this.row++;
  }
}
