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
    scheduled: "What its rule or an imposed record releases beyond the four kinds above",
    evaporation: "From its surface",
    imposed: "The part of its inflow that an imposed record adds to the simulated river, or takes from it",
  },
  weirs: {
    river: "The flow that arrives. Blank outside the basin",
    intake: "What it takes",
    allowed: "The most that its capacity and its right let it take. Blank if neither limits it",
    yielded: "What it left in the river for senior weirs",
  },
  districts: {
    demand: "Qgw: the planned intake, or with `demand: crop` what the crop needs",
    intake: "Qi: what its weirs take",
    shortage: "The demand less the intake",
    supply: "Qa: what reaches its paddies",
    loss: "Qdr: conveyance loss and unused water, which enter its channels the next day",
    exported: "The share of its paddies outside the basin",
    shortage_river: "The part of the shortage that the weirs were allowed to take, but the river lacked",
    shortage_capacity: "The part that exceeds the weirs' capacity",
    shortage_right: "The part that is within their capacity, but beyond their rights or was left for senior weirs",
    pumped: "From its wells",
  },
} as const;

export type WorksKind = keyof typeof WORKS_FLOWS;

/** The volumes in m³ of one step, with a value for each facility. */
export type WorksFlows = { [Kind in WorksKind]: Record<keyof (typeof WORKS_FLOWS)[Kind], Float64Array> } & {
  /** Each district's paddies that asked for water and went without, counting a part ration as part of the area. */
  unservedM2: Float64Array;
  /** For each district, and each of its cells in turn: where rice stands without water. */
  dryM2: Float64Array[];
  /** For each district: where a season ends today with no rice planted. */
  unplantedM2: Float64Array;
  /** Over all farm ponds. */
  ponds: Record<"inflow" | "supply", Float64Array>;
};

export function flowNames<Kind extends WorksKind>(kind: Kind): (keyof (typeof WORKS_FLOWS)[Kind] & string)[] {
  return Object.keys(WORKS_FLOWS[kind]) as (keyof (typeof WORKS_FLOWS)[Kind] & string)[];
}

export function allocateFlows({ reservoirs, weirs, districts }: Works): WorksFlows {
  return {
    reservoirs: allocate(flowNames("reservoirs"), reservoirs.length),
    weirs: allocate(flowNames("weirs"), weirs.length),
    districts: allocate(flowNames("districts"), districts.length),
    ...allocate(["unservedM2", "unplantedM2"], districts.length),
    dryM2: districts.map(({ cells }) => new Float64Array(cells.length)),
    ponds: allocate(["inflow", "supply"], 1),
  };
}

/** What an office records of its works: the kind of facility, the observed variable, and the result's column. */
export const OPERATION_RECORDS = {
  intake: { kind: "weirs", variable: "intake_m3s", column: "intake_m3s" },
  storage: { kind: "reservoirs", variable: "storage_m3", column: "storage_m3" },
  inflow: { kind: "reservoirs", variable: "inflow_m3s", column: "inflow_m3s" },
  release: { kind: "reservoirs", variable: "release_m3s", column: "outflow_m3s" },
} as const;
export type OperationRecord = keyof typeof OPERATION_RECORDS;
