import { plantedShare } from "./crop.js";
import { drawsOnCanals } from "./demand.js";
import type { Plot } from "./fields.js";
import { dryShare } from "./need.js";
import type { Paddies } from "./paddies.js";
import type { Groundwater } from "./ports.js";

/** Hands water to the irrigated plots of a cell, and tells how they fare. */
export class Filler {
  private readonly plotsOf: Plot[][];

  constructor(
    private readonly paddies: Paddies,
    private readonly ground?: Groundwater,
  ) {
    this.plotsOf = Array.from({ length: paddies.count }, () => []);
    for (const plot of paddies.plots) if (plot.irrigated) for (const cell of plot.cells) this.plotsOf[cell].push(plot);
  }

  fill(plot: Plot, cell: number, mm: number): void {
    this.paddies.fluxes.irrigation_mm[cell] += mm;
    plot.pondMm[cell] += mm;
    plot.suppliedMm[cell] += mm / plot.share[cell];
    const sinkingMm = this.paddies.parameters.paddy_percolation_mm_d * this.paddies.stepDays;
    if (sinkingMm > 0) this.ground?.irrigated?.(cell, (mm * sinkingMm) / plot.lossMm[cell]);
  }

  /** Qa arrives at the step's end, and each plot gets its share of what was asked. */
  supply(cell: number, mm: number): void {
    if (mm === 0) return;
    const askedMmD = this.paddies.wants.askedMmD[cell];
    for (const plot of this.plotsOf[cell])
      if (drawsOnCanals(plot)) this.fill(plot, cell, mm * (plot.askedMmD[cell] / askedMmD));
  }

  /** Flood-fed paddies fill to their outlets, with what the stream carries beyond its threshold. */
  flood(cell: number, riverMm: number, runoffMmD: number): number {
    let takenMm = 0;
    for (const plot of this.plotsOf[cell]) {
      const { practice, floodMmD = 0 } = plot;
      if (plot.water !== "flood" || runoffMmD <= floodMmD) continue;
      if (!practice.flooded || plot.cropAgeD[cell] > practice.growingD) continue;
      const roomMm = practice.outletMm * plot.share[cell] - plot.pondMm[cell];
      const mm = Math.max(0, Math.min(roomMm, riverMm * (1 - floodMmD / runoffMmD) - takenMm));
      this.fill(plot, cell, mm);
      takenMm += mm;
    }
    return takenMm;
  }

  dryShare(cell: number): number {
    let dry = 0;
    for (const plot of this.plotsOf[cell]) {
      if (!plot.practice.flooded) continue;
      const { practice, cropAgeD, share, pondMm, lossMm, caughtMm } = plot;
      if (cropAgeD[cell] > practice.growingD) continue;
      const planted = plantedShare(cropAgeD[cell], this.paddies.parameters.transplanting_d, practice.growingD);
      dry += planted * share[cell] * dryShare(pondMm[cell] / share[cell] + caughtMm[cell], lossMm[cell]);
    }
    return dry;
  }

  unplantedShare(cell: number): number {
    let unplanted = 0;
    for (const plot of this.plotsOf[cell])
      if (plot.practice.isLastDay && plot.cropAgeD[cell] === 0) unplanted += plot.share[cell];
    return unplanted;
  }
}
