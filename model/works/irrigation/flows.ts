import { allocate } from "../../core/part.js";
import type { Works } from "./works.js";

/** What passes each kind of facility, and what it means. The result tables give each as `NAME_m3s`. */
export const WORKS_FLOWS = {
  reservoirs: {
    inflow: "Qrin",
    maintenance: "Qrf",
    municipal: "Qrd",
    irrigation: "Qri, with any that it passes on for a reservoir above",
    power: "Qrp",
    spill: "Qspill",
    outflow: "All that enters the river below",
  },
  weirs: {
    river: "The flow that arrives. Blank outside the basin",
    intake: "What it takes",
  },
  districts: {
    demand: "Qgw: the planned intake",
    intake: "Qi: what its weirs take",
    shortage: "The demand less the intake",
    supply: "Qa: what reaches its paddies",
    loss: "Qdr: conveyance loss and unused water, which enter its channels the next day",
    exported: "The share of its paddies outside the basin",
  },
} as const;

export type WorksKind = keyof typeof WORKS_FLOWS;

/** The volumes in m³ of one step, with a value for each facility. */
export type WorksFlows = { [Kind in WorksKind]: Record<keyof (typeof WORKS_FLOWS)[Kind], Float64Array> } & {
  /** Each district's paddies that asked for water and went without, counting a part ration as part of the area. */
  unservedM2: Float64Array;
};

export function flowNames<Kind extends WorksKind>(kind: Kind): (keyof (typeof WORKS_FLOWS)[Kind] & string)[] {
  return Object.keys(WORKS_FLOWS[kind]) as (keyof (typeof WORKS_FLOWS)[Kind] & string)[];
}

export function allocateFlows({ reservoirs, weirs, districts }: Works): WorksFlows {
  return {
    reservoirs: allocate(flowNames("reservoirs"), reservoirs.length),
    weirs: allocate(flowNames("weirs"), weirs.length),
    districts: allocate(flowNames("districts"), districts.length),
    unservedM2: new Float64Array(districts.length),
  };
}
