import { BalanceError, MAX_RESIDUAL_MM } from "../../core/balance.js";
import type { Fields } from "../../core/part.js";
import type { Timing } from "../../core/steps.js";
import { MINUTES_PER_DAY, SECONDS_PER_DAY } from "../../core/time.js";
import type { Cells } from "../../terrain/cells.js";
import type { WorksFlows } from "./flows.js";
import type { WorksSetup } from "./scheme.js";
import { boundaryOf, type District, NO_WORKS } from "./works.js";

/** A district's water over one season, in mm over all its cells. */
export const ACCOUNT_TERMS = {
  precipitation_mm: "P, corrected",
  intake_mm: "Qi, less the share of its paddies outside the basin",
  evapotranspiration_mm: "From all its land, less dew and frost",
  net_outflow_mm:
    "Qnet: out at the return points, less in at the inflow points, plus what weirs and dams take between them",
  groundwater_export_mm: "Out beneath its boundary, less in, less any deep exchange gained",
  storage_change_mm: "Of every store but reservoirs",
  residual_mm: "What came in, less the other terms",
  surface_return_mm: "The part of Qnet that ran over the ground: the paddies' overflow, Qdr and overland flow",
} as const;

export type Account = Record<keyof typeof ACCOUNT_TERMS, number>;

/** Yoshida eqs. 3.16 and 3.17, as ratios of seasonal sums: Fr = R ΣQnet / ΣQi with R = ΣQi / (ΣQi + ΣP). */
export function returnRatio({ intake_mm, precipitation_mm, net_outflow_mm }: Account): number {
  const irrigationShare = intake_mm / (intake_mm + precipitation_mm);
  return (irrigationShare * net_outflow_mm) / intake_mm;
}

/** Yoshida 3.4.4 defines the return as surface flow, and shows it by withholding the paddies' overflow and Qdr. */
export function surfaceReturnRatio(account: Account): number {
  return returnRatio({ ...account, net_outflow_mm: account.surface_return_mm });
}

/** What each land calls its flow over the ground. */
const OVERLAND = ["overland_flow_mm", "tank_1_runoff_mm", "surface_runoff_mm"];

export type IrrigatedBasin = WorksSetup & Timing & { cells: Cells };
export type WithWorks = Fields & { flows: WorksFlows };

/** Books what crosses one district's boundary against what its cells hold. */
export class DistrictAccount {
  readonly areaM2: number;
  private readonly district: District;
  private readonly boundary: ReturnType<typeof boundaryOf>;
  private readonly weirsWithin: number[];
  private readonly damsWithin: number[];
  private sumsM3 = { precipitation: 0, intake: 0, evapotranspiration: 0, netOutflow: 0, groundwater: 0, surface: 0 };
  private openingM3 = 0;

  constructor(
    private readonly setup: IrrigatedBasin,
    private readonly index: number,
  ) {
    const { districts, weirs, reservoirs } = setup.works ?? NO_WORKS;
    const { cells } = districts[index];
    this.district = districts[index];
    this.boundary = boundaryOf(setup.cells, this.district);
    this.areaM2 = cells.reduce((sum, cell) => sum + setup.cells.areaM2[cell], 0);
    [this.weirsWithin, this.damsWithin] = [weirs, reservoirs].map((works) =>
      works.flatMap(({ cell }, i) => (cells.includes(cell) ? [i] : [])),
    );
  }

  open(model: WithWorks): void {
    this.sumsM3 = { precipitation: 0, intake: 0, evapotranspiration: 0, netOutflow: 0, groundwater: 0, surface: 0 };
    this.openingM3 = this.storageM3(model);
  }

