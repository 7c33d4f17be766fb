/** Flow through rectangular reaches, by variable storage or by Muskingum's method. */

import type { Process } from "../basin/old/grid.js";
import { exp, log } from "../core/elementary.js";
import { SECONDS_PER_DAY } from "../core/time.js";
import type { Land } from "../land/hru/land.js";
import type { Reach } from "../land/hru/setup.js";

/** Less than this stands still. */
const TRICKLE_M3 = 1e-9;

export interface Channel {
  lengthM: number;
  slope: number;
  widthM: number;
  depthM: number;
  roughness: number;
}

/** Manning's formula. */
export function velocityMs({ widthM, slope, roughness }: Channel, depthM: number): number {
  return (exp((2 / 3) * log((widthM * depthM) / (widthM + 2 * depthM))) * Math.sqrt(slope)) / roughness;
}

/** The depth of uniform flow, up to the banks. Water beyond them spreads out, and the velocity grows no more. */
export function flowDepthM({ widthM, depthM, slope, roughness }: Channel, flowM3s: number): number {
  // Newton's method on ln h = ln((Q n / √S)^0.6 (B + 2 h)^0.4 / B), from a wide channel's depth. A last step of 1e-4 leaves 1e-9.
  const scale = 0.6 * log((flowM3s * roughness) / Math.sqrt(slope)) - log(widthM);
  let logDepth = scale + 0.4 * log(widthM);
  for (let change = 1; Math.abs(change) > 1e-4; logDepth -= change) {
    const wallsM = 2 * exp(logDepth);
    change = (logDepth - scale - 0.4 * log(widthM + wallsM)) / (1 - (0.4 * wallsM) / (widthM + wallsM));
  }
  return Math.min(depthM, exp(logDepth));
}

/** SC of Sakaguchi eq. 2.19, after Williams (1969). */
export function storageCoefficient(travelS: number, seconds: number): number {
  return Math.min(1, (2 * seconds) / (2 * travelS + seconds));
}

/** K of Sakaguchi eq. 2.20: a wave's travel time, three quarters at full banks and a quarter at a tenth of their depth. */
export function muskingumTimeS(channel: Channel): number {
  const travelS = (depthM: number): number => channel.lengthM / ((5 / 3) * velocityMs(channel, depthM));
  return 0.75 * travelS(channel.depthM) + 0.25 * travelS(channel.depthM / 10);
}

/** Sakaguchi eq. 2.20 for the storage at the step's end, with the step's mean flows. That is stable at any step. */
export function muskingumOutflowM3(storedM3: number, inflowM3: number, timeSteps: number, weight: number): number {
  return Math.max(0, storedM3 + inflowM3 * (1 - timeSteps * weight)) / (1 + timeSteps * (1 - weight));
}

/** Through the wetted bed and banks. */
export function bedLossM3(
  { lengthM, widthM }: Channel,
  depthM: number,
  conductivityMmH: number,
  hours: number,
): number {
  return (conductivityMmH * hours * lengthM * (widthM + 2 * depthM)) / 1000;
}

/** What a sub-basin's units send to its reach past any ponds, times their areas in thousands of m². */
export function gathered(
  { m3PerMm }: Land,
  { first, cell }: Reach,
  yields: Float64Array,
  caught: Float64Array,
): number {
  let sum = 0;
  for (let unit = first; unit <= cell; unit++) sum += (yields[unit] - caught[unit]) * m3PerMm[unit];
  return Math.max(0, sum);
}

