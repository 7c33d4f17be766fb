import type { Values } from "../../core/parameter-spec.js";
import type { Port, Process } from "../../core/part.js";
import type { Frame } from "../../terrain/frame.js";
import type { RootZone } from "../shared/roots.js";
import type { TANK_PARAMETERS } from "./parameters.js";
import { type Drained, drainTank, type Tank } from "./tank.js";

const INITIAL_WETNESS = 0.8;

export type TankParameters = Values<typeof TANK_PARAMETERS>;

export interface Tanks extends Frame<object, TankParameters> {
  roots: RootZone;
  /** From the top tank down. */
  storedMm: Float64Array[];
  runoffMm: Float64Array[];
  /** What sinks from the ponds past the soil moisture. It lies under the plough pan, so it enters the second tank. */
  underPondsMm: Float64Array;
}

function tanksOf(p: TankParameters): Tank[] {
  const tank = (bottomRate: number, lowRate: number, lowMm: number, highRate = 0, aboveMm = 0): Tank => ({
    bottomRate,
    lowRate,
    lowMm,
    highRate,
    highMm: lowMm + aboveMm,
  });
  return [
    tank(p.tank_1_bottom_per_d, p.tank_1_side_per_d, p.tank_1_side_mm, p.tank_1_flood_per_d, p.tank_1_flood_mm),
    tank(p.tank_2_bottom_per_d, p.tank_2_side_per_d, p.tank_2_side_mm),
    tank(p.tank_3_bottom_per_d, p.tank_3_side_per_d, p.tank_3_side_mm),
    tank(0, p.tank_4_side_per_d, 0),
  ];
}

/** Water that reaches the ground joins the soil moisture. */
export function wetSoil(tanks: Tanks, throughfallMm: Port): Process {
  return {
    start() {
      tanks.roots.capacityMm.fill(tanks.parameters.tank_soil_mm);
      tanks.roots.waterMm.fill(INITIAL_WETNESS * tanks.parameters.tank_soil_mm);
    },
    step() {
      const { waterMm } = tanks.roots;
      for (let cell = 0; cell < tanks.count; cell++) waterMm[cell] += throughfallMm[cell];
    },
  };
}

/** What the soil cannot hold passes down through the tanks, each of which sheds some to the side. */
export function drainTanks(tanks: Tanks): Process {
  const drained: Drained = { storedMm: 0.5, sideMm: 0.5, bottomMm: 0.5 };
  const sinkingMm = new Float64Array(tanks.count);
  let outlets: Tank[] = [];
  return {
    start() {
      outlets = tanksOf(tanks.parameters);
    },
    step() {
      const { count, stepDays, underPondsMm } = tanks;
      const { waterMm, capacityMm } = tanks.roots;
      for (let cell = 0; cell < count; cell++) {
        sinkingMm[cell] = Math.max(0, waterMm[cell] - capacityMm[cell]);
        waterMm[cell] -= sinkingMm[cell];
      }
      for (let level = 0; level < outlets.length; level++) {
        const tank = outlets[level];
        const storedMm = tanks.storedMm[level];
        const runoffMm = tanks.runoffMm[level];
        for (let cell = 0; cell < count; cell++) {
          drainTank(tank, storedMm[cell], sinkingMm[cell], stepDays, drained);
          storedMm[cell] = drained.storedMm;
          runoffMm[cell] = drained.sideMm;
          sinkingMm[cell] = level === 0 ? drained.bottomMm + underPondsMm[cell] : drained.bottomMm;
        }
      }
      underPondsMm.fill(0);
    },
  };
}

/** The tanks' runoff and the ponds' overflow enter the cell's channel evenly over the step. */
export function gatherRunoff(tanks: Tanks, overflowMm: Port, lateralMm: Float64Array): Process {
  const [first, second, third, fourth] = tanks.runoffMm;
  return {
    step() {
      const part = 1 / tanks.setup.routingSubsteps;
      for (let cell = 0; cell < tanks.count; cell++)
        lateralMm[cell] = (first[cell] + second[cell] + third[cell] + fourth[cell] + overflowMm[cell]) * part;
    },
  };
}
