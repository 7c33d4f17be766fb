/** A reservoir's water within one substep. */

import { MINUTES_PER_DAY, SECONDS_PER_DAY } from "../../core/time.js";
import { surfaceM2 } from "./lake.js";
import { ceilingM3 } from "./releases.js";
import { recentInflowM3s, ruleReleaseM3s } from "./rule.js";
import { RELEASES, type Scheme } from "./scheme.js";
import { imposedAt, type Reservoir } from "./works.js";

export class Reservoirs {
  /** Where the substep starts, in seconds after the step does. */
  elapsedS = 0;
  /** 1 where a record sets this substep's release, so that no weir can draw more. */
  private readonly bound: Uint8Array;
  private readonly removed: boolean;

  constructor(
    private readonly scheme: Scheme,
    private readonly seconds: number,
  ) {
    this.bound = new Uint8Array(scheme.works.reservoirs.length);
    this.removed = scheme.works.without?.includes("reservoirs") ?? false;
  }

  fill(): void {
    const { works, clock, occasional } = this.scheme;
    for (const reservoir of this.removed ? [] : works.reservoirs) {
      this.keep(reservoir, Math.min(reservoir.initialM3, ceilingM3(reservoir, clock)));
      if (reservoir.rule) occasional.recent_inflow_m3s[reservoir.cell] = reservoir.rule.inflowM3s[clock.leapYearDay];
    }
  }

  /** Yoshida eqs. 3.1, 3.2 and 3.7. Each release takes no more than is left, in turn. What then exceeds the rule curve is spilled. */
  release(index: number, arrivingM3: number): number {
    const { works, clock, flows, fluxes, releasesM3s: planned, cells } = this.scheme;
    const reservoir = works.reservoirs[index];
    const { cell, piped, deadM3 = 0 } = reservoir;
    const sums = flows.reservoirs;
    const standing = !this.removed && clock.year >= (reservoir.builtYear ?? 0);
    const storedM3 = this.storedM3(reservoir);
    const inflowM3 = this.inflowM3(index, arrivingM3, storedM3);
    let waterM3 = storedM3 + inflowM3;
    waterM3 -= this.evaporate(index, waterM3);

    const recordedM3 = standing ? this.recordedReleaseM3(reservoir, waterM3) : Number.NaN;
    const bound = recordedM3 >= 0;
    this.bound[index] = Number(bound);
    let outflowM3 = 0;
    for (const kind of RELEASES) {
      const toRiver = !(piped && kind === "municipal");
      const mostM3 = bound && toRiver ? Math.max(0, recordedM3 - outflowM3) : Number.POSITIVE_INFINITY;
      const m3 = standing ? Math.min(Math.max(0, waterM3 - deadM3), planned[kind][index] * this.seconds, mostM3) : 0;
      waterM3 -= m3;
      sums[kind][index] += m3;
      if (toRiver) outflowM3 += m3;
      else fluxes.municipal_supply_mm[cell] += (1000 * m3) / cells.areaM2[cell];
    }
    const ruledM3 = standing ? this.ruledReleaseM3(reservoir, storedM3, inflowM3) : 0;
    const scheduledM3 = Math.max(0, Math.min(waterM3 - deadM3, (bound ? recordedM3 : ruledM3) - outflowM3));
    waterM3 -= scheduledM3;
    // A record shows what the operators did, which the rule curve must not undo.
    const keptM3 = this.removed ? 0 : Math.min(waterM3, bound ? reservoir.capacityM3 : ceilingM3(reservoir, clock));
    outflowM3 += scheduledM3 + (waterM3 - keptM3);

    this.keep(reservoir, keptM3);
    sums.inflow[index] += inflowM3;
    sums.scheduled[index] += scheduledM3;
    sums.spill[index] += waterM3 - keptM3;
    sums.outflow[index] += outflowM3;
    return outflowM3;
  }

