import { log, meanExp } from "../../core/elementary.js";

/** One of Sugawara's tanks. Each outlet passes its rate times the head above it. Rates are per day. */
export interface Tank {
  bottomRate: number;
  lowRate: number;
  lowMm: number;
  /** At or above the low outlet. */
  highRate: number;
  highMm: number;
}

export interface Drained {
  storedMm: number;
  sideMm: number;
  bottomMm: number;
}

/**
 * dS/dt = inflow − bottom S − Σ rate (S − height)⁺, solved exactly from one outlet's height to the next. So the
 * same rates serve any time step, and no tank is overdrawn.
 */
export function drainTank(tank: Tank, startMm: number, inflowMm: number, days: number, into: Drained): void {
  const { bottomRate, lowRate, lowMm, highRate, highMm } = tank;
  const inflowMmD = inflowMm / days;
  const rising =
    inflowMmD >
    bottomRate * startMm + lowRate * Math.max(0, startMm - lowMm) + highRate * Math.max(0, startMm - highMm);
  let storedMm = startMm;
  let bottomMm = 0;
  for (let leftD = days; leftD > 0; ) {
    const low = rising ? storedMm >= lowMm : storedMm > lowMm;
    const high = rising ? storedMm >= highMm : storedMm > highMm;
    // Between two heights, dS/dt = supply − rate × S.
    const rate = bottomRate + (low ? lowRate : 0) + (high ? highRate : 0);
    const supplyMmD = inflowMmD + (low ? lowRate * lowMm : 0) + (high ? highRate * highMm : 0);
    const changeMmD = supplyMmD - rate * storedMm;
    let spanD = leftD;
    let endMm = Math.max(0, storedMm + changeMmD * leftD * meanExp(-rate * leftD));
    const nextMm = rising ? (high ? Infinity : low ? highMm : lowMm) : high ? highMm : low ? lowMm : 0;
    if (rising ? endMm > nextMm : endMm < nextMm) {
      const share = (rate * (nextMm - storedMm)) / changeMmD;
      spanD = rate > 0 ? Math.min(leftD, -log(Math.max(0, 1 - share)) / rate) : (nextMm - storedMm) / changeMmD;
      endMm = nextMm;
    }
    if (rate > 0) bottomMm += (bottomRate / rate) * (supplyMmD * spanD - (endMm - storedMm));
    storedMm = endMm;
    leftD -= spanD;
  }
  const outMm = Math.max(0, startMm + inflowMm - storedMm);
  into.storedMm = storedMm;
  into.bottomMm = Math.max(0, Math.min(outMm, bottomMm));
  into.sideMm = outMm - into.bottomMm;
}
