import type { Grid, Process } from "../../basin/old/grid.js";
import type { Parameters } from "../../basin/parameters.js";
import { paddyShareOf } from "../paddy/fields.js";
import { type Drained, drainTank, type Tank } from "./tank.js";

const INITIAL_WETNESS = 0.8;

function tanksOf(p: Parameters): Tank[] {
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

/** Water that reaches the ground joins the soil moisture. Paddies evaporate as other fields do. */
export function wetSoil(grid: Grid): Process {
  return {
    start() {
      const { tank_soil_mm, kc_upland } = grid.parameters;
      grid.shared.rootCapacityMm.fill(tank_soil_mm);
      grid.state.root_zone_mm.fill(INITIAL_WETNESS * tank_soil_mm);
      grid.shared.paddyKc.set(paddyShareOf(grid.cells).map((share) => share * kc_upland));
    },
    step() {
      const { root_zone_mm } = grid.state;
      const { throughfall_mm } = grid.fluxes;
      for (let cell = 0; cell < grid.count; cell++) root_zone_mm[cell] += throughfall_mm[cell];
    },
  };
}

/** What the soil cannot hold passes down through the tanks, each of which sheds some to the side. */
export function drainTanks(grid: Grid, storedMm: readonly Float64Array[], runoffMm: readonly Float64Array[]): Process {
  const drained: Drained = { storedMm: 0.5, sideMm: 0.5, bottomMm: 0.5 };
  const sinkingMm = new Float64Array(grid.count);
  let tanks: Tank[] = [];
  return {
    start() {
      tanks = tanksOf(grid.parameters);
    },
    step() {
      const { count, stepDays } = grid;
      const { root_zone_mm } = grid.state;
      for (let cell = 0; cell < count; cell++) {
        sinkingMm[cell] = Math.max(0, root_zone_mm[cell] - grid.parameters.tank_soil_mm);
        root_zone_mm[cell] -= sinkingMm[cell];
      }
      for (let level = 0; level < tanks.length; level++) {
        const [tank, stored, runoff] = [tanks[level], storedMm[level], runoffMm[level]];
        for (let cell = 0; cell < count; cell++) {
          drainTank(tank, stored[cell], sinkingMm[cell], stepDays, drained);
          stored[cell] = drained.storedMm;
          runoff[cell] = drained.sideMm;
          sinkingMm[cell] = drained.bottomMm;
        }
      }
    },
  };
}

/** The tanks' runoff enters the cell's channel evenly over the step. */
export function gatherRunoff(grid: Grid, [first, second, third, fourth]: readonly Float64Array[]): Process {
  return {
    step() {
      const { lateralMm } = grid.shared;
      const part = 1 / grid.setup.routingSubsteps;
      for (let cell = 0; cell < grid.count; cell++)
        lateralMm[cell] = (first[cell] + second[cell] + third[cell] + fourth[cell]) * part;
    },
  };
}
