import type { Process } from "../../core/part.js";
import type { Snow } from "./snow.js";

/** ηs of Usutani eq. 18 at the lightest and the densest snow. */
const LIGHT = { kgM3: 309, settling: 0.999 };
const DENSE = { kgM3: 700, settling: 0.985 };

/** ηs: the share of its depth that a pack keeps over a day. */
export function settlingRatio(densityKgM3: number): number {
  const along = Math.max(0, (densityKgM3 - LIGHT.kgM3) / (DENSE.kgM3 - LIGHT.kgM3));
  return LIGHT.settling + along * (DENSE.settling - LIGHT.settling);
}

/** Usutani eqs. 18 and 19. Snow comes and goes at the pack's density, so only settling changes that. */
export function settledDensityKgM3(densityKgM3: number, days: number): number {
  return Math.min(DENSE.kgM3, densityKgM3 / (1 - (1 - settlingRatio(densityKgM3)) * days));
}

export function settleSnow(snow: Snow): Process {
  return {
    step() {
      const { count, stepDays } = snow;
      const { snow_mm, snow_density_kgm3 } = snow.state;
      const { snow_depth_m } = snow.fluxes;
      const newKgM3 = snow.parameters.pack_density_kgm3;
      for (let cell = 0; cell < count; cell++) {
        if (snow_mm[cell] === 0) {
          snow_depth_m[cell] = snow_density_kgm3[cell] = 0;
          continue;
        }
        snow_density_kgm3[cell] = settledDensityKgM3(snow_density_kgm3[cell] || newKgM3, stepDays);
        snow_depth_m[cell] = snow_mm[cell] / snow_density_kgm3[cell];
      }
    },
  };
}
