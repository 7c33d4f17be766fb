import { allocate, type Process } from "../../core/part.js";
import { SECONDS_PER_DAY } from "../../core/time.js";
import { type Canopy, stressThreshold, waterStress } from "../canopy/canopy.js";
import type { Snow } from "../snow/snow.js";
import { snowCover } from "../snow/snowpack.js";
import type { DayAir } from "./air.js";
import { COVER, coverOf } from "./covers.js";
import type { HeatParameters } from "./parameters.js";
import {
  type Air,
  FUSION_J_PER_KG,
  type Layer,
  SOLUTION,
  type Solution,
  type Surface,
  solveTwoLayers,
} from "./two-layer.js";
import type { HeatFluxes } from "./variables.js";

function emptyLayer(): Layer {
  return { albedo: 0.5, bulk: 0.5, efficiency: 0.5, freeMmS: 0.5, soilMmS: 0.5 };
}

/**
 * Usutani eqs. 14 to 17 in each cell: melt, and what evaporates from canopy, snow and soil. Snow-covered and bare
 * ground are solved apart, and weighted by their shares of the cell and of the step. `toGroundMm` receives what the
 * canopy adds to the rain that reaches the ground, which is negative while it catches rain.
 */
export function exchangeHeat(
  snow: Snow & { parameters: HeatParameters },
  leaves: Canopy,
  day: DayAir,
  heat: HeatFluxes,
  toGroundMm: Float64Array,
): Process {
  const cover = allocate(COVER, snow.count);
  const seconds = snow.stepDays * SECONDS_PER_DAY;
  const air: Air = {
    temperatureC: 0.5,
    vapourKpa: 0.5,
    pressureKpa: 0.5,
    windMs: 0.5,
    shortwaveWm2: 0.5,
    longwaveWm2: 0.5,
    rainMmS: 0.5,
  };
  const surface: Surface = {
    transmittance: 0.5,
    canopy: emptyLayer(),
    ground: emptyLayer(),
    snow: false,
    soilHeatWm2: 0.5,
  };
  const solution = { ...Object.fromEntries(SOLUTION.map((name) => [name, 0.5])) } as Solution;
  const totals = Object.values(heat);
  const { canopy, ground } = surface;

  function solveSnow(cell: number): void {
    surface.snow = true;
    surface.transmittance = 1 - cover.shadedOverSnow[cell];
    surface.soilHeatWm2 = (snow.parameters.ground_melt_mm_d * FUSION_J_PER_KG) / SECONDS_PER_DAY;
    canopy.albedo = snow.parameters.albedo_forest;
    ground.albedo = snow.state.albedo[cell];
    ground.bulk = snow.parameters.ground_bulk_snow;
    ground.freeMmS = Number.POSITIVE_INFINITY;
    solveTwoLayers(air, surface, solution);
  }

  function solveBare(cell: number, stress: number): void {
    surface.snow = false;
    surface.transmittance = 1 - cover.shaded[cell];
    surface.soilHeatWm2 = 0;
    canopy.albedo = cover.canopyAlbedo[cell];
    ground.albedo = cover.groundAlbedo[cell];
    ground.bulk = cover.groundBulk[cell];
    ground.efficiency = stress * cover.soilEfficiency[cell] + cover.waterEfficiency[cell];
    ground.freeMmS = 0;
    solveTwoLayers(air, surface, solution);
  }

  /** Adds the solution's share to the cell's fluxes. Dew runs off to the ground. */
  function book(cell: number, share: number): void {
    const canopyMm = share * seconds * solution.canopyMmS;
    const groundMm = share * seconds * solution.groundMmS;
    const wetMm = Math.max(0, Math.min(canopyMm, share * seconds * canopy.freeMmS));
    heat.interception_loss_mm[cell] += wetMm;
    heat.transpiration_mm[cell] += Math.max(0, canopyMm - wetMm);
    (surface.snow ? heat.snow_evaporation_mm : heat.ground_evaporation_mm)[cell] += Math.max(0, groundMm);
    heat.condensation_mm[cell] += Math.max(0, -canopyMm) + Math.max(0, -groundMm);
    toGroundMm[cell] += Math.max(0, -canopyMm) + (surface.snow ? 0 : Math.max(0, -groundMm));
    heat.canopy_temperature_c[cell] += share * solution.canopyC;
    heat.ground_temperature_c[cell] += share * solution.groundC;
    heat.sensible_heat_wm2[cell] += share * solution.sensibleWm2;
    heat.heat_residual_wm2[cell] = Math.max(heat.heat_residual_wm2[cell], solution.residualWm2);
  }

  return {
    start() {
      const values = coverOf(snow.cells, snow.parameters);
      for (const name of COVER) cover[name].set(values[name]);
    },
    step() {
      const { snow_mm } = snow.state;
      const { canopy_mm } = leaves.state;
      const { waterMm, capacityMm } = leaves.roots;
      const { rain_mm, snowfall_mm, melt_mm, temperature_c } = snow.fluxes;
      const { snow_cover_mm, canopy_capacity_mm } = snow.parameters;
      const threshold = stressThreshold(leaves);
      for (const values of totals) values.fill(0);
      heat.wind_ms.set(day.windMs);
      melt_mm.fill(0);
      toGroundMm.fill(0);
      for (let cell = 0; cell < snow.count; cell++) {
        const catching = snow_mm[cell] > 0 ? cover.shadedOverSnow[cell] : cover.catching[cell];
        const fallenMm = rain_mm[cell] + snowfall_mm[cell];
        const wetMm = canopy_mm[cell] + catching * fallenMm;
        const stress = waterStress(waterMm[cell] / capacityMm[cell], threshold);
        air.temperatureC = temperature_c[cell];
        air.vapourKpa = day.vapourKpa[cell];
        air.pressureKpa = snow.weather.pressureKpa[cell];
        air.windMs = day.windMs[cell];
        air.shortwaveWm2 = day.shortwaveWm2[cell];
        air.longwaveWm2 = day.longwaveWm2[cell];
        air.rainMmS = rain_mm[cell] / seconds;
        canopy.bulk = cover.canopyBulk[cell];
        canopy.efficiency = stress * cover.canopyEfficiency[cell];
        canopy.freeMmS = wetMm / seconds;
        canopy.soilMmS = ground.soilMmS = waterMm[cell] / (2 * seconds);

        // Snow that may stay in the canopy is not yet there to melt.
        const aloftMm = catching * snowfall_mm[cell];
        let lyingMm = snow_mm[cell] - aloftMm;
        let snowy = 0;
        if (lyingMm > 0) {
          solveSnow(cell);
          const meltMm = (solution.meltWm2 * seconds) / FUSION_J_PER_KG;
          const lossMm = meltMm + solution.groundMmS * seconds;
          snowy = snowCover(lyingMm, snow_cover_mm);
          const vanishes = snowy * lossMm >= lyingMm;
          if (vanishes) snowy = lyingMm / lossMm;
          lyingMm = vanishes ? 0 : lyingMm - snowy * lossMm;
          melt_mm[cell] = snowy * meltMm;
          book(cell, snowy);
        }
        if (snowy < 1) {
          solveBare(cell, stress);
          book(cell, 1 - snowy);
        }

        const leftMm = Math.max(0, wetMm - heat.interception_loss_mm[cell]);
        canopy_mm[cell] = Math.min(leftMm, Math.max(canopy_mm[cell], catching * canopy_capacity_mm));
        // What the canopy sheds falls as it came, in rain and snow.
        const shedMm = leftMm - canopy_mm[cell];
        const shedSnowMm = fallenMm > 0 ? (shedMm * snowfall_mm[cell]) / fallenMm : 0;
        snow_mm[cell] = lyingMm + shedSnowMm;
        toGroundMm[cell] += shedMm - shedSnowMm - catching * rain_mm[cell];
      }
    },
  };
}
