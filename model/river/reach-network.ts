/** A river of one reach for each sub-basin. The last cell of a sub-basin keeps the water of its reach. */

import { allocate, declare, type Fields, type Port, type Process } from "../core/part.js";
import { SECONDS_PER_DAY } from "../core/time.js";
import { flux, type Variables } from "../core/variables.js";
import type { Frame } from "../terrain/frame.js";
import {
  bedLossM3,
  type Channel,
  flowDepthM,
  muskingumOutflowM3,
  muskingumTimeS,
  storageCoefficient,
  velocityMs,
} from "./reaches.js";
import { RIVER_FLUXES, RIVER_STATE, type River, type RiverWorks } from "./river.js";

/** Its length, slope and width are those of its `cell`. */
export interface Reach {
  id: string;
  /** Its sub-basin's first unit, and its last. */
  first: number;
  cell: number;
  /** The reach below, or -1. */
  next: number;
  areaM2: number;
  depthM: number;
  /** These replace the parameters. */
  roughness?: number;
  bedConductivityMmH?: number;
}

/** What the land of each sub-basin gives to its reach, and takes from it. */
export interface Banks {
  /** What leaves each cell in a step. */
  yieldMm: Port;
  inflowM3(reach: Reach): number;
  /** Hands the land what sank through the bed, and offers it `spareM3`. Returns what it took. */
  exchange(reach: Reach, lostM3: number, spareM3: number): number;
}

export const REGULATED_FLUXES = {
  works_retained_mm: flux("Retained by works", "Taken or held at the reach's end, or released there if negative"),
} as const satisfies Variables;

/** For each reach, in this step: the water that passed through, its velocity, and where its load goes. */
const CARRIED = ["waterM3", "velocityMs", "passedShare", "takenShare", "worksShare", "keptShare"] as const;
export type Carried = Record<(typeof CARRIED)[number], Port>;

export interface ReachSetup {
  methods: { routing?: "variable_storage" | "muskingum" };
}
type ReachParameters = Record<
  "channel_roughness" | "bed_conductivity_mm_h" | "muskingum_weight" | "intake_share",
  number
>;

interface Network extends Frame<ReachSetup, ReachParameters>, Fields<typeof RIVER_STATE, typeof RIVER_FLUXES> {
  reaches: readonly Reach[];
  banks: Banks;
  m3PerMm: Float64Array;
  carried: Record<(typeof CARRIED)[number], Float64Array>;
  retainedMm: Float64Array;
}

/** Less than this stands still. */
const TRICKLE_M3 = 1e-9;

function channelOf({ cells, parameters }: Network, { cell, depthM, roughness }: Reach): Channel {
  return {
    lengthM: cells.channelLengthM[cell],
    slope: cells.channelSlope[cell],
    widthM: cells.channelWidthM[cell],
    depthM,
    roughness: roughness ?? parameters.channel_roughness,
  };
}

/** `reaches` run from upstream. A `regulated` river has works on it, and reports what they retain. */
export function createReaches(
  frame: Frame<ReachSetup, ReachParameters>,
  reaches: readonly Reach[],
  banks: Banks,
  regulated = false,
): River & { carried: Carried } {
  const { cells, count } = frame;
  const m3PerMm = cells.areaM2.map((m2) => m2 / 1000);
  const own = declare(RIVER_STATE, RIVER_FLUXES, count);
  const retainedMm = new Float64Array(count);
  const carried = allocate(CARRIED, reaches.length);
  const reachAt = new Map(reaches.map((reach) => [reach.cell, reach]));
  const network: Network = { ...frame, ...own, reaches, banks, m3PerMm, carried, retainedMm };
  return {
    ...own,
    ...(regulated && {
      variables: { ...own.variables, ...REGULATED_FLUXES },
      fluxes: { ...own.fluxes, works_retained_mm: retainedMm },
    }),
    carried,
    channelMm: own.state.channel_mm,
    steadyM3(cell, flowM3s) {
      const reach = reachAt.get(cell);
      if (!reach) return 0;
      const channel = channelOf(network, reach);
      return channel.lengthM * channel.widthM * flowDepthM(channel, flowM3s);
    },
    runoffMm(cell) {
      const reach = reachAt.get(cell);
      return reach ? (1000 * banks.inflowM3(reach)) / reach.areaM2 : 0;
    },
    addOutflow(cell, m3) {
      const next = cells.downstream[cell];
      own.fluxes.discharge_m3s[cell] += m3 / (frame.stepDays * SECONDS_PER_DAY);
      retainedMm[cell] -= m3 / m3PerMm[cell];
      retainedMm[next] += m3 / m3PerMm[next];
    },
    route: (works) => routeReaches(network, works),
  };
}