/** From upstream. Bed losses sink beneath the sub-basin, and its paddies draw on what leaves. */
export function routeReaches(land: Land): Process {
  const { grid, reaches, m3PerMm } = land;
  const muskingum = grid.setup.methods.routing === "muskingum";
  const [fromAboveM3, timeSteps] = [0, 1].map(() => new Float64Array(reaches.length));
  const seconds = grid.stepDays * SECONDS_PER_DAY;
  let channels: Channel[] = [];

  /** Returns what the paddies took. */
  function supply({ first, cell, areaM2 }: Reach, lostM3: number, spareM3: number): number {
    const { askedMm } = land.shared;
    const { bed_seepage_mm, stream_intake_mm, water_yield_mm } = land.fluxes;
    let askedM3 = 0;
    for (let unit = first; unit <= cell; unit++) askedM3 += askedMm[unit] * m3PerMm[unit];
    const met = askedM3 > spareM3 ? spareM3 / askedM3 : 1;
    for (let unit = first; unit <= cell; unit++) {
      bed_seepage_mm[unit] = (1000 * lostM3) / areaM2;
      stream_intake_mm[unit] = met * askedMm[unit];
      grid.state.unsaturated_mm[unit] += bed_seepage_mm[unit];
      grid.state.canal_mm[unit] += stream_intake_mm[unit];
      grid.fluxes.discharge_m3s[unit] = (water_yield_mm[unit] * m3PerMm[unit]) / seconds;
    }
    return Math.min(askedM3, spareM3);
  }

  return {
    start() {
      const { channelLengthM, channelSlope, channelWidthM } = grid.cells;
      channels = reaches.map(({ cell, depthM, roughness = grid.parameters.channel_roughness }) => ({
        lengthM: channelLengthM[cell],
        slope: channelSlope[cell],
        widthM: channelWidthM[cell],
        depthM,
        roughness,
      }));
      timeSteps.set(channels.map((channel) => muskingumTimeS(channel) / seconds));
    },
    step() {
      const { parameters: p, state, fluxes } = grid;
      const { carried } = land;
      fromAboveM3.fill(0);
      for (let index = 0; index < reaches.length; index++) {
        const [reach, channel] = [reaches[index], channels[index]];
        const { cell, next, bedConductivityMmH = p.bed_conductivity_mm_h } = reach;
        const storedM3 = state.channel_mm[cell] * m3PerMm[cell];
        const inflowM3 =
          fromAboveM3[index] + gathered(land, reach, land.fluxes.water_yield_mm, land.fluxes.pond_inflow_mm);
        const waterM3 = storedM3 + inflowM3;
        // Over a day all the water counts as flow, as in SWAT. A shorter step would take the reach's store for a flood.
        const heldM =
          grid.stepDays < 1 ? (storedM3 + inflowM3 / 2) / (channel.lengthM * channel.widthM) : channel.depthM;
        const depthM = waterM3 > TRICKLE_M3 ? Math.min(heldM, flowDepthM(channel, waterM3 / seconds)) : 0;
        const speedMs = depthM > 0 ? velocityMs(channel, depthM) : 0;
        const lostM3 = Math.min(waterM3, bedLossM3(channel, depthM, bedConductivityMmH, seconds / 3600));
        const leftM3 = waterM3 - lostM3;
        const leavingM3 = muskingum
          ? Math.min(leftM3, muskingumOutflowM3(storedM3 - lostM3, inflowM3, timeSteps[index], p.muskingum_weight))
          : leftM3 * storageCoefficient(channel.lengthM / speedMs, seconds);
        const takenM3 = supply(reach, lostM3, p.intake_share * leavingM3);
        const passedM3 = leavingM3 - takenM3;

        state.channel_mm[cell] = (leftM3 - leavingM3) / m3PerMm[cell];
        fluxes.discharge_m3s[cell] = passedM3 / seconds;
        if (next >= 0) fromAboveM3[next] += passedM3;
        else fluxes.outflow_mm[cell] = passedM3 / m3PerMm[cell];
        carried.waterM3[index] = leftM3;
        carried.velocityMs[index] = speedMs;
        carried.passedShare[index] = leftM3 > 0 ? passedM3 / leftM3 : 0;
        carried.takenShare[index] = leftM3 > 0 ? takenM3 / leftM3 : 0;
        carried.keptShare[index] = leftM3 > 0 ? (leftM3 - leavingM3) / leftM3 : 1;
      }
    },
  };
}
