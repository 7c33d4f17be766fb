import { allocate, declare, type Part } from "../../core/part.js";
import { SECONDS_PER_DAY } from "../../core/time.js";
import type { River, RiverWorks } from "../../river/river.js";
import type { Cells } from "../../terrain/cells.js";
import type { Frame } from "../../terrain/frame.js";
import { type Basin, levelOfStorage, mainRiverAt, nextLevelM, type Pool, storageM3 } from "./pool.js";
import { drainageM3s } from "./section.js";
import { FLOOD_FLOWS, FLOOD_STATE, type FloodFlows } from "./variables.js";

const POOL_STEP_S = 3600;
/** What is left when a flood ends runs off with this time constant. All at once, it would make a false peak. */
const REMAINDER_S = 6 * 3600;
const LAST_M3 = 1;

export interface FloodSetup {
  /** From upstream. */
  pools?: readonly Pool[];
}

/** The water surface of a prism that holds, up to the crest, what the river's channels hold at capacity. */
function channelSurfaceM2(cells: Cells, river: River, { cell, reach, section }: Pool): number {
  const capacityM3s = drainageM3s(section, section.crestM, Number.NEGATIVE_INFINITY);
  const heldM3 = reach.reduce((sum, own) => {
    const flowM3s = (capacityM3s * cells.upstreamAreaM2[own]) / cells.upstreamAreaM2[cell];
    return sum + river.steadyM3(own, flowM3s);
  }, 0);
  return heldM3 / (section.crestM - section.bedM);
}

/**
 * Yoshida 5.2.2: level pools in the river's way, each below any `works` at its cell. The channels through a plain keep
 * routing, and their water counts toward the pool's level, so it spreads over the plain when a flood starts.
 */
export function inundate(
  frame: Frame<FloodSetup>,
  river: River,
  works?: RiverWorks,
): Part & { onRiver: RiverWorks; flows: FloodFlows } {
  const { cells, clock, setup, count } = frame;
  const { pools = [] } = setup;
  const own = declare(FLOOD_STATE, {}, count);
  const { state } = own;
  const flows = allocate(FLOOD_FLOWS, pools.length);
  const { openingM3, waitingM3 } = allocate(["openingM3", "waitingM3"], pools.length);
  const seconds = (frame.stepDays * SECONDS_PER_DAY) / setup.routingSubsteps;
  const hours = Math.ceil(seconds / POOL_STEP_S - 1e-9);
  const basins = pools.map((pool): Basin => ({ ...pool, channelM2: 0 }));
  // Backflow from a river of this basin can take only what that river carries, so such a pool waits for its next cell.
  const joins = pools.map(({ cell, mainRiver }) => (mainRiver ? cells.downstream[cell] : -1));
  const joined = new Uint8Array(count);
  const poolAt = new Int32Array(count).fill(-1);
  for (const [index, { cell }] of pools.entries()) {
    poolAt[cell] = index;
    if (joins[index] >= 0) joined[joins[index]] = 1;
  }
  const sites = joined.map((isJoined, cell) => Number(isJoined || poolAt[cell] >= 0 || works?.sites[cell] === 1));
  let minute = 0;

  function channelM3({ reach }: Pool): number {
    let sum = 0;
    for (const cell of reach) sum += (river.channelMm[cell] * cells.areaM2[cell]) / 1000;
    return sum;
  }

  /** What the section passes at the crest, which a high main river lessens. */
  function overflows(pool: Pool, arrivingM3: number): boolean {
    const mainM = mainRiverAt(pool, minute + seconds / 120);
    return arrivingM3 > drainageM3s(pool.section, pool.section.crestM, mainM) * seconds;
  }

  /** Returns the volume that flows on. Backflow is negative, and takes no more than `mostBackM3`. */
  function passPool(index: number, arrivingM3: number, mostBackM3: number): number {
    const pool = pools[index];
    const basin = basins[index];
    const { cell } = pool;
    const m3PerMm = cells.areaM2[cell] / 1000;
    const heldM3 = state.flood_mm[cell] * m3PerMm;
    let keptM3 = heldM3 < LAST_M3 ? 0 : heldM3 * Math.exp(-seconds / REMAINDER_S);
    flows.levelM[index] = Number.NaN;
    if (state.flooded[cell] || overflows(pool, arrivingM3)) {
      const closingM3 = channelM3(pool);
      const inflowM3s = (arrivingM3 + closingM3 - openingM3[index]) / seconds;
      let levelM = levelOfStorage(basin, openingM3[index] + heldM3);
      for (let hour = 1; hour <= hours; hour++) {
        const beforeM = mainRiverAt(pool, minute + ((hour - 1) * seconds) / hours / 60);
        const afterM = mainRiverAt(pool, minute + (hour * seconds) / hours / 60);
        const mostM3 = openingM3[index] + heldM3 + ((inflowM3s * seconds + mostBackM3) * hour) / hours;
        levelM = nextLevelM(basin, levelM, inflowM3s, seconds / hours, beforeM, afterM);
        if (storageM3(basin, levelM) > mostM3) levelM = levelOfStorage(basin, mostM3);
        if (!(flows.peakM[index] >= levelM)) flows.peakM[index] = levelM;
      }
      keptM3 = Math.max(0, Math.min(storageM3(basin, levelM) - closingM3, heldM3 + arrivingM3 + mostBackM3));
      state.flooded[cell] = Number(levelM >= pool.groundM || overflows(pool, arrivingM3));
      if (state.flooded[cell]) flows.levelM[index] = levelM;
    }
    state.flood_mm[cell] = keptM3 / m3PerMm;
    const outflowM3 = Math.max(0 - mostBackM3, arrivingM3 + heldM3 - keptM3);
    flows.inflowM3[index] += arrivingM3;
    flows.outflowM3[index] += outflowM3;
    return outflowM3;
  }

  /** The river at a cell's exit, with what the pools that waited for it give or take. */
  function joinWaiting(cell: number, arrivingM3: number): number {
    let riverM3 = arrivingM3;
    for (let index = 0; index < pools.length; index++) {
      if (joins[index] !== cell) continue;
      const outflowM3 = passPool(index, waitingM3[index], riverM3);
      river.addOutflow(pools[index].cell, outflowM3);
      riverM3 += outflowM3;
    }
    return riverM3;
  }

  const onRiver: RiverWorks = {
    sites,
    start() {
      for (const [index, pool] of pools.entries()) basins[index].channelM2 = channelSurfaceM2(cells, river, pool);
    },
    step(substep) {
      minute = clock.minute + (substep * seconds) / 60;
      for (let index = 0; index < pools.length; index++) openingM3[index] = channelM3(pools[index]);
      if (substep > 0) return;
      flows.inflowM3.fill(0);
      flows.outflowM3.fill(0);
      flows.peakM.fill(Number.NaN);
    },
    pass(cell, arrivingM3) {
      let riverM3 = joined[cell] ? joinWaiting(cell, arrivingM3) : arrivingM3;
      if (works?.sites[cell]) riverM3 = works.pass(cell, riverM3);
      const index = poolAt[cell];
      if (index < 0) return riverM3;
      if (joins[index] < 0) return passPool(index, riverM3, pools[index].mainRiver ? Number.POSITIVE_INFINITY : 0);
      waitingM3[index] = riverM3;
      return 0;
    },
  };
  return { ...own, holds: { flood_mm: (cell) => poolAt[cell] >= 0 }, eachSubstep: [onRiver], onRiver, flows };
}
