/** Takeuchi eqs. 1 to 3: unconfined flow by finite volumes, implicit in time, with upwind thickness and Picard iteration. */
import { allocate } from "../../core/part.js";
import { createSparseSolver } from "./conjugate-gradients.js";
import type { Faces } from "./setup.js";

const HEAD_TOLERANCE_M = 1e-5;
/** An iteration is solved to this share of the last one's move, since the next will change its equations anyway. */
const SOLVER_SHARE = 0.01;
const LOOSEST_M = 1e-3;
const TIGHTEST_M = 1e-6;
const MOST_ITERATIONS = 25;
/** A cell may end this far below its base. More is taken for a step that was too long. */
const OVERDRAFT_M = 1e-4;
/** Seepage holds the water table at the ground, with this many times a step's storage as its conductance. */
const SEEPAGE_STIFFNESS = 1e3;
/** Water is a thin sheet where it is shallower than this many times its fall across a face. */
const THIN_FALLS = 2;

/** What ties cells to a water level outside the aquifer: fixed heads, and banks of drains. */
export interface Ties {
  cell: Int32Array;
  levelM: Float64Array;
  /** In m² a day for each metre of head. That of a fixed head is also for each metre of thickness. */
  conductance: Float64Array;
  /** 1 for a fixed head. */
  byThickness: Uint8Array;
  /** The flow into the aquifer where the conductance is 0, and else the most that there may be, in m³ a day. */
  mostInM3D: Float64Array;
  /** Summed over the steps taken: out of the aquifer. */
  passedM3: Float64Array;
}

export interface Aquifer extends Record<"areaM2" | "baseM" | "groundM" | "conductivityMD", Float64Array> {
  faces: Faces;
  ties: Ties;
  porosity: number;
  leakagePerD: number;
  rechargeMD: Float64Array;
  /** It lies below the base by any overdraft. */
  headM: Float64Array;
  /** Summed over the steps taken. */
  seepedM3: Float64Array;
  leakedM3: Float64Array;
}

/** The saturated thickness through which water leaves the higher of two heads, over the higher of their bases. */
export function upwindThicknessM(headM: number, otherHeadM: number, baseM: number, otherBaseM: number): number {
  return Math.max(0, Math.max(headM, otherHeadM) - Math.max(baseM, otherBaseM));
}

