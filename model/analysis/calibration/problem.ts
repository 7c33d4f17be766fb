import type { BasinModel, Setup } from "../../basin/basin-model.js";
import type { Parameters } from "../../basin/parameters.js";
import type { SavedState } from "../../basin/saved-state.js";
import { createSimulator, type SimulateOptions } from "../../basin/simulate.js";
import { selectSetup } from "../../basin/subset.js";
import type { Point } from "../../core/search.js";
import { stepCount, stepsWithin } from "../../core/steps.js";
import { average } from "../../core/sums.js";
import { addYears, type Period } from "../../core/time.js";
import { OPERATION_RECORDS, type OperationRecord } from "../../works/irrigation/flows.js";
import { selectInfluence } from "../../works/irrigation/subset.js";
import { NO_WORKS } from "../../works/irrigation/works.js";
import { asMeasured, dailySums } from "../scores.js";
import { type Axis, valuesAt } from "./axes.js";
import { createObjective, type ObjectiveWeights } from "./objective.js";

/** The stores have forgotten any years before these, but for the slowest groundwater. */
const LEAD_YEARS = 3;

export const FITTED_RECORDS = ["flow", "sediment", "intake", "storage", "inflow", "release"] as const;
export type FittedRecord = (typeof FITTED_RECORDS)[number];

/** A gauge's record over the scored period alone. No other observation reaches the search. */
export interface Target {
  /** The sediment load is that of each day, and any other record that of each step. */
  record: FittedRecord;
  /** Of the gauge, weir or reservoir. */
  id?: string;
  observed: Float64Array;
  /** How many steps each observation spans, if any spans several. */
  spans?: Uint16Array;
  weight: number;
}

/** What a search minimises. It is plain data, so a worker can be sent a copy. */
export interface Problem {
  /** Its gauge cells are those of `targets`. */
  setup: Setup;
  initialState?: SavedState;
  scored: Period;
  targets: Target[];
  objective: ObjectiveWeights;
  base: Parameters;
  axes: Axis[];
}

export interface Outcome {
  /** The objective, averaged over the gauges: at most 1. */
  efficiency: number;
  /** Over the scored period, averaged over the gauges. */
  meanFlowM3s: number;
}

/** Only what the objective needs: the cells that bear on the gauges, and the time up to the end of the scored period. */
export function trimSetup(
  setup: Setup,
  scored: Period,
  gaugeCells: readonly number[],
  state?: SavedState,
): Pick<Problem, "setup" | "initialState"> {
  const start = state ? setup.period.start : Math.max(setup.period.start, addYears(scored.start, -LEAD_YEARS));
  const period = { start, end: scored.end };
  // Units share their deliveries over the whole basin, and groundwater crosses any divide, so all are kept.
  if (setup.hru || setup.aquifer) return { setup: { ...setup, period, gaugeCells }, initialState: state };
  const { cells, pools = [] } = setup;
  // Backflow draws on the next cell's river.
  const ties = pools.flatMap(({ cell, mainRiver }) =>
    mainRiver && cells.downstream[cell] >= 0 ? [[cell, cells.downstream[cell]]] : [],
  );
  const { kept, works } = selectInfluence(cells, setup.works ?? NO_WORKS, gaugeCells, ties);
  const keep = (values: number[]): number[] => kept.map((cell) => values[cell]);
  return {
    setup: {
      ...selectSetup(setup, kept),
      period,
      works,
      pools: setup.pools
        ?.filter(({ cell }) => kept.includes(cell))
        .map((pool) => ({
          ...pool,
          cell: kept.indexOf(pool.cell),
          reach: pool.reach.map((cell) => kept.indexOf(cell)),
        })),
      gaugeCells: gaugeCells.map((cell) => kept.indexOf(cell)),
    },
    initialState: state && {
      ...state,
      area_m2: keep(state.area_m2),
      values: Object.fromEntries(Object.entries(state.values).map(([name, values]) => [name, keep(values)])),
    },
  };
}

/** What a facility's record would hold after a step. */
function operationProbe({ works = NO_WORKS, cells, stepMinutes }: Setup, record: OperationRecord, id?: string) {
  const facilities = works[OPERATION_RECORDS[record].kind];
  const index = facilities.findIndex((facility) => facility.id === id);
  const { cell } = facilities[index];
  return ({ flows, state }: BasinModel): number => {
    if (record === "storage") return (state.reservoir_mm[cell] * cells.areaM2[cell]) / 1000;
    const volumesM3 =
      record === "intake" ? flows.weirs.intake : flows.reservoirs[record === "inflow" ? record : "outflow"];
    return volumesM3[index] / (60 * stepMinutes);
  };
}

export function createEvaluator({
  setup,
  initialState,
  scored,
  targets,
  objective,
  base,
  axes,
}: Problem): (point: Point) => Outcome {
  const simulate = createSimulator(setup);
  const steps = stepsWithin(setup, scored);
  const objectives = targets.map(({ observed }) => createObjective(observed, objective));
  const totalWeight = targets.reduce((sum, { weight }) => sum + weight, 0);
  const operations = new Map(
    targets.flatMap(({ record, id }, index) =>
      record === "flow" || record === "sediment"
        ? []
        : [[index, { read: operationProbe(setup, record, id), values: new Float64Array(stepCount(setup)) }] as const],
    ),
  );
  const onStep: SimulateOptions["onStep"] = (model, _, step) => {
    for (const { read, values } of operations.values()) values[step] = read(model);
  };
  return (point) => {
    const { dischargeM3s, sedimentT = [] } = simulate(
      { ...base, ...valuesAt(axes, base, point) },
      { initialState, onStep },
    );
    const overGauges = (measure: (flow: Float64Array, gauge: number) => number): number =>
      targets.reduce(
        (sum, { weight }, gauge) => sum + weight * measure(dischargeM3s[gauge].subarray(...steps), gauge),
        0,
      ) / totalWeight;
    return {
      efficiency: overGauges((flow, gauge) =>
        objectives[gauge](
          targets[gauge].record === "sediment"
            ? dailySums(sedimentT[gauge].subarray(...steps), setup.stepMinutes)
            : asMeasured(operations.get(gauge)?.values.subarray(...steps) ?? flow, targets[gauge].spans),
        ),
      ),
      meanFlowM3s: overGauges((flow) => average(flow)),
    };
  };
}
