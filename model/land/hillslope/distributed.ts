/** The reference that the lumps are judged by: eqs. 2 and 3 as a kinematic wave, element by element. */

import { exp, log } from "../../core/elementary.js";
import { allocate } from "../../core/part.js";
import { BASE_RAIN_MM_H, MS_PER_MM_H } from "./curves.js";
import type { Elements } from "./elements.js";
import { freeWaterM, inclineOf, type Topsoil, waterM } from "./equations.js";

/** A longer element is cut into sections, so that a coarse DEM gives a fair reference too. */
const SECTION_M = 20;
const TABLE_LINES = 4096;
/** Newton's method doubles the correct digits, so a last change this small leaves far less. */
const TOLERANCE_M = 1e-5;

export function sectionsOf(lengthM: number): number {
  return Math.ceil(lengthM / SECTION_M);
}

/** Eq. 2 solved for hf by halving, at even steps of h up to saturation. */
function tabulateFreeWater(soil: Topsoil): Float64Array {
  return Float64Array.from({ length: TABLE_LINES + 1 }, (_, line) => {
    const wantedM = ((soil.poresM + soil.capillaryM) * line) / TABLE_LINES;
    let freeM = 0;
    for (let stepM = soil.poresM / 2; stepM > 1e-18; stepM /= 2)
      if (waterM(soil, freeM + stepM) <= wantedM) freeM += stepM;
    return freeM;
  });
}

/**
 * Upwind and implicit. A section's depth is that at its middle, and the flow at its foot exceeds the flow there as it
 * does under steady rain (eq. 10), so that short slopes store no more than they should.
 */
export class DistributedSlopes {
  readonly count: number;
  private readonly own: Record<"areaM2" | "depthM" | "a" | "alpha" | "inflowM3", Float64Array>;
  /** The section below, or the sub-basin's number with its bits inverted. */
  private readonly next: Int32Array;
  private readonly freeM: Float64Array;

  constructor(
    elements: Elements,
    private readonly soil: Topsoil,
    rainMmH = BASE_RAIN_MM_H,
  ) {
    const firsts = new Int32Array(elements.count + 1);
    for (const [element, lengthM] of elements.lengthM.entries())
      firsts[element + 1] = firsts[element] + sectionsOf(lengthM);
    this.count = firsts[elements.count];
    this.own = allocate(["areaM2", "depthM", "a", "alpha", "inflowM3"], this.count);
    this.next = new Int32Array(this.count).map((_, section) => section + 1);
    this.freeM = tabulateFreeWater(soil);
    for (let element = 0; element < elements.count; element++) {
      const first = firsts[element];
      const end = firsts[element + 1];
      const widthM = elements.widthM[element];
      const lengthM = elements.lengthM[element] / (end - first);
      const incline = inclineOf(soil, elements.sine[element]);
      for (let section = first; section < end; section++) {
        const middleM = elements.upslopeM2[element] / widthM + (section - first + 0.5) * lengthM;
        const perM = (middleM + lengthM / 2) / (middleM * lengthM);
        this.own.areaM2[section] = lengthM * widthM;
        this.own.a[section] = incline.a * perM;
        this.own.alpha[section] = incline.alpha * perM;
        this.own.depthM[section] = waterM(soil, freeWaterM(soil, incline, rainMmH * MS_PER_MM_H * middleM));
      }
      const below = elements.next[element];
      this.next[end - 1] = below < 0 ? ~elements.subbasin[element] : firsts[below];
    }
  }

  storedM3(): number {
    return this.own.depthM.reduce((sum, depthM, section) => sum + depthM * this.own.areaM2[section], 0);
  }

  /** Adds what reaches each sub-basin's channels to `toChannelM3`. */
  step(rainM: number, seconds: number, toChannelM3: Float64Array): void {
    const { count, next, freeM } = this;
    const { areaM2, depthM, a, alpha, inflowM3 } = this.own;
    const { poresM, capillaryM, exponent } = this.soil;
    const fullM = poresM + capillaryM;
    const linesPerM = TABLE_LINES / fullM;
    for (let section = 0; section < count; section++) {
      const allM = depthM[section] + rainM + inflowM3[section] / areaM2[section];
      const soilShare = a[section] * seconds;
      let h = depthM[section];
      // h + Δt q(h) / Δx is convex in h, so Newton's method converges from anywhere.
      for (let change = 1; Math.abs(change) > TOLERANCE_M; h -= change) {
        const at = h * linesPerM;
        if (at < TABLE_LINES) {
          const line = at | 0;
          const rise = freeM[line + 1] - freeM[line];
          change = (h + soilShare * (freeM[line] + rise * (at - line)) - allM) / (1 + soilShare * rise * linesPerM);
        } else {
          const overM = h - fullM;
          const surfaceShare = overM > 0 ? alpha[section] * seconds * exp((exponent - 1) * log(overM)) : 0;
          change =
            (h + soilShare * (h - capillaryM) + surfaceShare * overM - allM) /
            (1 + soilShare + exponent * surfaceShare);
        }
      }
      const leavingM = Math.max(0, allM - h);
      depthM[section] = allM - leavingM;
      inflowM3[section] = 0;
      const below = next[section];
      if (below >= 0) inflowM3[below] += leavingM * areaM2[section];
      else toChannelM3[~below] += leavingM * areaM2[section];
    }
  }
}