/** Returns a function that takes a step of some days, or else changes nothing and returns the cell that did not settle. */
export function createGroundwater(aquifer: Aquifer): (days: number) => number | undefined {
  const { faces, ties, areaM2, baseM, groundM, conductivityMD, headM, rechargeMD } = aquifer;
  const count = areaM2.length;
  const { from, to, shape } = faces;
  const own = allocate(["trialM", "lastM", "storage", "diagonal", "right", "seeping", "leaking", "gainM3D"], count);
  const { trialM, lastM, storage, diagonal, right, seeping, leaking, gainM3D } = own;
  const conductance = new Float64Array(from.length);
  /**
   * Where a thin sheet runs down a steep base, Picard's iterations flip between wet and dry. This is how fast such a
   * cell's outflow grows with its thickness. It weighs only the move since the last iteration, so the solution is the same.
   */
  const steadying = new Float64Array(count);
  const { tied, givenM3D } = allocate(["tied", "givenM3D"], ties.cell.length);
  const solve = createSparseSolver(faces, count);

  /** The equations with every coefficient taken at the trial heads. Their unknown is the rise during the step. */
  function linearise(): void {
    for (let cell = 0; cell < count; cell++) {
      seeping[cell] = trialM[cell] >= groundM[cell] ? SEEPAGE_STIFFNESS * storage[cell] : 0;
      leaking[cell] = trialM[cell] > baseM[cell] ? aquifer.leakagePerD * areaM2[cell] : 0;
      diagonal[cell] = storage[cell] + seeping[cell] + leaking[cell];
      steadying[cell] = 0;
    }
    for (let face = 0; face < from.length; face++) {
      const a = from[face];
      const b = to[face];
      const higher = trialM[a] > trialM[b] ? a : b;
      const thicknessM = upwindThicknessM(trialM[a], trialM[b], baseM[a], baseM[b]);
      conductance[face] = conductivityMD[higher] * thicknessM * shape[face];
      const fallM = Math.abs(trialM[a] - trialM[b]);
      if (thicknessM < THIN_FALLS * fallM) steadying[higher] += conductivityMD[higher] * shape[face] * fallM;
      diagonal[a] += conductance[face];
      diagonal[b] += conductance[face];
    }
    for (let tie = 0; tie < tied.length; tie++) {
      const cell = ties.cell[tie];
      const levelM = ties.levelM[tie];
      const thicknessM = upwindThicknessM(trialM[cell], levelM, baseM[cell], baseM[cell]);
      const full = ties.conductance[tie] * (ties.byThickness[tie] ? thicknessM : 1);
      const fallM = trialM[cell] - levelM;
      if (ties.byThickness[tie] && thicknessM < THIN_FALLS * fallM) steadying[cell] += ties.conductance[tie] * fallM;
      const capped = ties.conductance[tie] === 0 || full * (levelM - trialM[cell]) > ties.mostInM3D[tie];
      tied[tie] = capped ? 0 : full;
      givenM3D[tie] = capped ? ties.mostInM3D[tie] : 0;
      diagonal[cell] += tied[tie];
    }
  }

  /** Each cell's net inflow at these heads. What one cell loses across a face, the other gains. */
  function sumGains(atM: Float64Array, gain: Float64Array): void {
    for (let cell = 0; cell < count; cell++) {
      const lostM3D = seeping[cell] * (atM[cell] - groundM[cell]) + leaking[cell] * (atM[cell] - baseM[cell]);
      gain[cell] = rechargeMD[cell] * areaM2[cell] - lostM3D;
    }
    for (let face = 0; face < from.length; face++) {
      const flowM3D = conductance[face] * (atM[from[face]] - atM[to[face]]);
      gain[from[face]] -= flowM3D;
      gain[to[face]] += flowM3D;
    }
    for (let tie = 0; tie < tied.length; tie++) gain[ties.cell[tie]] += tieInflowM3D(tie, atM);
  }

  const tieInflowM3D = (tie: number, atM: Float64Array): number =>
    givenM3D[tie] + tied[tie] * (ties.levelM[tie] - atM[ties.cell[tie]]);

  /** The heads follow from the flows, so that water is conserved whatever the solver has left. */
  function accept(days: number): number | undefined {
    sumGains(trialM, gainM3D);
    for (let cell = 0; cell < count; cell++)
      if (headM[cell] + gainM3D[cell] / storage[cell] < Math.min(headM[cell], baseM[cell]) - OVERDRAFT_M) return cell;
    for (let tie = 0; tie < tied.length; tie++) ties.passedM3[tie] -= days * tieInflowM3D(tie, trialM);
    for (let cell = 0; cell < count; cell++) {
      const seepedM3D = seeping[cell] * (trialM[cell] - groundM[cell]);
      // Within the tolerance a seeping cell may end below the ground, and must not draw water in.
      headM[cell] += (gainM3D[cell] + Math.min(0, seepedM3D)) / storage[cell];
      aquifer.seepedM3[cell] += days * Math.max(0, seepedM3D);
      aquifer.leakedM3[cell] += days * leaking[cell] * (trialM[cell] - baseM[cell]);
    }
    return undefined;
  }

  const riseM = new Float64Array(count);
  return (days) => {
    for (let cell = 0; cell < count; cell++) storage[cell] = (aquifer.porosity * areaM2[cell]) / days;
    trialM.set(headM);
    riseM.fill(0);
    let worst = 0;
    let toleranceM = LOOSEST_M;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      linearise();
      sumGains(headM, right);
      for (let cell = 0; cell < count; cell++) {
        diagonal[cell] += steadying[cell];
        right[cell] += steadying[cell] * riseM[cell];
      }
      lastM.set(trialM);
      const unsolved = solve(diagonal, conductance, right, riseM, storage, toleranceM);
      if (unsolved !== undefined) return unsolved;
      let worstM = 0;
      for (let cell = 0; cell < count; cell++) {
        trialM[cell] = headM[cell] + riseM[cell];
        // A cell that leaves the ground is held to it so stiffly that its small move stands for a large one.
        const movedM =
          Math.abs(trialM[cell] - lastM[cell]) *
          (seeping[cell] > 0 && trialM[cell] < groundM[cell] ? SEEPAGE_STIFFNESS : 1);
        if (!(movedM <= worstM)) [worst, worstM] = [cell, Number.isNaN(movedM) ? Number.POSITIVE_INFINITY : movedM];
      }
      if (worstM < HEAD_TOLERANCE_M && toleranceM === TIGHTEST_M) return accept(days);
      toleranceM = Math.max(TIGHTEST_M, Math.min(toleranceM, SOLVER_SHARE * worstM));
    }
    return worst;
  };
}