  /** What a weir could still draw from it. */
  spareM3(index: number): number {
    const reservoir = this.scheme.works.reservoirs[index];
    return this.bound[index] ? 0 : Math.max(0, this.storedM3(reservoir) - (reservoir.deadM3 ?? 0));
  }

  /** An irrigation release, from its own store or of water that passes through. */
  giveForIrrigation(index: number, m3: number, from: "store" | "above"): void {
    const reservoir = this.scheme.works.reservoirs[index];
    const sums = this.scheme.flows.reservoirs;
    if (from === "store") this.keep(reservoir, Math.max(0, this.storedM3(reservoir) - m3));
    else sums.inflow[index] += m3;
    sums.irrigation[index] += m3;
    sums.outflow[index] += m3;
  }

  private storedM3({ cell }: Reservoir): number {
    return this.scheme.state.reservoir_mm[cell] * (this.scheme.cells.areaM2[cell] / 1000);
  }

  private keep({ cell }: Reservoir, m3: number): void {
    this.scheme.state.reservoir_mm[cell] = m3 / (this.scheme.cells.areaM2[cell] / 1000);
  }

  /** A recorded inflow replaces the river, and the balance books the difference. A net inflow may be negative. */
  private inflowM3(index: number, arrivingM3: number, storedM3: number): number {
    const { works, clock, fluxes, flows, cells } = this.scheme;
    const { cell, imposed } = works.reservoirs[index];
    const recordedM3s = imposedAt(imposed?.inflow, clock.minute);
    if (Number.isNaN(recordedM3s)) return arrivingM3;
    const inflowM3 = Math.max(-storedM3, recordedM3s * this.seconds);
    const gainedMm = (1000 * (inflowM3 - arrivingM3)) / cells.areaM2[cell];
    (gainedMm > 0 ? fluxes.transfer_in_mm : fluxes.transfer_out_mm)[cell] += Math.abs(gainedMm);
    flows.reservoirs.imposed[index] += inflowM3 - arrivingM3;
    return inflowM3;
  }

  private evaporate(index: number, waterM3: number): number {
    const { works, weather, occasional, flows, cells } = this.scheme;
    const reservoir = works.reservoirs[index];
    const { cell, levels, evaporationFactor } = reservoir;
    const storedM3 = this.storedM3(reservoir);
    if (!levels || !evaporationFactor || storedM3 === 0) return 0;
    const depthM = (evaporationFactor * weather.referenceEtMmD[cell] * this.seconds) / SECONDS_PER_DAY / 1000;
    const lostM3 = Math.min(waterM3, depthM * surfaceM2(levels, storedM3));
    occasional.reservoir_evaporation_mm[cell] += (1000 * lostM3) / cells.areaM2[cell];
    flows.reservoirs.evaporation[index] += lostM3;
    return lostM3;
  }

  /** NaN without a record. A recorded storage is reached evenly by the day's end. */
  private recordedReleaseM3({ imposed }: Reservoir, waterM3: number): number {
    if (!imposed) return Number.NaN;
    const { minute, midnight } = this.scheme.clock;
    if (imposed.release) return imposedAt(imposed.release, minute) * this.seconds;
    const leftS = 60 * (midnight + MINUTES_PER_DAY - minute) - this.elapsedS;
    return Math.max(0, waterM3 - imposedAt(imposed.storage, minute)) * (this.seconds / leftS);
  }

  private ruledReleaseM3({ cell, rule, deadM3 = 0 }: Reservoir, storedM3: number, inflowM3: number): number {
    if (!rule) return 0;
    const { occasional, clock } = this.scheme;
    const inflowM3s = inflowM3 / this.seconds;
    const days = this.seconds / SECONDS_PER_DAY;
    const recentM3s = recentInflowM3s(occasional.recent_inflow_m3s[cell], inflowM3s, rule.memoryD, days);
    occasional.recent_inflow_m3s[cell] = recentM3s;
    return (
      this.seconds * ruleReleaseM3s(rule, clock.leapYearDay, { storedM3, deadM3, inflowM3s, recentM3s }, this.seconds)
    );
  }
}
