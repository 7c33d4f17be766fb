import { BalanceError } from "../../core/balance.js";
import { allocate } from "../../core/part.js";
import { stepCount } from "../../core/steps.js";
import { Clock, inSeason, MINUTES_PER_DAY, opensSeason } from "../../core/time.js";
import { type Account, DistrictAccount, type IrrigatedBasin, returnRatio, type WithWorks } from "./accounts.js";
import { flowNames, type WorksKind } from "./flows.js";
import { ceilingM3 } from "./releases.js";
import { NO_WORKS, paddyAreaM2, type Works } from "./works.js";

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
  },
} as const;

export interface SeasonAccount extends Account {
  district: string;
  /** In which the season starts. */
  year: number;
  days: number;
  /** NaN unless the run covers the whole season and water was taken. */
  return_ratio: number;
}

type Columns = Record<string, Float64Array>;

/** Follows the works through a run. Weirs and districts are recorded in the rice season only. */
export class WorksRecorder {
  /** The steps that are recorded for each kind. */
  readonly steps: Record<WorksKind, number[]>;
  /** Each column holds one facility after another. */
  readonly series: Record<WorksKind, Columns>;
  readonly seasons: SeasonAccount[] = [];
  private readonly works: Works;
  private readonly accounts: DistrictAccount[];
  private readonly paddyM2: number[];
  private readonly calendar = new Clock();
  private season = { year: 0, steps: 0, whole: false };
  private storedM3: number[] = [];
  private row = 0;

  constructor(private readonly setup: IrrigatedBasin) {
    this.works = setup.works ?? NO_WORKS;
    const all = Array.from({ length: stepCount(setup) }, (_, step) => step);
    const inRiceSeason = all.filter((step) => inSeason(this.clockAt(step).calendarDay, setup.riceSeason));
    this.steps = { reservoirs: all, weirs: inRiceSeason, districts: inRiceSeason };
    const columnsOf = (kind: WorksKind): Columns =>
      allocate(
        [...flowNames(kind).map((name) => `${name}_m3s`), ...Object.keys(WORKS_COLUMNS[kind])],
        this.steps[kind].length * this.works[kind].length,
      );
    this.series = { reservoirs: columnsOf("reservoirs"), weirs: columnsOf("weirs"), districts: columnsOf("districts") };
    this.accounts = this.works.districts.map((_, index) => new DistrictAccount(setup, index));
    this.paddyM2 = this.works.districts.map((district) => paddyAreaM2(setup.cells, district));
  }

  /** Before the first step. */
  start(model: WithWorks): void {
    this.storedM3 = this.works.reservoirs.map((_, index) => this.storageM3(model, index));
    this.openSeason(model, 0);
  }

  record(model: WithWorks, clock: Clock, step: number): void {
    this.recordReservoirs(model, clock, step);
    const recorded = this.steps.districts[this.row] === step;
    if (recorded) this.recordDistricts(model);
    const next = this.clockAt(step + 1);
    const opens = next.minute === next.midnight && opensSeason(next, this.setup.riceSeason);
    const over = opens || !inSeason(next.calendarDay, this.setup.riceSeason);
    if (recorded && (over || next.minute === this.setup.period.end)) this.closeSeason(model, over);
    if (opens) this.openSeason(model, step + 1);
  }

  private clockAt(step: number): Clock {
    this.calendar.moveTo(this.setup.period.start + step * this.setup.stepMinutes);
    return this.calendar;
  }

  private storageM3({ state }: WithWorks, index: number): number {
    const { cell } = this.works.reservoirs[index];
    return (state.reservoir_mm[cell] * this.setup.cells.areaM2[cell]) / 1000;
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
    const { inflow, outflow, municipal } = model.flows.reservoirs;
    this.works.reservoirs.forEach((reservoir, i) => {
      const storedM3 = this.storageM3(model, i);
      const residualM3 = inflow[i] - outflow[i] - (reservoir.piped ? municipal[i] : 0) - (storedM3 - this.storedM3[i]);
      if (!(Math.abs(residualM3) <= 1e-12 * (inflow[i] + this.storedM3[i] + 1))) {
        throw new BalanceError(
          `The balance of ${reservoir.id} is off by ${residualM3} m³. Please report this with the study.`,
        );
      }
      const at = i * this.steps.reservoirs.length + step;
      this.series.reservoirs.storage_m3[at] = this.storedM3[i] = storedM3;
      this.series.reservoirs.upper_m3[at] = ceilingM3(reservoir, clock);
    });
  }

  private recordDistricts(model: WithWorks): void {
    this.copyFlows(model, "weirs", this.row);
    this.copyFlows(model, "districts", this.row);
    const columns = this.series.districts;
    this.accounts.forEach((account, i) => {
      const at = i * this.steps.districts.length + this.row;
      const [precipitationM3, netM3] = account.addStep(model);
      columns.net_outflow_m3s[at] = netM3 / (60 * this.setup.stepMinutes);
      columns.precipitation_mm[at] = (1000 * precipitationM3) / account.areaM2;
      columns.pond_mm[at] = (1000 * account.volumeM3(model.state.pond_mm)) / this.paddyM2[i];
      const { planted_share } = model.fluxes;
      columns.planted_share[at] = planted_share
        ? (1000 * account.volumeM3(planted_share)) / this.paddyM2[i]
        : Number.NaN;
      columns.unserved_ha[at] = model.flows.unservedM2[i] / 1e4;
    });
    this.row++;
    this.season.steps++;
  }

  private openSeason(model: WithWorks, step: number): void {
    const clock = this.clockAt(step);
    const { riceSeason } = this.setup;
    const begunLastYear = riceSeason.first > riceSeason.last && clock.calendarDay <= riceSeason.last;
    this.season = { year: clock.year - Number(begunLastYear), steps: 0, whole: opensSeason(clock, riceSeason) };
    for (const account of this.accounts) account.open(model);
  }

  private closeSeason(model: WithWorks, over: boolean): void {
    const { year, steps, whole } = this.season;
    this.accounts.forEach((account, i) => {
      if (account.areaM2 === 0) return;
      const terms = account.close(model);
      const days = (steps * this.setup.stepMinutes) / MINUTES_PER_DAY;
      const ratio = whole && over ? returnRatio(terms) : Number.NaN;
      this.seasons.push({ district: this.works.districts[i].id, year, days, ...terms, return_ratio: ratio });
    });
  }
}
