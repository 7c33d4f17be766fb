/** What the irrigated paddies of each cell ask for. */

import type { Part, Process } from "../../core/part.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import { REFILLING_D } from "./calendar.js";
import { cellsWith, type Plot } from "./fields.js";
import { cropNeedMm, puddlingNeedMm, rationMmD, stageNeedMmD } from "./need.js";
import type { Paddies } from "./paddies.js";

/** A pond this shallow counts as empty. */
const EMPTY_MM = 1;

/** Whether its water comes through the canals. */
export const drawsOnCanals = ({ water }: Plot): boolean => water === "canal" || water === "supplementary";

/** The ration is settled at midnight. The crop's need follows each step's balance of the ponds. */
export function askForWater(paddies: Paddies, weather: CellWeather): Pick<Part, "eachDay" | "eachStep"> {
  return paddies.setup.works?.demand === "crop"
    ? { eachStep: [forEachPlot(paddies, (plot) => askForNeed(paddies, plot, weather))] }
    : { eachDay: [forEachPlot(paddies, (plot) => askForRation(paddies, plot))] };
}

function forEachPlot({ plots, wants, cells }: Paddies, ask: (plot: Plot) => void): Process {
  const asking = plots.filter(({ irrigated, water }) => irrigated && water !== "flood");
  const withPaddies = cellsWith(cells.landUse.paddy);
  return {
    step() {
      const { askedMmD, plannedMmD, passingMmD } = wants;
      for (const cell of withPaddies) askedMmD[cell] = plannedMmD[cell] = passingMmD[cell] = 0;
      for (const plot of asking) ask(plot);
    },
  };
}

/** Yoshida 3.4.3: a cell asks for its ration on days that start below the management depth, until its harvest begins. */
function askForRation({ parameters, wants }: Paddies, plot: Plot): void {
  const { cells, share, pondMm, cropAgeD, practice, askedMmD } = plot;
  const ration = rationMmD(practice, plot.requirementMmD ?? parameters.unit_requirement_mm_d);
  const sparing = plot.water === "supplementary";
  const depthMm = sparing ? EMPTY_MM : practice.managementDepthMm;
  const fromCanals = drawsOnCanals(plot);
  for (const cell of cells) {
    const inUse = cropAgeD[cell] <= practice.growingD && (cropAgeD[cell] > 0 || !sparing);
    askedMmD[cell] = inUse && pondMm[cell] < depthMm * share[cell] ? ration * share[cell] : 0;
    if (!fromCanals) continue;
    wants.askedMmD[cell] += askedMmD[cell];
    wants.plannedMmD[cell] += sparing ? askedMmD[cell] : ration * share[cell];
  }
}

/**
 * Yoshida eqs. 2.20 and 2.21, on paddies that are being puddled or are growing. Supplementary paddies are planted with
 * the rain, and ask only for what keeps them from drying.
 */
function askForNeed({ parameters: p, wants, stepDays, setup }: Paddies, plot: Plot, { dayMm }: CellWeather): void {
  const { cells, share, pondMm, suppliedMm, cropAgeD, lossMm, caughtMm, practice, askedMmD } = plot;
  const sparing = plot.water === "supplementary";
  const fromCanals = drawsOnCanals(plot);
  const statedMmD = practice.requirementMmD ?? plot.requirementMmD;

  function needMm(cell: number): number {
    const lackingMm = p.puddling_mm - suppliedMm[cell];
    // Rounding must not leave the field a trace short of its puddling water.
    const puddlingMm =
      lackingMm > 0
        ? puddlingNeedMm((p.puddling_mm / practice.puddlingD) * stepDays, caughtMm[cell], lackingMm + 1e-9)
        : 0;
    if (statedMmD !== undefined && (lackingMm <= 0 || practice.requirementMmD !== undefined))
      return stageNeedMmD(practice, statedMmD, dayMm[cell], setup.works?.effectiveRain) * stepDays;
    const planting = cropAgeD[cell] > 0 && cropAgeD[cell] <= REFILLING_D;
    const refillMmD = sparing ? 0 : practice.refillMmD + (planting ? practice.managementDepthMm / REFILLING_D : 0);
    const roomMm = Math.max(sparing ? 0 : practice.managementDepthMm, lossMm[cell]) - pondMm[cell] / share[cell];
    const keepingMm = cropNeedMm(lossMm[cell], caughtMm[cell], refillMmD * stepDays, roomMm);
    return practice.requirementFactor * Math.max(puddlingMm, keepingMm);
  }

  for (const cell of cells) {
    const inUse = practice.flooded && cropAgeD[cell] <= practice.growingD && (cropAgeD[cell] > 0 || !sparing);
    askedMmD[cell] = inUse ? (needMm(cell) * share[cell]) / stepDays : 0;
    if (!inUse || !fromCanals) continue;
    const passingMmD = sparing ? 0 : p.through_flow_mm_d * share[cell];
    wants.askedMmD[cell] += askedMmD[cell];
    wants.passingMmD[cell] += passingMmD;
    wants.plannedMmD[cell] += askedMmD[cell] + passingMmD;
  }
}