/** From upstream. Bed losses sink beneath the sub-basin, its paddies draw on what leaves, and any works come last. */
function routeReaches(network: Network, works?: RiverWorks): Process {
  const { reaches, banks, m3PerMm, carried, retainedMm, stepDays } = network;
  const muskingum = network.setup.methods.routing === "muskingum";
  const { fromAboveM3, timeSteps, reachingWorksM3 } = allocate(
    ["fromAboveM3", "timeSteps", "reachingWorksM3"],
    reaches.length,
  );
  const seconds = stepDays * SECONDS_PER_DAY;
  let channels: Channel[] = [];

  /** Works keep the load of the water that they retain. What they release from storage is clear. */
  function leaveLoadsAtWorks(): void {
    for (const [index, { cell }] of reaches.entries()) {
      const retained = reachingWorksM3[index] > 0 ? (retainedMm[cell] * m3PerMm[cell]) / reachingWorksM3[index] : 0;
      carried.worksShare[index] = carried.passedShare[index] * Math.max(0, Math.min(1, retained));
      carried.passedShare[index] -= carried.worksShare[index];
    }
  }

  return {
    start() {
      channels = reaches.map((reach) => channelOf(network, reach));
      timeSteps.set(channels.map((channel) => muskingumTimeS(channel) / seconds));
    },
    step() {
      const { parameters: p, state, fluxes } = network;
      fromAboveM3.fill(0);
      if (works) retainedMm.fill(0);
      for (let index = 0; index < reaches.length; index++) {
        const reach = reaches[index];
        const channel = channels[index];
        const { first, cell, next, bedConductivityMmH = p.bed_conductivity_mm_h } = reach;
        const storedM3 = state.channel_mm[cell] * m3PerMm[cell];
        const inflowM3 = fromAboveM3[index] + banks.inflowM3(reach);
        const waterM3 = storedM3 + inflowM3;
        // Over a day all the water counts as flow, as in SWAT. A shorter step would take the reach's store for a flood.
        const heldM = stepDays < 1 ? (storedM3 + inflowM3 / 2) / (channel.lengthM * channel.widthM) : channel.depthM;
        const depthM = waterM3 > TRICKLE_M3 ? Math.min(heldM, flowDepthM(channel, waterM3 / seconds)) : 0;
        const speedMs = depthM > 0 ? velocityMs(channel, depthM) : 0;
        const lostM3 = Math.min(waterM3, bedLossM3(channel, depthM, bedConductivityMmH, seconds / 3600));
        const leftM3 = waterM3 - lostM3;
        const leavingM3 = muskingum
          ? Math.min(leftM3, muskingumOutflowM3(storedM3 - lostM3, inflowM3, timeSteps[index], p.muskingum_weight))
          : leftM3 * storageCoefficient(channel.lengthM / speedMs, seconds);
        const takenM3 = banks.exchange(reach, lostM3, p.intake_share * leavingM3);
        let passedM3 = leavingM3 - takenM3;
        state.channel_mm[cell] = (leftM3 - leavingM3) / m3PerMm[cell];
        carried.waterM3[index] = leftM3;
        carried.velocityMs[index] = speedMs;
        carried.passedShare[index] = leftM3 > 0 ? passedM3 / leftM3 : 0;
        carried.takenShare[index] = leftM3 > 0 ? takenM3 / leftM3 : 0;
        carried.keptShare[index] = leftM3 > 0 ? (leftM3 - leavingM3) / leftM3 : 1;
        if (works?.sites[cell]) {
          reachingWorksM3[index] = passedM3;
          passedM3 = works.pass(cell, passedM3);
          retainedMm[cell] += (reachingWorksM3[index] - passedM3) / m3PerMm[cell];
        }
        for (let unit = first; unit < cell; unit++)
          fluxes.discharge_m3s[unit] = (banks.yieldMm[unit] * m3PerMm[unit]) / seconds;
        fluxes.discharge_m3s[cell] = passedM3 / seconds;
        if (next >= 0) fromAboveM3[next] += passedM3;
        else fluxes.outflow_mm[cell] = passedM3 / m3PerMm[cell];
      }
      if (works) leaveLoadsAtWorks();
    },
  };
}