  /** Returns the step's precipitation and Qnet (eqs. 3.13 to 3.15), in m³. */
  addStep({ fluxes, flows }: WithWorks): [precipitation: number, netOutflow: number] {
    const { returns, inflows } = this.boundary;
    const seconds = (this.setup.stepMinutes / MINUTES_PER_DAY) * SECONDS_PER_DAY;
    const precipitationM3 = this.volumeM3(fluxes.rain_mm) + this.volumeM3(fluxes.snowfall_mm);
    let netM3 = 0;
    for (const cell of returns) netM3 += fluxes.discharge_m3s[cell] * seconds;
    for (const cell of inflows) netM3 -= fluxes.discharge_m3s[cell] * seconds;
    for (const weir of this.weirsWithin) netM3 += flows.weirs.intake[weir];
    const { inflow, imposed, outflow } = flows.reservoirs;
    for (const dam of this.damsWithin) netM3 += inflow[dam] - imposed[dam] - outflow[dam];

    this.sumsM3.precipitation += precipitationM3;
    this.sumsM3.intake += flows.districts.intake[this.index] - flows.districts.exported[this.index];
    this.sumsM3.evapotranspiration += this.volumeM3(fluxes.evapotranspiration_mm);
    this.sumsM3.evapotranspiration -= this.volumeM3(fluxes.condensation_mm);
    this.sumsM3.netOutflow += netM3;
    for (const name of ["pond_overflow_mm", "canal_return_mm", ...OVERLAND])
      this.sumsM3.surface += this.volumeM3(fluxes[name]);
    // Groundwater passes from cell to cell where the land lets it, and otherwise leaves from beneath each cell.
    this.sumsM3.groundwater += fluxes.groundwater_flow_mm
      ? this.volumeM3(fluxes.groundwater_flow_mm, returns) -
        this.volumeM3(fluxes.groundwater_flow_mm, inflows) -
        this.volumeM3(fluxes.deep_exchange_mm)
      : this.volumeM3(fluxes.groundwater_outflow_mm);
    return [precipitationM3, netM3];
  }

  close(model: WithWorks): Account {
    const asMm = (m3: number): number => (1000 * m3) / this.areaM2;
    const { precipitation, intake, evapotranspiration, netOutflow, groundwater } = this.sumsM3;
    const change = this.storageM3(model) - this.openingM3;
    const residualMm = asMm(precipitation + intake - evapotranspiration - netOutflow - groundwater - change);
    // Qnet is a difference of river flows, whose rounding grows with the catchment that passes through.
    const throughM2 = this.boundary.returns.reduce((sum, cell) => sum + this.setup.cells.upstreamAreaM2[cell], 0);
    if (this.areaM2 > 0 && Math.abs(residualMm) > MAX_RESIDUAL_MM * Math.max(1, throughM2 / this.areaM2 / 1000)) {
      throw new BalanceError(
        `The balance of district ${this.district.id} is off by ${residualMm} mm. Please report this with the study.`,
      );
    }
    return {
      precipitation_mm: asMm(precipitation),
      intake_mm: asMm(intake),
      evapotranspiration_mm: asMm(evapotranspiration),
      net_outflow_mm: asMm(netOutflow),
      groundwater_export_mm: asMm(groundwater),
      storage_change_mm: asMm(change),
      residual_mm: residualMm,
      surface_return_mm: asMm(this.sumsM3.surface),
    };
  }

  /** A depth over each of some cells, as one volume. What the land does not have counts as 0. */
  volumeM3(depthMm: Float64Array | undefined, cells = this.district.cells): number {
    if (!depthMm) return 0;
    const { areaM2 } = this.setup.cells;
    let sum = 0;
    for (const cell of cells) sum += depthMm[cell] * areaM2[cell];
    return sum / 1000;
  }

  private storageM3({ variables, state }: WithWorks): number {
    return Object.entries(variables).reduce((sum, [name, { role, unit }]) => {
      const sign = name === "reservoir_mm" || unit !== "mm" ? 0 : role === "store" ? 1 : role === "deficit" ? -1 : 0;
      return sign ? sum + sign * this.volumeM3(state[name]) : sum;
    }, 0);
  }
}
